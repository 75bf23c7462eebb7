// Alloy notes each markup listener in a list that only grows: removing one leaves a hole, and the
// listener of a row that has been replaced stays on it, with the row. So we sweep the list as it
// grows, and let it hold rows only weakly.
import { type Closable, reportCleanupError } from '../core';
import type { MarkupListener, RawController } from './alloy-runtime';
import { isRendering } from './rendered-rows';

const SMALLEST_SWEEP = 16;

/** Stands for a view that was collected, and its listeners with it. */
const COLLECTED: Closable = { addEventListener() {}, removeEventListener() {} };

function holdViewWeakly(listener: MarkupListener): void {
  const view = new WeakRef(listener.view);
  Object.defineProperty(listener, 'view', { get: () => view.deref() ?? COLLECTED });
}

function sweep(listeners: MarkupListener[]): void {
  for (const listener of listeners.splice(0))
    if (listener && listener.view !== COLLECTED) listeners.push(listener);
}

/** Keeps the list in proportion to the listeners that still exist. */
export function compactMarkupListeners(
  controller: RawController,
  members: RawController,
  listeners: MarkupListener[],
): void {
  const { addListener } = members;
  let sweepAt = SMALLEST_SWEEP;
  members.addListener = (view, type, handler) => {
    if (listeners.length >= sweepAt) {
      sweep(listeners);
      sweepAt = 2 * listeners.length + SMALLEST_SWEEP;
    }
    if (!isRendering()) return addListener.call(controller, view, type, handler);
    const index = listeners.length;
    const id = addListener.call(controller, view, type, handler);
    // A view on screen is held by its window. A module's listener has to be removed for certain.
    const isOnRow = view.apiName?.startsWith('Ti.UI.');
    if (isOnRow && listeners[index] && typeof WeakRef === 'function')
      holdViewWeakly(listeners[index]);
    return id;
  };
}

/** Does what `$.removeListener()` does, which the app may have replaced. */
export function removeMarkupListeners(listeners: MarkupListener[]): void {
  const removed = listeners.splice(0);
  for (let index = 0; index < removed.length; index++) {
    const listener = removed[index];
    try {
      if (listener) listener.view.removeEventListener(listener.type, listener.handler);
    } catch (error) {
      reportCleanupError(error);
    }
  }
}
