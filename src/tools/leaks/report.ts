import type { SourcePosition } from '../build/positions';
import type { Platform } from '../build/project';
import type { Reply } from '../headless/network/routes';
import type { Mechanism } from '../kinds/kind';
import { failsForHolds, type HoldGroup } from './native/section';

/**
 * 'grows': every visit adds to it. 'latest': only the last visit is kept. 'bounded': a fixed few
 * are kept.
 */
export type Growth = 'grows' | 'latest' | 'bounded';

export type LeakKind = Mechanism;

/** What has the link. */
export interface Holder {
  /** 'test': a test or the config file, and no code of the app. */
  type: Mechanism | 'test';
  /** An event source such as 'Ti.App', a place such as 'Alloy.Globals.last', or a timer. */
  name: string;
  /** For a listener or a subscription, if the name of its event is known. */
  event?: string;
}

/** What the link leads to. A function has the position at which it was written. */
export interface Held extends Partial<SourcePosition> {
  type: 'function' | 'controller' | 'view' | 'object';
  name: string;
}

export interface UsedReply {
  /** As the key of a route. */
  request: string;
  reply: Reply;
}

/** One cause of a leak. Its position is the line that made the link. */
export interface Leak extends SourcePosition {
  /** The text of that line. */
  code: string;
  /** Where on that line the method or variable is named. It counts from 1. */
  column: number;
  kind: LeakKind;
  /** Its section of docs/leak-kinds.md. */
  kindId: string;
  heldBy: Holder;
  held: Held;
  /** `heldBy`, in words. */
  holder: string;
  /** The shortest retaining path, from the holder to a controller or view. */
  path: string[];
  /** The app's lines that were on the call stack when the link was made, innermost first. */
  stack: SourcePosition[];
  /** What a user does to bring it about, from the launch on. */
  steps: string[];
  /** The learnt replies that the app got just before it made the link. */
  replies?: UsedReply[];
  fix: string;
  growth: Growth;
  /** How many visits it keeps in memory. */
  visits: number;
  /** Controllers and views. */
  objectsPerVisit: number;
  /** Of the JavaScript heap. On a device, each view holds native memory as well. */
  bytesPerVisit: number;
  /** The baseline has it, so it fails no screen. */
  accepted?: boolean;
}

/** What the heap says of one screen. */
export interface Findings {
  /** How many visits left something in memory. */
  retained: number;
  /** How many controllers and views survived. */
  controllers: number;
  views: number;
  /**
   * The controllers and views in memory after each visit. It is measured only for a screen that
   * leaks.
   */
  objectsAfterVisit: number[];
  leaks: Leak[];
}

/** Why a screen was not checked, and where it went wrong. */
export interface Problem extends Partial<SourcePosition> {
  reason: string;
}

/** By using the app, or by opening the screen without going there. */
export type Reached = 'exploring' | 'directly';

export interface ScreenReport extends Findings, Partial<Problem> {
  controller: string;
  platform: Platform;
  status: 'clean' | 'leaked' | 'skipped' | 'error';
  /** It is clean, or it leaks or was skipped just as the config file says, or it is `unused`. */
  passed: boolean;
  /** Why the verdict may not hold in real use, and what to do about it. */
  caveats: string[];
  reached: Reached;
  /** What holds a screen that the app never closes. These are no leaks. */
  holders: Leak[];
  /** 'part': a subscribing line never ran, the screen threw, or values were made up for it. */
  checked?: 'whole' | 'part';
  /** The line at which the way to it ended, if exploring did not reach it. */
  stoppedAt?: UnseenLine;
  /** Nothing in the app names it, so its leaks do not fail the run. */
  unused?: boolean;
}

/** A row, widget or other controller that is no screen by itself. */
export interface Part {
  controller: string;
  platform: Platform;
  /** The screens whose visits created it, and so checked it. */
  partOf: string[];
}

/** A way from one screen to another. It has no steps if the first contains the second. */
export interface Passage {
  platform: Platform;
  from: string;
  to: string;
  steps: string[];
}

/** A line that subscribes or starts a timer, and never ran. */
export interface UnseenLine extends SourcePosition {
  code: string;
}

/** A line that never ran, and that would leak if it did, as far as the source shows. */
export interface Suspect extends UnseenLine {
  reason: string;
}

/** Something that stayed in memory, and that a rule says is no leak. */
export interface Excused {
  screen: string;
  platform: Platform;
  rule: string;
  reason: string;
  /** Controllers and views. */
  objects: number;
  /** There is none if the rule applies whatever holds them, so that no holder was looked for. */
  cause?: Leak;
}

/** An error that the app threw while it was used, and that cost no verdict. */
export interface HandlerError extends Problem {
  step: string;
  /** A user would meet it too: a name, function or module is missing on a screen that was reached. */
  isLikely?: boolean;
}

/** How a run compares with the project's baseline. */
export interface BaselineReport {
  file: string;
  /** How many causes it accepted. */
  accepted: number;
  /** The entries that were looked for, each with the number of its causes that were not found. */
  unmatched: { file: string; kind: string; code: string; count: number }[];
}

export interface Report {
  project: string;
  cycles: number;
  screens: ScreenReport[];
  parts: Part[];
  /** The Ti APIs and native modules for which a permissive stand-in was used. */
  standIns: string[];
  /** The requests that had no route, each as the key of one that would answer it. */
  missingRoutes: string[];
  /** The replies that were learnt for them. */
  learntRoutes: Record<string, Reply>;
  warnings: string[];
  explored: boolean;
  passages: Passage[];
  /** The subscribing lines that can outlive their screen, and how many of them ran. */
  coverage: { lines: number; ran: number };
  unseen: UnseenLine[];
  suspects: Suspect[];
  excused: Excused[];
  thrown: HandlerError[];
  /** Why the app could not be launched, for each platform on which it could not. */
  failures: (Problem & { platform: Platform })[];
  /** What native code would hold, by rule. A run on a device has none. */
  nativeHolds?: HoldGroup[];
  baseline?: BaselineReport;
}

export const NO_FINDINGS: Findings = {
  retained: 0,
  controllers: 0,
  views: 0,
  objectsAfterVisit: [],
  leaks: [],
};

export function exitStatus({ screens, nativeHolds }: Report): number {
  if (failsForHolds(nativeHolds)) return 1;
  const failed = screens.filter(({ passed }) => !passed);
  if (failed.some(({ status }) => status === 'leaked' || status === 'clean')) return 1;
  return failed.length > 0 ? 2 : 0;
}
