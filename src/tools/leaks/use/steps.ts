// What a user does, as plain data. A step names a control and not an object, so it can be sent to
// another process and repeated in another launch, or in a repaired copy of the app.
import { looksLike } from '../../app-index/guesses';
import type { Replies } from '../server/replies';

/** Operates one of the controls that use/controls.ts lists. */
export interface Gesture {
  kind: 'gesture';
  key: string;
  /** For the report, such as "tap 'Save'". */
  label: string;
  /** The key of the tab to select first, if the control is not in sight. */
  tab?: string;
  /** It answers a dialog or the like. If that is not there, no other dialog is dismissed for it. */
  isChoice?: boolean;
}

/** A call of one of a controller's own methods. The arguments are source text. */
export interface MethodCall {
  name: string;
  args: string[];
}

/** The events that the app's code fires. Those on Ti.App have the source text of a payload. */
export interface AppEvents {
  onApp: Record<string, string>;
  onOthers: string[];
}

/** Opens a screen that exploring did not reach, or one that the config file describes. */
export interface DirectOpening {
  kind: 'open';
  screen: string;
  label: string;
  /** Source text for the arguments, by name. The first that gives a value counts. */
  args?: [name: string, source: string][];
  /** The names of the arguments that are made up. */
  guessed?: string[];
  /** The app's own way to another screen, on which this one is put in that one's place. */
  detour?: { steps: Step[]; screen: string };
  /** The source text of the app's own call of a navigation helper with this screen's name. */
  helperCall?: string;
  /** What its creator calls on it to open it. Without a list, none of its methods is called. */
  opening?: MethodCall[];
  /** The method that the screen's creator calls to clean it up. */
  cleanUp?: string;
  /** The events that the app's navigation fires on Ti.App when it leaves a screen. */
  leavingEvents?: string[];
}

export type Step = Gesture | DirectOpening;

/** In points. */
export interface PhoneSize {
  width: number;
  height: number;
}

/** How an app is launched. */
export interface Start {
  /** The screen whose own settings in the config file apply. */
  configured?: string;
  /** What is done first, to give the app the state that exploring left. */
  errands?: Step[][];
  /** After the errands, missing values are made up. */
  isLenient?: boolean;
  /** Undeclared variables that another screen would have assigned. */
  globals?: string[];
  /** Any error of the app's ends the run, as long as no control has been operated. */
  isStrict?: boolean;
  /** Properties that tiapp.xml leaves blank, and that get a made-up value. */
  blanks?: string[];
  /** Modules that the project lacks. */
  standIns?: string[];
  /** The models are all loaded first, which makes their tables. */
  loadsModels?: boolean;
  withoutIndex?: boolean;
  /** The size of the screen, if the app does not know the usual one. */
  phone?: PhoneSize;
  /** What answers the requests that have no route. */
  replies?: Replies;
  appEvents?: AppEvents;
  /** The first window opens only after a native module has called back, or after a long wait. */
  waitsForAWindow?: boolean;
  /** index has a window that it did not open. It is opened, as the app would do at some point. */
  opensIndex?: boolean;
}

export const BACK: Gesture = { kind: 'gesture', key: 'back', label: 'go back' };

/** No user can do this: it is for a window that has no other way out. */
export const CLOSE: Gesture = { kind: 'gesture', key: 'close', label: 'close the window' };

/** Steps that are likely to undo what others have set up. */
export function isDestructive({ label }: Pick<Step, 'label'>): boolean {
  return looksLike('destructiveControl', label);
}

export function keyOfStep(step: Step): string {
  return step.kind === 'gesture' ? step.key : `open ${step.screen}`;
}
