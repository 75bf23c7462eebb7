// Without install(), `mixin($)` comes after the generated code has subscribed, so its dataCollections have to be looked for.
import type { Party } from '../events/subscription';
import { alloy, homeOf, type MarkupHandler, type RawController, type Table } from './alloy-runtime';

interface Node {
  callback: MarkupHandler;
  context?: unknown;
  next?: Node;
}

interface Emitter extends Party {
  _callbacks?: { fetch?: { next: Node } };
  _events?: { fetch?: Node[] };
}

// Only generated code has a reason to listen to `fetch`.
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

/** The dataCollection handlers, of any controller, on the collections that this controller's markup can name. */
export function reachableBindings(controller: RawController): MarkupHandler[] {
  const { Collections, Globals } = alloy();
  return [Collections, homeOf(controller).Collections, Globals, controller.args, controller]
    .flatMap(valuesOf)
    .flatMap((value) =>
      typeof (value as Table | null)?.trigger === 'function' ? fetchHandlers(value as Emitter) : [],
    );
}
