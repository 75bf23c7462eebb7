// When a window has really closed. Titanium's `close` event alone does not say so: it may have
// bubbled up from another view, Android fires it for a window that it is going to restore, a
// NavigationWindow may get it too early or not at all, and on iOS the windows of a TabGroup get none.
import type { Cancel } from './pacing';
import { followIfPushed, whenNonePushed, windowsPushedOn } from './pushed-windows';
import {
  type AnyWindow,
  type Closable,
  isOnAndroid,
  isReal,
  isTabGroup,
  onReal,
  TRANSITION_TIME,
  type WindowEvent,
} from './windows';

interface Owner {
  own(release: () => void): unknown;
  setTimeout(callback: () => void, delay: number): Cancel;
}

const firstInStack = (window: AnyWindow): AnyWindow | undefined =>
  window.apiName === 'Ti.UI.NavigationWindow' ? window.window : undefined;

/** Whether a NavigationWindow whose first window has closed is left open and empty. */
function isAbandoned(stack: AnyWindow): boolean {
  if (stack.closed !== false) return false;
  if (stack.windows) return stack.windows.every((each) => each.closed);
  // `closeWindow(first)` unlinks the first window, and then the app means to go on.
  return !!stack.window?.navigationWindow;
}

/** Android's Back closes the first window of a NavigationWindow, and tells the latter nothing. */
function whenAbandoned(stack: AnyWindow, first: AnyWindow, callback: () => void): Cancel {
  let isWatching = true;
  // After `first.close()`, the app may have another window open, or be about to.
  const checkSoon = (): void => void setTimeout(check, 0);
  function check(): void {
    if (!isWatching) return;
    if (windowsPushedOn(stack).length > 0) whenNonePushed(stack, checkSoon);
    else if (isAbandoned(stack)) callback();
  }
  const stop = onReal(first, 'close', checkSoon);
  return () => {
    isWatching = false;
    stop();
  };
}

/**
 * Calls the handlers when the window itself really opens and closes, until the function that it
 * returns is called. Unlike `listenTo`, this survives the app's `stopListening()`.
 */
export function watchWindow(window: AnyWindow, onOpen: () => void, onClose: () => void): Cancel {
  const openListener = (event?: WindowEvent): void => {
    if (!isReal(event, window)) return;
    followIfPushed(window);
    onOpen();
  };
  const closeListener = (event?: WindowEvent): void => {
    if (isReal(event, window)) onClose();
  };
  window.addEventListener('open', openListener);
  window.addEventListener('close', closeListener);
  const first = firstInStack(window);
  const stopWatchingFirst = first && isOnAndroid(window) && whenAbandoned(window, first, onClose);
  return () => {
    window.removeEventListener('open', openListener);
    window.removeEventListener('close', closeListener);
    if (stopWatchingFirst) stopWatchingFirst();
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
export function afterClose(owner: Owner, window: AnyWindow, callback: () => void): void {
  let cancel: Cancel | undefined;
  const stopWaiting = (): void => cancel?.();
  const startWaiting = (): void => {
    stopWaiting();
    cancel = owner.setTimeout(callback, closingTime(window));
  };
  owner.own(watchWindow(window, stopWaiting, startWaiting));
  if (window.closed === false) followIfPushed(window);
}

/** The same for the TabGroup that a window is in, or that it opens in later. */
export function afterTabGroupCloses(owner: Owner, window: AnyWindow, callback: () => void): void {
  let watched: AnyWindow | undefined;
  function look(): void {
    const { tabGroup } = window;
    if (!isTabGroup(tabGroup) || tabGroup === watched) return;
    watched = tabGroup;
    afterClose(owner, tabGroup!, callback);
  }
  owner.own(onReal(window, 'open', look));
  look();
}
