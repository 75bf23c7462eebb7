import type { Self } from '../../events/types';
import type { Collection } from '../collection/collection';
import type { CollectionWriteOptions } from '../options';
import type { PlainData } from '../plain-data';
import type { Record } from '../record/record';
import type { Id, Inputs, MemberInput, Name, SpecsOf } from '../types';

/** A promise whose request can be stopped. It then rejects with an error named `AbortError`. */
export interface Abortable<Value> extends Promise<Value> {
  abort(): void;
  then<A = Value, B = never>(
    onFulfilled?: ((value: Value) => A | PromiseLike<A>) | null,
    onRejected?: ((error: Error) => B | PromiseLike<B>) | null,
  ): Abortable<A | B>;
  catch<B = never>(
    onRejected?: ((error: Error) => B | PromiseLike<B>) | null,
  ): Abortable<Value | B>;
}

/** Options of a request. The endpoint and the handlers receive them, with any other keys. */
export interface IOOptions<Target = unknown> extends CollectionWriteOptions {
  /** For `save`, `create` and `destroy`: change the record or collection only after success. */
  readonly wait?: boolean;
  /** For `save`: send only the given values. */
  readonly patch?: boolean;
  /** `false` saves even what is not valid. */
  readonly validate?: boolean;
  /** For a collection's `fetch`: replace the members instead of merging. */
  readonly reset?: boolean;
  /** For a record's `fetch`: the id to read, instead of its own. */
  readonly id?: Id;
  /** For `fetch`: give up the edits whose save has failed. */
  readonly revert?: boolean;
  /** Set by the kit: the collection that the record is in, or is created for. */
  readonly collection?: Collection;
  success?(target: Target, response: unknown, options: IOOptions): void;
  error?(target: Target, error: Error, options: IOOptions): void;
  /** The `this` of `success` and `error`. */
  readonly context?: unknown;
}

type Reply = PromiseLike<unknown> & { abort?(): void };

/** Where a class is stored. Each method returns a promise of JSON. */
export interface Endpoint {
  list(options: IOOptions, collection: Collection): Reply;
  read(id: Id | undefined, options: IOOptions, record: Record): Reply;
  create(json: PlainData, options: IOOptions, record: Record): Reply;
  update(id: Id, json: PlainData, options: IOOptions, record: Record): Reply;
  destroy(id: Id, options: IOOptions, record: Record): Reply;
  /** Stores every item or none, and answers with a list of replies in the same order. */
  saveAll?(list: PlainData[], options: IOOptions, records: Record[]): Reply;
  /** Deletes every record or none. */
  destroyAll?(ids: Id[], options: IOOptions, records: Record[]): Reply;
  /** Deletes what `options.where` matches, and answers with the ids. */
  destroyWhere?(options: IOOptions, collection: Collection): Reply;
  /** @internal Whether it stores during the call, so that a bulk write need not be paced. */
  readonly _isLocal?: boolean;
  /** @internal Hears what a reply said about a record, after the class's `parse`. */
  _noteStored?(record: Record, values: PlainData, isOutdated?: (name: string) => boolean): void;
  /** @internal Is asked when the reply to a create has left the record without an id. */
  _createdId?(options: IOOptions): { id?: Id; isOptional?: boolean };
}

export type Outcome<Target> = Abortable<[target: Target, response: unknown]>;

/** A collection also triggers these for its members, so its `Target` includes them. */
export type IOEvents<Target = Self, Destroyed = Target> = {
  request: [target: Target, request: Outcome<unknown>, options: IOOptions];
  sync: [target: Target, response: unknown, options: IOOptions];
  error: [target: Target, error: Error, options: IOOptions];
  destroy: [record: Destroyed, collection: Collection | undefined, options: IOOptions];
};

export interface RecordIO {
  fetch(options?: IOOptions<this>): Outcome<this>;
  /** Sets the values, and creates or updates the stored record. */
  save(values?: Inputs<SpecsOf<this>> | null, options?: IOOptions<this>): Outcome<this>;
  save<Key extends Name<SpecsOf<this>>>(
    name: Key,
    value: Inputs<SpecsOf<this>>[Key],
    options?: IOOptions<this>,
  ): Outcome<this>;
  destroy(options?: IOOptions<this>): Outcome<this>;
  hasPendingIO(): boolean;
  /** Whether a save is still running, or has failed. */
  isUnsaved(): boolean;
}

export interface CollectionIO<Member = Record> {
  fetch(options?: IOOptions<this>): Outcome<this>;
  /** Adds a record and saves it. */
  create(values?: MemberInput<Member>, options?: IOOptions<Member>): Outcome<Member>;
  /** Saves every member, in one transaction where the endpoint has `saveAll`. */
  save(options?: IOOptions<this>): Outcome<this>;
  /** Destroys every member or, with `where`, the stored records that match, members or not. */
  destroyAll(options?: IOOptions<this>): Outcome<this>;
  /** Destroys these members, in one transaction where the endpoint has `destroyAll`. */
  destroyAll(members: readonly (Member | Id)[], options?: IOOptions<this>): Outcome<this>;
  /** Whether a request of this collection, or of one of its members, is running. */
  hasPendingIO(): boolean;
}
