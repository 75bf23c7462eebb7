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

// Missing and unreadable keys go last; `<` alone would call them equal to everything.
export function compareKeys(a: unknown, b: unknown): number {
  if (a == null || b == null) return +(a == null) - +(b == null);
  if (a < b) return -1;
  if (a > b) return 1;
  return +!(a >= a) - +!(b >= b);
}

export function orderingOf(collection: Collection): Ordering | null {
  return collection.comparator ? compile(collection, collection.comparator as string) : null;
}

function compile(
  collection: Collection,
  comparator: string | ((a: unknown, b?: unknown) => number),
): Ordering {
  if (typeof comparator === 'string')
    return { keyOf: (record) => propertyOf(record, comparator), compare: compareKeys };
  if (comparator.length === 1)
    return { keyOf: (record) => comparator.call(collection, record), compare: compareKeys };
  return { keyOf: (record) => record, compare: (a, b) => comparator.call(collection, a, b) };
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
    for (const end = positionFor(records, record, ordering, taken); taken < end;)
      merged.push(records[taken++]);
    merged.push(record);
  }
  return merged.concat(records.slice(taken));
}
