// The one way to ask what an object is. Record and Collection mark their prototypes with KIND, so
// any file can ask without importing them, and no key in an app's data can pass for the mark.
import type { Collection } from './collection/collection';
import type { Observable } from './observable';
import type { Record } from './record/record';

export type Kind = 'record' | 'collection';

const KIND = Symbol('kind');

export function markKind(Class: { prototype: object }, kind: Kind): void {
  Object.defineProperty(Class.prototype, KIND, { value: kind });
}

export const kindOf = (value: unknown): Kind | undefined =>
  (value as { [KIND]?: Kind } | null | undefined)?.[KIND];

/** The kind of a class's instances. */
export const kindOfClass = (Class: unknown): Kind | undefined =>
  typeof Class === 'function' ? kindOf(Class.prototype) : undefined;

export const isRecord = (value: unknown): value is Record => kindOf(value) === 'record';

export const isCollection = (value: unknown): value is Collection => kindOf(value) === 'collection';

/** Whether it is a record or a collection. */
export const isNode = (value: unknown): value is Observable => kindOf(value) !== undefined;
