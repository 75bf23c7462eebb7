// Two screens may each have their own instance of a record. When its row changes, the other
// instances follow. Otherwise their next save would send the old values back.
import type { Collection, Id, PlainData, Record } from '../core';
import { applyChanges, guarded } from './applying';
import { isSameValue, pick } from './values';

/** The instances that follow one save or one reply. They hear of it after its transaction. */
export class Followers {
  private readonly edits: (() => void)[] = [];
  private readonly removals = new Map<Collection, Id[]>();

  constructor(
    private readonly collections: readonly Collection[],
    private readonly loneRecordsOf: (id: Id) => Record[],
    /** Those that make the change themselves. */
    private readonly leaders: ReadonlySet<unknown>,
    private readonly onRemoval: (id: Id, collection: Collection) => void,
  ) {}

  has(id: Id): boolean {
    return this.recordsOf(id).length > 0;
  }

  /** `row` has the values until now. `changes` is `null` for a record that is deleted. */
  note(id: Id, row: PlainData | null, changes: PlainData | null): void {
    if (!changes) return this.noteRemoval(id);
    if (!row) return;
    // An edit that the app has not saved yet stays.
    const changesFor = (current: PlainData): PlainData =>
      pick(
        changes,
        (name) => isSameValue(current[name], row[name]) && !isSameValue(row[name], changes[name]),
      );
    for (const record of this.recordsOf(id))
      this.edits.push(() => applyChanges(record, changesFor));
  }

  follow(): void {
    for (const edit of this.edits) edit();
    for (const [collection, ids] of this.removals) {
      for (const id of ids) this.onRemoval(id, collection);
      guarded(() => collection.remove(ids));
    }
  }

  private noteRemoval(id: Id): void {
    for (const collection of this.collections) {
      if (!collection.has(id) || this.leaders.has(collection.get(id))) continue;
      if (!this.removals.has(collection)) this.removals.set(collection, []);
      this.removals.get(collection)!.push(id);
    }
  }

  private recordsOf(id: Id): Record[] {
    const members = this.collections.flatMap((collection) => collection.get(id) ?? []);
    const records = new Set([...members, ...this.loneRecordsOf(id)]);
    return [...records].filter((record) => !this.leaders.has(record));
  }
}
