// Keeps the books of Backbone's own `listenTo`, when the kit's methods end its subscriptions.
import type { BackboneObject } from './backbone-interop';
import { search } from './hub';
import type { Subscription } from './subscription';

/** Makes Backbone listeners forget a kit source once their last subscription to it has ended. */
export function releaseBackboneListeners(source: BackboneObject, ended: Subscription[]): void {
  for (const { context } of ended) {
    const listener = context as BackboneObject | undefined;
    if (!listener?._listeningTo) continue;
    const remaining = source._hub ? search(source._hub, undefined, undefined, listener) : [];
    if (remaining.length > 0) continue;
    delete listener._listeningTo[source._listenId!];
    delete source._listeners?.[listener._listenId!];
  }
}

/** Ends subscriptions that Backbone's `listenTo` made before the listener got the kit's methods. */
export function stopBackboneListening(
  listener: BackboneObject,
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
