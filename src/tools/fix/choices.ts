// A cause with the repair that is being tried for it, and what a report says of that repair.
import { placeOf } from '../build/positions';
import type { Report } from '../leaks/report';
import type { Cause } from './causes';
import { splicesOf } from './repairs/clean-ups';
import type { Repair } from './repairs/repair';

export interface Choice {
  cause: Cause;
  repair: Repair;
}

/** Why a cause has no repair. */
export interface Refusal {
  reason: string;
  advice?: string;
  /** A repair was made, and failed the proof. */
  wasTakenBack: boolean;
}

/** Tells one repair from another, though each round plans them anew. */
export function keyOf({ cause, repair }: Choice): string {
  return JSON.stringify([placeOf(cause), repair.needsKit, splicesOf(repair.edits, true)]);
}

export function screensOf(choices: Choice[]): string[] {
  return choices.flatMap(({ cause }) => cause.screens);
}

/** An owner that outlives its children holds them all, so making one can make a leak. */
export function mayHaveMade({ cause, repair }: Choice, fresh: Cause): boolean {
  const ownerFiles = repair.edits.flatMap((edit) => ('file' in edit ? edit.file : []));
  return fresh.file !== cause.file && ownerFiles.includes(fresh.file);
}

export function whyNotGone(
  cause: Cause,
  remaining: Map<string, Cause>,
  after: Report,
): string | undefined {
  const still = remaining.get(placeOf(cause));
  if (still) return `With the repair, ${still.screens.join(', ')} still leaked at this line.`;
  const unchecked = after.screens.find(
    ({ controller, status }) => status === 'error' && cause.screens.includes(controller),
  );
  return (
    unchecked &&
    `With the repair, ${unchecked.controller} could not be checked: ${unchecked.reason}`
  );
}
