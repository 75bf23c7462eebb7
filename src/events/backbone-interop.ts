// Backbone keeps its state in underscored properties, and some versions reach into those of other objects.
import { channelOf, createHub, type Hub, search, subscribe } from './hub';
import type { Callback, Party, Subscription } from './subscription';

interface BackboneHandler {
  callback: Callback;
  context: unknown;
}
interface BackboneNode extends BackboneHandler {
  next: BackboneNode;
  tail: BackboneNode;
}
interface BackboneSource {
  trigger: Callback;
  off(name: unknown, callback: unknown, context: unknown): void;
}
type Table<Entry> = { [key: string]: Entry };

export interface BackboneParty extends Party {
  /** Handlers in Backbone 0.9.2. */
  _callbacks?: Table<BackboneNode>;
  /** Handlers in Backbone 1.x. */
  _events?: Table<BackboneHandler[]>;
  _listenId?: string;
  _listeners?: Table<unknown>;
  /** Sources in Backbone 1.1.2, and records that point to them in later versions. */
  _listeningTo?: Table<BackboneSource | { obj: BackboneSource; trigger?: undefined }>;
}

function adoptHandlers(source: Party, events: BackboneParty['_events']): void {
  for (const [name, handlers] of Object.entries(events ?? {})) {
    if (!Array.isArray(handlers)) continue;
    for (const { callback, context } of handlers)
      if (callback) subscribe(channelOf(hubOf(source), name), callback, context, 0);
  }
}

/**
 * Backbone 1.3.3's `listenTo` assigns to the source's `_events` instead of calling `on`,
 * and 1.1.2's `stopListening` forgets a source whose `_events` is empty.
 */
export const EVENTS_ACCESSOR: PropertyDescriptor = {
  configurable: true,
  get(this: Party) {
    return this._hub?.size ? { ' ': [] } : undefined;
  },
  set(this: Party, events: BackboneParty['_events']) {
    adoptHandlers(this, events);
  },
};

/** Readies an object that got the event methods by copying, taking over the handlers that Backbone gave it. */
function prepare(source: BackboneParty): void {
  const { _callbacks: lists, _events: events } = source;
  Object.defineProperties(source, {
    _hub: { value: null, writable: true, configurable: true },
    _events: { ...EVENTS_ACCESSOR, enumerable: false },
  });
  adoptHandlers(source, events);
  for (const [name, list] of Object.entries(lists ?? {})) {
    for (let node = list?.tail && list.next; node && node !== list.tail; node = node.next) {
      subscribe(channelOf(hubOf(source), name), node.callback, node.context, 0);
      delete source._callbacks;
    }
  }
}

export function existingHub(source: BackboneParty): Hub | null | undefined {
  if (source._hub === undefined && (source._events || source._callbacks)) prepare(source);
  return source._hub;
}

export function hubOf(source: Party): Hub {
  if (source._hub === undefined) prepare(source);
  return source._hub ?? (source._hub = createHub());
}

/** Makes Backbone listeners forget a kit source once their last subscription to it has ended. */
export function releaseBackboneListeners(source: BackboneParty, ended: Subscription[]): void {
  for (const { context } of ended) {
    const listener = context as BackboneParty | undefined;
    if (
      !listener?._listeningTo ||
      (source._hub && search(source._hub, undefined, undefined, listener).length)
    )
      continue;
    delete listener._listeningTo[source._listenId!];
    delete source._listeners?.[listener._listenId!];
  }
}

/** Ends subscriptions that Backbone's `listenTo` made before the listener got the kit's methods. */
export function stopBackboneListening(
  listener: BackboneParty,
  only: unknown,
  name: unknown,
  callback: unknown,
): void {
  for (const [id, entry] of Object.entries(listener._listeningTo!)) {
    const source = entry.trigger ? entry : entry.obj;
    if (only && only !== source) continue;
    source.off(name, callback, listener);
    if (!name && !callback) delete listener._listeningTo![id];
  }
}
