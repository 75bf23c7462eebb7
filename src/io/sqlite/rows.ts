// Reading and writing the rows of a table.
import { describe, type Id, type PlainData } from '../../core';
import { checkedId, guid } from '../local';
import { bound, joined, quoted, type Sql, sql } from './connection';
import { NUMBER } from './formats';
import { spellingsOf } from './query';
import { ALLOY_ID, type Column, type Table, valueFor } from './table';

/** An integer that JavaScript would round is read as text. */
const exactly = (name: Sql): Sql => sql`CASE
  WHEN typeof(${name}) = 'integer' AND ${name} NOT BETWEEN -9007199254740991 AND 9007199254740991
  THEN CAST(${name} AS TEXT) ELSE ${name} END`;

export const whereId = ({ id: column }: Table, id: unknown): Sql =>
  sql`WHERE ${column.name} IN (${joined(spellingsOf(checkedId(id)).map((each) => valueFor(column, each)))})`;

export function select(table: Table, clauses: Sql): PlainData[] {
  const columns = [...table.columns.values()];
  const names = columns.map((column) =>
    column.format === NUMBER && column !== table.id ? column.name : exactly(column.name),
  );
  return table.connection
    .run(sql`SELECT ${joined(names)} FROM ${table.name} ${clauses}`)
    .map((row) => {
      const json = Object.fromEntries(
        columns.map(({ key, format }, index) => [
          key,
          row[index] === null ? null : format.decode(row[index]),
        ]),
      );
      // Such a record would count as new, and each save would add another row.
      if (json[table.id.key] === null) {
        throw new Error(
          `a row has no "${table.id.key}".${table.hasSpareAlloyId ? ` Set the class's idAttribute to '${ALLOY_ID}'.` : ''}`,
        );
      }
      return json;
    });
}

type Cell = [name: Sql, value: Sql];

const NUMBER_TEXT = /^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*$/i;

const isInt64 = (text: string): boolean =>
  /^-?[1-9]\d{0,18}$/.test(text) && Math.abs(Number(text)) < 2 ** 63;

/** An older table may have a numeric column for what is now text, such as a postal code. */
function cellOf(column: Column, json: unknown): Cell {
  if (
    column.isNumeric &&
    typeof json === 'string' &&
    NUMBER_TEXT.test(json) &&
    String(Number(json)) !== json &&
    !isInt64(json)
  ) {
    throw new Error(
      `the column "${column.key}" is numeric, and would turn ${describe(json)} into ${Number(json)}. Migrate it to TEXT.`,
    );
  }
  return [column.name, valueFor(column, json)];
}

function cellsOf(table: Table, json: PlainData): Cell[] {
  const columns: Column[] = Object.keys(json)
    .map((key) => table.columnFor(key))
    .filter((column) => column !== table.id);
  return columns.map((column) => cellOf(column, json[column.key]));
}

function nextId({ connection, id, ids, name }: Table): Id | null {
  if (ids !== 'numbers') return ids === 'guids' ? guid() : null;
  return connection.run(
    sql`SELECT coalesce(max(CAST(${id.name} AS INTEGER)), 0) + 1 FROM ${name}`,
  )[0][0] as Id;
}

/** Gives the id of the new row. */
export function insert(table: Table, json: PlainData, givenId?: Id): Id {
  const { connection } = table;
  const id = givenId ?? nextId(table);
  const cells: Cell[] = [cellOf(table.id, id), ...cellsOf(table, json)];
  // Alloy's adapter tells rows apart by it.
  if (table.hasSpareAlloyId && !(ALLOY_ID in json)) cells.push([quoted(ALLOY_ID), bound(guid())]);
  connection.run(
    sql`INSERT INTO ${table.name} (${joined(cells.map(([name]) => name))}) VALUES (${joined(cells.map(([, value]) => value))})`,
  );
  // Android's own lastInsertRowId has only 32 bits.
  return id ?? (connection.run(sql`SELECT ${exactly(sql`last_insert_rowid()`)}`)[0][0] as Id);
}

/** Says whether there was such a row. Unlike REPLACE, it keeps the columns that the record does not have. */
export function update(table: Table, id: Id, json: PlainData): boolean {
  const cells: Cell[] = cellsOf(table, json);
  if (cells.length === 0) cells.push([table.id.name, table.id.name]);
  const assignments = joined(cells.map(([name, value]) => sql`${name} = ${value}`));
  return (
    table.connection.change(sql`UPDATE ${table.name} SET ${assignments} ${whereId(table, id)}`) > 0
  );
}
