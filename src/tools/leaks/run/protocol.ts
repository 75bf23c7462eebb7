// The tasks that the finder gives its worker processes, and their results.
import type { Frame } from '../../build/frames';
import type { Exploration, Place } from '../explore/places';
import type { Learnt, Lesson } from '../learn/learner';
import { type Findings, type Leak, NO_FINDINGS } from '../report';
import type { Step } from '../use/steps';
import type { FoundHold } from '../native/holds';
import type { NativeRisk } from '../watch/native-risks';
import type { Caveat } from './caveats';
import type { ExcuseId } from './excuses';
import type { Trip } from './journey';
import type { Trouble } from './observations';

export interface Job {
  resourcesDir: string;
  configFile?: string;
  cycles: number;
  now: number;
}

/** What came of a trip with the app's code all but untouched. */
export interface Count {
  trouble?: Trouble;
  /** How many visits were completed, and whether that was all of them. */
  visits: number;
  isComplete: boolean;
  /** Empty if nothing survived. Two trips with the same signs are taken to have the same causes. */
  signs: string[];
  /** Survivors that need no diagnosis, since a rule would excuse them whatever holds them. */
  excused?: { rule: ExcuseId; objects: number };
  caveats: Caveat[];
  risks: NativeRisk[];
  holds: FoundHold[];
  /** The expressions whose values were made up. */
  madeUp: (Frame & { text: string })[];
  /** The first error that the app threw as the screen was entered or left. */
  thrown?: Trouble;
}

/** What the heap says of a trip with traced code. */
export interface Verdict {
  trouble?: Trouble;
  findings: Findings;
  /** What holds a screen that the app never closes. */
  holders: Leak[];
  /** Leaks that the trip brought out in a screen which stayed open. */
  others: { screen: string; leak: Leak }[];
  excused: { rule: ExcuseId; leak: Leak }[];
  /** The places of leaks that no screen's code had a part in. */
  unowned: string[];
}

export function emptyVerdict(): Verdict {
  return { findings: NO_FINDINGS, holders: [], others: [], excused: [], unowned: [] };
}

export interface Tasks {
  explore: { input: Place; result: Exploration };
  learn: { input: Lesson; result: Learnt };
  /** The trips of one screen. */
  count: { input: Trip[]; result: Count[] };
  /** The result may end before the last trip, when the heap is full. */
  diagnose: { input: Trip[]; result: Verdict[] };
}

export type Task = {
  [Name in keyof Tasks]: { name: Name; input: Tasks[Name]['input'] };
}[keyof Tasks];

/** What a worker is about to do. There is no step at a launch. */
export interface Position {
  trip: number;
  step?: Step;
}
