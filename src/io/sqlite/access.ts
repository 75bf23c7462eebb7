// What the offline endpoint needs of sqliteIO: rows and its own queue, written in one transaction.
import type { Id, IOOptions, PlainData } from '../../core';
import type { Model } from '../model';

export interface SqliteAccess {
  readonly database: string;
  readonly table: string;
  /** Opens the database, runs `work` in one transaction, and closes it. It throws a StorageError. */
  transaction<Result>(method: string, work: (database: OpenDatabase) => Result): Result;
}

export interface OpenDatabase {
  /** Plain SQL, which nothing guards against a broken constraint. */
  run(text: string, ...values: string[]): unknown[][];
  /** The endpoint's table, which is created or extended to suit the class. */
  rows(Model: Model): Rows;
}

export interface Rows {
  select(query: IOOptions): PlainData[];
  get(id: Id): PlainData | undefined;
  /** Writes the given keys, and says whether there was such a row. */
  update(id: Id, json: PlainData): boolean;
  insert(id: Id, json: PlainData): void;
  remove(id: Id): void;
  changeId(from: Id, to: Id): void;
}
