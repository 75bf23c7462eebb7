import {
  type BackboneParty,
  existingHub,
  hubOf,
  releaseBackboneListeners,
  stopBackboneListening,
} from './backbone-interop';
import { listenToForeign } from './foreign-sources';
import { type Channel, channelOf, type Hub, listHub, search, subscribe, unsubscribe } from './hub';
import { eachEvent, eachHandler, SEPARATOR } from './names';
import {
  type Callback,
  type Connection,
  FOREIGN,
  LISTENING,
  markEnded,
  matches,
  ONCE,
  type Party,
  type Subscription,
} from './subscription';
import { trigger } from './trigger';
import type { Events as EventMethods } from './types';

const isMap = (names: unknown): boolean => typeof names === 'object' && names !== null;

function addHandlers(
  source: Party,
  names: unknown,
  callback: unknown,
  context: unknown,
  flags: number,
): void {
  const hub = source._hub ?? hubOf(source);
  if (typeof names === 'string' && typeof callback === 'function') {
    // A name that has a channel is known to be a single name, which saves the regular expression.
    const channel = hub.channels[names];
    if (channel || !SEPARATOR.test(names))
      return subscribe(channel ?? channelOf(hub, names), callback as Callback, context, flags);
  }
  addEach(hub, names, callback, context === undefined && isMap(names) ? callback : context, flags);
}

// Closures live in functions of their own throughout: a function that has one allocates a scope on every call.
function addEach(
  hub: Hub,
  names: unknown,
  callback: unknown,
  context: unknown,
  flags: number,
): void {
  eachHandler(names, callback, (name, handler) =>
    subscribe(channelOf(hub, name), handler, context, flags),
  );
}

function connectEach(
  listener: Party,
  source: object,
  names: unknown,
  callback: unknown,
  flags: number,
): void {
  eachHandler(names, callback, (name, handler) =>
    listenToForeign(listener, source, name, handler, flags),
  );
}

function isKitSource(source: Party & { __iamalloy?: boolean; on?: unknown }): boolean {
  // A widget often replaces `on` to pass on the events of one of its views.
  return source.on === on || (typeof source._hub === 'object' && !source.__iamalloy);
}

function removeHandlers(
  source: BackboneParty,
  hub: Hub,
  names: unknown,
  callback: unknown,
  context: unknown,
): void {
  eachEvent(names, callback, (name, handler) => {
    const found = search(hub, name, handler, context);
    found.forEach(unsubscribe);
    if (source._listenId) releaseBackboneListeners(source, found);
  });
}

function removeAllHandlers(source: BackboneParty, hub: Hub): void {
  const found = listHub(hub);
  found.forEach(markEnded);
  // The hub is left whole, because Backbone lets `trigger('a b')` go on to `b` after a handler of `a` calls `off()`.
  source._hub = null;
  if (source._listenId) releaseBackboneListeners(source, found);
}

// As in Backbone, this also takes the handlers that `on` was given with the listener as their context.
function leaveHub(listener: Party, hub: Hub, names: unknown, callback: unknown): void {
  const own = search(hub, undefined, undefined, listener);
  if (!own.some(({ flags }) => flags & LISTENING)) return;
  eachEvent(names, callback, (name, handler) => {
    for (const subscription of own)
      if (matches(subscription, name, handler, listener)) unsubscribe(subscription);
  });
}

function stopSome(
  listener: Party,
  source: object | undefined,
  names: unknown,
  callback: unknown,
): void {
  const ownHub = (source as Party | undefined)?._hub;
  if (ownHub && typeof ownHub === 'object') leaveHub(listener, ownHub, names, callback);
  if (source && isKitSource(source)) return;
  const hubs = new Set<Hub>();
  const foreign: Subscription[] = [];
  for (let subscription = listener._listening; subscription; subscription = subscription.older) {
    if (!(subscription.flags & FOREIGN)) {
      if (!source) hubs.add((subscription.channel as Channel).hub);
    } else if (!source || (subscription.channel as Connection).isTo(source)) {
      foreign.push(subscription);
    }
  }
  hubs.forEach((hub) => leaveHub(listener, hub, names, callback));
  eachEvent(names, callback, (name, handler) =>
    foreign.filter((each) => matches(each, name, handler, listener)).forEach(unsubscribe),
  );
}

function stopAll(listener: Party): void {
  for (let subscription = listener._listening; subscription; subscription = listener._listening) {
    const { hub } = subscription.channel as Partial<Channel>;
    if (hub && hub.withContext > 0) leaveHub(listener, hub, undefined, undefined);
    else unsubscribe(subscription);
  }
}

function on(this: Party, names: unknown, callback?: unknown, context?: unknown): Party {
  addHandlers(this, names, callback, context, 0);
  return this;
}

function off(this: Party, names?: unknown, callback?: unknown, context?: unknown): Party {
  const hub = existingHub(this);
  if (!hub) return this;
  if (!names && !callback && !context) removeAllHandlers(this, hub);
  else
    removeHandlers(
      this,
      hub,
      names,
      callback,
      context === undefined && isMap(names) ? callback : context,
    );
  return this;
}

function listenMethod(flags: number): unknown {
  return function (
    this: Party,
    source: Party | null | undefined,
    names: unknown,
    callback?: unknown,
  ): Party {
    if (!source) return this;
    if (isKitSource(source)) addHandlers(source, names, callback, this, flags);
    else connectEach(this, source, names, callback, flags);
    return this;
  };
}

export type Events<Map = object> = EventMethods<Map>;

/** Backbone's event methods, ready to be copied onto any object. */
export const Events = {
  on,
  off,
  trigger,
  once(this: Party, names: unknown, callback?: unknown, context?: unknown): Party {
    addHandlers(this, names, callback, context, ONCE);
    return this;
  },
  listenTo: listenMethod(LISTENING),
  listenToOnce: listenMethod(LISTENING | ONCE),
  stopListening(this: BackboneParty, source?: object, names?: unknown, callback?: unknown): Party {
    if (source || names || callback) stopSome(this, source, names, callback);
    else stopAll(this);
    if (this._listeningTo) stopBackboneListening(this, source, names, callback);
    return this;
  },
  bind: on,
  unbind: off,
} as unknown as EventMethods;
