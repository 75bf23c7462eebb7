// How an edit is run: its input becomes a list of items, the edit is applied whole or not at all,
// and then its events are triggered in a transaction.
import { wrongShape } from '../input-error';
import { isCollection, isNode } from '../kinds';
import { errors, warnings } from '../lazy';
import { type CollectionWriteOptions, NO_OPTIONS } from '../options';
import { allOrNothing } from '../ownership';
import { parseWhole } from '../parsing';
import type { PlainData } from '../plain-data';
import type { Record } from '../record/record';
import { reportWrite, transact } from '../transaction';
import type { Collection } from './collection';
import { add, type Edit, fill, remove, reset, set } from './edits';
import { checkComparator } from './ordering';
import type { CollectionOptions } from './types';
import { CollectionUpdate } from './update';

interface Write {
  readonly edit: Edit;
  readonly input: unknown;
}

/** Accepts a list, another collection, or a single item. */
function toItems(
  collection: Collection,
  { edit, input }: Write,
  options: CollectionWriteOptions,
): readonly unknown[] {
  if (edit === remove) return input as unknown[];
  const data = options.parse && input != null ? parseWhole(collection, input, options) : input;
  if (Array.isArray(data)) return data;
  if (data == null) return [];
  if (typeof data !== 'object') {
    if (collection._holding === 'refers') return [data];
  } else if (isNode(data)) {
    return isCollection(data) ? data.models.slice() : [data];
  } else {
    // An object with no id, such as an error reply, must not take the place of all the members.
    const keepsMembers = edit === add || options.remove === false;
    if (keepsMembers || (data as PlainData)[collection.model.idAttribute] != null) return [data];
  }
  throw wrongShape('a list of records', data).at(collection);
}

function perform(
  collection: Collection,
  edit: Edit,
  items: readonly unknown[],
  options: CollectionWriteOptions,
): CollectionUpdate {
  if (collection._isEditing) throw errors().writeInsideWrite(collection);
  if (collection._isDisposed) collection._revive();
  const update = new CollectionUpdate(collection, options);
  collection._isEditing = true;
  try {
    collection._edit(edit, update, items);
    if (typeof collection.comparator === 'string') checkComparator(collection);
  } catch (error) {
    update.undo();
    throw error;
  } finally {
    collection._isEditing = false;
  }
  update.changesList =
    update.added.length + update.removed.length > 0 ||
    update.isSorted ||
    update.isReset ||
    update.undoOther !== null;
  if (update.changesList) {
    collection._onListChange();
    reportWrite(collection);
  }
  return update;
}

/** Warns of options that are meant to keep the other members, which `set` is about to remove. */
export function checkSetOptions(collection: object, options: CollectionWriteOptions): void {
  if (options.remove !== undefined) return;
  if (options.add === true) warnings().ignoredOption(collection, 'add');
  else if (options.at != null) warnings().ignoredOption(collection, 'at');
}

/** Puts a list in place as `set` does, or as `reset` with that option. The caller announces it. */
export function applyItems(
  collection: Collection,
  items: readonly unknown[],
  options: CollectionWriteOptions,
): CollectionUpdate {
  checkSetOptions(collection, options);
  return perform(collection, options.reset ? reset : set, items, options);
}

export function applyWrite(
  collection: Collection,
  write: Write,
  options: CollectionWriteOptions,
): CollectionUpdate {
  collection._refresh();
  return perform(collection, write.edit, toItems(collection, write, options), options);
}

function applyAndAnnounce(
  collection: Collection,
  write: Write,
  options: CollectionWriteOptions,
): Record[] {
  const update = allOrNothing(applyWrite, collection, write, options);
  update.announce();
  return update.result;
}

export function write<Member>(
  collection: object,
  edit: Edit,
  input: unknown,
  options?: CollectionWriteOptions,
): Member[] {
  const target = collection as Collection;
  return transact(target, applyAndAnnounce, { edit, input }, options ?? NO_OPTIONS) as Member[];
}

/** The constructor's write, which triggers no events. */
export function fillAndInitialize(
  collection: Collection,
  records: unknown,
  options: CollectionOptions,
): void {
  if (records != null) {
    const items = toItems(collection, { edit: fill, input: records }, options);
    // These two are for this collection, not for those that its members contain.
    const hasOwnOptions = options.model || options.comparator !== undefined;
    const passedOn = hasOwnOptions
      ? { ...options, model: undefined, comparator: undefined }
      : options;
    perform(collection, fill, items, passedOn);
  }
  collection.initialize(records, options);
}
