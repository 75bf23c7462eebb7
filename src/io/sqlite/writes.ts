// Storing and deleting rows, many to a statement.
//
// A save first reads the rows that it is about. It then updates only the values that differ, so a
// value that the app has not edited stays as it is spelled, and inserts the rows that are missing.
import { equalPlain, hasOwn, type Id, type PlainData, type Record } from '../../core';
import { messageOf } from '../errors';
import { guid } from '../local';
import { valueToWrite } from '../spelling';
import { type Cell, cellOf, hasIdAmong, idCell, idSpellings } from './cells';
import type { Connection } from './connection';
import { type RowWrite, tryWrite, writeRow } from './constraints';
import { isBlob } from './formats';
import { newIds } from './new-ids';
import { storedRows } from './select';
import { inBatches, joined, type Sql, sql } from './sql';
import { ALLOY_ID, columnOf, type Table } from './table';

/** What is to be stored of one record. */
export interface Item {
  /** A new record has none, until `storeAll` gives it one. */
  id?: Id;
  /** The values for a row that exists. */
  readonly json: PlainData;
  /** The values for a new row. */
  whole(): PlainData;
  readonly record?: Record;
}

/** The error that one item caused. */
export class ItemError extends Error {
  constructor(
    readonly item: Item,
    readonly reason: unknown,
  ) {
    super(messageOf(reason));
  }
}

interface Write extends RowWrite {
  readonly item: Item;
}

function blaming<Result>(item: Item, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw new ItemError(item, error);
  }
}

export function cellsOf(db: Connection, table: Table, json: PlainData): Cell[] {
  const keys = Object.keys(json).filter((key) => key !== table.id.key);
  return keys.map((key) => cellOf(table.columnFor(db, key), json[key]));
}

export function newRow(db: Connection, table: Table, id: Id, json: PlainData): Cell[] {
  const cells = [idCell(table, id), ...cellsOf(db, table, json)];
  // Alloy's adapter tells rows apart by it.
  if (table.hasSpareAlloyId && !(ALLOY_ID in json)) {
    const { layout, Model } = table;
    cells.push(cellOf(columnOf(layout, layout.column(ALLOY_ID)!, ALLOY_ID, Model), guid()));
  }
  return cells;
}

export function changedCells(
  db: Connection,
  table: Table,
  { json, record }: Pick<Item, 'json' | 'record'>,
  row: PlainData,
): Cell[] {
  const cells: Cell[] = [];
  for (const key of Object.keys(json)) {
    if (key === table.id.key) continue;
    const column = table.columnFor(db, key);
    // A column that was added just now is not in the row.
    const isRead = hasOwn(row, key);
    if (isRead && column.format.encode(json[key]) === row[key]) continue;
    const stored = isRead && !isBlob(row[key]) ? column.decode(row[key]) : undefined;
    const value = record ? valueToWrite(record, key, json[key], stored, 'everything') : json[key];
    if (stored === undefined || !equalPlain(value, stored)) cells.push(cellOf(column, value));
  }
  return cells;
}

const valueCount = ({ cells, isRow }: Write): number =>
  cells.reduce((sum, { value }) => sum + value.values.length, 0) +
  (isRow?.values.length ?? 0) * (cells.length + 1);

const shapeOf = ({ cells }: Write): string => cells.map(({ column }) => column.name.text).join();

/** Batches of writes to the same columns. Inserts keep their order, which a fetch gives back. */
function batchesOf(writes: Write[]): Write[][] {
  const groups = new Map<unknown, Write[]>();
  let lastShape = '';
  let run = 0;
  for (const write of writes) {
    const shape = shapeOf(write);
    if (shape !== lastShape) run++;
    lastShape = shape;
    const key = write.isRow ? shape : run;
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)!.push(write);
  }
  return [...groups.values()].flatMap((group) => inBatches(group, valueCount));
}

function insertOf(table: Table, batch: Write[]): Sql {
  const names = batch[0].cells.map(({ column }) => column.name);
  const rows = batch.map(({ cells }) => sql`(${joined(cells.map(({ value }) => value))})`);
  return sql`INTO ${table.name} (${joined(names)}) VALUES ${joined(rows)}`;
}

function updateOf(table: Table, batch: Write[]): Sql {
  const assignments = batch[0].cells.map(({ column }, index) => {
    const cases = batch.map(({ isRow, cells }) => sql`WHEN ${isRow!} THEN ${cells[index].value}`);
    return sql`${column.name} = CASE ${joined(cases, ' ')} END`;
  });
  const spellings = batch.flatMap(({ item }) => idSpellings(table, item.id));
  return sql`${table.name} SET ${joined(assignments)} WHERE ${hasIdAmong(table, spellings)}`;
}

/** Gives the writes of the batch that are still to be done, one by one. */
function tryBatch(db: Connection, table: Table, batch: Write[]): Write[] {
  const { layout } = table;
  const setsRowId = batch[0].cells.some(
    ({ column }) => column.stored.isRowId && column !== table.id,
  );
  if (batch.length === 1 || layout.hasSideEffects || setsRowId) return batch;
  if (batch[0].isRow)
    return tryWrite(db, layout, 'UPDATE', updateOf(table, batch), batch.length) ? [] : batch;
  if (tryWrite(db, layout, 'INSERT', insertOf(table, batch), batch.length)) return [];
  const stored = storedRows(
    db,
    table,
    batch.map(({ item }) => item.id!),
  );
  return batch.filter(({ item }) => !stored.has(String(item.id)));
}

function refuseRepeatedIds(items: Item[]): Set<string> {
  const ids = new Set<string>();
  for (const item of items) {
    if (item.id == null) continue;
    if (ids.has(`${item.id}`))
      throw new ItemError(item, `another record has the id ${item.id} too.`);
    ids.add(`${item.id}`);
  }
  return ids;
}

/** Stores the items, and gives the new ones their ids. `isTaken` knows ids that others will use. */
export function storeAll(
  db: Connection,
  table: Table,
  items: Item[],
  isTaken: (id: Id) => boolean,
): void {
  const givenIds = refuseRepeatedIds(items);
  const rows = storedRows(
    db,
    table,
    items.flatMap(({ id }) => id ?? []),
  );
  let nextId: (() => Id) | undefined;
  const updates: Write[] = [];
  const inserts: Write[] = [];
  for (const item of items) {
    blaming(item, () => {
      const row = item.id == null ? undefined : rows.get(String(item.id));
      if (row) {
        const cells = changedCells(db, table, item, row);
        const isRow = hasIdAmong(table, idSpellings(table, item.id));
        if (cells.length > 0) updates.push({ item, cells, isRow });
        return;
      }
      if (item.id == null) {
        nextId ??= newIds(db, table, (id) => givenIds.has(`${id}`) || isTaken(id));
        item.id = nextId();
      }
      inserts.push({ item, cells: newRow(db, table, item.id, item.whole()) });
    });
  }
  // Updates come first, since one may free a unique value that a new row takes.
  for (const batch of [...batchesOf(updates), ...batchesOf(inserts)]) {
    for (const write of tryBatch(db, table, batch))
      blaming(write.item, () => writeRow(db, table.layout, write));
  }
}

export function deleteRows(db: Connection, table: Table, where: Sql, rowCount: number): void {
  if (!tryWrite(db, table.layout, 'DELETE', sql`FROM ${table.name} ${where}`, rowCount))
    throw new Error('a trigger has kept a row from being deleted.');
}

export function deleteByIds(db: Connection, table: Table, ids: Id[]): void {
  const spellings = ids.map((id) => idSpellings(table, id));
  for (const batch of inBatches(spellings, ({ length }) => 2 * length)) {
    const where = sql`WHERE ${hasIdAmong(table, batch.flat())}`;
    const [[rowCount, idCount]] = db.run(sql`SELECT count(*),
      count(DISTINCT CAST(${table.id.name} AS TEXT) COLLATE BINARY) FROM ${table.name} ${where}`);
    if (rowCount !== idCount)
      throw new Error('several rows have one id, so none can be deleted by it.');
    if (rowCount) deleteRows(db, table, where, rowCount as number);
  }
}
