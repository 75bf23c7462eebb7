// Holds a screen's leaks against its `expectLeak` in the config file.
import { placeOf } from '../build/positions';
import type { ScreenConfig } from './config';
import type { Leak } from './report';

type Expected = NonNullable<ScreenConfig['expectLeak']>;

const isNamedBy = (leak: Leak, text: string): boolean =>
  text === leak.file || text === placeOf(leak) || leak.holder.includes(text);

export function expectsLeak(expected: Expected | undefined): expected is Exclude<Expected, false> {
  return Array.isArray(expected) ? expected.length > 0 : Boolean(expected);
}

/** How a screen's leaks differ from those that the config file expects. */
export function surpriseIn(leaks: Leak[], expected: Exclude<Expected, false>): string | undefined {
  if (leaks.length === 0) return 'The config file expects it to leak, and it does not.';
  if (expected === true) return undefined;
  const texts = [expected].flat();
  const missing = texts.find((text) => !leaks.some((leak) => isNamedBy(leak, text)));
  if (missing) return `The config file expects a leak that it does not have: ${missing}.`;
  const extra = leaks.find((leak) => !texts.some((text) => isNamedBy(leak, text)));
  return extra && `The config file does not expect the leak at ${placeOf(extra)}.`;
}
