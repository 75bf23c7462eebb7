// What `anneal fix` reports. With --json, this is what it prints.
import type { SourcePosition } from '../build/positions';
import type { Leak, Report } from '../leaks/report';

export interface Entry extends SourcePosition, Pick<Leak, 'code' | 'kind' | 'holder' | 'growth'> {
  screens: string[];
}

/** Its line is the one before the repair. */
export interface Repaired extends Entry {
  action: string;
}

/** Its line is the one in the file as it is now. */
export interface Left extends Entry {
  reason: string;
  /** What a person could write. */
  fix: string;
  /** A repair was tried, and failed the proof. */
  takenBack: boolean;
}

export interface FixResult {
  project: string;
  dryRun: boolean;
  repaired: Repaired[];
  left: Left[];
  /** The files that were changed or created or, in a dry run, would be. */
  files: string[];
  /** How many steps of the app were compared, before and after. */
  comparedSteps: number;
  notes: string[];
  /** The finder's reports on the app as it was, and with the repairs. */
  before: Report;
  after: Report;
}

export function exitStatusOf({ left, after }: FixResult): number {
  if (left.length > 0) return 1;
  const wasRun = after.screens.some(({ status }) => status === 'clean' || status === 'leaked');
  return wasRun || after.screens.every(({ passed }) => passed) ? 0 : 2;
}
