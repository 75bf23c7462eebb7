// The kit's own slow steps, with their results kept.
import { kitFile } from '../kit';
import {
  canParse,
  LOWERING_SOURCE,
  lowerChecked,
  mayBeModule,
  sparingPackages,
  toCommonJs,
} from '../lower';
import type { SyntaxOptions } from '../syntax-options';
import { fingerprintOf } from './fingerprints';
import { kept } from './store';

let fingerprint: string | undefined;

function keptStep<Result>(inputs: unknown[], make: () => Result): Result {
  fingerprint ??= fingerprintOf(kitFile(), [LOWERING_SOURCE]);
  return kept([fingerprint, ...inputs], make);
}

/** Most scripts come out as they went in, and no copy of those is kept. */
function keptRewrite(code: string, inputs: unknown[], rewrite: () => string | undefined): string {
  const changed = keptStep([code, ...inputs], () => {
    const result = rewrite();
    return result === code ? undefined : result;
  });
  return changed ?? code;
}

export function keptLowering(code: string, name: string, options: SyntaxOptions): string {
  const inputs = ['lowering', name, options.legacyDecorators];
  return keptRewrite(code, inputs, () => lowerChecked(code, name, options));
}

export function keptCommonJs(code: string, name: string): string {
  if (!mayBeModule(code)) return code;
  const rewrite = (): string | undefined =>
    sparingPackages(name, () => toCommonJs(code, name)?.code);
  return keptRewrite(code, ['CommonJS', name], rewrite);
}

/** Whether a script parses as an ES module. */
export function keptIsStrict(code: string): boolean {
  return keptStep([code, 'strict'], () => canParse(code, { sourceType: 'module' }));
}
