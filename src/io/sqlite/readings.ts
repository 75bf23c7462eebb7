// Makes a query compare what a record would read, however the value is spelled in its row.
//
// Most columns hold only the kit's own spelling, and are compared as they are. Otherwise each other
// spelling ('true' for 1, seconds for ISO text) is read here by the very code that a fetch uses.
// The readings go into a temporary table, where the query looks them up.
import { describe, log } from '../../core';
import type { Connection } from './connection';
import { DATE, NUMBER } from './formats';
import { bound, inBatches, joined, type Sql, sql } from './sql';
import type { Column, Table } from './table';

/** ISO text for a year after 9999 starts with "+", which would sort before every other year. */
const sortable = (value: unknown): unknown =>
  typeof value === 'string' ? value.replace(/^\+(?=\d{6}-)/, '~') : value;

/** How the kit would store the value, or `undefined` if the attribute cannot read it. */
export function regularFormOf({ attribute, format }: Column, value: unknown): unknown {
  const json = format.encode(attribute!.jsonOf(value));
  return attribute!.kind === 'date' ? sortable(json) : json;
}

function isIrregular({ name, format, stored }: Column): Sql {
  // Text and blobs sort after all numbers, so an index finds them at once.
  const isNumbers = format.isRegular === NUMBER.isRegular && stored.affinity !== 'text';
  return isNumbers
    ? sql`${name} >= ''`
    : sql`${name} IS NOT NULL AND NOT ${format.isRegular!(name)}`;
}

export const hasIrregularValues = (db: Connection, table: Table, column: Column): boolean =>
  db.value(sql`SELECT 1 FROM ${table.name} WHERE ${isIrregular(column)} LIMIT 1`) !== null;

function readingOf(column: Column, stored: unknown): unknown {
  // A class that converts its own dates gets numbers as they are, but a query needs their meaning.
  const isIso = column.format.isRegular === DATE.isRegular;
  const json =
    isIso && column.format !== DATE ? DATE.decode(stored, () => {}) : column.decode(stored);
  return typeof json === 'object' ? undefined : regularFormOf(column, json);
}

/** An unreadable date may be any date, so a filter cannot tell whether it matches. */
function reportUnreadable(table: Table, column: Column, stored: unknown, isFilter: boolean): void {
  const { kind } = column.attribute!;
  const problem = `a row has ${describe(stored)} in "${column.key}", which cannot be read as a ${kind}`;
  if (isFilter && kind === 'date')
    throw new Error(`${problem}, so "where" cannot compare it. Convert it in a migration.`);
  const effect = isFilter ? 'equals no value' : 'sorts as null';
  log('warn', 'unreadable-value', `${table.layout.tableName}: ${problem}, and ${effect}.`, {
    stored,
  });
}

/** SQL for the regular form of the column's values. Its format must have one. */
export function comparable(db: Connection, table: Table, column: Column, isFilter: boolean): Sql {
  const { name } = column;
  const irregular = db.run(
    sql`SELECT DISTINCT quote(${name}), ${name} FROM ${table.name} WHERE ${isIrregular(column)}`,
  );
  if (irregular.length === 0) return name;

  const readings = irregular.map(([, stored]) => readingOf(column, stored));
  const unreadable = irregular[readings.indexOf(undefined)];
  if (unreadable) reportUnreadable(table, column, unreadable[1], isFilter);
  const prefix = `${column.key}:`;
  const rows = irregular.map(
    ([literal], index) => sql`(${bound(prefix + literal)}, ${bound(readings[index])})`,
  );
  db.run(
    sql`CREATE TEMP TABLE IF NOT EXISTS anneal_readings (anneal_key PRIMARY KEY, anneal_value)`,
  );
  for (const batch of inBatches(rows, ({ values }) => values.length))
    db.run(sql`REPLACE INTO anneal_readings VALUES ${joined(batch)}`);
  return sql`(CASE WHEN ${isIrregular(column)} THEN (SELECT anneal_value FROM anneal_readings
    WHERE anneal_key = ${bound(prefix)} || quote(${name})) ELSE ${name} END)`;
}
