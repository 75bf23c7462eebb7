// A hub holds all the subscriptions to one source, in one channel for each event name.
import {
  type Callback,
  type Connection,
  type Subscription,
  DROPPED,
  ENDED,
  type EventObject,
  FOREIGN,
  LISTED,
  LISTENING,
  matches,
} from './subscription';

/** The subscriptions to one event of one source, oldest first. */
export interface Channel {
  readonly hub: Hub;
  readonly name: string;
  readonly isAll: boolean;
  first: Subscription | null;
  last: Subscription | null;
  /**
   * The list as an array, for a dispatch to walk. It is made on demand and never changed, so
   * handlers may subscribe and unsubscribe during the dispatch.
   */
  snapshot: Subscription[] | null;
  /** A blank subscription for the next listener. See `keepAsSpare`. */
  spare: Subscription | null;
}

/** All the subscriptions to one source. */
export interface Hub {
  readonly channels: { [name: string]: Channel | undefined };
  /** The channel of `all`, while it has subscriptions. */
  all: Channel | null;
  channelCount: number;
  size: number;
  /** How many subscriptions were given a context by `on`. */
  withContext: number;
  /** Subscriptions by callback and by context. It is built by the first search of a crowded hub. */
  index: Map<unknown, Set<Subscription>> | null;
}

/** Up to this many subscriptions, walking a list is quicker than keeping an index. */
const CROWDED = 16;

// No name is inherited from it, not even `constructor`. V8 gives the objects made from it fast
// properties, whereas each `Object.create(null)` is a hash table.
const NO_CHANNELS = Object.create(null);

export function createHub(): Hub {
  return {
    channels: Object.create(NO_CHANNELS),
    all: null,
    channelCount: 0,
    size: 0,
    withContext: 0,
    index: null,
  };
}

function dropEmptyChannels(hub: Hub): void {
  for (const name in hub.channels) {
    if (hub.channels[name]!.first) continue;
    delete hub.channels[name];
    hub.channelCount--;
  }
}

export function channelOf(hub: Hub, name: string): Channel {
  const existing = hub.channels[name];
  if (existing) return existing;
  // Empty channels are kept for reuse until they outnumber the subscriptions.
  if (hub.channelCount > 2 * hub.size + CROWDED) dropEmptyChannels(hub);
  const channel = {
    hub,
    name,
    isAll: name === 'all',
    first: null,
    last: null,
    snapshot: null,
    spare: null,
  };
  hub.channels[name] = channel;
  hub.channelCount++;
  return channel;
}

const keysOf = ({ callback, context }: Subscription): unknown[] =>
  [callback, callback._callback, context].filter(Boolean);

function addToIndex(index: NonNullable<Hub['index']>, subscription: Subscription): void {
  for (const key of keysOf(subscription))
    index.set(key, (index.get(key) ?? new Set<Subscription>()).add(subscription));
}

function removeFromIndex(index: NonNullable<Hub['index']>, subscription: Subscription): void {
  for (const key of keysOf(subscription)) {
    const peers = index.get(key);
    peers?.delete(subscription);
    if (peers?.size === 0) index.delete(key);
  }
}

// `subscribe` and `unsubscribe` each see to both lists. Without a JIT, a call for the one list
// would add a sixth to the time of `listenTo`. The flags are compared with 0, because testing a
// number for truth is slow there too.

export function subscribe(
  target: Channel | Connection,
  callback: Callback,
  context: unknown,
  flags: number,
): Subscription {
  const channel = target as Channel;
  const listener = context as EventObject;
  const isForeign = (flags & FOREIGN) !== 0;
  const isListening = (flags & LISTENING) !== 0;
  const previous = isForeign ? null : channel.last;
  const older = isListening ? listener._listening : null;
  let subscription = channel.spare;
  if (subscription) {
    channel.spare = null;
    subscription.callback = callback;
    subscription.context = context || undefined;
    subscription.flags = flags;
    subscription.previous = previous;
    subscription.older = older || null;
  } else {
    subscription = {
      channel: target,
      callback,
      context: context || undefined,
      flags,
      previous,
      next: null,
      newer: null,
      older: older || null,
    };
  }

  // The listener's list.
  if (isListening) {
    if (older) older.newer = subscription;
    // Not enumerable, so that a copy of the listener does not share it.
    else if (older === undefined)
      Object.defineProperty(listener, '_listening', { writable: true, configurable: true });
    listener._listening = subscription;
    if (isForeign) return subscription;
  } else if (context) {
    channel.hub.withContext++;
  }

  // The channel's list.
  const { hub } = channel;
  if (previous) {
    previous.next = subscription;
  } else {
    channel.first = subscription;
    if (channel.isAll) hub.all = channel;
  }
  channel.last = subscription;
  channel.snapshot = null;
  hub.size++;
  if (hub.index) addToIndex(hub.index, subscription);
  return subscription;
}

export function unsubscribe(subscription: Subscription): void {
  const { flags, newer, older, previous, next } = subscription;
  if ((flags & ENDED) !== 0) return;
  const isListening = (flags & LISTENING) !== 0;
  subscription.flags = flags | ENDED;

  // The listener's list.
  if (older) {
    older.newer = newer;
    subscription.older = null;
  }
  if (newer) {
    newer.older = older;
    subscription.newer = null;
  } else if (isListening) {
    (subscription.context as EventObject)._listening = older;
  }
  if ((flags & DROPPED) !== 0) return;
  if ((flags & FOREIGN) !== 0) return (subscription.channel as Connection).close();

  // The channel's list.
  const channel = subscription.channel as Channel;
  const { hub } = channel;
  if (previous) {
    previous.next = next;
    subscription.previous = null;
  } else {
    channel.first = next;
    if (!next && channel.isAll) hub.all = null;
  }
  if (next) {
    next.previous = previous;
    subscription.next = null;
  } else {
    channel.last = previous;
  }
  channel.snapshot = null;
  hub.size--;
  if (!isListening && subscription.context) hub.withContext--;
  if (hub.index) removeFromIndex(hub.index, subscription);
}

/**
 * Keeps an ended subscription that nothing refers to, so that the next listener needs no new one.
 * Without a JIT, making the object is a third of the time of `listenTo` and `stopListening`.
 */
export function keepAsSpare(subscription: Subscription): void {
  // Nothing reads a spare's callback before `subscribe` has replaced it.
  subscription.callback = undefined as never;
  subscription.context = undefined;
  (subscription.channel as Channel).spare = subscription;
}

/** Ends a subscription that its source no longer has, or never got. */
export function drop(subscription: Subscription): void {
  subscription.flags |= DROPPED;
  unsubscribe(subscription);
}

export function listChannel(
  channel: Channel | undefined,
  list: Subscription[] = [],
): Subscription[] {
  for (let subscription = channel?.first; subscription; subscription = subscription.next) {
    subscription.flags |= LISTED;
    list.push(subscription);
  }
  return list;
}

export function listHub(hub: Hub): Subscription[] {
  const list: Subscription[] = [];
  for (const name in hub.channels) listChannel(hub.channels[name], list);
  return list;
}

function candidates(
  hub: Hub,
  name: string | undefined,
  callback: unknown,
  context: unknown,
): Subscription[] {
  if (hub.size <= CROWDED || !(callback || context))
    return name ? listChannel(hub.channels[name]) : listHub(hub);
  if (!hub.index) {
    hub.index = new Map();
    for (const subscription of listHub(hub)) addToIndex(hub.index, subscription);
  }
  const byCallback = hub.index.get(callback || context);
  const byContext = hub.index.get(context || callback);
  if (!byCallback || !byContext) return [];
  return [...(byCallback.size < byContext.size ? byCallback : byContext)];
}

/** The subscriptions that match every argument that is given. */
export function search(
  hub: Hub,
  name: string | undefined,
  callback: unknown,
  context: unknown,
): Subscription[] {
  return candidates(hub, name, callback, context).filter((subscription) =>
    matches(subscription, name, callback, context),
  );
}
