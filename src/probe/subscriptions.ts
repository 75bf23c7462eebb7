// Counts the subscriptions that JavaScript can see. Titanium does not tell how many listeners a
// proxy has.
import { alloy } from '../alloy/alloy-runtime';
import type { Channel } from '../events/hub';
import type { Connection, EventObject } from '../events/subscription';

/** Backbone 0.9.2 keeps a linked list that ends in an empty node; later versions keep an array. */
interface BackboneNode {
  next?: BackboneNode;
  callback?: unknown;
}

type Source = EventObject & {
  _events?: Record<string, unknown[] | BackboneNode>;
  _callbacks?: Source['_events'];
  trigger?: unknown;
};

const sum = (counts: number[]): number => counts.reduce((total, count) => total + count, 0);

function lengthOf(handlers: unknown[] | BackboneNode): number {
  if (Array.isArray(handlers)) return handlers.length;
  let length = 0;
  for (let node = handlers.next; node?.callback; node = node.next) length++;
  return length;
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
  return sum(
    sharedSources().map(
      ({ _hub, _events, _callbacks }) =>
        (_hub?.size ?? 0) + sum(Object.values(_events ?? _callbacks ?? {}).map(lengthOf)),
    ),
  );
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
