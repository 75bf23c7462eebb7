// Who is in a collection: ownership, the id and cid indexes, and item events.
import { log } from '../../events/logger';
import { idKey } from '../attributes/attribute';
import { classNameOf } from '../input-error';
import { adopt, observe, release } from '../ownership';
import type { Record } from '../record/record';
import { idChanges } from '../record/values';
import type { Collection } from './collection';

/** Keys of an object are text, so 1 and "1" are one id; with no prototype, no id is special. */
export type IdIndex = { [id: string]: Record | undefined };

export function idOf(record: Record): string | null | undefined {
  const id = record._schema.id.read(record);
  return typeof id === 'object' ? idKey(id) : (id as string);
}

export const contains = (collection: Collection, record: Record): boolean =>
  record._owner === collection || !!collection._guests?.has(record);

function addToIndex(collection: Collection, record: Record): void {
  const id = idOf(record);
  if (id == null) return;
  const holder = collection._byId[id];
  if (holder === undefined) collection._byId[id] = record;
  else if (holder !== record) collection._hasDuplicateIds = true;
}

function rebuildIndex(collection: Collection, members: Iterable<Record>): void {
  collection._byId = Object.create(null);
  collection._hasDuplicateIds = false;
  collection._indexedAt = idChanges;
  for (const record of members) addToIndex(collection, record);
}

function removeFromIndex(
  collection: Collection,
  record: Record,
  id: string | null | undefined,
): void {
  if (id != null && collection._byId[id] === record) delete collection._byId[id];
}

/** Members do not report a new id to a subset or a disposed collection, so these check whether any id has changed. */
export function currentIndex(collection: Collection): IdIndex {
  if (
    collection._guests !== null &&
    collection._indexedAt !== idChanges &&
    (collection._isDisposed || collection._holding === 'refers')
  ) {
    rebuildIndex(collection, collection._guests);
  }
  return collection._byId;
}

// When one of several members with the same id goes, another takes its place.
function promoteDuplicates(collection: Collection): void {
  if (!collection._hasDuplicateIds) return;
  collection._hasDuplicateIds = false;
  for (const record of collection._members)
    if (contains(collection, record)) addToIndex(collection, record);
}

export function withCid(collection: Collection, cid: string): Record | undefined {
  collection._byCid ??= new Map(collection.models.map((record) => [record.cid, record]));
  return collection._byCid.get(cid);
}

export function reindex(collection: Collection, record: Record, previousId: unknown): void {
  removeFromIndex(collection, record, idKey(previousId));
  promoteDuplicates(collection);
  addToIndex(collection, record);
  const id = idOf(record);
  if (id != null && collection._byId[id] !== record) {
    log(
      'warn',
      'duplicate-id',
      `${classNameOf(collection)} now has two members with the id "${id}"; get() finds the one that had it first.`,
      { collection, record },
    );
  }
}

export function link(collection: Collection, record: Record): void {
  if (collection._holding === 'owns') adopt(collection, record, '');
  else if (collection._holding === 'observes') observe(collection, record);
  if (record._owner !== collection) (collection._guests ??= new Set()).add(record);
  if (collection._itemHandlers !== null) collection.listenTo(record, collection._itemHandlers);
}

/** Adds a record to everything but the list of members. `isFresh` says that it was built just now. */
export function enlist(collection: Collection, record: Record, isFresh: boolean): void {
  if (isFresh && collection._holding === 'owns' && collection._itemHandlers === null)
    record._owner = collection;
  else link(collection, record);
  addToIndex(collection, record);
  collection._byCid?.set(record.cid, record);
}

export function delistSome(collection: Collection, records: Record[]): void {
  for (let index = 0; index < records.length; index++) {
    const record = records[index];
    release(collection, record);
    collection._guests?.delete(record);
    if (collection._itemHandlers !== null)
      collection.stopListening(record, collection._itemHandlers);
    removeFromIndex(collection, record, idOf(record));
    collection._byCid?.delete(record.cid);
  }
  promoteDuplicates(collection);
}

/** Lets go of every member at once, which is cheaper than one by one. */
export function delistAll(collection: Collection): void {
  const members = collection._members;
  for (let index = 0; index < members.length; index++) {
    release(collection, members[index]);
    if (collection._itemHandlers !== null)
      collection.stopListening(members[index], collection._itemHandlers);
  }
  collection._guests = collection._byCid = null;
  rebuildIndex(collection, []);
}
