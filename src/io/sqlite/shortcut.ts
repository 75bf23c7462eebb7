// The save of one record in a single statement, with no transaction and no read before it.
//
// The statement's own WHERE checks everything that the careful way in writes.ts would look at: that
// the schema is as it was last seen, that one row has the id, and that no stored spelling would be
// lost. If any of that is false it writes nothing, and the careful way takes over.
import type { Id } from '../../core';
import { guid } from '../local';
import { type Cell, hasIdAmong, idSpellings } from './cells';
import type { Connection } from './connection';
import { statementOf } from './constraints';
import { BOOLEAN, NUMBER, TEXT } from './formats';
import { countsUp, highestId, takeNextId } from './new-ids';
import { joined, raw, type Sql, sql } from './sql';
import type { Table } from './table';
import { cellsOf, type Item, newRow } from './writes';

/**
 * True if the write leaves the value alone, or if an unedited one would be spelled the same.
 * SQLite spends most of a save on reading the statement, so the usual columns get a short test.
 */
function losesNoSpelling({ column, value }: Cell): Sql[] {
  const { name, format, stored } = column;
  if (format === TEXT && stored.affinity === 'text') return [];
  // Every number sorts before any text.
  if (format === NUMBER && stored.affinity === 'numeric') return [sql`ifnull(${name},0)<''`];
  if (format === BOOLEAN && stored.affinity === 'numeric') return [sql`ifnull(${name},0) IN (0,1)`];
  if (!format.isRegular) return [sql`${name} IS ${value} COLLATE BINARY`];
  return [sql`(${name} IS NULL OR ${format.isRegular(name)} OR ${name} IS ${value})`];
}

function tryUpdate(db: Connection, table: Table, item: Item, isSchemaKnown: Sql): boolean {
  const cells = cellsOf(db, table, item.json);
  if (cells.length === 0 || cells.some(({ column }) => column.stored.isRowId)) return false;
  const hasId = hasIdAmong(table, idSpellings(table, item.id));
  const tests = [hasId, isSchemaKnown, ...cells.flatMap(losesNoSpelling)];
  if (!table.id.stored.isRowId)
    tests.push(sql`(SELECT count(*) FROM ${table.name} WHERE ${hasId}) = 1`);
  const rest = statementOf(table.layout, { cells, isRow: joined(tests, ' AND ') });
  return db.change(sql`UPDATE OR IGNORE ${rest}`) === 1;
}

function tryInsert(
  db: Connection,
  table: Table,
  item: Item,
  isSchemaKnown: Sql,
  isTaken: (id: Id) => boolean,
): boolean {
  const tests = [isSchemaKnown];
  if (countsUp(table)) {
    if (table.lastId === undefined) return false;
    tests.push(sql`${highestId(table)} = ${raw(String(table.lastId))}`);
  }
  const id = countsUp(table) ? takeNextId(table, isTaken) : guid();
  const cells = newRow(db, table, id, item.whole());
  const names = joined(cells.map(({ column }) => column.name));
  const values = joined(cells.map(({ value }) => value));
  const statement = sql`INSERT OR IGNORE INTO ${table.name} (${names})
    SELECT ${values} WHERE ${joined(tests, ' AND ')}`;
  if (db.change(statement) !== 1) return false;
  item.id = id;
  return true;
}

/** Says whether the item has been stored. */
export function tryShortcut(
  db: Connection,
  table: Table,
  item: Item,
  isSchemaKnown: Sql,
  isTaken: (id: Id) => boolean,
): boolean {
  const hasColumns = Object.keys(item.json).every((key) => table.columns.has(key));
  if (table.layout.hasSideEffects || !hasColumns) return false;
  try {
    if (item.id == null) return tryInsert(db, table, item, isSchemaKnown, isTaken);
    return tryUpdate(db, table, item, isSchemaKnown);
  } catch {
    // The table may be gone, or a value refused. The careful way mends or reports that.
    return false;
  }
}
