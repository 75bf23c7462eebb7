// What the offline endpoint needs of sqliteIO: rows and its own queue, written in one transaction.
import type { Id, IOOptions, PlainData } from '../../core';
import { asIOError } from '../local';
import type { Model } from '../model';
import { hasIdAmong, idCell, idSpellings } from './cells';
import type { Connection } from './connection';
import { writeRow } from './constraints';
import { type Copy, type MigratedCopy, takeCopies } from './copies';
import { clausesOf } from './query';
import { select, storedRows, whereId } from './select';
import { raw, type Sql } from './sql';
import type { Store, StoreSettings } from './store';
import type { Table } from './table';
import { changedCells, deleteByIds, newRow } from './writes';

export interface SqliteAccess {
  readonly database: string;
  readonly table: string;
  /**
   * Opens the database, runs `work` in one transaction, and closes it. It throws a StorageError.
   * Pending migrations need the class, and run first if it is given.
   */
  transaction<Result>(
    method: string,
    work: (database: OpenDatabase) => Result,
    Model?: Model,
  ): Result;
  /** Before migrations run, `getCopies` is asked for values that are to go through them too. */
  migrateAlong(getCopies: (database: OpenDatabase) => Copy[]): void;
}

export interface OpenDatabase {
  /** Plain SQL, which nothing guards against a broken constraint. */
  run(text: string, ...values: string[]): unknown[][];
  /** The endpoint's table, which is created or extended to suit the class. */
  rows(Model: Model): Rows;
  /** Whether a migration that may change values has yet to run, or has left copies to take. */
  areCopiesDue(): boolean;
  /** What has become of the values that were given to `migrateAlong`, by label. */
  takeCopies(Model: Model): Map<string, MigratedCopy>;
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

function rowsOf(db: Connection, table: Table): Rows {
  const isRow = (id: Id): Sql => hasIdAmong(table, idSpellings(table, id));
  const storedRow = (id: Id): PlainData | undefined => storedRows(db, table, [id]).get(String(id));
  return {
    select: (query) => select(db, table, clausesOf(db, table, query)),
    get: (id) => select(db, table, whereId(table, id))[0],
    update(id, json) {
      const row = storedRow(id);
      const cells = row ? changedCells(db, table, { json }, row) : [];
      if (cells.length > 0) writeRow(db, table.layout, { cells, isRow: isRow(id) });
      return !!row;
    },
    insert(id, json) {
      const cells = newRow(db, table, id, json);
      writeRow(db, table.layout, { cells });
    },
    remove: (id) => deleteByIds(db, table, [id]),
    changeId(from, to) {
      if (storedRow(from))
        writeRow(db, table.layout, { cells: [idCell(table, to)], isRow: isRow(from) });
    },
  };
}

export function accessTo(store: Store, settings: StoreSettings, url: string): SqliteAccess {
  const opened = (db: Connection): OpenDatabase => ({
    run: (text, ...values) => db.run(raw(text, ...values)),
    rows: (Model) => rowsOf(db, store.tableFor(db, Model)),
    areCopiesDue: () => store.areCopiesDue(db),
    takeCopies: (Model) => takeCopies(db, settings.tableName, () => store.tableFor(db, Model)),
  });
  return {
    database: settings.database,
    table: settings.tableName,
    migrateAlong(getCopies) {
      store.getCopies = (db) => getCopies(opened(db));
    },
    transaction(method, work, Model) {
      try {
        const uses = Model ? [{ Model }] : [];
        return store.open((db) => store.transaction(db, uses, () => work(opened(db))));
      } catch (cause) {
        throw asIOError(cause, method, url);
      }
    },
  };
}
