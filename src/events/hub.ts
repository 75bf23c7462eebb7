import {
  type Callback,
  type Connection,
  type Subscription,
  createSubscription,
  ENDED,
  FOREIGN,
  LISTENING,
  markEnded,
  matches,
} from './subscription';

/** The subscriptions to one event of one source, oldest first. */
export interface Channel {
  readonly hub: Hub;
  readonly name: string;
  readonly isAll: boolean;
  first: Subscription | null;
  last: Subscription | null;
  /** The list as an array, made on demand and never changed, so that handlers may edit the list during a dispatch. */
  snapshot: Subscription[] | null;
}

/** All the subscriptions to one source. */
export interface Hub {
  readonly channels: { [name: string]: Channel | undefined };
  all: Channel | null;
  channelCount: number;
  size: number;
  /** How many subscriptions were given a context by `on`. */
  withContext: number;
  /** Subscriptions by callback and by context. It is built by the first search of a crowded hub. */
  index: Map<unknown, Set<Subscription>> | null;
}

const CROWDED = 16;

export function createHub(): Hub {
  return {
    channels: Object.create(null),
    all: null,
    channelCount: 0,
    size: 0,
    withContext: 0,
    index: null,
  };
}

export function channelOf(hub: Hub, name: string): Channel {
  const { channels } = hub;
  const existing = channels[name];
  if (existing) return existing;
  // Empty channels are kept for reuse until they outnumber the subscriptions, which bounds their growth.
  if (hub.channelCount > 2 * hub.size + CROWDED) {
    for (const other in channels) {
      if (channels[other]!.first) continue;
      delete channels[other];
      hub.channelCount--;
    }
  }
  hub.channelCount++;
  return (channels[name] = {
    hub,
    name,
    isAll: name === 'all',
    first: null,
    last: null,
    snapshot: null,
  });
}

const keysOf = ({ callback, context }: Subscription): unknown[] =>
  [callback, callback._callback, context].filter(Boolean);

function addToIndex(index: NonNullable<Hub['index']>, subscription: Subscription): void {
  for (const key of keysOf(subscription))
    index.set(key, (index.get(key) ?? new Set<Subscription>()).add(subscription));
}

export function subscribe(
  channel: Channel,
  callback: Callback,
  context: unknown,
  flags: number,
): void {
  const subscription = createSubscription(channel, callback, context, flags);
  const { hub, last } = channel;
  if (last) (subscription.previous = last).next = subscription;
  else channel.first = subscription;
  channel.last = subscription;
  channel.snapshot = null;
  if (channel.isAll) hub.all = channel;
  hub.size++;
  if (!(flags & LISTENING) && context) hub.withContext++;
  if (hub.index) addToIndex(hub.index, subscription);
}

export function unsubscribe(subscription: Subscription): void {
  const { flags, previous, next } = subscription;
  if (flags & ENDED) return;
  markEnded(subscription);
  if (flags & FOREIGN) return (subscription.channel as Connection).close();

  const channel = subscription.channel as Channel;
  const { hub } = channel;
  if (previous) previous.next = next;
  else channel.first = next;
  if (next) next.previous = previous;
  else channel.last = previous;
  subscription.previous = subscription.next = channel.snapshot = null;
  if (channel.isAll && !channel.first) hub.all = null;
  hub.size--;
  if (!(flags & LISTENING) && subscription.context) hub.withContext--;
  if (hub.index) {
    for (const key of keysOf(subscription)) {
      const peers = hub.index.get(key);
      if (peers?.delete(subscription) && !peers.size) hub.index.delete(key);
    }
  }
}

export function listChannel(
  channel: Channel | undefined,
  list: Subscription[] = [],
): Subscription[] {
  for (let subscription = channel?.first; subscription; subscription = subscription.next)
    list.push(subscription);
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
  return byCallback && byContext
    ? [...(byCallback.size < byContext.size ? byCallback : byContext)]
    : [];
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
