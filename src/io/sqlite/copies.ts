// Values that are kept outside a table but have to go through its migrations: those in the offline
// queue. Each set of values becomes a row of a second table, which has the same columns and no
// constraints. The migrator repeats its steps there, and the owner then takes the rows back.
import { hasOwn, type Id, type PlainData } from '../../core';
import type { Model } from '../model';
import type { Connection } from './connection';
import { ANY } from './formats';
import { Layout, type StoredColumn } from './layout';
import { copiesNameOf } from './names';
import { selectValues } from './select';
import { bound, folded, joined, quoted, raw, type Sql, sql } from './sql';
import { ALLOY_ID, type Table } from './table';
import { isString, placeOf, type Token } from './tokens';

export interface Copy {
  readonly label: string;
  /** The row that gives the columns which `values` lacks. */
  readonly id: Id;
  readonly values: PlainData;
}

export interface MigratedCopy {
  /** The JSON of each attribute that the class has now. */
  readonly values: PlainData;
  /** False for a name that was renamed or dropped. */
  hasColumn(name: string): boolean;
}

const LABEL = quoted('anneal_label');

const idColumnOf = (layout: Layout, Model: Model): StoredColumn | undefined =>
  layout.column(Model.idAttribute) ?? layout.column(ALLOY_ID);

/** The class that stored the value is gone, so the column's type says how it was stored. */
function storedForm({ type }: StoredColumn, value: unknown): Sql {
  const isAsItIs = type !== '' && typeof value !== 'object';
  return bound(isAsItIs ? value : ANY.encode(value));
}

/** Does nothing if the copies of an earlier launch are still there. */
export function makeCopies(
  db: Connection,
  tableName: string,
  Model: Model,
  getCopies: () => Copy[],
): void {
  const layout = new Layout(db, tableName);
  const idColumn = idColumnOf(layout, Model);
  if (!idColumn || new Layout(db, copiesNameOf(tableName)).exists) return;
  const copies = getCopies();
  if (copies.length === 0) return;
  const name = quoted(copiesNameOf(tableName));
  db.define(sql`CREATE TABLE ${name} AS SELECT '' AS ${LABEL}, * FROM ${layout.name} WHERE 0`);
  for (const { label, id, values } of copies) {
    const cells = [...layout.columns.values()].map((column) => {
      if (column === idColumn) return bound(id);
      const isGiven = hasOwn(values, column.name);
      return isGiven ? storedForm(column, values[column.name]) : quoted(column.name);
    });
    db.run(sql`INSERT INTO ${name} SELECT ${bound(label)}, ${joined(cells)}
      FROM (SELECT 1) LEFT JOIN ${layout.name}
      ON ${quoted(idColumn.name)} IN (${bound(id)}, ${bound(`${id}`)})`);
  }
}

/** Gives the copies the columns that the table has gained, with the values of their rows. */
export function addNewColumns(db: Connection, tableName: string, Model: Model): Layout {
  const layout = new Layout(db, tableName);
  const copies = new Layout(db, copiesNameOf(tableName));
  const id = idColumnOf(layout, Model);
  const missing = [...layout.columns.values()].filter(({ name }) => !copies.column(name));
  if (!id || !copies.column(id.name) || missing.length === 0) return copies;
  for (const { name, type } of missing) {
    db.define(sql`ALTER TABLE ${copies.name} ADD COLUMN ${quoted(name)} ${raw(type)}`);
    db.run(sql`UPDATE ${copies.name} SET ${quoted(name)} = (SELECT ${quoted(name)}
      FROM ${layout.name} WHERE ${quoted(id.name)} = ${copies.name}.${quoted(id.name)})`);
  }
  return new Layout(db, copies.tableName);
}

/** The same statement for the copies, if it updates the table or renames one of its columns. */
export function statementForCopies(tokens: Token[], tableName: string): Token[] | undefined {
  const namesTable = (token: Token): boolean =>
    token.name === folded(tableName) && !isString(token);
  const verb = tokens[0].word;
  const isRename = verb === 'ALTER' && tokens[3]?.word === 'RENAME' && tokens[4]?.word !== 'TO';
  const target = isRename ? 2 : placeOf(tokens, 'SET') - 1;
  if (!(isRename || verb === 'UPDATE') || target < 0 || !namesTable(tokens[target]))
    return undefined;
  const text = ` ${quoted(copiesNameOf(tableName)).text}`;
  // A subquery that reads the table means the table by its name.
  const isReadAgain = tokens.some(
    (token, index) => namesTable(token) && /^(FROM|JOIN)$/.test(tokens[index - 1].word),
  );
  const isQualifier = (token: Token, index: number): boolean =>
    namesTable(token) && tokens[index + 1]?.word === '.' && (token.depth === 0 || !isReadAgain);
  return tokens.map((token, index) =>
    index === target || isQualifier(token, index) ? { ...token, text } : token,
  );
}

/** Gives the copies by label, and drops their table. */
export function takeCopies(
  db: Connection,
  tableName: string,
  getTable: () => Table,
): Map<string, MigratedCopy> {
  if (!new Layout(db, copiesNameOf(tableName)).exists) return new Map();
  const table = getTable();
  const copies = addNewColumns(db, tableName, table.Model);
  const columns = [...table.columns.values()].filter(({ stored }) => copies.column(stored.name));
  const rows = selectValues(db, [LABEL, ...columns.map(({ name }) => name)], copies.name);
  db.define(sql`DROP TABLE ${copies.name}`);
  const hasColumn = (name: string): boolean => !!table.layout.column(name);
  return new Map(
    rows.map(([label, ...cells]) => {
      const entries = columns.map(({ key, decode }, index) => [key, decode(cells[index])]);
      return [label as string, { values: Object.fromEntries(entries), hasColumn }];
    }),
  );
}
