// When a window has really closed. Titanium's `close` event alone does not say so: it may have
// bubbled up from another view, Android fires it for a window that it is going to restore, and a
// NavigationWindow may get it too early or not at all.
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

/** The properties here are those of a NavigationWindow and of the windows in it. */
interface AnyWindow extends Closable {
  apiName?: string;
  closed?: boolean;
  window?: AnyWindow;
  navigationWindow?: unknown;
  /** Only some SDKs have it. */
  windows?: AnyWindow[];
}

/** Milliseconds that a window may take to fire `open` or `close`. */
export const TRANSITION_TIME = 1000;

const firstInStack = (window: AnyWindow): AnyWindow | undefined =>
  window.apiName === 'Ti.UI.NavigationWindow' ? window.window : undefined;

/** Whether a NavigationWindow whose first window has closed is left open and empty. */
function isAbandoned(stack: AnyWindow): boolean {
  if (stack.closed !== false) return false;
  if (stack.windows) return stack.windows.every((each) => each.closed);
  // `closeWindow(first)` unlinks the first window, and then the app means to go on.
  return !!stack.window?.navigationWindow;
}

function isReal(event: WindowEvent | undefined, window: Closable): boolean {
  return (event?.source ?? window) === window && !event?._closeFromActivityForcedToDestroy;
}

/**
 * Calls the handlers when the window itself really opens and closes, until the function that it
 * returns is called. Unlike `listenTo`, this survives the app's `stopListening()`.
 */
export function watchWindow(window: AnyWindow, onOpen: () => void, onClose: () => void): Cancel {
  const openListener = (event?: WindowEvent): void => {
    if (isReal(event, window)) onOpen();
  };
  const closeListener = (event?: WindowEvent): void => {
    if (isReal(event, window)) onClose();
  };
  // Android's Back closes the first window of a NavigationWindow, and tells the latter nothing.
  const first = firstInStack(window);
  const firstListener = (event?: WindowEvent): void => {
    if (isReal(event, first!) && isAbandoned(window)) onClose();
  };
  window.addEventListener('open', openListener);
  window.addEventListener('close', closeListener);
  first?.addEventListener('close', firstListener);
  return () => {
    window.removeEventListener('open', openListener);
    window.removeEventListener('close', closeListener);
    first?.removeEventListener('close', firstListener);
  };
}

/**
 * Milliseconds from a window's `close` until all the close handlers have run. On Android, a
 * NavigationWindow fires `close` at once, and its windows only when their activities have ended.
 */
export function closingTime(window: Closable): number {
  return firstInStack(window)?.closed === false ? TRANSITION_TIME : 0;
}

/** Calls `callback` one timer tick after the window closes, unless it has opened again by then. */
export function afterClose(owner: Owner, window: Closable, callback: () => void): void {
  let cancel: Cancel | undefined;
  const stopWaiting = (): void => cancel?.();
  const startWaiting = (): void => {
    stopWaiting();
    cancel = owner.setTimeout(callback, closingTime(window));
  };
  owner.own(watchWindow(window, stopWaiting, startWaiting));
}
