// Follows the watched windows that are open on top of a NavigationWindow's or a Tab's root, and
// makes up for what a NavigationWindow leaves undone:
//
// - After a pop to root, iOS closes only the top window. The others stay open, out of sight.
// - Android keeps a window in the NavigationWindow's list unless `closeWindow` closed it.
import { type AnyWindow, isNavigationWindow, isOnAndroid, onReal } from './windows';

interface Stack {
  /** Oldest first. */
  readonly open: Set<AnyWindow>;
  readonly stopListening: (() => void)[];
  readonly onEmpty: (() => void)[];
}

/** A container has an entry, and our listeners, only while it has such windows. */
const stacks = new WeakMap<AnyWindow, Stack>();

export const windowsPushedOn = (container: AnyWindow): AnyWindow[] => [
  ...(stacks.get(container)?.open ?? []),
];

/** Calls `callback` when the last pushed window has closed: at once, if there is none. */
export function whenNonePushed(container: AnyWindow, callback: () => void): void {
  const stack = stacks.get(container);
  if (stack) stack.onEmpty.push(callback);
  else callback();
}

/** One tick later, so that a window which iOS is closing by itself has gone. */
function closeLeftovers(navigation: AnyWindow, { open }: Stack): void {
  const suspects = [...open].reverse();
  setTimeout(() => {
    for (const window of suspects)
      if (open.has(window) && !window.closed) navigation.closeWindow!(window, { animated: false });
  }, 0);
}

function startStack(container: AnyWindow): Stack {
  const stack: Stack = { open: new Set(), stopListening: [], onEmpty: [] };
  stacks.set(container, stack);
  const root = container.window;
  if (!root || isOnAndroid(container) || !isNavigationWindow(container)) return stack;
  stack.stopListening.push(
    // Apps fire `focus` by hand too, to refresh a window that is still covered.
    onReal(root, 'focus', () => root.focused && closeLeftovers(container, stack)),
    onReal(container, 'close', () => container.closed && closeLeftovers(container, stack)),
  );
  return stack;
}

function takeOffAndroidList(navigation: AnyWindow, window: AnyWindow): void {
  if (window.closed && window.navigationWindow === navigation) navigation.closeWindow!(window, {});
}

function leave(container: AnyWindow, stack: Stack, window: AnyWindow): void {
  if (isOnAndroid(window)) setTimeout(() => takeOffAndroidList(container, window), 0);
  stack.open.delete(window);
  if (stack.open.size > 0) return;
  stacks.delete(container);
  for (const callback of [...stack.stopListening, ...stack.onEmpty]) callback();
}

/** Call this when a window has opened. It is followed until it closes. */
export function followIfPushed(window: AnyWindow): void {
  const container = isOnAndroid(window) ? window.navigationWindow : window.tab;
  if (!container || container.window === window) return;
  if (!isNavigationWindow(container) && container.apiName !== 'Ti.UI.Tab') return;
  const stack = stacks.get(container) ?? startStack(container);
  if (stack.open.has(window)) return;
  stack.open.add(window);
  const stop = onReal(window, 'close', () => {
    stop();
    leave(container, stack, window);
  });
}
