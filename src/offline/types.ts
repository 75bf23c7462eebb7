import type { Collection, Endpoint, Id, Messenger, PlainData, Record } from '../core';
import type { Params } from '../io/http/address';
import type { HttpResponse } from '../io/http/types';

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
  /** Merge the writes of a record that have not reached the server into one request. */
  readonly mergeWrites?: boolean;
  /** Gives each new record its id, in place of a temporary one. The create sends it along. */
  readonly newId?: () => Id;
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

/** A write in the queue. */
export interface WaitingWrite {
  readonly id: Id;
  readonly action: Action;
  /** The record as that write saved it, or `null` for a destroy. */
  readonly values: PlainData | null;
  /** The record, if it is in memory. */
  readonly record: Record | undefined;
  /** A failing write is tried again by itself, and a refused one is not. */
  readonly state: 'waiting' | 'sending' | 'failing' | 'refused';
  /** Why it is failing or was refused. */
  readonly error: WriteFailure | undefined;
  /** The record whose earlier write is held up, if this one may depend on that. */
  readonly waitsFor: { readonly table: string; readonly id: Id } | undefined;
}

/** What has changed on the server. */
export interface ServerChanges {
  /** Records as the server spells them. */
  readonly items?: readonly unknown[];
  readonly deleted?: readonly Id[];
}

/** What one reply of a pull says. With no `items`, the reply is read as that of a fetch. */
export interface PulledPage<Cursor = unknown> extends ServerChanges {
  /** The cursor of the next page, if there is one. */
  readonly next?: Cursor | false | null;
  /** On the last page: where the next pull starts. With none, that gets the whole list again. */
  readonly cursor?: Cursor | null;
}

export interface PullOptions<Cursor = unknown, Body = unknown> {
  /** The query of a page. There is no cursor at the start of the list. */
  params(cursor: Cursor | undefined): Params | undefined;
  page(body: Body, cursor: Cursor | undefined, response?: HttpResponse): PulledPage<Cursor>;
  /** Tells this pull's cursor from the others of the table. */
  readonly name?: string;
  /** `false` for a filtered list, so that rows on no page are left alone. */
  readonly complete?: boolean;
  /** Forget the stored cursor, and get the whole list. */
  readonly restart?: boolean;
  /** Chooses the stored rows that the collection gets afterwards. */
  readonly where?: object;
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

/** A collection of any record class. */
export type AnyCollection = Pick<Collection, 'length' | 'hasPendingIO'>;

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
  /** The writes in the queue, oldest first. */
  readonly waiting: WaitingWrite[];
  /** Whether a record has a write in the queue. */
  isPending(target: Target): boolean;
  /** The server's id for a temporary one, once it is known. Any other id is given back. */
  currentId(id: Id): Id;
  /** Tries now, and gives the number of writes that still wait. */
  flush(): Promise<number>;
  /** Sends a record's refused or failing write again with its newest values, or all such writes. */
  retry(target?: Target): Promise<number>;
  /** Gives up a record's waiting writes, or those of all refused records. */
  discard(target?: Target): Promise<void>;
  /** Gets a list page by page, or its changes. Gives `false` if it was cut short with no connection. */
  pull<Cursor, Body>(
    collection: AnyCollection,
    options: PullOptions<Cursor, Body>,
  ): Promise<boolean>;
  /** Stores what the server has told the app in another way, and sends no write. */
  receive(collection: AnyCollection, changes: ServerChanges): Promise<void>;
  /** Deletes the rows and the queue. */
  clear(): Promise<void>;
}
