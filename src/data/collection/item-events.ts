import type { HandlerMap } from '../../events/types';
import { lineage } from '../../mixins/recipe';
import { methodOf } from '../observable';
import { put } from '../plain-data';
import type { Collection } from './collection';

const retrigger = (name: string): unknown =>
  function (this: Collection, ...args: unknown[]) {
    this.trigger(name, ...args);
  };

/** The `itemEvents` of a class and its bases, ready for `listenTo`. */
export function itemHandlersOf(Type: typeof Collection): HandlerMap | null {
  const handlers: { [name: string]: unknown } = {};
  for (const each of lineage(Type).reverse() as (typeof Collection)[]) {
    for (const [names, handler] of Object.entries(each.itemEvents ?? {})) {
      for (const name of names.split(/\s+/)) {
        if (handler === false) delete handlers[name];
        else put(handlers, name, handler);
      }
    }
  }
  const entries = Object.entries(handlers);
  for (const [name, handler] of entries)
    put(handlers, name, handler === true ? retrigger(name) : methodOf(Type.prototype, handler));
  return entries.length > 0 ? (handlers as HandlerMap) : null;
}
