// A cause with the repair that is being tried for it, and what a report says of that repair.
import { placeOf } from '../build/positions';
import type { Report } from '../leaks/report';
import { type Cause, grows } from './causes';
import { Refusal } from './refusals';
import { splicesOf } from './repairs/clean-ups';
import type { Repair } from './repairs/repair';

export interface Choice {
  cause: Cause;
  repair: Repair;
}

/** Tells one repair from another, though each round plans them anew. */
export function keyOf({ cause, repair }: Choice): string {
  return JSON.stringify([placeOf(cause), repair.needsKit, splicesOf(repair.edits, true)]);
}

export function screensOf(choices: Choice[]): string[] {
  return choices.flatMap(({ cause }) => cause.screens);
}

/** The files that a repair edits. */
export function filesOf({ edits }: Repair): string[] {
  return [...new Set(edits.map((edit) => ('file' in edit ? edit.file : edit.script.file)))];
}

/** An owner that outlives its children holds them all, so making one can make a leak. */
export function mayHaveMade({ cause, repair }: Choice, fresh: Cause): boolean {
  return fresh.file !== cause.file && filesOf(repair).includes(fresh.file);
}

/** Whether a repair has ended a cause on most of its screens, or has ended its growth. */
function isMostlyGone(cause: Cause, rest: Cause): boolean {
  return rest.screens.length * 2 < cause.screens.length || (grows(cause) && !grows(rest));
}

/** Nothing, if the cause is gone. */
export function whyNotGone(
  cause: Cause,
  remaining: Map<string, Cause>,
  after: Report,
): Refusal | undefined {
  const still = remaining.get(placeOf(cause));
  if (still && !isMostlyGone(cause, still)) return new Refusal('still-leaks', still.screens);
  const unchecked = after.screens.find(
    ({ controller, status }) => status === 'error' && cause.screens.includes(controller),
  );
  if (unchecked) return new Refusal('screen-broken', unchecked.controller, unchecked.reason ?? '');
  return still && new Refusal('partly-repaired', still.screens);
}
