// How an edit is run: all or nothing, and in a transaction.
import { type CollectionWriteOptions, NO_OPTIONS } from '../options';
import { allOrNothing } from '../ownership';
import type { Record } from '../record/record';
import { transact } from '../transaction';
import type { Collection } from './collection';
import * as edits from './edits';
import type { CollectionOptions } from './types';
import type { CollectionUpdate } from './update';

export function fillAndInitialize(
  collection: Collection,
  records: unknown,
  options: CollectionOptions,
): void {
  if (records != null) {
    // These two are for this collection, not for those that its members contain.
    const writeOptions =
      options.model || options.comparator !== undefined
        ? { ...options, model: undefined, comparator: undefined }
        : options;
    edits.perform(
      collection,
      edits.fill,
      edits.toItems(collection, edits.fill, records, options),
      writeOptions,
    );
  }
  collection.initialize(records, options);
}

type Write = [edit: edits.Edit, input: unknown];

export function applyWrite(
  collection: Collection,
  [edit, input]: Write,
  options: CollectionWriteOptions,
): CollectionUpdate {
  collection._refresh();
  return edits.perform(
    collection,
    edit,
    edit === edits.remove ? (input as unknown[]) : edits.toItems(collection, edit, input, options),
    options,
  );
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
  edit: edits.Edit,
  input: unknown,
  options?: CollectionWriteOptions,
): Member[] {
  return transact(
    collection as Collection,
    applyAndAnnounce,
    [edit, input],
    options ?? NO_OPTIONS,
  ) as Member[];
}
