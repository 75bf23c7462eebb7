// What persistence keeps on a record or collection, and how it finds their endpoint.
import type { Collection } from '../collection/collection';
import { classNameOf, isCollection, stateOf } from '../internals';
import type { Node } from '../node';
import type { Record } from '../record/record';
import type { Request } from './request';
import type { Key } from './timeline';
import type { Endpoint, Outcome } from './types';

/** An object has one from its first request on. A collection's includes its members' requests. */
export interface Activity {
  readonly reads: Set<Request>;
  /** In order. Only the first of a record's is under way. */
  readonly writes: Set<Request>;
  /** What was given to `save` and is not known to be stored. Reads leave it alone. */
  unsaved: Key[];
  /** The destroy that is running or has succeeded. */
  destroyed?: Outcome<Node>;
  /** When the app first saved the record. */
  firstSavedAt?: number;
}

export const activityIfAny = (node: Node): Activity | undefined =>
  node._state?.io as Activity | undefined;

export function activityOf(node: Node): Activity {
  const state = stateOf(node);
  state.io ??= { reads: new Set(), writes: new Set(), unsaved: [] };
  return state.io as Activity;
}

export const isWriting = (node: Node): boolean => !!activityIfAny(node)?.writes.size;

/** The collections that own or observe the record, or that a running write has yet to add it to. */
export function collectionsOf(record: Record, first?: Collection): Collection[] {
  const holders = new Set<unknown>([first, record._owner]);
  record._state?.observers?.forEach((observer) => holders.add(observer));
  activityIfAny(record)?.writes.forEach(({ options }) => holders.add(options.collection));
  return [...holders].filter(isCollection);
}

export const endpointOf = (node: Node): Endpoint | undefined =>
  (node.constructor as typeof Record).endpoint ??
  ((node as Collection).model as typeof Record | undefined)?.endpoint;

export function refuse(node: Node, problem: string, details?: object): never {
  throw Object.assign(new Error(`${classNameOf(node)} ${problem}`), details);
}
