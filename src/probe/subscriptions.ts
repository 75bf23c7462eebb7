// The subscriptions that JavaScript can see. Titanium does not tell how many listeners a
// proxy has.
import { alloy } from '../alloy/alloy-runtime';
import type { Channel } from '../events/hub';
import type { Callback, Connection, EventObject } from '../events/subscription';

/** Backbone 0.9.2 keeps a linked list that ends in an empty node; later versions keep an array. */
interface BackboneNode {
  next?: BackboneNode;
  callback?: unknown;
}

type Source = EventObject & {
  _events?: Record<string, BackboneNode[] | BackboneNode>;
  _callbacks?: Source['_events'];
  trigger?: unknown;
  on?: unknown;
};

function nodesOf(handlers: BackboneNode[] | BackboneNode): BackboneNode[] {
  if (Array.isArray(handlers)) return handlers;
  const nodes = [];
  for (let node = handlers.next; node?.callback; node = node.next) nodes.push(node);
  return nodes;
}

/** The handlers that one of the kit's or Backbone's objects has. */
function handlersOf({ _hub, _events, _callbacks }: Source): Callback[] {
  const nodes = Object.values(_events ?? _callbacks ?? {}).flatMap(nodesOf);
  for (const channel of Object.values(_hub?.channels ?? {}))
    for (let node = channel!.first; node; node = node.next) nodes.push(node as BackboneNode);
  return nodes.map((node) => node.callback as Callback);
}

/** True only if the source shows its handlers, and this one is not among them. */
export function hasDropped(source: Source, handler: unknown): boolean {
  const { on, _hub } = source;
  const isKnown = _hub || on === alloy().Backbone.Events.on || isBackboneData(source);
  if (!isKnown) return false;
  return !handlersOf(source).some((each) => each === handler || each._callback === handler);
}

function isBackboneData(source: object): boolean {
  const { Model, Collection } = alloy().Backbone;
  return [Model, Collection].some((kind) => source instanceof (kind as never as ObjectConstructor));
}

function sharedSources(): Source[] {
  const Alloy = alloy();
  const values = [Alloy, Alloy.Collections, Alloy.Models, Alloy.Globals].flatMap((home) =>
    Object.values(home),
  ) as (Source | null)[];
  return [...new Set(values)].filter(
    (value): value is Source => typeof value?.trigger === 'function',
  );
}

/**
 * The listeners of the kit's and Backbone's objects on `Alloy` and its `Collections`, `Models` and
 * `Globals`.
 */
export function countSharedListeners(): number {
  return sharedSources().flatMap(handlersOf).length;
}

/** What controllers still listen to through the kit's `listenTo`, apart from the shared objects. */
export function countListening(controllers: readonly EventObject[]): number {
  const shared = sharedSources();
  const isShared = (channel: Channel | Connection): boolean =>
    shared.some((source) =>
      'hub' in channel ? channel.hub === source._hub : channel.isTo(source),
    );
  let count = 0;
  for (const { _listening } of controllers) {
    for (let subscription = _listening; subscription; subscription = subscription.older)
      if (!isShared(subscription.channel)) count++;
  }
  return count;
}
