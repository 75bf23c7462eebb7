// Without install(), `mixin($)` comes after the generated code has subscribed. So the handlers of
// its dataCollections have to be looked for, on the collections that its markup can name.
import type { Scope } from '../core';
import type { EventObject } from '../events/subscription';
import {
  alloy,
  namespaceOf,
  type MarkupHandler,
  type RawController,
  type Table,
} from './alloy-runtime';
import { rowsOf } from './rendered-rows';

interface Node {
  callback: MarkupHandler;
  context?: unknown;
  next?: Node;
}

interface Emitter extends EventObject {
  _callbacks?: { fetch?: { next: Node } };
  _events?: { fetch?: Node[] };
}

// Every markup binding listens to `fetch`, and nothing else has a reason to.
function fetchHandlers({ _hub, _callbacks, _events }: Emitter): MarkupHandler[] {
  const handlers = (_events?.fetch ?? []).map(({ callback }) => callback);
  const first = (_hub?.channels.fetch?.first ?? _callbacks?.fetch?.next) as Node | undefined;
  for (let node = first; node?.callback; node = node.next) {
    // definition() subscribes in the handler's stead, with the handler as the context.
    handlers.push(
      typeof node.context === 'function' ? (node.context as MarkupHandler) : node.callback,
    );
  }
  return handlers;
}

// Getters are left alone: reading one could run the app's code.
const valuesOf = (table: unknown): unknown[] =>
  Object.values(Object.getOwnPropertyDescriptors(table ?? {})).map(({ value }) => value);

/** The handlers on those collections, whichever controller they belong to. */
export function reachableBindings(controller: RawController): MarkupHandler[] {
  const { Collections, Globals } = alloy();
  return [Collections, namespaceOf(controller).Collections, Globals, controller.args, controller]
    .flatMap(valuesOf)
    .flatMap((value) =>
      typeof (value as Table | null)?.trigger === 'function' ? fetchHandlers(value as Emitter) : [],
    );
}

/** Wraps `destroy`. The bindings that it ends are the controller's own, and so are their rows. */
export function claimingBindings(
  controller: RawController,
  scope: Scope,
  destroy: unknown,
): unknown {
  if (typeof destroy !== 'function') return destroy;
  return (...args: unknown[]) => {
    const ended = new Set(reachableBindings(controller));
    const result = destroy.apply(controller, args);
    for (const handler of reachableBindings(controller)) ended.delete(handler);
    for (const handler of ended) scope.own(rowsOf(handler));
    return result;
  };
}
