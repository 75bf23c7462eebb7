import type { State, Update } from '../node';
import { notify } from '../notify';
import { type CollectionWriteOptions, NO_OPTIONS, type WriteOptions } from '../options';
import { discard } from '../ownership';
import type { Record } from '../record/record';
import { run } from '../transaction';
import { invalidate } from '../validation';
import type { Collection } from './collection';
import { delistAll, delistSome, enlist } from './membership';

/** What one transaction did. A record that came and went in it is in no list. */
export interface Changes<Member> {
  readonly added: Member[];
  readonly removed: Member[];
  readonly changed: Member[];
}

type Change = keyof Changes<Record>;

/** What a transaction has done so far. It is only kept while someone listens. */
export type Journal = { readonly what: Change; readonly records: Record[] }[];

function note(collection: Collection, records: Record[], what: Change): void {
  if (records.length === 0) return;
  if (collection._journal === null) collection._journal = [{ what, records }];
  else collection._journal.push({ what, records });
}

function addNetChanges(changes: Changes<Record>, journal: Journal): void {
  const net = new Map<Record, Change>();
  for (const { what, records } of journal) {
    for (const record of records) {
      const before = net.get(record);
      if (what === 'added') net.set(record, before === 'removed' ? 'changed' : what);
      else if (before !== 'added') net.set(record, what);
      else if (what === 'removed') net.delete(record);
    }
  }
  net.forEach((what, record) => changes[what].push(record));
}

export function notifyChanges(collection: Collection, options: WriteOptions): void {
  const { _hub: hub, _journal: journal } = collection;
  collection._journal = null;
  if (hub === null || (hub.all === null && !hub.channels.changes?.first)) return;
  const changes: { [What in Change]: Record[] } = { added: [], removed: [], changed: [] };
  if (journal?.length === 1) changes[journal[0].what] = journal[0].records;
  else if (journal !== null) addNetChanges(changes, journal);
  notify(
    hub,
    collection,
    'changes',
    collection,
    options === NO_OPTIONS ? { changes } : { ...options, changes },
  );
}

function notifyOwn(collection: Collection, name: string, options: WriteOptions): void {
  if (collection._hub !== null) notify(collection._hub, collection, name, collection, options);
}

export function notifyMemberChange(
  collection: Collection,
  record: Record,
  options: WriteOptions,
  state: State,
): void {
  state.pending = options;
  if (collection._validation !== undefined) invalidate(collection);
  if (collection._hub === null) return;
  note(collection, [record], 'changed');
  notify(collection._hub, collection, 'change', record, options);
}

function notifyEach(
  collection: Collection,
  name: 'add' | 'remove',
  records: Record[],
  options: WriteOptions,
): void {
  for (let index = 0; index < records.length; index++) {
    const record = records[index];
    if (record._hub !== null) notify(record._hub, record, name, record, collection, options);
    if (collection._hub !== null)
      notify(collection._hub, collection, name, record, collection, options);
  }
}

export class CollectionUpdate implements Update {
  readonly added: Record[] = [];
  removed: Record[] = [];
  /** The removed records that the collection owned. */
  orphans: Record[] = [];
  /** The updates of members that were already there. */
  readonly merged: Update[] = [];
  /** The members before the write, unless it only inserted into them. */
  before: Record[] | null = null;
  /** What the write gives its caller. */
  result: Record[] = [];
  isSorted = false;
  isReset = false;
  /** Whether the items are to be the only members. */
  isReplacing = false;
  /** Whether the collection is under construction. */
  isFilling = false;
  /** A change that shows in no list, such as a subset's unresolved ids. */
  undoOther: (() => void) | null = null;

  constructor(
    readonly collection: Collection,
    readonly options: CollectionWriteOptions,
  ) {}

  get changesList(): boolean {
    return (
      this.added.length + this.removed.length > 0 ||
      this.isSorted ||
      this.isReset ||
      this.undoOther !== null
    );
  }

  announce(): void {
    run(this.collection, announce, this, this.options, 0);
  }

  undo(): void {
    const { collection } = this;
    const added = new Set(this.added);
    const members = this.before ?? collection._members.filter((record) => !added.has(record));
    for (const update of this.merged.reverse()) update.undo();
    delistSome(collection, this.added);
    delistAll(collection);
    collection._members = members;
    for (const record of members) enlist(collection, record, false);
    this.undoOther?.();
    collection._touch();
  }
}

function announce(
  collection: Collection,
  update: CollectionUpdate,
  options: WriteOptions,
  state: State,
): void {
  const { added, removed, merged, orphans } = update;
  const isHeard = !options.silent && update.changesList;
  if (isHeard) {
    state.pending = options;
    if (collection._hub !== null) {
      note(collection, removed.slice(), 'removed');
      note(collection, added.slice(), 'added');
    }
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
  if (!options.unset) for (let index = 0; index < orphans.length; index++) discard(orphans[index]);
}
