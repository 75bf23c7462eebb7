import type { Endpoint, Id, Messenger, PlainData, Record } from '../core';

export interface OfflineOptions {
  /** The table on the device: a `sqliteIO`. The queue is kept in the same database. */
  readonly local: Endpoint;
  /** The server, usually a `restIO`. */
  readonly remote: Endpoint;
  /**
   * Settles a 409 or 412. It gives `remote` to take the server's version, other values to send
   * those, or nothing to leave the write refused. A version is `null` where the record is deleted.
   */
  onConflict?(
    local: PlainData | null,
    remote: PlainData | null,
    details: ConflictDetails,
  ): object | null | void | PromiseLike<object | null | void>;
}

export type Action = 'create' | 'update' | 'patch' | 'destroy';

/** An error as plain data, which can be stored and holds nothing else in memory. */
export interface WriteFailure {
  readonly name: string;
  readonly message: string;
  /** 0 where there was no reply. */
  readonly status: number;
  readonly body?: unknown;
}

export interface ConflictDetails {
  readonly id: Id;
  readonly action: Action;
  /** The last version that the device and the server both had. */
  readonly base: PlainData | null;
  readonly error: WriteFailure;
}

/** A write that the server has refused. It stays in the queue until the app decides. */
export interface Refusal {
  readonly id: Id;
  readonly action: Action;
  /** The record as that write saved it, or `null` for a destroy. */
  readonly values: PlainData | null;
  /** The record, if it is in memory. */
  readonly record: Record | undefined;
  readonly error: WriteFailure;
}

/** A write that the server has taken. */
export interface SentWrite {
  readonly id: Id;
  readonly action: Action;
  /** Of a create: the id that the record had until now. */
  readonly temporaryId?: Id;
}

/** A record, a refusal, or an id. */
export type Target = Id | { readonly id?: Id | null };

export type OfflineEvents = {
  change: [endpoint: OfflineEndpoint];
  sent: [write: SentWrite];
  refused: [refusal: Refusal];
  paused: [error: WriteFailure];
};

export interface OfflineEndpoint extends Endpoint, Messenger<OfflineEvents> {
  /** How many writes are in the queue, refused ones included. */
  readonly pending: number;
  /** Whether a 401 has stopped the queue. `flush()` starts it again. */
  readonly isPaused: boolean;
  /** Whether the last request found no connection. */
  readonly isOffline: boolean;
  /** Why the last write that was tried has to be tried again. */
  readonly lastError: WriteFailure | undefined;
  readonly refusals: Refusal[];
  /** Whether a record has a write in the queue. */
  isPending(target: Target): boolean;
  /** The server's id for a temporary one, once it is known. Any other id is given back. */
  currentId(id: Id): Id;
  /** Tries now, and gives the number of writes that still wait. */
  flush(): Promise<number>;
  /** Sends a record's refused write again, or all refused writes. */
  retry(target?: Target): Promise<number>;
  /** Gives up a record's waiting writes, or those of all refused records. */
  discard(target?: Target): Promise<void>;
  /** Deletes the rows and the queue. */
  clear(): Promise<void>;
}
