// The order of a collection's members, by its comparator.
import { wrongShape } from '../input-error';
import { warnings } from '../lazy';
import type { PlainData } from '../plain-data';
import type { Record } from '../record/record';
import type { Collection } from './collection';

type Compare = (a: unknown, b: unknown) => number;

export interface Ordering {
  keyOf(record: Record): unknown;
  compare: Compare;
}

/** An attribute, or failing that a getter. */
export function propertyOf(record: Record, name: string): unknown {
  const attribute = record._schema.byName[name];
  if (attribute) return attribute.get.call(record);
  return record._extra?.[name] !== undefined || name in Object.prototype
    ? record.get(name)
    : (record as unknown as PlainData)[name];
}

/** Whether a key can be compared at all: NaN and an invalid date cannot. */
export const isOrdered = (key: unknown): boolean => key != null && key >= key;

/** Keys that cannot be compared go last, and missing ones after those. */
export function compareKeys(a: unknown, b: unknown): number {
  if (a == null || b == null) return Number(a == null) - Number(b == null);
  if (a < b) return -1;
  if (a > b) return 1;
  return Number(isOrdered(b)) - Number(isOrdered(a));
}

export function orderingOf(collection: Collection): Ordering | null {
  const comparator = collection.comparator as string | ((a: unknown, b?: unknown) => number);
  if (!comparator) return null;
  if (typeof comparator === 'string')
    return { keyOf: (record) => propertyOf(record, comparator), compare: compareKeys };
  if (typeof comparator !== 'function')
    throw wrongShape("an attribute's name or a function as the comparator", comparator).at(
      collection,
    );
  if (comparator.length === 1)
    return { keyOf: (record) => comparator.call(collection, record), compare: compareKeys };
  return { keyOf: (record) => record, compare: (a, b) => comparator.call(collection, a, b) };
}

/** Warns if the comparator is a name that none of the members has a value for. */
export function checkComparator(collection: Collection): void {
  const name = collection.comparator as string;
  const members = collection._members;
  if (!name || members.length === 0) return;
  const { byName, open } = members[0]._schema;
  // One open record that lacks a key says nothing about the next.
  if (byName[name] || (open && members.length === 1)) return;
  const hasKey = (record: Record): boolean =>
    record.get(name) !== undefined ||
    (name in record && typeof propertyOf(record, name) !== 'function');
  if (!members.some(hasKey)) warnings().unknownComparator(collection, name);
}

export function sameOrder(a: Record[], b: Record[]): boolean {
  if (a.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) if (a[index] !== b[index]) return false;
  return true;
}

/** A sorted copy in which ties keep their order. */
export function sorted(records: Record[], { keyOf, compare }: Ordering): Record[] {
  const keys = records.map(keyOf);
  return records
    .map((_, index) => index)
    .sort((a, b) => compare(keys[a], keys[b]) || a - b)
    .map((index) => records[index]);
}

/** Where a record goes: after its ties, and not before `from`. */
export function positionFor(
  records: Record[],
  record: Record,
  { keyOf, compare }: Ordering,
  from = 0,
): number {
  const key = keyOf(record);
  let low = from;
  let high = records.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (compare(keyOf(records[middle]), key) > 0) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** A copy of `records` with each of `added` in its place. */
export function mergedInto(records: Record[], added: Record[], ordering: Ordering): Record[] {
  const merged: Record[] = [];
  let taken = 0;
  for (const record of sorted(added, ordering)) {
    const position = positionFor(records, record, ordering, taken);
    for (; taken < position; taken++) merged.push(records[taken]);
    merged.push(record);
  }
  return merged.concat(records.slice(taken));
}
