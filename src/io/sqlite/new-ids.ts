// Ids for new rows. The kit chooses them before it inserts, so that many rows fit into one
// statement, and none takes the id of a record that is about to be stored.
import type { Id } from '../../core';
import { guid } from '../local';
import { isInt64 } from './cells';
import type { Connection } from './connection';
import { bound, type Sql, sql } from './sql';
import type { Table } from './table';

export const countsUp = ({ hasNumberId, id }: Table): boolean =>
  hasNumberId || /INT|REAL|NUM/i.test(id.stored.type);

/** SQL for the highest id so far. With AUTOINCREMENT, deleted rows count too. */
export function highestId({ name, id, layout }: Table): Sql {
  // Without the cast, SQLite looks only at the end of the key.
  const number = id.stored.isRowId ? id.name : sql`CAST(${id.name} AS INTEGER)`;
  const highest = sql`max(0, coalesce((SELECT max(${number}) FROM ${name}), 0))`;
  if (!id.stored.isRowId || !layout.says('AUTOINCREMENT')) return highest;
  return sql`max(${highest}, coalesce((SELECT seq FROM sqlite_sequence
    WHERE name = ${bound(layout.tableName)} COLLATE NOCASE), 0))`;
}

/** The first id after `table.lastId` that is not taken. One beyond 2^53 is text. */
export function takeNextId(table: Table, isTaken: (id: Id) => boolean): Id {
  for (;;) {
    table.lastId = table.lastId! + BigInt(1);
    const text = String(table.lastId);
    const isSafe = Number.isSafeInteger(Number(text));
    if (!isInt64(text) || (table.hasNumberId && !isSafe))
      throw new Error(`the next id would be ${text}, which is too large for this class and table.`);
    const id = isSafe ? Number(text) : text;
    if (!isTaken(id)) return id;
  }
}

/** Gives a function that gives the next new id. */
export function newIds(db: Connection, table: Table, isTaken: (id: Id) => boolean): () => Id {
  if (!countsUp(table)) return guid;
  table.lastId = BigInt(db.value(sql`SELECT CAST(${highestId(table)} AS TEXT)`) as string);
  return () => takeNextId(table, isTaken);
}
