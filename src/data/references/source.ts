// Finding the collection that a reference points into. It is looked for on every read, so it does
// not matter whether the reference or the collection is loaded first.
import type { Collection } from '../collection/collection';
import { wrongShape } from '../input-error';
import { isCollection, isNode, isRecord } from '../kinds';
import type { Node } from '../node';
import type { Observable } from '../observable';
import type { PlainData } from '../plain-data';
import type { Record } from '../record/record';
import { Store } from '../store';

export type Locator = (holder: Node) => Collection | undefined;

/** The store that is asked for the names that `from` lacks, if `from` is a store itself. */
function outerStoreOf(from: unknown): Store | undefined {
  if (!isNode(from) || from.getStore() !== from || from === Store.global) return undefined;
  return (from._owner as Observable | null)?.getStore() ?? Store.global;
}

function follow(from: unknown, step: string): unknown {
  if (!from) return from;
  if (step === '^') return (from as Record).getOwner();
  if (step === '~') return (from as Record).getStore();
  const attribute = isRecord(from) ? from.get(step) : undefined;
  const value = attribute ?? (from as PlainData)[step];
  return value === undefined ? follow(outerStoreOf(from), step) : value;
}

/** Turns a collection, a function or a path into a way of finding the collection. */
export function locatorOf(source: unknown): Locator {
  if (isCollection(source)) return () => source;
  const steps = typeof source === 'string' ? source.match(/[~^]|[^.~^]+/g) : null;
  if (!steps && typeof source !== 'function')
    throw wrongShape('a collection, a function or a path as the source', source);
  return (holder) => {
    const found: unknown =
      typeof source === 'function' ? source.call(holder, holder) : steps!.reduce(follow, holder);
    if (found == null) return undefined;
    if (isCollection(found)) return found;
    const name = steps ? `"${source}"` : 'function';
    throw wrongShape(`the source ${name} to give a collection`, found).at(holder);
  };
}
