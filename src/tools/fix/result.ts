// What `anneal fix` reports. With --json, this is what it prints.
import type { SourcePosition } from '../build/positions';
import type { Leak, Report } from '../leaks/report';
import type { RefusalId } from './refusals';

export interface Entry extends SourcePosition, Pick<Leak, 'code' | 'kind' | 'holder' | 'growth'> {
  screens: string[];
}

/** Its line is the one before the repair. */
export interface Repaired extends Entry {
  action: string;
  /** The lines that it affects and that no trip ran. That they survive it rests on reading. */
  onlyRead: SourcePosition[];
}

/** Its line is the one in the file as it is now. */
export interface Left extends Entry {
  refusal: RefusalId;
  reason: string;
  /** What a person could write. */
  fix: string;
  /** A repair was tried, and failed the proof. */
  takenBack: boolean;
}

/** Of the lines at which a statement of the app's own scripts starts. */
export interface Coverage {
  lines: number;
  ran: number;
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
  /** What the proof ran of the app. None, if nothing was repaired. */
  coverage?: Coverage;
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
