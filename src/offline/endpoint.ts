// The object that the app sees. It passes each call on to the part that does the work, and tells
// the app what those parts report.
import {
  type Collection,
  demand,
  type Endpoint,
  type Id,
  type IOOptions,
  log,
  Messenger,
  type PlainData,
  Record,
} from '../core';
import { converterFor } from './converter';
import { discardWrites } from './discarding';
import { fetchList, fetchRecord } from './fetching';
import { giveId, guarded } from './live-records';
import { announceFate, catchUp, currentIdOf } from './references';
import { Replica } from './replica';
import { type Save, storeWrites } from './saving';
import { reportFailure } from './sending/delivery';
import { sendAgain } from './sending/refusing';
import { Sender } from './sending/sender';
import type { Storage } from './storage/storage';
import type { Write } from './storage/write';
import { isId, isTemporary } from './temporary-ids';
import type {
  OfflineEndpoint,
  OfflineEvents,
  OfflineOptions,
  Refusal,
  Target,
  WriteFailure,
} from './types';
import { jsonCopy } from './values';

type Reply = ReturnType<Endpoint['list']>;

export class Offline extends Messenger<OfflineEvents> implements OfflineEndpoint {
  readonly replica: Replica;
  private readonly sender: Sender;
  /** The temporary ids of records that have yet to hear of them. */
  private readonly newIds = new WeakMap<object, Id>();
  private isChangeDue = false;
  private isDisposed = false;

  constructor(storage: Storage, options: OfflineOptions) {
    super();
    this.replica = new Replica(storage, options, {
      changed: () => this.onChange(),
      ready: (write) => this.sender.add(write),
      sent: (write) => this.announce('sent', write),
      refused: (write) => this.onRefused(write),
      paused: (error) => this.announce('paused', error),
    });
    this.sender = new Sender(this.replica);
    // The code that has made the endpoint runs to its end first, and may set a token or listen.
    this.later(() => this.launch());
  }

  get pending(): number {
    const { queue, storage } = this.replica;
    // Without the class, a write that the server has taken may stay until its reply can be read.
    return queue.writes.size - (storage.converter ? 0 : queue.answered.size);
  }

  get isPaused(): boolean {
    return this.sender.isPaused;
  }

  get isOffline(): boolean {
    return this.replica.isOffline;
  }

  get lastError(): WriteFailure | undefined {
    return this.sender.lastError;
  }

  get refusals(): Refusal[] {
    return [...this.replica.queue.refused].map((write) => this.refusalOf(write));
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
    if (this.replica.queue.writes.size > 0) await this.sender.flush();
    return this.pending;
  }

  async retry(...given: [target?: Target]): Promise<number> {
    this.refuseIfDisposed();
    for (const id of this.idsFor(given, 'retry')) {
      const first = this.replica.queue.firstOf(id);
      if (first?.refusal) sendAgain(this.replica, first);
    }
    return this.flush();
  }

  async discard(...given: [target?: Target]): Promise<void> {
    this.refuseIfDisposed();
    for (const id of this.idsFor(given, 'discard')) {
      const discard = async (): Promise<void> => discardWrites(this.replica, currentIdOf(id));
      // A request that is under way cannot be taken back, so its outcome comes first.
      if (`${this.sender.current?.id}` !== `${id}`) await discard();
      else await new Promise((resolve) => this.sender.afterCurrent(() => resolve(discard())));
    }
  }

  async clear(): Promise<void> {
    this.refuseIfDisposed();
    const { replica } = this;
    const neverCreated = replica.storage.queueIfLoaded?.ids().filter(isTemporary) ?? [];
    replica.storage.clear();
    replica.abortRequests();
    replica.live.removeAll();
    this.onChange();
    for (const id of neverCreated) announceFate(id);
  }

  /** Stops sending. What is stored stays for the next endpoint on this table. */
  override dispose(): void {
    this.isDisposed = true;
    this.sender.stop();
    this.replica.retire();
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
    const { writes } = this.replica.queue;
    if (writes.size === 0) return;
    // The app may have been killed while one of these was on its way.
    for (const write of writes) if (!write.refusal) this.replica.noteTry(write);
    this.sender.startOver();
    this.onChange();
    catchUp(this.replica);
  }

  private useClass(Model: unknown): void {
    const { queue, storage } = this.replica;
    const isFirstUse = !storage.converter;
    storage.useClass(converterFor(Model));
    if (!isFirstUse) return;
    for (const write of [...queue.answered]) {
      try {
        this.sender.delivery.accept(write, write.answer!);
      } catch {
        // The sender tries again, and reports it.
        this.sender.add(write);
      }
    }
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

  private refusalOf({ id, action, values, refusal }: Write): Refusal {
    const [record] = this.replica.live.find(id);
    return { id, action, values: jsonCopy(values), record, error: jsonCopy(refusal!) };
  }

  private onRefused(write: Write): void {
    const refusal = this.refusalOf(write);
    const { action, id, error } = refusal;
    const message = `The ${action} of record ${id} was refused. ${error.message}`;
    log('warn', 'write-refused', message, { refusal });
    this.announce('refused', refusal);
  }

  /** Many changes in a row make one event, after the work that they are part of. */
  private onChange(): void {
    this.sender.review();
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
