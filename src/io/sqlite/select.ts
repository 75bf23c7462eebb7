// Reading rows. Titanium gives one value for each native call, so SQLite packs a whole row into one
// text, with a letter for the type of each value. A row then costs two calls, however wide it is.
// What cannot be packed, such as a blob, makes the query run again the plain way.
import type { Id, PlainData } from '../../core';
import { refuseRespelledId } from '../local';
import { hasIdAmong, idSpellings } from './cells';
import type { Connection } from './connection';
import { inBatches, joined, raw, type Sql, sql } from './sql';
import { ALLOY_ID, type Table } from './table';

const SEPARATOR = '\x1f';
/** SQLite limits the depth of an expression. */
const MOST_PACKED_COLUMNS = 200;
/** Android cannot read a row of more than 2 MB. */
const MOST_BYTES = 500000;
const FRACTION_SCALE = 2 ** 62;

/** SQLite prints a real with 15 digits. Its whole part and scaled fraction are exact integers. */
const packed = (column: Sql): Sql => sql`CASE typeof(${column})
  WHEN 'text' THEN 't' || ${column} WHEN 'integer' THEN 'i' || ${column} WHEN 'null' THEN 'n'
  WHEN 'real' THEN CASE WHEN ${column} = 0 OR abs(${column}) BETWEEN 0.001 AND 9e15
    THEN 'r' || CAST(${column} AS INTEGER) || ' ' ||
      CAST((${column} - CAST(${column} AS INTEGER)) * (1 << 62) AS INTEGER) ELSE '?' END
  ELSE '?' END || char(31)`;

/** An integer that JavaScript would round is read as text. */
const exactly = (column: Sql): Sql => sql`CASE WHEN typeof(${column}) = 'integer'
  AND ${column} NOT BETWEEN -9007199254740991 AND 9007199254740991
  THEN CAST(${column} AS TEXT) ELSE ${column} END`;

function unpackedValue(part: string): unknown {
  const text = part.slice(1);
  switch (part[0]) {
    case 't':
      return text;
    case 'i':
      return Number.isSafeInteger(+text) ? +text : text;
    case 'n':
      return null;
    case 'r': {
      const [whole, fraction] = text.split(' ');
      return +whole + +fraction / FRACTION_SCALE;
    }
    default:
      return undefined;
  }
}

/** Text that has the separator in it, or was cut off at a NUL, shows in the number of parts. */
function unpacked(text: string, count: number): unknown[] | undefined {
  const parts: unknown[] = text.split(SEPARATOR);
  if (parts.pop() !== '' || parts.length !== count) return undefined;
  for (let index = 0; index < count; index++) {
    parts[index] = unpackedValue(parts[index] as string);
    if (parts[index] === undefined) return undefined;
  }
  return parts;
}

/** The stored values of these columns. `source` is what follows FROM. */
export function selectValues(db: Connection, columns: Sql[], source: Sql): unknown[][] {
  if (columns.length <= MOST_PACKED_COLUMNS) {
    let isComplete = true;
    const query = sql`SELECT ${joined(columns.map(packed), ' || ')} FROM ${source}`;
    const rows = db.read(query, (result) => {
      const row = unpacked(result.field(0) as string, columns.length);
      isComplete = row !== undefined;
      return row;
    });
    if (isComplete) return rows;
  }
  return db.run(sql`SELECT ${joined(columns.map(exactly))} FROM ${source}`);
}

/** For a few rows in any order: all of them in one text, if that is not too long. */
function selectAtOnce(db: Connection, columns: Sql[], source: Sql): unknown[][] {
  if (columns.length > MOST_PACKED_COLUMNS) return selectValues(db, columns, source);
  const [[rowCount, text]] = db.run(sql`SELECT row_count,
    CASE WHEN length(CAST(packed AS BLOB)) < ${raw(`${MOST_BYTES}`)} THEN packed ELSE '?' END
    FROM (SELECT count(*) AS row_count,
      coalesce(group_concat(${joined(columns.map(packed), ' || ')}, ''), '') AS packed
      FROM ${source})`) as [number, string][];
  const values = unpacked(text, rowCount * columns.length);
  if (!values) return selectValues(db, columns, source);
  const rowAt = (index: number): unknown[] =>
    values.slice(index * columns.length, (index + 1) * columns.length);
  return Array.from({ length: rowCount }, (_, index) => rowAt(index));
}

/** The stored values of each row, by key. */
function selectStored(
  db: Connection,
  table: Table,
  clauses: Sql,
  read = selectValues,
): PlainData[] {
  const columns = [...table.columns.values()];
  const names = columns.map(({ name }) => name);
  // Copies of it have every key as their own, "__proto__" too.
  const blank: PlainData = Object.fromEntries(columns.map(({ key }) => [key, null]));
  return read(db, names, sql`${table.name} ${clauses}`).map((values) => {
    const row = { ...blank };
    for (let index = 0; index < columns.length; index++) row[columns[index].key] = values[index];
    return row;
  });
}

function checkId(table: Table, id: unknown): void {
  if (table.hasNumberId) refuseRespelledId(id);
  if (id !== null) return;
  // Such a record would count as new, and each save would add another row.
  const advice = table.hasSpareAlloyId ? ` Set the class's idAttribute to '${ALLOY_ID}'.` : '';
  throw new Error(`a row has no "${table.id.key}".${advice}`);
}

/** The JSON of each row. */
export function select(db: Connection, table: Table, clauses: Sql): PlainData[] {
  const columns = [...table.columns.values()];
  const rows = selectStored(db, table, clauses);
  for (const row of rows) {
    for (let index = 0; index < columns.length; index++) {
      const { key, decode } = columns[index];
      row[key] = decode(row[key]);
    }
    checkId(table, row[table.id.key]);
  }
  return rows;
}

export const whereId = (table: Table, id: unknown): Sql =>
  sql`WHERE ${hasIdAmong(table, idSpellings(table, id))}`;

/** The stored values of the rows that have these ids, by id as text. */
export function storedRows(db: Connection, table: Table, ids: Id[]): Map<string, PlainData> {
  const rows = new Map<string, PlainData>();
  const spellings = [...new Map(ids.map((id) => [String(id), idSpellings(table, id)])).values()];
  for (const batch of inBatches(spellings, ({ length }) => 2 * length)) {
    const where = joined([raw('WHERE'), hasIdAmong(table, batch.flat())], ' ');
    for (const row of selectStored(db, table, where, selectAtOnce)) {
      const id = String(table.id.decode(row[table.id.key]));
      if (rows.has(id)) throw new Error(`several rows have the id ${id}, so none can be written.`);
      rows.set(id, row);
    }
  }
  return rows;
}
