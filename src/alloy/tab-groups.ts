// The windows of a TabGroup that has closed. On iOS they get no `close`, and stay in memory until
// their tab is removed. On Android, and on iOS from SDK 14, the window of a tab that was never
// selected has not opened, and gets none either.
//
// A group that is a controller's window is cleared when that controller is done. Any other group is
// cleared when it closes, as far as its windows are controllers'.
import {
  type AnyWindow,
  type Cancel,
  isTabGroup,
  onReal,
  TRANSITION_TIME,
  windowsPushedOn,
} from '../core';
import { isAndroid } from './alloy-runtime';

export interface Watcher {
  /** Whether the close of its window leaves the controller alone. */
  outlivesWindow(): boolean;
  /** The window has gone, and gets no `close`. */
  assumeClosed(window: AnyWindow): void;
}

/** Who watches each top-level window of a controller, until that is disposed. */
export const watchers = new WeakMap<AnyWindow, Watcher>();

const followed = new WeakSet<AnyWindow>();

/** The root window that will be the last to close, of a group whose tabs were removed. */
const lastToClose = new WeakMap<AnyWindow, AnyWindow>();

const tabsOf = (group: AnyWindow): AnyWindow[] => (group.tabs ?? []).filter((tab) => tab.window);

const endsWithWindow = (window: AnyWindow): boolean =>
  watchers.get(window)?.outlivesWindow() === false;

/** Ends the windows of a tab whose group has closed. */
function clearTab(group: AnyWindow, tab: AnyWindow): void {
  const root = tab.window!;
  if (isAndroid() || root.closed !== false) return watchers.get(root)?.assumeClosed(root);
  lastToClose.set(group, root);
  group.removeTab!(tab);
}

function clearGroup(group: AnyWindow): void {
  if (group.closed) for (const tab of tabsOf(group)) clearTab(group, tab);
}

function clearUnownedGroup(group: AnyWindow): void {
  if (!group.closed || watchers.has(group)) return;
  for (const tab of tabsOf(group)) {
    const root = tab.window!;
    if (endsWithWindow(root)) clearTab(group, tab);
    // The app may open the group again, with the roots that are not ours or that it keeps alive.
    else for (const window of windowsPushedOn(tab).filter(endsWithWindow)) window.close!();
  }
}

/** Call this when a controller's window has opened. */
export function followGroupOf(window: AnyWindow): void {
  const group = window.tabGroup;
  if (!group || followed.has(group) || !isTabGroup(group)) return;
  followed.add(group);
  onReal(group, 'close', () => setTimeout(() => clearUnownedGroup(group), 0));
}

/** For the group of a controller that has been disposed, which may be before the group closes. */
export function clearOnceClosed(group: AnyWindow): void {
  const clearSoon = (): void => void setTimeout(() => clearGroup(group), 0);
  if (group.closed) clearSoon();
  else onReal(group, 'close', clearSoon);
}

/**
 * Clears closed groups. If windows are closing because of that, it calls `callback` after their
 * `close` handlers, and returns a function that cancels the call.
 */
export function clearAndWait(groups: AnyWindow[], callback: () => void): Cancel | undefined {
  groups.forEach(clearGroup);
  const closing = groups.map((group) => lastToClose.get(group));
  const last = closing.filter((root) => root?.closed === false).pop();
  if (!last) return undefined;
  let timer = setTimeout(callback, TRANSITION_TIME);
  const stopListening = onReal(last, 'close', () => {
    clearTimeout(timer);
    timer = setTimeout(callback, 0);
  });
  return () => {
    clearTimeout(timer);
    stopListening();
  };
}
