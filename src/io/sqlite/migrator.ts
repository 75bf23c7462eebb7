// What a migration can do to its table.
//
// A migration may meet a table from any earlier version of the app, or none. So the table, and the
// column of a declared attribute, are created when a step first needs them. A step that changes
// values or names is repeated on the table's copies, if it has any (copies.ts).
import { demand, describe, isDate, log, type PlainData } from '../../core';
import { messageOf } from '../errors';
import type { Model } from '../model';
import { type Cell, cellWith } from './cells';
import { type Connection, isAndroid } from './connection';
import { writeRow } from './constraints';
import { addNewColumns, statementForCopies } from './copies';
import { Layout } from './layout';
import { failureOf } from './foresight';
import { copiesNameOf } from './names';
import { renameColumn } from './rename-column';
import { selectValues } from './select';
import { bound, folded, joined, quoted, raw, type Sql, sql } from './sql';
import { addColumn, type Column, columnOf, createTable, declaredKeys } from './table';
import { statementsIn, textOf, type Token, withValues } from './tokens';

/** What a migration is given. Its rows have the values as SQLite holds them, by column name. */
export interface MigratingTable {
  /** Whether this install had no such table, and so has no older rows or columns. */
  readonly isNew: boolean;
  /** Runs any SQL, with a value for each question mark, and gives the rows of a query. */
  execute(sql: string, ...values: unknown[]): PlainData[];
  renameColumn(from: string, to: string): void;
  /** Gives each row a new value in the column. `undefined` leaves the row as it is. */
  convert(column: string, change: Converter): void;
}

type Converter = { bivariant(value: unknown, row: PlainData): unknown }['bivariant'];

const TRANSACTION_WORDS = ['BEGIN', 'COMMIT', 'END', 'ROLLBACK', 'SAVEPOINT', 'RELEASE', 'VACUUM'];

const MISSING_COLUMN = /(?:no such column: |no column named )(?:\w+\.)?"?([\w\u0080-\uffff]+)/i;
const DUPLICATE_COLUMN = /duplicate column name: ([\w\u0080-\uffff]+)/i;

/** Text is stored as it is, and anything else as the kit would store it. */
function cellForResult(column: Column, result: unknown, before: unknown): Cell {
  if (Number.isNaN(isDate(result) ? +result : result))
    throw new TypeError(`convert() needs a value for ${describe(before)}, but got ${result}.`);
  const json = isDate(result) ? (column.attribute?.jsonOf(result) ?? result.toJSON()) : result;
  return cellWith(column, typeof json === 'string' ? json : column.format.encode(json));
}

export class Migrator implements MigratingTable {
  readonly isNew: boolean;
  /** Whether the table has the class's present shape, having been created for a step. */
  private isCreated = false;
  private readonly hasCopies: boolean;

  constructor(
    private readonly db: Connection,
    private readonly tableName: string,
    private readonly Model: Model,
  ) {
    this.isNew = !this.layout().exists;
    this.hasCopies = new Layout(db, copiesNameOf(tableName)).exists;
  }

  execute = (script: string, ...values: unknown[]): PlainData[] => {
    demand(typeof script === 'string', 'execute() needs SQL', script);
    const statements = statementsIn(script);
    const isOne = statements.length === 1;
    demand(isOne || values.length === 0, 'execute() takes values for one statement', script);
    let rows: PlainData[] = [];
    for (const tokens of statements) {
      const refusal = 'a migration is one transaction already, and cannot begin or end another';
      demand(!TRANSACTION_WORDS.includes(tokens[0].word), refusal, textOf(tokens));
      rows = this.runMending(tokens, withValues(tokens, values.map(bound), 'execute()'));
      const repeated = this.hasCopies && statementForCopies(tokens, this.tableName);
      if (repeated) this.db.run(withValues(repeated, values.map(bound), 'execute()'));
    }
    return rows;
  };

  renameColumn = (from: string, to: string): void => {
    const areNames = [from, to].every((name) => typeof name === 'string' && name);
    demand(areNames, 'renameColumn() needs two names', typeof from === 'string' ? to : from);
    const layout = this.layout();
    const isTaken = !!layout.column(to) && folded(from) !== folded(to);
    if (layout.column(from) && !isTaken) {
      const copies = this.copies();
      if (copies?.column(from) && !copies.column(to)) renameColumn(this.db, copies, from, to);
      return renameColumn(this.db, layout, from, to);
    }
    if (this.isNew) return;
    if (layout.column(from))
      throw new Error(
        `"${from}" cannot be renamed: there is a column "${to}". Use convert() to fill it.`,
      );
    if (!isTaken) this.warnOfSkip(`there is no column "${from}" to rename`);
  };

  convert = (name: string, change: Converter): void => {
    demand(typeof change === 'function', 'convert() needs a column and a function', change);
    if (!this.layout().exists) return;
    const key = this.declaredKey(name) ?? name;
    const layout = this.addIfDeclared(name) ?? this.layout();
    const stored = layout.column(name);
    if (!stored && !this.isNew) this.warnOfSkip(`there is no column "${name}" to convert`);
    if (!stored) return;
    const copies = this.copies();
    if (copies?.column(name)) this.convertRows(copies, name, key, change);
    this.convertRows(layout, name, key, change);
  };

  private convertRows(layout: Layout, name: string, key: string, change: Converter): void {
    const stored = layout.column(name)!;
    const column = columnOf(layout, stored, key, this.Model);
    const all = [...layout.columns.values()];
    const primary = all.filter(({ isPrimary }) => isPrimary).map((each) => quoted(each.name));
    const rowKey = layout.says('WITHOUT', true) ? primary : [raw('_rowid_')];
    const names = [...all.map((each) => quoted(each.name)), ...rowKey];
    for (const values of selectValues(this.db, names, layout.name)) {
      const row = Object.fromEntries(all.map((each, index) => [each.name, values[index]]));
      const result = change(row[stored.name], row);
      if (result === undefined || result === values[all.indexOf(stored)]) continue;
      const cell = cellForResult(column, result, row[stored.name]);
      const tests = rowKey.map(
        (each, index) => sql`${each} = ${bound(values[all.length + index])}`,
      );
      writeRow(this.db, layout, { cells: [cell], isRow: joined(tests, ' AND ') });
    }
  }

  /** With all the columns that the table has now. */
  private copies(): Layout | undefined {
    return this.hasCopies ? addNewColumns(this.db, this.tableName, this.Model) : undefined;
  }

  private layout(): Layout {
    return new Layout(this.db, this.tableName);
  }

  private declaredKey(name: string): string | undefined {
    return declaredKeys(this.Model).find((key) => folded(key) === folded(name));
  }

  private addIfDeclared(name: string): Layout | undefined {
    const key = this.declaredKey(name);
    const layout = this.layout();
    if (!key || !layout.exists || layout.column(key)) return undefined;
    return addColumn(this.db, this.tableName, this.Model, key);
  }

  private warnOfSkip(reason: string): void {
    log(
      'warn',
      'skipped-migration-step',
      `A migration of ${this.tableName} skipped a step: ${reason}.`,
    );
  }

  /**
   * SQLite reports a missing table or column before the statement runs, so it can be tried again.
   */
  private runMending(tokens: Token[], statement: Sql): PlainData[] {
    try {
      return this.run(tokens, statement);
    } catch (error) {
      const message = messageOf(error);
      const namesTable = tokens.some(({ name }) => name === folded(this.tableName));
      if (/no such table/i.test(message) && namesTable && !this.layout().exists) {
        createTable(this.db, this.tableName, this.Model);
        this.isCreated = this.isNew;
        return this.runMending(tokens, statement);
      }
      const column = MISSING_COLUMN.exec(message)?.[1];
      if (column && namesTable && this.addIfDeclared(column))
        return this.runMending(tokens, statement);
      // An earlier version of the app may have had the attribute, and with it the column.
      const duplicate = DUPLICATE_COLUMN.exec(message)?.[1];
      if (duplicate && namesTable && this.declaredKey(duplicate)) return [];
      const isAboutOlderShape = column || duplicate;
      if (!this.isCreated || !namesTable || !isAboutOlderShape) throw error;
      this.warnOfSkip(`the table is new, and its SQL is about other columns (${message})`);
      return [];
    }
  }

  private run(tokens: Token[], statement: Sql): PlainData[] {
    const { db } = this;
    this.copies();
    const failure = !isAndroid() && failureOf(db, tokens, statement);
    if (failure) throw new Error(`${failure}, in: ${textOf(tokens)}`);
    let names: string[] | undefined;
    return db.read(statement, (result) => {
      names ??= Array.from({ length: result.fieldCount }, (_, index) => result.fieldName(index));
      return Object.fromEntries(names.map((name, index) => [name, result.field(index) ?? null]));
    });
  }
}
