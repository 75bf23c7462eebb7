// The object that the app sees. It passes each call on to the part that does the work, and tells
// the app what those parts report.
import {
  Collection,
  demand,
  type Endpoint,
  type Id,
  type IOOptions,
  log,
  Messenger,
  type PlainData,
  Record,
} from '../core';
import { giveId, guarded } from './applying';
import { converterFor } from './converter';
import { discardWrites } from './discarding';
import { fetchList, fetchRecord } from './fetching';
import { refusalOf, waitingWriteOf } from './listing';
import { replaceOnRetry } from './merging';
import { pull, receive } from './pulling';
import { announceFate, catchUp, clearedIds, currentIdOf } from './references';
import { Replica } from './replica';
import { type Save, storeWrites } from './saving';
import { forgetAbsentTables } from './sending/all-queues';
import { accept, reportFailure } from './sending/delivery';
import { lacksId, lookForId } from './sending/missing-ids';
import { tryRefusedAgain } from './sending/refusing';
import { sender } from './sending/sender';
import { pathsIn } from './storage/attachments';
import type { Storage } from './storage/storage';
import type { Write } from './storage/write';
import { isId } from './temporary-ids';
import type {
  AnyCollection,
  OfflineEndpoint,
  OfflineEvents,
  OfflineOptions,
  PullOptions,
  Refusal,
  ServerChanges,
  Target,
  WaitingWrite,
  WriteFailure,
} from './types';

type Reply = ReturnType<Endpoint['list']>;

export class Offline extends Messenger<OfflineEvents> implements OfflineEndpoint {
  readonly replica: Replica;
  /** The temporary ids of records that have yet to hear of them. */
  private readonly newIds = new WeakMap<object, Id>();
  private isChangeDue = false;
  private isCleanUpDue = false;
  private isDisposed = false;

  constructor(storage: Storage, options: OfflineOptions) {
    super();
    this.replica = new Replica(storage, options, {
      changed: () => this.onChange(),
      added: (write) => sender.add(this.replica, write),
      ready: (write) => sender.wake(write),
      answered: () => sender.noteAnswer(this.replica),
      sent: (write) => this.announce('sent', write),
      refused: (write) => this.onRefused(write),
      paused: (error) => this.announce('paused', error),
    });
    storage.onRevision = (write, isLeaving) => this.onRevision(write, isLeaving);
    // The code that has made the endpoint runs to its end first, and may set a token or listen.
    this.later(() => this.launch());
  }

  get pending(): number {
    const { queue, storage } = this.replica;
    // Without the class, a write that the server has taken may stay until its reply can be read.
    return queue.writes.size - (storage.converter ? 0 : queue.answered.size);
  }

  get isPaused(): boolean {
    return this.replica.isPaused;
  }

  get isOffline(): boolean {
    return this.replica.isOffline;
  }

  get lastError(): WriteFailure | undefined {
    return this.replica.lastError;
  }

  get refusals(): Refusal[] {
    return [...this.replica.queue.refused].map((write) => refusalOf(this.replica, write));
  }

  get waiting(): WaitingWrite[] {
    const { queue, storage } = this.replica;
    const writes = [...queue.writes].filter(({ answer }) => !answer || storage.converter);
    return writes.map((write) => waitingWriteOf(this.replica, write));
  }

  isPending(target: Target): boolean {
    const id = this.idOf(target, 'isPending');
    return id !== undefined && this.replica.queue.has(id);
  }

  currentId(id: Id): Id {
    return currentIdOf(id);
  }

  async flush(): Promise<number> {
    this.refuseIfDisposed();
    if (this.replica.queue.writes.size > 0) await sender.flush(this.replica);
    return this.pending;
  }

  async retry(...given: [target?: Target]): Promise<number> {
    this.refuseIfDisposed();
    const { replica } = this;
    for (const id of given.length > 0 ? this.idsFor(given, 'retry') : replica.queue.ids()) {
      await this.whenNotUnderWay(id, (first) => {
        if (first.refusal) tryRefusedAgain(replica, first, true);
        else replaceOnRetry(replica, first, given.length > 0);
      });
    }
    return this.flush();
  }

  async discard(...given: [target?: Target]): Promise<void> {
    this.refuseIfDisposed();
    for (const id of this.idsFor(given, 'discard'))
      await this.whenNotUnderWay(id, (first) => discardWrites(this.replica, first.id));
  }

  async pull<Cursor, Body>(
    given: AnyCollection,
    options: PullOptions<Cursor, Body>,
  ): Promise<boolean> {
    return pull(this.replica, this.useCollection(given, 'pull'), options as PullOptions);
  }

  async receive(given: AnyCollection, changes: ServerChanges): Promise<void> {
    receive(this.replica, this.useCollection(given, 'receive'), changes);
  }

  async clear(): Promise<void> {
    this.refuseIfDisposed();
    const { replica } = this;
    const temporaryIds = replica.storage.clear();
    for (const id of temporaryIds) clearedIds.add(id);
    replica.abortRequests();
    replica.live.removeAll();
    this.onChange();
    for (const id of temporaryIds) announceFate(id);
  }

  /** Stops sending. What is stored stays for the next endpoint on this table. */
  override dispose(): void {
    const { replica } = this;
    this.isDisposed = true;
    for (const write of replica.storage.queueIfLoaded?.writes ?? [])
      sender.noteRevision(write, true);
    replica.retire();
    forgetAbsentTables();
    sender.walkAgain();
    sender.review();
    super.dispose();
  }

  list(options: IOOptions, collection: Collection): Reply {
    return this.serve(collection.model, () => fetchList(this.replica, options, collection));
  }

  read(id: Id | undefined, options: IOOptions, record: Record): Reply {
    return this.serve(record.constructor, () => fetchRecord(this.replica, id, options, record));
  }

  create(body: PlainData, options: IOOptions, record: Record): Reply {
    return this.write('create', { record, body, options });
  }

  update(id: Id, body: PlainData, options: IOOptions, record: Record): Reply {
    return this.write('update', { record, id, body, options });
  }

  destroy(id: Id, options: IOOptions, record: Record): Reply {
    return this.write('destroy', { record, id, options });
  }

  saveAll(bodies: PlainData[], options: IOOptions, records: Record[]): Reply {
    if (records.length === 0) return Promise.resolve([]);
    return this.serve(records[0].constructor, async () => {
      const saves = records.map((record, at) => ({
        record,
        id: record.id,
        body: bodies[at],
        options,
      }));
      const ids = storeWrites(this.replica, 'saveAll', saves);
      // A reply would go through the class's `parse`, which expects what the server sends.
      records.forEach((record, index) => giveId(record, ids[index]));
      return [];
    });
  }

  destroyAll(ids: Id[], options: IOOptions, records: Record[]): Reply {
    return this.serve(records[0].constructor, async () => {
      const saves = records.map((record, index) => ({ record, id: ids[index], options }));
      storeWrites(this.replica, 'destroyAll', saves);
    });
  }

  /** A record class calls this when it is defined, which may be long before its first request. */
  _useClass(Model: unknown): void {
    this.later(() => {
      if (!this.replica.storage.converter) this.useClass(Model);
    });
  }

  private launch(): void {
    const { replica } = this;
    const { queue, storage } = replica;
    // The app may have been killed between a save's file and its write.
    storage.deleteUnusedFiles();
    if (queue.writes.size === 0) return;
    for (const write of queue.writes) {
      // It may have been killed while this one was on its way.
      if (!write.refusal && !replica.tries.has(write)) replica.noteTry(write);
      if (lacksId(write) && queue.lastOf(write.id) !== write) lookForId(replica, write, false);
    }
    sender.walkAgain();
    this.onChange();
    catchUp(replica);
  }

  private useClass(Model: unknown): void {
    const { replica } = this;
    const { queue, storage } = replica;
    const isFirstUse = !storage.converter || storage.isMigrationDue;
    storage.useClass(converterFor(Model));
    if (!isFirstUse || queue.writes.size === 0) return;
    for (const write of [...queue.answered]) {
      try {
        accept(replica, write, write.answer!);
      } catch {
        // The sender tries again, and reports it.
      }
    }
    sender.walkAgain();
  }

  private useCollection(given: unknown, caller: string): Collection {
    demand(given instanceof Collection, `${caller} needs a collection of the record class`, given);
    this.refuseIfDisposed();
    this.useClass(given.model);
    return given;
  }

  /** A request that is under way cannot be taken back, so its outcome comes before `action`. */
  private whenNotUnderWay(id: Id, action: (first: Write) => void): Promise<void> {
    const { queue } = this.replica;
    const act = async (): Promise<void> => {
      const first = this.replica.queue.firstOf(currentIdOf(id));
      if (first) action(first);
    };
    if (!sender.current || queue.firstOf(id) !== sender.current) return act();
    return new Promise((resolve) => sender.afterCurrent(() => resolve(act())));
  }

  private serve(Model: unknown, work: () => Reply): Reply {
    try {
      this.refuseIfDisposed();
      this.useClass(Model);
      return work();
    } catch (error) {
      return Promise.reject(error);
    }
  }

  private write(method: string, save: Save): Reply {
    const { record, options } = save;
    return this.serve(record.constructor, async () => {
      const [id] = storeWrites(this.replica, method, [save]);
      if (!save.body || `${id}` === `${save.id}`) return undefined;
      if (save.id != null) {
        // It has a temporary id that is out of date. First, its save has to finish this call.
        await undefined;
        return giveId(record, id);
      }
      this.newIds.set(record, id);
      // The class's `parse` expects what the server sends, and this is only the id.
      Object.assign(options, { parse: false });
      return { [converterFor(record.constructor).idAttribute]: id };
    });
  }

  private idOf(target: Target, caller: string): Id | undefined {
    if (target instanceof Record && target.isNew()) return this.newIds.get(target);
    const id = typeof target === 'object' ? target?.id : target;
    demand(isId(id), `${caller} needs a record, a refusal or an id`, target);
    return currentIdOf(id);
  }

  /** With no argument, all refused records. An `undefined` from a failed look-up is a mistake. */
  private idsFor(given: [target?: Target], caller: string): Id[] {
    if (given.length === 0) return [...this.replica.queue.refused].map(({ id }) => id);
    const id = this.idOf(given[0]!, caller);
    return id === undefined ? [] : [id];
  }

  private onRevision(write: Write, isLeaving: boolean): void {
    const { storage } = this.replica;
    sender.noteRevision(write, isLeaving);
    if (this.isCleanUpDue || !storage.attachments.isInUse || pathsIn(write).length === 0) return;
    this.isCleanUpDue = true;
    this.later(() => {
      this.isCleanUpDue = false;
      storage.deleteUnusedFiles();
    });
  }

  private onRefused(write: Write): void {
    const refusal = refusalOf(this.replica, write);
    const { action, id, error } = refusal;
    const message = `The ${action} of record ${id} was refused. ${error.message}`;
    log('warn', 'write-refused', message, { refusal });
    this.announce('refused', refusal);
  }

  /** Many changes in a row make one event, after the work that they are part of. */
  private onChange(): void {
    sender.review();
    if (this.isChangeDue) return;
    this.isChangeDue = true;
    this.later(() => {
      this.isChangeDue = false;
      this.announce('change', this);
    });
  }

  private announce(name: keyof OfflineEvents, detail: unknown): void {
    guarded(() => this.trigger(name, detail));
  }

  private later(action: () => void): void {
    Promise.resolve()
      .then(() => this.isDisposed || action())
      .catch(reportFailure);
  }

  private refuseIfDisposed(): void {
    if (!this.isDisposed) return;
    const { table } = this.replica.storage.access;
    throw new Error(`The offline endpoint of "${table}" was disposed, or replaced by a newer one.`);
  }
}
