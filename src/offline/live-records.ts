// The records in memory that a reply may concern, long after their save has resolved.
//
// Records and collections hold their listeners, and so the screens that show them. They are
// therefore held weakly here: those that the app has let go of are simply not found.
import type { Collection, Id, PlainData, Record } from '../core';
import { applyChanges, type ChangesFor, guarded } from './applying';
import { converterFor } from './converter';
import { Followers } from './followers';

interface Weak<Target> {
  deref(): Target | undefined;
}

// Both platforms have WeakRef. Without it, ids are still replaced when a record is saved again.
const weakly = <Target extends object>(target: Target): Weak<Target> =>
  typeof WeakRef === 'function' ? new WeakRef(target) : { deref: () => undefined };

const SMALLEST_SWEEP = 100;

export class LiveRecords {
  /** The collections that were fetched, or whose members were saved. */
  private readonly collections = new Set<Weak<Collection>>();
  private readonly knownCollections = new WeakSet<Collection>();
  /** By id: the records that were saved or fetched by themselves. */
  private readonly records = new Map<string, Weak<Record>[]>();
  /** For each destroy that is waiting: the collections that the record has left. */
  private readonly origins = new Map<string, Weak<Collection>[]>();
  /** When `records` has this many ids, those whose records have been collected are dropped. */
  private sweepSize = SMALLEST_SWEEP;

  /** `isWaiting` says whether a record has writes in the queue. */
  constructor(private readonly isWaiting: (id: Id) => boolean) {}

  watchCollection(collection: Collection | undefined): void {
    if (!collection || this.knownCollections.has(collection)) return;
    this.dropCollected();
    this.knownCollections.add(collection);
    this.collections.add(weakly(collection));
  }

  watchRecord(id: Id, record: Record): void {
    const known = this.records.get(`${id}`) ?? [];
    const others = known.filter((weak) => weak.deref() && weak.deref() !== record);
    this.records.set(`${id}`, [...others, weakly(record)]);
    if (this.records.size < this.sweepSize) return;
    for (const [key, all] of this.records)
      if (!all.some((weak) => weak.deref())) this.records.delete(key);
    this.sweepSize = Math.max(SMALLEST_SWEEP, 2 * this.records.size);
  }

  noteDestroy(id: Id, collection: Collection | undefined): void {
    if (!collection || !this.isWaiting(id)) return;
    this.origins.set(`${id}`, [...(this.origins.get(`${id}`) ?? []), weakly(collection)]);
  }

  /** For when a record has no more writes waiting. */
  forget(id: Id): void {
    this.origins.delete(`${id}`);
  }

  anyCollection(): Collection | undefined {
    return this.liveCollections()[0];
  }

  /** `leaders` are the records and collections that do not follow, since the change is theirs. */
  followers(leaders: readonly unknown[]): Followers {
    const skipped = new Set(leaders);
    return new Followers(
      this.liveCollections().filter((collection) => !skipped.has(collection)),
      (id) => this.loneRecordsOf(id),
      skipped,
      (id, collection) => this.noteDestroy(id, collection),
    );
  }

  find(id: Id): Record[] {
    const members = this.liveCollections().flatMap((collection) => collection.get(id) ?? []);
    return [...new Set([...this.loneRecordsOf(id), ...members])];
  }

  update(id: Id, changesFor: ChangesFor): void {
    for (const record of this.find(id)) applyChanges(record, changesFor);
  }

  /** The id comes in one `change` with the other values, so a handler that saves has them all. */
  changeId(temporaryId: Id, id: Id, changesFor: ChangesFor): void {
    const records = this.find(temporaryId);
    const origin = this.origins.get(`${temporaryId}`);
    this.forget(temporaryId);
    this.records.delete(`${temporaryId}`);
    if (origin) this.origins.set(`${id}`, origin);
    // A fetch may have brought the record already. The app's own instance takes that one's place.
    for (const collection of this.liveCollections()) {
      if (collection.has(temporaryId) && collection.has(id)) guarded(() => collection.remove(id));
    }
    for (const record of records) {
      this.watchRecord(id, record);
      const { idAttribute } = converterFor(record.constructor);
      applyChanges(record, (current) => ({ ...changesFor(current), [idAttribute]: id }));
    }
  }

  remove(id: Id): void {
    for (const collection of this.liveCollections()) {
      if (collection.has(id)) guarded(() => collection.remove(id));
    }
  }

  /** Gives collections a new record in place of the one whose destroy was given up. */
  putBack(id: Id, values: PlainData): void {
    for (const weak of this.origins.get(`${id}`) ?? []) {
      const collection = weak.deref();
      if (collection && !collection.has(id)) this.addTo(collection, [values]);
    }
  }

  addTo(collection: Collection, list: readonly PlainData[]): void {
    if (collection._isDisposed || list.length === 0) return;
    const converter = converterFor(collection.model);
    guarded(() => collection.add(list.map((values) => converter.inputOf(values))));
  }

  removeAll(): void {
    this.records.clear();
    this.origins.clear();
    for (const collection of this.liveCollections()) guarded(() => collection.reset([]));
  }

  private loneRecordsOf(id: Id): Record[] {
    const watched = (this.records.get(`${id}`) ?? []).flatMap((weak) => weak.deref() ?? []);
    // One that was saved a moment ago may not have been told its temporary id yet.
    return watched.filter((record) => `${record.id ?? id}` === `${id}`);
  }

  private liveCollections(): Collection[] {
    this.dropCollected();
    const collections = [...this.collections].map((weak) => weak.deref()!);
    return collections.filter((collection) => !collection._isDisposed);
  }

  private dropCollected(): void {
    for (const weak of this.collections) if (!weak.deref()) this.collections.delete(weak);
  }
}
