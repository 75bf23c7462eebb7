// The writes of a collection. Each changes the list of members, and notes what it did in an update,
// which can then trigger the events or take all of it back. write.ts runs them.
import { wrongShape } from '../input-error';
import { discard } from '../ownership';
import type { Record } from '../record/record';
import { membersFor, reportDuplicates } from './items';
import { contains, unregister, unregisterAll } from './membership';
import { mergedInto, orderingOf, positionFor, sameOrder, sorted } from './ordering';
import type { CollectionUpdate } from './update';

export type Edit = (update: CollectionUpdate, items: readonly unknown[]) => void;

function replaceMembers(update: CollectionUpdate, members: Record[]): void {
  update.before ??= update.collection._members;
  update.collection._members = members;
}

function noteRemoved(update: CollectionUpdate, records: Record[]): void {
  update.removed = records;
  update.removedOwn = records.filter((record) => record._owner === update.collection);
}

/** Puts the added records among the members: in order, at `at`, or at the end. */
function insert(update: CollectionUpdate): void {
  const { collection, added, merged } = update;
  const { at, sort } = update.options;
  const members = collection._members;
  if (at != null && !Number.isInteger(at))
    throw wrongShape('a whole number for "at"', at).at(collection);
  const ordering = at == null && sort !== false ? orderingOf(collection) : null;
  let position = at ?? members.length;
  if (ordering) {
    update.isSorted = added.length + merged.length > 0;
    if (merged.length > 0) return replaceMembers(update, sorted(members.concat(added), ordering));
    if (added.length > 1) return replaceMembers(update, mergedInto(members, added, ordering));
    if (added.length === 1) position = positionFor(members, added[0], ordering);
  }
  if (added.length === 0) return;

  if (position < 0) position = Math.max(0, members.length + 1 + position);
  if (added.length > 1)
    replaceMembers(update, members.slice(0, position).concat(added, members.slice(position)));
  else if (position >= members.length) members.push(added[0]);
  else members.splice(position, 0, added[0]);
}

export const add: Edit = (update, items) => {
  const members = membersFor(update, items, !!update.options.merge);
  if (members.length > 1 && members.length > update.added.length)
    reportDuplicates(update, members, items);
  update.result = members;
  insert(update);
};

/** For `add: false`. The records had to be built first, since `parse` may give an item its id. */
function withoutAdded(
  { collection, added }: CollectionUpdate,
  members: Record[],
  items: readonly unknown[],
): Record[] {
  const given = new Set(items);
  unregister(collection, added);
  for (const record of added.splice(0)) if (!given.has(record)) discard(record);
  return members.filter((record) => contains(collection, record));
}

export const set: Edit = (update, items) => {
  const { collection, options, added } = update;
  const current = collection._members;
  update.isReplacing = options.remove !== false && options.merge !== false;
  let members = membersFor(update, items, options.merge !== false);
  const isSameList = sameOrder(members, current);
  const isAllNew = added.length === members.length;
  const distinct = isSameList || (isAllNew && current.length === 0) ? null : new Set(members);
  if (distinct && distinct.size < members.length) {
    reportDuplicates(update, members, items);
    members = [...distinct];
  }
  if (options.add === false) members = withoutAdded(update, members, items);
  if (options.remove === false) return insert(update);

  let survivors = current;
  if (distinct) {
    survivors = current.filter((record) => distinct.has(record));
    if (survivors.length < current.length) {
      const leaving = current.filter((record) => !distinct.has(record));
      noteRemoved(update, leaving);
    }
  }
  const ordering = options.sort === false ? null : orderingOf(collection);
  if (ordering) members = sorted(members, ordering);
  if (added.length > 0) update.isSorted = ordering !== null || current.length > 0;
  else if (!ordering) update.isSorted = !isSameList && !sameOrder(members, survivors);
  else update.isSorted = update.merged.length > 0 || !sameOrder(members, survivors);
  replaceMembers(update, members);
  unregister(collection, update.removed);
};

/** Gives an empty collection its members. */
export const fill: Edit = (update, items) => {
  const { collection, added } = update;
  update.isFilling = !update.isReset;
  let members = membersFor(update, items, false);
  if (members.length > added.length) {
    reportDuplicates(update, members, items);
    members = added.slice();
  }
  const ordering = update.options.sort === false ? null : orderingOf(collection);
  collection._members = ordering ? sorted(members, ordering) : members;
  update.result = added;
};

export const reset: Edit = (update, items) => {
  update.isReset = true;
  noteRemoved(update, update.collection._members);
  unregisterAll(update.collection);
  replaceMembers(update, []);
  fill(update, items);
};

export const remove: Edit = (update, items) => {
  const { collection } = update;
  const leaving = new Set<Record>();
  for (const item of items) {
    const member = collection.get(item as Record);
    if (member) leaving.add(member);
  }
  const removed = [...leaving];
  noteRemoved(update, removed);
  update.result = removed;

  const members = collection._members;
  if (removed.length > 1) {
    collection._members = members.filter((record) => !leaving.has(record));
  } else if (removed.length === 1) {
    // Emptying a list from its end must not search all of it for each member.
    if (members[members.length - 1] === removed[0]) members.pop();
    else members.splice(members.indexOf(removed[0]), 1);
  }
  unregister(collection, removed);
};

export const sort: Edit = (update) => {
  const ordering = orderingOf(update.collection);
  update.isSorted = ordering !== null;
  if (ordering) replaceMembers(update, sorted(update.collection._members, ordering));
};
