// Writes that cannot fail while they run, since on iOS that would end the app.
//
// A write has OR IGNORE, so SQLite skips a row that breaks a constraint. The number of rows that it
// reached tells whether that happened, and queries then find out which constraint it was. Where
// triggers are involved, OR IGNORE would also hide their failures, so the write is rehearsed.
import type { Cell } from './cells';
import { type Connection, isAndroid } from './connection';
import type { Layout } from './layout';
import { rehearse } from './rehearsal';
import { folded, joined, NULL, quoted, raw, type Sql, sql } from './sql';
import { bracketAt, definitionsIn, textOf } from './tokens';

/** `rest` is what follows the verb. It says whether the write reached that many rows. */
export function tryWrite(
  db: Connection,
  layout: Layout,
  verb: 'INSERT' | 'UPDATE' | 'DELETE',
  rest: Sql,
  rowCount: number,
): boolean {
  const statement = sql`${raw(verb)} ${rest}`;
  if (!layout.hasSideEffects) {
    const ignoring = verb === 'DELETE' ? statement : sql`${raw(verb)} OR IGNORE ${rest}`;
    return db.change(ignoring) === rowCount;
  }
  if (!isAndroid()) {
    const { problem, rowsChanged } = rehearse(db, statement);
    if (problem) throw new Error(problem);
    if (rowsChanged !== rowCount && !layout.isView) return false;
  }
  if (!layout.isView) return db.change(statement) === rowCount;
  // Triggers do the writes of a view, and only the connection's total counts their rows.
  const totalBefore = db.value(sql`SELECT total_changes()`);
  db.run(statement);
  return db.value(sql`SELECT total_changes()`) !== totalBefore;
}

/** One row's INSERT or, with the condition that finds the row, UPDATE. */
export interface RowWrite {
  readonly cells: readonly Cell[];
  readonly isRow?: Sql;
}

const givenValue = ({ cells }: RowWrite, name: string): Sql | undefined =>
  cells.find(({ column }) => folded(column.stored.name) === folded(name))?.value;

function uniqueKeysOf(db: Connection, layout: Layout): string[][] {
  const indexes = db.run(sql`PRAGMA index_list(${layout.name})`);
  const keys = indexes
    .filter(([, , isUnique]) => Number(isUnique) === 1)
    .map(([, index]) => db.run(sql`PRAGMA index_info(${quoted(String(index))})`))
    .map((columns) => columns.map(([, , name]) => name as string));
  const rowId = [...layout.columns.values()].find(({ isRowId }) => isRowId);
  // An index on an expression has no name for that part.
  return [...keys.filter((key) => key.every(Boolean)), ...(rowId ? [[rowId.name]] : [])];
}

/** The condition for other rows that have the written row's values in these columns. */
function clashesOn(layout: Layout, write: RowWrite, key: string[]): Sql {
  const { isRow } = write;
  const tests = key.map((name) => {
    const current = isRow ? sql`(SELECT ${quoted(name)} FROM ${layout.name} WHERE ${isRow})` : NULL;
    return sql`${quoted(name)} = ${givenValue(write, name) ?? current}`;
  });
  return joined(isRow ? [...tests, sql`NOT (${isRow})`] : tests, ' AND ');
}

/** Whether the table's definition asks for a row with the same key to be replaced. */
const replacesOn = (layout: Layout, key: string[]): boolean =>
  definitionsIn(layout.definition).some(
    (tokens) =>
      /\b(UNIQUE|KEY)\b(\s*\([^)]*\)|\s+(ASC|DESC))?\s*ON CONFLICT REPLACE/i.test(textOf(tokens)) &&
      key.every((name) => tokens.some((token) => token.name === folded(name))),
  );

function nullProblem(layout: Layout, write: RowWrite): string | undefined {
  const column = [...layout.columns.values()].find(({ name, isNotNull, hasDefault, isRowId }) => {
    const value = givenValue(write, name);
    const isNull = value ? value === NULL : !write.isRow && !hasDefault && !isRowId;
    return isNotNull && isNull;
  });
  return column && `NOT NULL constraint failed: ${layout.tableName}.${column.name}`;
}

/** SQLite does not say which CHECK it was, so this lists those that name a written column. */
function otherProblem({ definition, hasSideEffects }: Layout, write: RowWrite): string {
  const checks = definition
    .flatMap(({ word }, index) => (word === 'CHECK' ? [bracketAt(definition, index + 1)] : []))
    .filter((tokens) => !write.isRow || tokens.some(({ name }) => givenValue(write, name)));
  if (checks.length > 0) return `CHECK constraint failed: ${checks.map(textOf).join(', or ')}`;
  return hasSideEffects ? 'a trigger skipped the row' : 'a UNIQUE index refused the row';
}

export function statementOf(layout: Layout, { cells, isRow }: RowWrite): Sql {
  const names = cells.map(({ column }) => column.name);
  const values = cells.map(({ value }) => value);
  if (!isRow) return sql`INTO ${layout.name} (${joined(names)}) VALUES (${joined(values)})`;
  const assignments = names.map((name, index) => sql`${name} = ${values[index]}`);
  return sql`${layout.name} SET ${joined(assignments)} WHERE ${isRow}`;
}

/** Writes the row, or throws an error that names the constraint. */
export function writeRow(db: Connection, layout: Layout, write: RowWrite): void {
  const { isRow, cells } = write;
  const emptied = cells.find(({ column, value }) => column.stored.isRowId && value === NULL);
  if (emptied && isRow)
    throw new Error(`datatype mismatch: "${emptied.column.key}" cannot be null.`);
  if (tryWrite(db, layout, isRow ? 'UPDATE' : 'INSERT', statementOf(layout, write), 1)) return;

  const problem = nullProblem(layout, write);
  if (problem) throw new Error(problem);
  for (const key of uniqueKeysOf(db, layout)) {
    const others = sql`FROM ${layout.name} WHERE ${clashesOn(layout, write, key)}`;
    if (!db.value(sql`SELECT 1 ${others}`)) continue;
    if (replacesOn(layout, key) && tryWrite(db, layout, 'DELETE', others, 1))
      return writeRow(db, layout, write);
    const names = key.map((name) => `${layout.tableName}.${name}`);
    throw new Error(`UNIQUE constraint failed: ${names.join(', ')}`);
  }
  throw new Error(otherProblem(layout, write));
}
