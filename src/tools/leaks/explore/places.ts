// What the command and its workers tell each other about exploring.
import type { Frame } from '../../build/frames';
import type { Trouble } from '../run/observations';
import type { Start, Step } from '../use/steps';

/** By the key of each control that is an item of a known menu: the key of the sight it led to. */
export type MenuItems = Record<string, { menu: string; to: string } | undefined>;

/** A screen to explore, given as the way to it. */
export interface Place {
  start: Start;
  /** Each leg leads from one screen to the next. */
  legs: Step[][];
  /** The screen that the legs should end on. At launch it is not known yet. */
  screen?: string;
  /** Groups of controls that have been tried already. */
  skip?: string[];
  /** Keys of controls that hang. */
  avoid?: string[];
  menuItems?: MenuItems;
  /** Only go there, and operate nothing. */
  isQuiet?: boolean;
  /** Note the leads for learning replies. `tried` are the edits that have not helped. */
  learning?: { tried: string[] };
}

/** On the way there, the finder has the app's own navigation open a screen. */
export function isByNavigation({ legs }: Place): boolean {
  return legs.flat().some((step) => step.kind === 'open' && (step.detour ?? step.helperCall));
}

/** What is in front. */
export interface Sight {
  screen: string;
  /** Tells two pages apart that the same screen shows in its window. */
  key: string;
  /** For a page without a window: the screen whose window it is in. */
  host?: Sight;
  /** The screens around it that opened with it, such as that of its TabGroup. */
  companions: string[];
  /** The leg in which it opened, or -1 if it did so at launch. */
  since: number;
  /** The groups of its controls, and of those the ones that are views. */
  groups: string[];
  viewGroups: string[];
  /** It is built like an app's main screen, and has no close listener. */
  looksPermanent: boolean;
}

/** What came of operating one control. */
export interface Move {
  /** The control's own step is the last. The others bring it into sight. */
  steps: Step[];
  group: string;
  owner?: string;
  /** The screen that it led to. There is none if the user is still on the same one. */
  to?: Sight;
  /** That screen's window was not open before. */
  opens: boolean;
  /** The screens whose windows it closed, and those that it created. */
  closed: string[];
  born: string[];
  /** The calls that created the screen that it led to. */
  creators: Frame[];
  /** While a page was in front, its control was not on that page. */
  isBeside: boolean;
  /** A user may have no such way out. */
  isDoubtful: boolean;
  /** Its steps alone did not lead there in a new launch. */
  isFickle?: boolean;
  /** It was not tried here, since it is an item of a menu that is known. */
  isAssumed?: boolean;
  /** The finder played the part of a module, or of the app's own code. */
  isStaged: boolean;
  /** It ran a line that unsubscribes. */
  undoes: boolean;
  /** It ran a line that subscribes or starts a timer, and one that had not run before. */
  subscribes: boolean;
  isNovel: boolean;
  /** What it added to the app's shared state, such as 'Alloy.Globals.user'. */
  sets: string[];
}

export interface Exploration {
  /** Why the place could not be reached. */
  trouble?: Trouble;
  /** The app did not even start. */
  isAtStart?: boolean;
  /** What the app threw as it opened its first screen. */
  startTrouble?: Trouble;
  /** There is none if no window is in front, or another screen's is. */
  sight?: Sight;
  /** The controllers that came with the screen or from its controls, and what is known of them. */
  created: { name: string; hasWindow: boolean }[];
  /** The app threw on the last leg. */
  hasThrown: boolean;
  moves: Move[];
  /** How many controls were left untried, because a limit was reached. */
  untried: number;
  /** The calls without a route of the user's that the arrival or a control made. */
  asked: string[];
  /** The steps after which the app wanted more of a reply. */
  leads: Step[][];
  /** No control was tried, since the arrival itself is a lead. */
  isPutOff?: boolean;
}

export function emptyExploration(): Exploration {
  return { created: [], hasThrown: false, moves: [], untried: 0, asked: [], leads: [] };
}
