// The state that the parts of one offline endpoint share. A replica is the device's copy of a
// server's list: the stored rows, the writes that the server has yet to get, and the records.
import type { Collection, Endpoint, Id, IOOptions, Record } from '../core';
import type { RestAccess } from '../io/http/rest-io';
import { LiveRecords } from './live-records';
import { isConnectionFailure } from './sending/failures';
import type { Trouble } from './sending/trouble';
import type { Queue } from './storage/queue';
import type { Storage } from './storage/storage';
import type { Answer, Write } from './storage/write';
import type { OfflineOptions, SentWrite, WriteFailure } from './types';

/** How the parts report to the endpoint, which passes it on to the sender and to the app. */
export interface Reports {
  /** Something that a screen may show is different now. */
  changed(): void;
  added(write: Write): void;
  /** What held this write back is over. */
  ready(write: Write): void;
  /** Some request has succeeded. */
  answered(): void;
  sent(write: SentWrite): void;
  refused(write: Write): void;
  paused(error: WriteFailure): void;
}

/** A fetch that is waiting for the server. Its reply may be older than what happens meanwhile. */
export interface RunningFetch {
  /** A pull has none. */
  readonly target?: Record | Collection;
  /** The options of a local fetch that the same target has made since. */
  localOptions?: IOOptions;
  /** The records about which the device has learnt something since the fetch began. */
  readonly overtaken: Set<string>;
  /** Whether that goes for every record. */
  isOutdated: boolean;
  /** Whether the endpoint has been cleared or disposed. */
  isCleared: boolean;
}

export type Request<Value = unknown> = Promise<Value> & { abort(): void };

/** Each item of a list is compared with the unconfirmed creates, so only this many are noted. */
const MOST_UNCONFIRMED = 20;

/** The replica of each table that has an endpoint. References lead from one to another. */
export const replicas = new Map<string, Replica>();

export class Replica {
  readonly remote: Endpoint;
  /** If the remote endpoint is a restIO. */
  readonly rest: RestAccess | undefined;
  readonly live = new LiveRecords((id) => this.queue.has(id));
  /** Oldest first. */
  readonly fetches = new Set<RunningFetch>();
  /** The creates that the server may have carried out, although no reply has said so. */
  readonly unconfirmedCreates = new Set<Write>();
  /** The writes that the server cannot have carried out: it has had no try, or has answered all. */
  readonly tries = new WeakMap<Write, 'none' | 'answered'>();
  readonly troubles = new WeakMap<Write, Trouble>();
  /** Answers that could not be stored, as on a full disk. Their writes are not sent again. */
  readonly unstoredAnswers = new WeakMap<Write, Answer>();
  /** The creates whose id is to be looked for in the server's list. */
  readonly lookUps = new WeakMap<Write, { readonly mayResend: boolean }>();
  lastError: WriteFailure | undefined;
  isOffline = false;
  isPaused = false;
  isRetired = false;
  private readonly aborts = new Set<() => void>();

  constructor(
    readonly storage: Storage,
    readonly options: OfflineOptions,
    readonly reports: Reports,
  ) {
    this.remote = options.remote;
    this.rest = (options.remote as { _rest?: RestAccess })._rest;
  }

  get queue(): Queue {
    return this.storage.queue;
  }

  /** To be called after each change to a record's writes. */
  noteChange(id: Id): void {
    for (const fetch of this.fetches) fetch.overtaken.add(`${id}`);
    if (!this.queue.has(id)) this.live.forget(id);
    this.reports.changed();
  }

  /** To be called for a write that may reach the server. */
  noteTry(write: Write): void {
    this.tries.delete(write);
    const hasRoom = this.unconfirmedCreates.size < MOST_UNCONFIRMED;
    if (write.action === 'create' && hasRoom) this.unconfirmedCreates.add(write);
  }

  /** Whether the server may have carried out the write. After a launch, that holds for most. */
  isInDoubt(write: Write): boolean {
    return !write.isUnsent && !this.tries.has(write);
  }

  hasAnswer(write: Write): boolean {
    return !!write.answer || this.unstoredAnswers.has(write);
  }

  /** For a write that is merged into a later one, which takes over what is known of its tries. */
  handOver(from: Write, to: Write): void {
    if (this.tries.has(from)) this.tries.set(to, this.tries.get(from)!);
    else this.tries.delete(to);
    const wasUnconfirmed = this.unconfirmedCreates.delete(from);
    if (wasUnconfirmed && to.action === 'create') this.unconfirmedCreates.add(to);
  }

  /** Makes a request of the remote endpoint. An abort rejects it, whatever that endpoint does. */
  ask(start: (remote: Endpoint) => ReturnType<Endpoint['list']>): Request {
    let abort = (): void => {};
    const request = new Promise((resolve, reject) => {
      const reply = start(this.remote);
      abort = () => {
        reject(Object.assign(new Error('The request was aborted.'), { name: 'AbortError' }));
        reply?.abort?.();
      };
      this.aborts.add(abort);
      Promise.resolve(reply).then(resolve, reject);
    });
    const finish = (error?: Error): void => {
      this.aborts.delete(abort);
      const wasMade = error?.name !== 'AbortError' && error?.name !== 'ReferenceError';
      if (wasMade) this.noteConnection(isConnectionFailure(error));
    };
    const succeed = (): void => {
      finish();
      this.reports.answered();
    };
    request.then(succeed, finish);
    return Object.assign(request, { abort });
  }

  abortRequests(): void {
    for (const fetch of this.fetches) Object.assign(fetch, { isOutdated: true, isCleared: true });
    for (const abort of this.aborts) abort();
    this.unconfirmedCreates.clear();
  }

  /** For when its endpoint is disposed. */
  retire(): void {
    this.isRetired = true;
    this.abortRequests();
    for (const [key, replica] of replicas) if (replica === this) replicas.delete(key);
  }

  private noteConnection(isOffline: boolean): void {
    if (isOffline !== this.isOffline) this.reports.changed();
    this.isOffline = isOffline;
  }
}
