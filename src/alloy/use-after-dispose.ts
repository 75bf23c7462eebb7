// Warnings for what worked before the controller was disposed, and would now fail silently.
import { type Closable, log } from '../core';
import type { EventObject } from '../events/subscription';
import { nameOf, type RawController } from './alloy-runtime';

/** The events that had a handler when each controller was disposed. */
const lostEvents = new WeakMap<object, Set<unknown>>();

// It takes the name, so that the listener does not hold the controller.
export function warnOnReopen(window: Closable, name: string): void {
  window.addEventListener('open', (event) => {
    if (event?.source !== window) return;
    const problem = `The window of "${name}" was opened again after its controller was disposed.`;
    log(
      'warn',
      'reopened-window',
      `${problem} Call $.keepAlive() in it, or create a new controller each time.`,
      { controller: name },
    );
  });
}

/** The events of a controller that somebody is waiting for, if it has ever had a handler. */
export function awaitedEventsOf(controller: RawController): string[] | undefined {
  const channels = (controller as EventObject)._hub?.channels;
  if (!channels) return undefined;
  return Object.keys(channels).filter((name) => name !== 'dispose' && channels[name]?.first);
}

export function noteLostEvents(controller: RawController, events: string[]): void {
  if (events.length > 0) lostEvents.set(controller, new Set(events));
}

export function warnIfLost(controller: RawController, event: unknown): void {
  if (!lostEvents.get(controller)?.delete(event)) return;
  const name = nameOf(controller);
  const problem = `"${name}" triggered "${event}" after it was disposed, so its handlers did not run.`;
  log(
    'warn',
    'late-event',
    `${problem} Trigger it earlier, or call $.keepAlive() and then $.dispose().`,
    { controller: name, event },
  );
}
