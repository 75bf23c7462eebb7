// Who is in a collection, apart from the order: ownership, item events, and two indexes.
//
// The index by id is kept up to date, since members report a new id. The index by cid is only built
// by the first look-up, since most records never need a cid.
import { idKey, idVersion } from '../ids';
import { warnings } from '../lazy';
import { adopt, observe, release } from '../ownership';
import type { Record } from '../record/record';
import type { Collection } from './collection';

/** Keys of an object are text, so 1 and "1" are one id; with no prototype, no id is special. */
export type IdIndex = { [id: string]: Record | undefined };

export function idOf(record: Record): string | null | undefined {
  const id = record._schema.id.read(record);
  return typeof id === 'object' ? idKey(id) : (id as string);
}

export const contains = (collection: Collection, record: Record): boolean =>
  record._owner === collection || !!collection._unowned?.has(record);

function addToIndex(collection: Collection, record: Record): void {
  const id = idOf(record);
  if (id == null) return;
  const holder = collection._byId[id];
  if (!holder) collection._byId[id] = record;
  else if (holder !== record) collection._hasDuplicateIds = true;
}

function rebuildIndex(collection: Collection, members: Iterable<Record>): void {
  collection._byId = Object.create(null);
  collection._hasDuplicateIds = false;
  collection._indexedAt = idVersion();
  for (const record of members) addToIndex(collection, record);
}

function removeFromIndex(
  collection: Collection,
  record: Record,
  id: string | null | undefined,
): void {
  if (id != null && collection._byId[id] === record) delete collection._byId[id];
}

/** Members do not report a new id to a subset or a disposed collection, so these have to check. */
export function currentIndex(collection: Collection): IdIndex {
  const unowned = collection._unowned;
  if (!unowned) return collection._byId;
  const isUntold = collection._isDisposed || collection._holding === 'refers';
  if (isUntold && collection._indexedAt !== idVersion()) rebuildIndex(collection, unowned);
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

/** Follows a change of a member's id. */
export function reindex(collection: Collection, record: Record, previousId: unknown): void {
  removeFromIndex(collection, record, idKey(previousId));
  promoteDuplicates(collection);
  addToIndex(collection, record);
  const id = idOf(record);
  if (id != null && collection._byId[id] !== record)
    warnings().duplicateMember(collection, record, id);
}

export function link(collection: Collection, record: Record): void {
  if (collection._holding === 'owns') adopt(collection, record, '');
  else if (collection._holding === 'observes') observe(collection, record);
  if (record._owner !== collection) {
    collection._unowned ??= new Set();
    collection._unowned.add(record);
  }
  if (collection._itemHandlers) collection.listenTo(record, collection._itemHandlers);
}

/** Adds a record to everything but the list of members. */
export function register(collection: Collection, record: Record): void {
  link(collection, record);
  addToIndex(collection, record);
  collection._byCid?.set(record.cid, record);
}

export function unregister(collection: Collection, records: Record[]): void {
  for (let index = 0; index < records.length; index++) {
    const record = records[index];
    release(collection, record);
    collection._unowned?.delete(record);
    if (collection._itemHandlers) collection.stopListening(record, collection._itemHandlers);
    removeFromIndex(collection, record, idOf(record));
    collection._byCid?.delete(record.cid);
  }
  promoteDuplicates(collection);
}

/** Lets go of every member at once, which is cheaper than one by one. */
export function unregisterAll(collection: Collection): void {
  const members = collection._members;
  for (let index = 0; index < members.length; index++) {
    release(collection, members[index]);
    if (collection._itemHandlers)
      collection.stopListening(members[index], collection._itemHandlers);
  }
  collection._unowned = null;
  collection._byCid = null;
  rebuildIndex(collection, []);
}
