// From the device's records of what native code holds to plain data about the user's lines.
import type { CompiledApp } from '../../build/compiled-app';
import { type Frame, positionOf } from '../../build/frames';
import { placeOf, type SourcePosition } from '../../build/positions';
import type { Hold } from '../../headless/holds/ledger';
import { NATIVE_RULES, type NativeRule, type NativeRuleId } from '../../headless/holds/rules';

/** One line of the app that makes native code hold something. */
export interface HoldSite {
  /** What is held, such as 'Ti.Network.HTTPClient.onload'. */
  subject: string;
  /** The calls that made the hold, innermost first. Empty if none was in the project's files. */
  stack: SourcePosition[];
  /** How many objects were held. */
  count: number;
}

/** The same, with the id of its rule. */
export interface FoundHold extends HoldSite {
  rule: NativeRuleId;
}

/** What native code would hold on a phone, by our reading of the SDK's source. */
export interface NativeHold extends FoundHold, NativeRule {}

const STACK_LENGTH = 8;
const RULE_IDS = Object.keys(NATIVE_RULES);

function stackOf(frames: readonly Frame[], compiled?: CompiledApp): SourcePosition[] {
  const positions = frames.flatMap((frame) => (compiled && positionOf(compiled, frame)) ?? []);
  const own = positions.filter(({ file }) => !file.includes('node_modules/'));
  return own.slice(0, STACK_LENGTH).map(({ file, line }) => ({ file, line }));
}

export const placeOfHold = ({ stack }: HoldSite): string => (stack[0] ? placeOf(stack[0]) : '');

const callsOf = ({ stack }: HoldSite): string => stack.map(placeOf).join();

function inOrder(a: FoundHold, b: FoundHold): number {
  return (
    RULE_IDS.indexOf(a.rule) - RULE_IDS.indexOf(b.rule) ||
    placeOfHold(a).localeCompare(placeOfHold(b), 'en', { numeric: true }) ||
    a.subject.localeCompare(b.subject) ||
    callsOf(a).localeCompare(callsOf(b))
  );
}

/** Makes one of the holds that have the same rule, subject and line. Their order plays no part. */
export function mergeHolds(holds: readonly FoundHold[]): FoundHold[] {
  const merged = new Map<string, FoundHold>();
  for (const hold of [...holds].sort(inOrder)) {
    const key = `${hold.rule} ${hold.subject} ${placeOfHold(hold)}`;
    const known = merged.get(key);
    if (known) known.count += hold.count;
    else merged.set(key, { ...hold });
  }
  return [...merged.values()];
}

/** @internal `compiled` is the app as the device runs it. */
export function describeHolds(holds: readonly Hold[], compiled?: CompiledApp): FoundHold[] {
  return mergeHolds(
    holds.map(({ rule, subject, frames }) => ({
      rule,
      subject,
      stack: stackOf(frames, compiled),
      count: 1,
    })),
  );
}

export const withRule = (hold: FoundHold): NativeHold => ({ ...hold, ...NATIVE_RULES[hold.rule] });
