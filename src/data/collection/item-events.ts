import type { HandlerMap } from '../../events/types';
import { lineage } from '../../mixins/recipe';
import { put } from '../plain-data';
import { methodOf } from '../record/values';
import type { Collection } from './collection';

/** The `itemEvents` of a class and its bases, ready for `listenTo`. */
export function itemHandlersOf(Type: typeof Collection): HandlerMap | null {
  const declared = Object.entries(
    Object.assign(
      {},
      ...lineage(Type)
        .reverse()
        .map((each) => (each as typeof Collection).itemEvents),
    ),
  );
  const handlers = {};
  for (const [names, handler] of declared) {
    for (const name of names.split(/\s+/)) {
      put(
        handlers,
        name,
        handler !== true
          ? methodOf(Type.prototype, handler)
          : function (this: Collection, ...args: unknown[]) {
              this.trigger(name, ...args);
            },
      );
    }
  }
  return declared.length > 0 ? handlers : null;
}
