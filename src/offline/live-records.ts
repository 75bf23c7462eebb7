// The records in memory that a reply may concern, long after their save has resolved.
//
// Records and collections hold their listeners, and so the screens that show them. They are
// therefore held weakly here: those that the app has let go of are simply not found.
import { type Collection, type Id, log, type PlainData, type Record } from '../core';
import { converterFor } from './converter';
import { isEmpty } from './values';

interface Weak<Target> {
  deref(): Target | undefined;
}

// Both platforms have WeakRef. Without it, ids are still replaced when a record is saved again.
const weakly = <Target extends object>(target: Target): Weak<Target> =>
  typeof WeakRef === 'function' ? new WeakRef(target) : { deref: () => undefined };

/** A handler that throws must not stop the queue. */
export function guarded(action: () => void): void {
  try {
    action();
  } catch (error) {
    log('error', 'handler-failed', `An offline endpoint's handler threw: ${error}`, { error });
  }
}

export function giveId(record: Record, id: Id): void {
  guarded(() => record.set(converterFor(record.constructor).idAttribute, id));
}

/** Gets the values that a record has now, and gives those that it is to take. */
type ChangesFor = (current: PlainData) => PlainData;

function applyChanges(record: Record, changesFor: ChangesFor): void {
  guarded(() => {
    const converter = converterFor(record.constructor);
    const changes = changesFor(converter.valuesOf(record));
    if (!isEmpty(changes)) record.set(converter.inputOf(changes));
  });
}

export class LiveRecords {
  /** The collections that were fetched, or whose members were saved. */
  private readonly collections = new Set<Weak<Collection>>();
  private readonly knownCollections = new WeakSet<Collection>();
  /** For each id that has writes waiting: the records that were saved or fetched by themselves. */
  private readonly records = new Map<string, Weak<Record>[]>();
  /** For each destroy that is waiting: the collection that the record has left. */
  private readonly origins = new Map<string, Weak<Collection>>();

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
  }

  noteDestroy(id: Id, collection: Collection | undefined): void {
    if (collection) this.origins.set(`${id}`, weakly(collection));
  }

  /** For when a record has no more writes waiting. */
  forget(id: Id): void {
    this.records.delete(`${id}`);
    this.origins.delete(`${id}`);
  }

  find(id: Id): Record[] {
    const watched = (this.records.get(`${id}`) ?? []).map((weak) => weak.deref());
    const members = this.liveCollections().map((collection) => collection.get(id));
    const found = new Set([...watched, ...members]);
    // One that was saved a moment ago may not have been told its temporary id yet.
    const isIt = (record?: Record): boolean => !!record && `${record.id ?? id}` === `${id}`;
    return [...found].filter(isIt) as Record[];
  }

  update(id: Id, changesFor: ChangesFor): void {
    for (const record of this.find(id)) applyChanges(record, changesFor);
  }

  /** The id comes in one `change` with the other values, so a handler that saves has them all. */
  changeId(temporaryId: Id, id: Id, changesFor: ChangesFor): void {
    const records = this.find(temporaryId);
    const origin = this.origins.get(`${temporaryId}`);
    this.forget(temporaryId);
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

  /** Gives a collection a new record in place of the one whose destroy was given up. */
  putBack(id: Id, values: PlainData): void {
    const collection = this.origins.get(`${id}`)?.deref();
    if (!collection || collection._isDisposed || collection.has(id)) return;
    guarded(() => collection.add([converterFor(collection.model).inputOf(values)]));
  }

  removeAll(): void {
    this.records.clear();
    this.origins.clear();
    for (const collection of this.liveCollections()) guarded(() => collection.reset([]));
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
