// Matches a table to a record class. It creates the table and adds columns, and drops nothing.
import { classNameOf, describe, log, type PlainData, Record, schemaOf } from '../../core';
import { hasNumberId } from '../local';
import type { Model } from '../model';
import { valueFor } from './cells';
import type { Connection } from './connection';
import { type AttributeSummary, type Format, formatOf } from './formats';
import { Layout, type StoredColumn, withoutTriggers } from './layout';
import { folded, joined, quoted, raw, type Sql, sql } from './sql';

/** The key that Alloy's sql adapter adds to a table whose model names none. */
export const ALLOY_ID = 'alloy_id';

export interface Column {
  /** The key in the record's JSON. */
  readonly key: string;
  readonly name: Sql;
  readonly stored: StoredColumn;
  readonly attribute?: AttributeSummary;
  readonly format: Format;
  /** Whether the table is STRICT, and so refuses a value of another type. */
  readonly isStrict: boolean;
  /** The JSON for a stored value. */
  decode(stored: unknown): unknown;
}

const hasOwn = (Model: Model, method: 'parse' | 'toJSON'): boolean =>
  Model.prototype[method] !== Record.prototype[method];

/** Whether any key can be a column: the class declares no attributes, or has its own `toJSON`. */
const isOpen = (Model: Model): boolean => schemaOf(Model).open || hasOwn(Model, 'toJSON');

export const attributeOf = (Model: Model, key: string): AttributeSummary | undefined =>
  schemaOf(Model).attributes.find(({ name }) => name === key);

export const formatFor = (Model: Model, key: string): Format =>
  formatOf(attributeOf(Model, key), {
    isId: key === Model.idAttribute,
    classConverts: hasOwn(Model, 'parse') && hasOwn(Model, 'toJSON'),
  });

/** The keys that always get a column, apart from the id. */
export function declaredKeys(Model: Model): string[] {
  const { attributes, idAttribute } = schemaOf(Model);
  const stored = attributes.filter(({ name, serialized }) => serialized && name !== idAttribute);
  return isOpen(Model) ? [] : stored.map(({ name }) => name);
}

export function columnOf(layout: Layout, stored: StoredColumn, key: string, Model: Model): Column {
  const format = formatFor(Model, key);
  let hasWarned = false;
  function warnOfGuess(value: unknown, reading: unknown): void {
    if (hasWarned) return;
    hasWarned = true;
    log(
      'warn',
      'ambiguous-date',
      `${layout.tableName}.${stored.name}: ${describe(value)} was read as ${reading}, but could ` +
        'mean another date. Declare its unit with storedAs(), or convert it in a migration.',
      { name: key, input: value },
    );
  }
  return {
    key,
    name: quoted(stored.name),
    stored,
    attribute: attributeOf(Model, key),
    format,
    isStrict: layout.says('STRICT', true),
    decode: (value) => (value === null ? null : format.decode(value, warnOfGuess)),
  };
}

function definitionOf(Model: Model, key: string): Sql {
  const { type } = formatFor(Model, key);
  return type ? sql`${quoted(key)} ${raw(type)}` : quoted(key);
}

export function createTable(db: Connection, tableName: string, Model: Model): void {
  const { idAttribute } = schemaOf(Model);
  const type = idAttribute === ALLOY_ID ? 'TEXT' : formatFor(Model, idAttribute).type;
  // AUTOINCREMENT never gives out the id of a deleted row again.
  const constraint =
    type === 'NUMERIC'
      ? 'INTEGER PRIMARY KEY AUTOINCREMENT'
      : `${type} PRIMARY KEY NOT NULL`.trim();
  const others = declaredKeys(Model).map((key) => definitionOf(Model, key));
  const definitions = joined([sql`${quoted(idAttribute)} ${raw(constraint)}`, ...others]);
  db.define(sql`CREATE TABLE ${quoted(tableName)} (${definitions})`);
}

function defaultsOf(Model: Model): PlainData {
  const blank = new Model();
  blank.dispose();
  return blank.toJSON();
}

/** Rows from before the attribute get its default, as JSON that lacks the key would. */
export function addColumn(db: Connection, tableName: string, Model: Model, key: string): Layout {
  db.define(sql`ALTER TABLE ${quoted(tableName)} ADD COLUMN ${definitionOf(Model, key)}`);
  const layout = new Layout(db, tableName);
  const column = columnOf(layout, layout.column(key)!, key, Model);
  const initial = Object.entries(defaultsOf(Model)).find(([name]) => name === key)?.[1];
  if (initial == null) return layout;
  withoutTriggers(db, tableName, () =>
    db.run(sql`UPDATE ${layout.name} SET ${column.name} = ${valueFor(column, initial)}`),
  );
  return layout;
}

export class Table {
  readonly name: Sql;
  readonly id: Column;
  /** The columns that the class reads and writes, by key. */
  readonly columns = new Map<string, Column>();
  readonly isOpen: boolean;
  readonly hasNumberId: boolean;
  /** Whether rows have an `alloy_id` that the class does not use. */
  readonly hasSpareAlloyId: boolean;
  /** The highest id that the table had given out when the kit last looked, if ids count up. */
  lastId?: bigint;

  /** The table must exist. The columns that it lacks are added. */
  constructor(
    db: Connection,
    public layout: Layout,
    readonly Model: Model,
  ) {
    const schema = schemaOf(Model);
    this.name = layout.name;
    this.isOpen = isOpen(Model);
    this.hasNumberId = hasNumberId(schema);
    const id = layout.column(schema.idAttribute) ?? layout.column(ALLOY_ID) ?? this.refuseNoId();
    this.id = this.use(schema.idAttribute, id);
    this.hasSpareAlloyId = !!layout.column(ALLOY_ID) && id !== layout.column(ALLOY_ID);
    for (const key of declaredKeys(Model)) this.columnFor(db, key);
    if (!this.isOpen) return;
    for (const [name, stored] of layout.columns) {
      const attribute = schema.attributes.find((each) => folded(each.name) === name);
      if (stored !== id) this.use(attribute?.name ?? stored.name, stored);
    }
  }

  /** The column for a key, which is added if the table lacks it. */
  columnFor(db: Connection, key: string): Column {
    const known = this.columns.get(key);
    if (known) return known;
    if (!this.layout.column(key))
      this.layout = addColumn(db, this.layout.tableName, this.Model, key);
    return this.use(key, this.layout.column(key)!);
  }

  private use(key: string, stored: StoredColumn): Column {
    const other = [...this.columns.values()].find((each) => each.stored.name === stored.name);
    if (other) {
      throw new Error(
        `"${key}" and "${other.key}" would share the column "${stored.name}". Rename one of them.`,
      );
    }
    const column = columnOf(this.layout, stored, key, this.Model);
    this.columns.set(key, column);
    return column;
  }

  private refuseNoId(): never {
    const { idAttribute, prototype } = this.Model;
    const primary = [...this.layout.columns.values()].filter(({ isPrimary }) => isPrimary);
    const suggestion = primary.length === 1 ? `'${primary[0].name}'` : 'the name of its key column';
    throw new Error(
      `the table has no column "${idAttribute}". Set ${classNameOf(prototype)}.idAttribute to ${suggestion}.`,
    );
  }
}
