// Working with Backbone's objects. Backbone keeps its state in underscored properties, and some
// versions reach into those of other objects. So the kit takes over the handlers that it finds
// there. backbone-listeners.ts sees to the other side of a subscription.
import { channelOf, createHub, type Hub, subscribe } from './hub';
import type { Callback, EventObject } from './subscription';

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

export interface BackboneObject extends EventObject {
  /** Handlers in Backbone 0.9.2. */
  _callbacks?: Table<BackboneNode>;
  /** Handlers in Backbone 1.x. */
  _events?: Table<BackboneHandler[]>;
  _listenId?: string;
  _listeners?: Table<unknown>;
  /** Sources in Backbone 1.1.2, and records that point to them in later versions. */
  _listeningTo?: Table<BackboneSource | { obj: BackboneSource; trigger?: undefined }>;
}

function adoptHandlers(source: EventObject, events: BackboneObject['_events']): void {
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
  // Any table that is not empty will do.
  get(this: EventObject) {
    return this._hub?.size ? { ' ': [] } : undefined;
  },
  set(this: EventObject, events: BackboneObject['_events']) {
    adoptHandlers(this, events);
  },
};

/** Readies an object that got the event methods by copying, and takes over Backbone's handlers. */
function prepare(source: BackboneObject): void {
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

export function existingHub(source: BackboneObject): Hub | null | undefined {
  const hub = source._hub;
  if (hub !== undefined || !(source._events || source._callbacks)) return hub;
  prepare(source);
  return source._hub;
}

export function hubOf(source: EventObject): Hub {
  if (source._hub === undefined) prepare(source);
  source._hub ??= createHub();
  return source._hub;
}
