// Backbone's event methods, over hubs and subscriptions.
//
// The paths that an app takes all day have no closure in them, because a function that has one
// allocates a scope on every call. That is why some closures sit in small functions of their own.
import { loadScope } from './on-demand';
import { type BackboneObject, existingHub, hubOf } from './backbone-interop';
import {
  type Channel,
  channelOf,
  drop,
  type Hub,
  keepAsSpare,
  listHub,
  search,
  subscribe,
  unsubscribe,
} from './hub';
import { eachEvent, eachHandler, SEPARATOR } from './names';
import {
  type Callback,
  type Connection,
  FOREIGN,
  LISTENING,
  matches,
  ONCE,
  type EventObject,
  type Subscription,
} from './subscription';
import { trigger } from './trigger';
import type { Events as EventMethods } from './types';

/** After an event map, the context comes where the callback would. */
function contextOf(names: unknown, callback: unknown, context: unknown): unknown {
  const isMap = typeof names === 'object' && names !== null;
  return isMap && context === undefined ? callback : context;
}

function addHandlers(
  source: EventObject,
  names: unknown,
  callback: unknown,
  context: unknown,
  flags: number,
): void {
  const hub = source._hub ?? hubOf(source);
  if (typeof names === 'string' && typeof callback === 'function') {
    // A name that has a channel is a single name, which saves the regular expression.
    const channel = hub.channels[names];
    if (channel || !SEPARATOR.test(names)) {
      subscribe(channel ?? channelOf(hub, names), callback as Callback, context, flags);
      return;
    }
  }
  addEach(hub, names, callback, contextOf(names, callback, context), flags);
}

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
  listener: EventObject,
  source: object,
  names: unknown,
  callback: unknown,
  flags: number,
): void {
  eachHandler(names, callback, (name, handler) =>
    loadScope().listenToForeign(listener, source, name, handler, flags),
  );
}

function isKitSource(source: EventObject & { __iamalloy?: boolean; on?: unknown }): boolean {
  // A widget often replaces `on` to pass on the events of one of its views.
  return source.on === on || (typeof source._hub === 'object' && !source.__iamalloy);
}

function removeHandlers(
  source: BackboneObject,
  hub: Hub,
  names: unknown,
  callback: unknown,
  context: unknown,
): void {
  eachEvent(names, callback, (name, handler) => {
    const found = search(hub, name, handler, context);
    found.forEach(unsubscribe);
    if (source._listenId) loadScope().releaseBackboneListeners(source, found);
  });
}

function removeAllHandlers(source: BackboneObject, hub: Hub): void {
  const found = listHub(hub);
  found.forEach(drop);
  // The hub is left whole, because in Backbone `trigger('a b')` goes on to `b` even after a handler
  // of `a` has called `off()`.
  source._hub = null;
  if (source._listenId) loadScope().releaseBackboneListeners(source, found);
}

// As in Backbone, this also takes the handlers that `on` was given with the listener as context.
function leaveHub(listener: EventObject, hub: Hub, names: unknown, callback: unknown): void {
  const own = search(hub, undefined, undefined, listener);
  if (!own.some(({ flags }) => flags & LISTENING)) return;
  eachEvent(names, callback, (name, handler) => {
    for (const subscription of own)
      if (matches(subscription, name, handler, listener)) unsubscribe(subscription);
  });
}

function stopSome(
  listener: EventObject,
  source: object | undefined,
  names: unknown,
  callback: unknown,
): void {
  const ownHub = (source as EventObject | undefined)?._hub;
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

function on(this: EventObject, names: unknown, callback?: unknown, context?: unknown): EventObject {
  addHandlers(this, names, callback, context, 0);
  return this;
}

function off(
  this: EventObject,
  names?: unknown,
  callback?: unknown,
  context?: unknown,
): EventObject {
  const hub = existingHub(this);
  if (!hub) return this;
  if (!names && !callback && !context) removeAllHandlers(this, hub);
  else removeHandlers(this, hub, names, callback, contextOf(names, callback, context));
  return this;
}

function listenMethod(flags: number): unknown {
  return function (
    this: EventObject,
    source: (EventObject & { on?: unknown }) | null | undefined,
    names: unknown,
    callback?: unknown,
  ): EventObject {
    if (!source) return this;
    // Most calls name one event of a kit object that has had listeners before. Going straight to
    // its channel saves two calls, which is a sixth of the time without a JIT.
    const hub = source.on === on && source._hub;
    const channel = hub && typeof names === 'string' && hub.channels[names];
    if (channel && typeof callback === 'function')
      subscribe(channel, callback as Callback, this, flags);
    else if (isKitSource(source)) addHandlers(source, names, callback, this, flags);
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
  once(this: EventObject, names: unknown, callback?: unknown, context?: unknown): EventObject {
    addHandlers(this, names, callback, context, ONCE);
    return this;
  },
  listenTo: listenMethod(LISTENING),
  listenToOnce: listenMethod(LISTENING | ONCE),
  stopListening(
    this: BackboneObject,
    source?: object,
    names?: unknown,
    callback?: unknown,
  ): EventObject {
    if (source || names || callback) {
      stopSome(this, source, names, callback);
    } else {
      for (let newest = this._listening; newest; newest = this._listening) {
        const { hub, spare } = newest.channel as Partial<Channel>;
        if (hub && hub.withContext > 0) {
          leaveHub(this, hub, undefined, undefined);
        } else {
          const isReusable = spare == null && newest.flags === LISTENING;
          unsubscribe(newest);
          if (isReusable) keepAsSpare(newest);
        }
      }
    }
    if (this._listeningTo) loadScope().stopBackboneListening(this, source, names, callback);
    return this;
  },
  bind: on,
  unbind: off,
} as unknown as EventMethods;
