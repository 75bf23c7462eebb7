// What the command asks of a recording worker, and what comes back: what the app did, and what
// that shows about its code.
import type { SourcePosition } from '../../build/positions';
import type { Trip } from '../../leaks/run/journey';

/** A controller that the app created. The place is the call, or the tag in a view. */
export interface SeenCreation {
  controller: string;
  file: string;
  line: number;
  /** The calls that led to that one, innermost first. */
  callers?: SourcePosition[];
  /** Whether its window was opened. */
  wasOpened: boolean;
  /**
   * For a view that left a window which stayed open. 'swapped': it took the place of another from
   * the same file, or gave its own to one. 'one of several': one step took several like it off.
   */
  fate?: 'taken off' | 'swapped' | 'one of several' | 'shown again';
}

/** The object on which a line subscribed. */
export interface Source {
  /** Those that it has, of `trigger` and of the methods that could undo the call. */
  methods: string[];
  returnsFunction: boolean;
}

/** For each source file, some of its lines. */
export type Lines = Record<string, number[]>;

/** What repairs need to know, and the source cannot tell. */
export interface Facts {
  creations: SeenCreation[];
  /** By `file:line method`. */
  sources: Record<string, Source>;
  /** The controllers, and the scripts, that made a window which was opened more than once. */
  reopened: string[];
  reopenedFiles: string[];
  linesRun: Lines;
  /** For each screen, the lines that ran on its trips once its first visit had ended. */
  linesRunAfter: Record<string, Lines>;
}

export const NO_FACTS: Facts = {
  creations: [],
  sources: {},
  reopened: [],
  reopenedFiles: [],
  linesRun: {},
  linesRunAfter: {},
};

export function hasRun({ linesRun }: Facts, { file, line }: SourcePosition): boolean {
  return linesRun[file]?.includes(line) ?? false;
}

/** A view is recorded as lines, each with a property's name, this mark and its value. */
export const PROPERTY_MARK = '\t';

/** The entries of a table that differ from the step before. Null is for one that is gone. */
export type Changes = Record<string, string | null>;

/** A request that only reads, or a dialog. Closed screens may stop causing these. */
export interface Reaction {
  text: string;
  /** The code that caused it may belong to a closed screen. */
  mayBeLost: boolean;
}

/** What happened in one step. */
export interface Step {
  label: string;
  /** Each view in an open window. */
  views: Changes;
  /** Each property, file and database. */
  stored: Changes;
  /** The requests that may change something, and the properties that were set. */
  writes: string[];
  reactions: Reaction[];
  /** Uncaught errors, and the kit's warnings. */
  errors: string[];
  /** The controllers whose windows closed. */
  closed: string[];
  /** The windows that opened. */
  opened?: string[];
  /** How often a function ran that a closed screen had made, or that may have piled up. */
  closedCalls?: number;
  /** The controllers of which the kit warned that they were used after their end. */
  usedAfterClose?: string[];
}

/** One trip of the finder's, to be made again and recorded. */
export interface Run {
  trip: Trip;
  /** Handlers are also provoked on the way, whenever a window has opened or closed. */
  isProvoked: boolean;
}

/** What a worker is told first. It then answers each Task with a Recording. */
export interface Job {
  configFile?: string;
  now: number;
  /** The compiled scripts that have a cause, in lower case. Their events are provoked. */
  scripts: string[];
  /** Those of them whose listeners or timers pile up. */
  pilingScripts: string[];
  /** The events that the causes listen to. */
  eventNames: string[];
  /** Those that only their own screen can set off. They are provoked only as it opens. */
  ownEvents: string[];
}

/** A run, and the build to make it on. */
export interface Task extends Run {
  resourcesDir: string;
  /** It is the unchanged app, of which facts are wanted. */
  isOriginal: boolean;
}

export interface Recording {
  /** None, if the app hung or crashed. */
  steps: Step[];
  /** The app's scripts that were loaded, in lower case. */
  scripts: string[];
  /** Scripts that did not run during the visits to the screen, though they may have on the way. */
  idleScripts: string[];
  facts: Facts;
}
