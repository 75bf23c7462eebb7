// The writes of a collection. Each fills in an update, which can take all of it back.
import { idKey } from '../attributes/attribute';
import { classNameOf, locate, wrongShape } from '../input-error';
import { Observable } from '../observable';
import type { CollectionWriteOptions } from '../options';
import { discard, refuseCycle, releaseOnFailure } from '../ownership';
import type { PlainData } from '../plain-data';
import type { Record } from '../record/record';
import type { Collection } from './collection';
import { contains, currentIndex, delistAll, delistSome, enlist, idOf } from './membership';
import { mergedInto, orderingOf, positionFor, sorted } from './ordering';
import { CollectionUpdate } from './update';

export type Edit = (update: CollectionUpdate, items: readonly unknown[]) => void;

function mergeInto(
  update: CollectionUpdate,
  member: Record,
  item: unknown,
  isPlain: boolean,
): void {
  const state = member._state;
  if (isPlain && member._schema.code.matches(member, item as PlainData)) {
    if (state !== null && state.depth === 0) state.firstChanged = state.otherPrevious = null;
    return;
  }
  const merged = member._apply(
    item,
    item instanceof Observable ? { ...update.options, parse: false } : update.options,
  );
  if (merged !== null) update.merged.push(merged);
}

function admitRecord(update: CollectionUpdate, item: Record, merges: boolean): Record {
  const { collection } = update;
  if (!(item instanceof collection.model))
    throw wrongShape(`${classNameOf(collection.model.prototype)} or plain data`, item);
  if (contains(collection, item)) return item;
  const id = idOf(item);
  const member = id == null ? undefined : currentIndex(collection)[id];
  const owns = collection._holding === 'owns';
  // Where members are others' records, `set` swaps one for its namesake instead of overwriting it.
  if (member && (owns || !update.isReplacing)) {
    if (merges && owns) mergeInto(update, member, item, false);
    return member;
  }
  if (owns) refuseCycle(collection, item);
  // Nobody undoes the filling of a new collection when the record that it was built for fails.
  if (update.isFilling) releaseOnFailure(collection, item);
  enlist(collection, item, false);
  update.added.push(item);
  return item;
}

/** Finds or makes the member for each item, and enlists the new ones. Returns them all, in the order of the items. */
function admitAll(update: CollectionUpdate, items: readonly unknown[], merges: boolean): Record[] {
  const { collection, options, added } = update;
  const Model = collection.model;
  const { idAttribute } = Model;
  // A member's own `parse` may move the id, or the whole of the data.
  const isReshaped = !!options.parse && Model.prototype.parse !== Observable.prototype.parse;
  const members: Record[] = [];
  let index = 0;
  try {
    for (const { length } = items; index < length; index++) {
      const item = items[index] as PlainData;
      if (item == null) throw wrongShape('an object of attributes', item);
      const isPlain = item.constructor === Object;
      if (!isPlain && item instanceof Observable) {
        members[index] = admitRecord(update, item as unknown as Record, merges);
        continue;
      }
      let givenId = isReshaped ? undefined : (item[idAttribute] as string | null | undefined);
      if (typeof givenId === 'object') givenId = idKey(givenId);
      let member = givenId == null ? undefined : currentIndex(collection)[givenId];
      if (member === undefined) {
        const record = new Model(item as never, options);
        const id = idOf(record);
        member = id == null || id === givenId ? undefined : currentIndex(collection)[id];
        if (member === undefined) {
          enlist(collection, record, true);
          members[index] = added[added.length] = record;
          continue;
        }
        record.dispose();
      }
      if (merges) mergeInto(update, member, item, isPlain && !isReshaped);
      members[index] = member;
    }
  } catch (error) {
    throw locate(error, collection, `[${index}]`, items[index]);
  }
  return members;
}

function replaceMembers(update: CollectionUpdate, members: Record[]): void {
  update.before ??= update.collection._members;
  update.collection._members = members;
}

function noteRemoved(update: CollectionUpdate, records: Record[]): void {
  update.removed = records;
  update.orphans = records.filter((record) => record._owner === update.collection);
}

const sameOrder = (a: Record[], b: Record[]): boolean =>
  a.length === b.length && a.every((record, index) => record === b[index]);

function insert(update: CollectionUpdate): void {
  const {
    collection,
    added,
    options: { at, sort },
  } = update;
  const members = collection._members;
  if (at != null && !Number.isInteger(at))
    throw wrongShape('a whole number for "at"', at).at(collection);
  const ordering = at == null && sort !== false ? orderingOf(collection) : null;
  update.isSorted = ordering !== null && added.length + update.merged.length > 0;
  if (ordering !== null && update.merged.length > 0)
    return replaceMembers(update, sorted(members.concat(added), ordering));
  if (added.length === 0) return;
  if (ordering !== null && added.length > 1)
    return replaceMembers(update, mergedInto(members, added, ordering));

  let position =
    ordering === null ? (at ?? members.length) : positionFor(members, added[0], ordering);
  if (position < 0) position = Math.max(0, members.length + 1 + position);
  if (added.length > 1)
    replaceMembers(update, members.slice(0, position).concat(added, members.slice(position)));
  else if (position >= members.length) members.push(added[0]);
  else members.splice(position, 0, added[0]);
}

export const add: Edit = (update, items) => {
  update.result = admitAll(update, items, !!update.options.merge);
  insert(update);
};

// Only afterwards, because a member's own `parse` may be what gives an item its id.
function turnAwayAdded(
  { collection, added }: CollectionUpdate,
  members: Record[],
  items: readonly unknown[],
): Record[] {
  const given = new Set(items);
  delistSome(collection, added);
  for (const record of added.splice(0)) if (!given.has(record)) discard(record);
  return members.filter((record) => contains(collection, record));
}

export const set: Edit = (update, items) => {
  const { collection, options, added } = update;
  const current = collection._members;
  update.isReplacing = options.remove !== false && options.merge !== false;
  let members = admitAll(update, items, options.merge !== false);
  if (options.add === false) members = turnAwayAdded(update, members, items);
  if (options.remove === false) return insert(update);

  let survivors = current;
  if (added.length !== members.length ? !sameOrder(members, current) : current.length > 0) {
    const kept = new Set(members);
    if (kept.size < members.length) members = [...kept];
    survivors = current.filter((record) => kept.has(record));
    if (survivors.length < current.length)
      noteRemoved(
        update,
        current.filter((record) => !kept.has(record)),
      );
  }
  const ordering = options.sort === false ? null : orderingOf(collection);
  if (ordering !== null) members = sorted(members, ordering);
  if (added.length === 0)
    update.isSorted =
      !sameOrder(members, survivors) || (ordering !== null && update.merged.length > 0);
  else update.isSorted = ordering !== null || current.length > 0;
  replaceMembers(update, members);
  delistSome(collection, update.removed);
};

/** Gives an empty collection its members. */
export const fill: Edit = (update, items) => {
  const { collection, added } = update;
  update.isFilling = !update.isReset;
  const members = admitAll(update, items, false);
  const ordering = update.options.sort === false ? null : orderingOf(collection);
  if (ordering !== null) collection._members = sorted(added, ordering);
  else collection._members = members.length === added.length ? members : added.slice();
  update.result = added;
};

export const reset: Edit = (update, items) => {
  update.isReset = true;
  noteRemoved(update, update.collection._members);
  delistAll(update.collection);
  replaceMembers(update, []);
  fill(update, items);
};

export const remove: Edit = (update, items) => {
  const { collection } = update;
  const leaving = new Set<Record>();
  for (const item of items) leaving.add(collection.get(item as Record)!);
  leaving.delete(undefined!);
  noteRemoved(update, (update.result = [...leaving]));
  const members = collection._members;
  const [only] = leaving;
  if (leaving.size > 1) collection._members = members.filter((record) => !leaving.has(record));
  else if (only)
    members.splice(members[members.length - 1] === only ? -1 : members.indexOf(only), 1);
  delistSome(collection, update.removed);
};

export const sort: Edit = (update) => {
  const ordering = orderingOf(update.collection);
  update.isSorted = ordering !== null;
  if (ordering !== null) replaceMembers(update, sorted(update.collection._members, ordering));
};

/** Accepts a list, another collection, or a single item. */
export function toItems(
  collection: Collection,
  edit: Edit,
  input: unknown,
  options: CollectionWriteOptions,
): readonly unknown[] {
  const data = options.parse && input != null ? collection.parse(input, options) : input;
  if (Array.isArray(data)) return data;
  if (data == null) return [];
  if (data instanceof Observable && 'models' in data) return (data as Collection).models.slice();
  // An object with no id, such as an error reply, must not replace all the members with one blank record.
  const isItem =
    edit === add ||
    options.remove === false ||
    data instanceof Observable ||
    (data as PlainData)[collection.model.idAttribute] != null;
  if (typeof data === 'object' ? isItem : collection._holding === 'refers') return [data];
  throw wrongShape('a list of records', data).at(collection);
}

export function perform(
  collection: Collection,
  edit: Edit,
  items: readonly unknown[],
  options: CollectionWriteOptions,
): CollectionUpdate {
  if (collection._isEditing) {
    throw new Error(
      `${classNameOf(collection)} cannot be changed by a hook, comparator or initialize() that runs inside another of its writes.`,
    );
  }
  if (collection._isDisposed) collection._revive();
  const update = new CollectionUpdate(collection, options);
  collection._isEditing = true;
  try {
    collection._edit(edit, update, items);
  } catch (error) {
    update.undo();
    throw error;
  } finally {
    collection._isEditing = false;
  }
  if (update.changesList) collection._touch();
  return update;
}

/** Puts a list in place as `set` does, or as `reset` with that option. The caller announces it. */
export const applyItems = (
  collection: Collection,
  items: readonly unknown[],
  options: CollectionWriteOptions,
): CollectionUpdate => perform(collection, options.reset ? reset : set, items, options);
