// The first step of a collection's writes: finding or making the member for each item.
import { idKey } from '../ids';
import { classNameOf, locate, wrongShape } from '../input-error';
import { isNode } from '../kinds';
import { warnings } from '../lazy';
import { forgetChanges } from '../node';
import { hasOwnParse } from '../observable';
import { refuseCycle, releaseOnFailure } from '../ownership';
import { copyPlain, type PlainData } from '../plain-data';
import type { Record } from '../record/record';
import { contains, currentIndex, idOf, register } from './membership';
import type { CollectionUpdate } from './update';

function mergeInto(update: CollectionUpdate, member: Record, item: unknown): void {
  const { options } = update;
  const merged = member._apply(
    item,
    options.parse && isNode(item) ? { ...options, parse: false } : options,
  );
  if (merged) update.addMerged(merged);
}

/** The member for an item that is a record already. */
function memberForRecord(update: CollectionUpdate, item: Record, merges: boolean): Record {
  const { collection } = update;
  if (!(item instanceof collection.model))
    throw wrongShape(`${classNameOf(collection.model.prototype)} or plain data`, item);
  if (contains(collection, item)) return item;
  const id = idOf(item);
  const member = id == null ? undefined : currentIndex(collection)[id];
  const owns = collection._holding === 'owns';
  // A member that belongs to someone else is not overwritten: `set` puts the item in its place.
  if (member && (owns || !update.isReplacing)) {
    if (merges && owns) mergeInto(update, member, item);
    return member;
  }
  if (owns) refuseCycle(collection, item);
  // Nobody undoes the filling of a new collection when the record that it was built for fails.
  if (update.isFilling) releaseOnFailure(collection, item);
  register(collection, item);
  update.added.push(item);
  return item;
}

/** Whether `parse` can change an item's id, which is then only known once a record is built. */
function parsesIds({ collection, options }: CollectionUpdate): boolean {
  if (!options.parse) return false;
  const { prototype } = collection.model;
  return hasOwnParse(prototype) || !!prototype._schema.id?.declaration.parse;
}

/**
 * Gives the member for each item, in the order of the items, and registers the new ones. A large
 * load spends its time in this loop, so plain data is handled here without further calls.
 */
export function membersFor(
  update: CollectionUpdate,
  items: readonly unknown[],
  merges: boolean,
): Record[] {
  const { collection, options, added } = update;
  const Model = collection.model;
  const { idAttribute } = Model;
  const isIdParsed = parsesIds(update);
  // An item that is merged in the end is parsed twice, and `parse` may change its input.
  const needsCopies = isIdParsed && merges && collection._members.length > 0;
  const onlyOwns = collection._holding === 'owns' && collection._itemHandlers === null;
  const byId = currentIndex(collection);
  // Without a JIT, overwriting a copy is three times as fast as growing an array.
  const members = items.slice() as Record[];
  const { length } = items;
  let index = 0;
  try {
    for (; index < length; index++) {
      const item = items[index] as PlainData;
      if (item == null) throw wrongShape('an object of attributes', item);
      const isPlain = item.constructor === Object;
      if (!isPlain && isNode(item)) {
        members[index] = memberForRecord(update, item as unknown as Record, merges);
        continue;
      }

      let givenId = isIdParsed ? undefined : (item[idAttribute] as string | null | undefined);
      if (typeof givenId === 'object') givenId = idKey(givenId);
      let member = givenId == null ? undefined : byId[givenId];
      if (!member) {
        const record = new Model((needsCopies ? copyPlain(item) : item) as never, options);
        const id = idOf(record);
        if (id != null && id !== givenId) member = byId[id];
        if (!member) {
          if (onlyOwns && !collection._byCid) {
            record._owner = collection;
            if (id != null) byId[id] = record;
          } else {
            register(collection, record);
          }
          members[index] = record;
          added.push(record);
          continue;
        }
        record.dispose();
      }

      members[index] = member;
      if (!merges) continue;
      const isUnchanged = isPlain && !isIdParsed && member._schema.code.matches(member, item);
      const state = member._state;
      if (!isUnchanged) mergeInto(update, member, item);
      else if (state && state.depth === 0) forgetChanges(state);
    }
  } catch (error) {
    throw locate(error, collection, `[${index}]`, items[index]);
  }
  return members;
}

/** Warns if several items have become one member. The same item twice loses nothing. */
export function reportDuplicates(
  { collection }: CollectionUpdate,
  members: Record[],
  items: readonly unknown[],
): void {
  const firstItems = new Map<Record, unknown>();
  for (let index = 0; index < members.length; index++) {
    const member = members[index];
    if (!firstItems.has(member)) firstItems.set(member, items[index]);
    else if (firstItems.get(member) !== items[index])
      return warnings().duplicateItem(collection, member, idOf(member));
  }
}
