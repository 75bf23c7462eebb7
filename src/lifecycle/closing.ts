import type { Cancel } from './pacing';

interface WindowEvent {
  source?: unknown;
  /** Android destroyed the activity and will restore it. */
  _closeFromActivityForcedToDestroy?: boolean;
}

/** A Window, NavigationWindow, TabGroup or SplitWindow. */
export interface Closable {
  addEventListener(name: string, listener: (event?: WindowEvent) => void): void;
  removeEventListener(name: string, listener: (event?: WindowEvent) => void): void;
}

interface Owner {
  own(release: () => void): unknown;
  setTimeout(callback: () => void, delay: number): Cancel;
}

interface Stacking extends Closable {
  apiName?: string;
  closed?: boolean;
  window?: Stacking;
  navigationWindow?: unknown;
  /** Only some SDKs have it. */
  windows?: Stacking[];
}

/** Milliseconds that a window may take to fire `open` or `close`. */
export const TRANSITION_TIME = 1000;

const firstInStack = ({ apiName, window }: Stacking): Stacking | undefined =>
  apiName === 'Ti.UI.NavigationWindow' ? window : undefined;

/** Whether a NavigationWindow whose first window has closed is left empty. `closeWindow(first)` unlinks it, and means to go on. */
const isAbandoned = ({ closed, window, windows }: Stacking): boolean =>
  closed === false && (windows?.every((each) => each.closed) ?? !!window?.navigationWindow);

/** Calls `handler` when the window itself really opens or closes. Unlike `listenTo`, this survives `stopListening()`. */
export function onWindow(
  owner: Owner,
  window: Stacking,
  name: 'open' | 'close',
  handler: () => void,
): void {
  const listener = (event?: WindowEvent): void => {
    if ((event?.source ?? window) === window && !event?._closeFromActivityForcedToDestroy)
      handler();
  };
  window.addEventListener(name, listener);
  owner.own(() => window.removeEventListener(name, listener));
  // Android's Back button closes the first window in a NavigationWindow, and tells the NavigationWindow nothing.
  const first = name === 'close' && firstInStack(window);
  if (first) onWindow(owner, first, name, () => isAbandoned(window) && handler());
}

/** Calls `callback` one timer tick after the window closes, unless it has opened again by then. */
export function afterClose(owner: Owner, window: Closable, callback: () => void): void {
  let cancel: Cancel | undefined;
  onWindow(owner, window, 'open', () => cancel?.());
  onWindow(owner, window, 'close', () => {
    cancel?.();
    // On Android a NavigationWindow fires `close` at once, and the windows in it only when their activities have ended.
    cancel = owner.setTimeout(
      callback,
      firstInStack(window)?.closed === false ? TRANSITION_TIME : 0,
    );
  });
}
