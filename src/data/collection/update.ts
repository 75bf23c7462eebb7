// The events of a collection.
//
// An update holds what one write did, and triggers `add`, `remove` and the like for it. The final
// `changes` covers a whole transaction, so each write and each changed member also goes into a
// journal, which is summed up when the transaction commits.
import type { State, Update } from '../node';
import { type CollectionWriteOptions, NO_OPTIONS, type WriteOptions } from '../options';
import { discard } from '../ownership';
import type { Record } from '../record/record';
import { notify, reportWrite, run } from '../transaction';
import { invalidate } from '../validation';
import type { Collection } from './collection';
import { register, unregister, unregisterAll } from './membership';

/** What one transaction did. A record that came and went in it is in no list. */
export interface Changes<Member> {
  readonly added: Member[];
  readonly removed: Member[];
  readonly changed: Member[];
}

type Change = keyof Changes<Record>;

/** The newest entry of a journal. There is only one while the collection has listeners. */
export interface Journal {
  readonly what: Change;
  readonly records: Record[];
  readonly earlier: Journal | null;
}

// Stands for every list that a write leaves empty, which saves most of a small write's allocations.
const NONE: never[] = [];

function note(collection: Collection, what: Change, records: Record[]): void {
  collection._journal = { what, records, earlier: collection._journal };
}

function sumUp(journal: Journal | null): Changes<Record> {
  const changes: { [What in Change]: Record[] } = { added: [], removed: [], changed: [] };
  const entries: Journal[] = [];
  for (let entry = journal; entry; entry = entry.earlier) entries.push(entry);
  const net = new Map<Record, Change>();
  for (const { what, records } of entries.reverse()) {
    for (const record of records) {
      const before = net.get(record);
      if (what === 'added') net.set(record, before === 'removed' ? 'changed' : what);
      else if (before !== 'added') net.set(record, what);
      else if (what === 'removed') net.delete(record);
    }
  }
  net.forEach((what, record) => changes[what].push(record));
  return changes;
}

/** The sum of a journal of one entry, which is most of them. */
const changesOf = ({ what, records }: Journal): Changes<Record> => ({
  added: what === 'added' ? records : [],
  removed: what === 'removed' ? records : [],
  changed: what === 'changed' ? records : [],
});

export function notifyChanges(collection: Collection, options: WriteOptions): void {
  const { _hub: hub, _journal: journal } = collection;
  collection._journal = null;
  if (!hub || (!hub.all && !hub.channels.changes?.first)) return;
  const changes = journal?.earlier === null ? changesOf(journal) : sumUp(journal);
  const details = options === NO_OPTIONS ? { changes } : { ...options, changes };
  notify(hub, collection, 'changes', collection, details);
}

export function notifyMemberChange(
  collection: Collection,
  record: Record,
  options: WriteOptions,
  state: State,
): void {
  state.pending = options;
  if (collection._validation !== undefined) invalidate(collection);
  if (!collection._hub) return;
  note(collection, 'changed', [record]);
  notify(collection._hub, collection, 'change', record, options);
}

function notifyOwn(collection: Collection, name: string, options: WriteOptions): void {
  if (collection._hub) notify(collection._hub, collection, name, collection, options);
}

function notifyEach(
  collection: Collection,
  name: 'add' | 'remove',
  records: Record[],
  options: WriteOptions,
): void {
  for (let index = 0; index < records.length; index++) {
    const record = records[index];
    if (record._hub) notify(record._hub, record, name, record, collection, options);
    if (collection._hub) notify(collection._hub, collection, name, record, collection, options);
  }
}

export class CollectionUpdate implements Update {
  readonly added: Record[] = [];
  removed: Record[] = NONE;
  /** The removed records that the collection owned. */
  removedOwn: Record[] = NONE;
  /** The updates of members that were already there. */
  merged: Update[] = NONE;
  /** The members before the write, unless it only inserted into them. */
  before: Record[] | null = null;
  /** What the write gives its caller. */
  result: Record[] = NONE;
  /** Once the edit is over: whether it did more than merge. */
  changesList = false;
  isSorted = false;
  isReset = false;
  /** Whether the items are to be the only members. */
  isReplacing = false;
  /** Whether the collection is under construction. */
  isFilling = false;
  /** Takes back a change that shows in no list, such as a subset's unresolved ids. */
  undoOther: (() => void) | null = null;

  constructor(
    readonly collection: Collection,
    readonly options: CollectionWriteOptions,
  ) {}

  addMerged(update: Update): void {
    if (this.merged === NONE) this.merged = [];
    this.merged.push(update);
  }

  announce(): void {
    run(this.collection, announce, this, this.options, 0);
  }

  undo(): void {
    const { collection } = this;
    const added = new Set(this.added);
    const members = this.before ?? collection._members.filter((record) => !added.has(record));
    for (const update of this.merged.reverse()) update.undo();
    unregister(collection, this.added);
    unregisterAll(collection);
    collection._members = members;
    for (const record of members) register(collection, record);
    this.undoOther?.();
    collection._onListChange();
    reportWrite(collection);
  }
}

function announce(
  collection: Collection,
  update: CollectionUpdate,
  options: WriteOptions,
  state: State,
): void {
  const { added, removed, merged, removedOwn } = update;
  const isHeard = update.changesList && !options.silent;
  if (isHeard) state.pending = options;
  if (isHeard && collection._hub) {
    if (removed.length > 0) note(collection, 'removed', removed.slice());
    if (added.length > 0) note(collection, 'added', added.slice());
  }

  for (let index = 0; index < merged.length; index++) merged[index].announce();
  if (isHeard && update.isReset) {
    notifyOwn(collection, 'reset', options);
  } else if (isHeard) {
    notifyEach(collection, 'add', added, options);
    notifyEach(collection, 'remove', removed, options);
    if (update.isSorted) notifyOwn(collection, 'sort', options);
    if (added.length + removed.length > 0) notifyOwn(collection, 'update', options);
  }
  if (removedOwn.length > 0 && !options.unset) removedOwn.forEach(discard);
}
