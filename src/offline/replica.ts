// The state that the parts of one offline endpoint share. A replica is the device's copy of a
// server's list: the stored rows, the writes that the server has yet to get, and the records.
import type { Collection, Endpoint, Id, IOOptions, Record } from '../core';
import { LiveRecords } from './live-records';
import { isConnectionFailure } from './sending/failures';
import type { Queue } from './storage/queue';
import type { Storage } from './storage/storage';
import type { Write } from './storage/write';
import type { OfflineOptions, SentWrite, WriteFailure } from './types';

/** How the parts report to the endpoint, which passes it on to the sender and to the app. */
export interface Reports {
  /** Something that a screen may show is different now. */
  changed(): void;
  /** This write is new, or what held it back is over. */
  ready(write: Write): void;
  sent(write: SentWrite): void;
  refused(write: Write): void;
  paused(error: WriteFailure): void;
}

/** A fetch that is waiting for the server. Its reply may be older than what happens meanwhile. */
export interface RunningFetch {
  readonly target: Record | Collection;
  /** The options of a local fetch that the same target has made since. */
  localOptions?: IOOptions;
  /** The records about which the device has learnt something since the fetch began. */
  readonly overtaken: Set<string>;
  /** Whether that goes for every record. */
  isOutdated: boolean;
}

export type Request<Value = unknown> = Promise<Value> & { abort(): void };

/** Each item of a list is compared with the unconfirmed creates, so only this many are noted. */
const MOST_UNCONFIRMED = 20;

/** The replica of each table that has an endpoint. References lead from one to another. */
export const replicas = new Map<string, Replica>();

export class Replica {
  readonly remote: Endpoint;
  readonly onConflict: OfflineOptions['onConflict'];
  readonly live = new LiveRecords();
  /** Oldest first. */
  readonly fetches = new Set<RunningFetch>();
  /** The creates that the server may have carried out, although no reply has said so. */
  readonly unconfirmedCreates = new Set<Write>();
  isOffline = false;
  private readonly aborts = new Set<() => void>();

  constructor(
    readonly storage: Storage,
    options: OfflineOptions,
    readonly reports: Reports,
  ) {
    this.remote = options.remote;
    this.onConflict = options.onConflict;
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
    const hasRoom = this.unconfirmedCreates.size < MOST_UNCONFIRMED;
    if (write.action === 'create' && hasRoom) this.unconfirmedCreates.add(write);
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
      if (error?.name !== 'AbortError') this.noteConnection(isConnectionFailure(error));
    };
    request.then(() => finish(), finish);
    return Object.assign(request, { abort });
  }

  abortRequests(): void {
    for (const fetch of this.fetches) fetch.isOutdated = true;
    for (const abort of this.aborts) abort();
    this.unconfirmedCreates.clear();
  }

  /** For when its endpoint is disposed. */
  retire(): void {
    this.abortRequests();
    for (const [key, replica] of replicas) if (replica === this) replicas.delete(key);
  }

  private noteConnection(isOffline: boolean): void {
    if (isOffline !== this.isOffline) this.reports.changed();
    this.isOffline = isOffline;
  }
}
