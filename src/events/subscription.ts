import type { Channel, Hub } from './hub';

/** Backbone wraps a `once` handler and keeps the original under `_callback`. */
export type Callback = ((this: unknown, ...args: unknown[]) => unknown) & { _callback?: Callback };

/** The state that the event methods keep on an object. `undefined` means that it has not been used yet. */
export interface Party {
  _hub?: Hub | null;
  /** The newest subscription made with `listenTo`. */
  _listening?: Subscription | null;
  _silenced?: boolean;
}

/** A link to a source that keeps its own listeners: a Backbone object, a Ti proxy or a Node emitter. */
export interface Connection {
  readonly name: string;
  isTo(source: object): boolean;
  close(): void;
}

export const LISTENING = 1;
// A dispatch calls a subscription without further ado while its flags are below ONCE.
export const ONCE = 2;
export const SPENT = 4;
export const ENDED = 8;
export const FOREIGN = 16;

/** A node in two doubly linked lists, its channel's and its listener's, so that either side ends it in constant time. */
export interface Subscription {
  readonly channel: Channel | Connection;
  readonly callback: Callback;
  /** With the LISTENING flag, this is the listener. */
  readonly context: unknown;
  flags: number;
  previous: Subscription | null;
  next: Subscription | null;
  newer: Subscription | null;
  older: Subscription | null;
}

export function createSubscription(
  channel: Channel | Connection,
  callback: Callback,
  context: unknown,
  flags: number,
): Subscription {
  const subscription: Subscription = {
    channel,
    callback,
    context,
    flags,
    previous: null,
    next: null,
    newer: null,
    older: null,
  };
  if (flags & LISTENING) {
    const newest = (context as Party)._listening;
    if (newest) (subscription.older = newest).newer = subscription;
    // Not enumerable, so that a copy of the listener does not share it.
    else if (newest === undefined)
      Object.defineProperty(context, '_listening', { writable: true, configurable: true });
    (context as Party)._listening = subscription;
  }
  return subscription;
}

export function markEnded(subscription: Subscription): void {
  if (!((subscription.flags |= ENDED) & LISTENING)) return;
  const { newer, older } = subscription;
  if (older) older.newer = newer;
  if (newer) newer.older = older;
  else (subscription.context as Party)._listening = older;
  subscription.newer = subscription.older = null;
}

export function matches(
  subscription: Subscription,
  name: unknown,
  callback: unknown,
  context: unknown,
): boolean {
  return (
    (!name || subscription.channel.name === name) &&
    (!callback ||
      subscription.callback === callback ||
      subscription.callback._callback === callback) &&
    (!context || subscription.context === context)
  );
}

/** As in Backbone, an ended handler still runs in a dispatch under way. This stops that for an object's handlers. */
export function silence(owner: object): void {
  (owner as Party)._silenced = true;
}
