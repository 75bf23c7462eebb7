// A subscription is one handler of one event. It is a node in two doubly linked lists: its
// channel's, which a dispatch walks, and its listener's, which `stopListening` walks. So either
// side ends it in constant time, and neither refers to the other afterwards.
import type { Channel, Hub } from './hub';

/** Backbone wraps a `once` handler and keeps the original under `_callback`. */
export type Callback = ((this: unknown, ...args: unknown[]) => unknown) & { _callback?: Callback };

/** The state that the event methods keep on an object. It is `undefined` until first used. */
export interface EventObject {
  _hub?: Hub | null;
  /** The newest subscription made with `listenTo`. */
  _listening?: Subscription | null;
  /**
   * As in Backbone, a handler that is removed during a dispatch still runs in that dispatch.
   * A disposed scope sets this, which stops that for its own handlers.
   */
  _silenced?: boolean;
}

/** A link to a source that keeps its own listeners: a Backbone object, Ti proxy or Node emitter. */
export interface Connection {
  readonly name: string;
  isTo(source: object): boolean;
  close(): void;
}

// The flags of a subscription. A dispatch calls one whose flags are below ONCE with no other test.
/** Made by `listenTo` or `listenToOnce`. */
export const LISTENING = 1;
/** It has been put into an array, which a dispatch may still be walking. */
export const LISTED = 2;
export const ONCE = 4;
/** A `once` handler that has had its call. */
export const SPENT = 8;
export const ENDED = 16;
/** Its source is not the kit's, so it has a Connection in place of a Channel. */
export const FOREIGN = 32;
/** Its source has let go of it, so ending it only concerns the listener. */
export const DROPPED = 64;

export interface Subscription {
  readonly channel: Channel | Connection;
  callback: Callback;
  /** With the LISTENING flag, this is the listener. Otherwise it is truthy or undefined. */
  context: unknown;
  flags: number;
  /** Neighbours in the channel's list. */
  previous: Subscription | null;
  next: Subscription | null;
  /** Neighbours in the listener's list. */
  newer: Subscription | null;
  older: Subscription | null;
}

/** Whether the subscription fits every argument that is given. */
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
