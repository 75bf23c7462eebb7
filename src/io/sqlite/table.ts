// Matches a table to a record class. It creates the table and adds columns, and never drops or rewrites one.
import { classNameOf, type PlainData, Record, schemaOf } from '../../core';
import type { Model } from '../model';
import { bound, type Connection, joined, quoted, raw, type Sql, sql } from './connection';
import { type Format, formatOf, NUMBER, TEXT } from './formats';

/** The key that Alloy's sql adapter adds to a table whose model names none. */
export const ALLOY_ID = 'alloy_id';

export interface Column {
  /** The key in the record's JSON. */
  readonly key: string;
  readonly name: Sql;
  readonly format: Format;
  /** Whether SQLite turns the numbers in it into text. */
  readonly isText: boolean;
  /** Whether SQLite turns text that looks like a number into one. */
  readonly isNumeric: boolean;
}

interface Existing {
  readonly name: string;
  readonly type: string;
  readonly isPrimary: boolean;
}

const folded = (name: string): string => name.replace(/[A-Z]/g, (letter) => letter.toLowerCase());

function defaultsOf(Model: Model): PlainData {
  const blank = new Model();
  blank.dispose();
  return blank.toJSON();
}

export class Table {
  readonly name: Sql;
  readonly id: Column;
  /** The columns that the class reads and writes, by key. */
  readonly columns = new Map<string, Column>();
  /** Whether any key can be a column: the class declares no attributes, or renames them in `toJSON`. */
  readonly isOpen: boolean;
  /** Where new ids come from. */
  readonly ids: 'rowid' | 'numbers' | 'guids';
  /** Whether rows have an `alloy_id` that the class does not use. */
  readonly hasSpareAlloyId: boolean;
  private existing: Map<string, Existing>;

  constructor(
    readonly connection: Connection,
    name: string,
    private readonly Model: Model,
  ) {
    const { attributes, idAttribute, open } = schemaOf(Model);
    this.name = quoted(name);
    this.isOpen = open || Model.prototype.toJSON !== Record.prototype.toJSON;
    const keys = this.isOpen
      ? []
      : attributes
          .filter((each) => each.serialized && each.name !== idAttribute)
          .map((each) => each.name);
    this.existing = this.describe();
    if (this.existing.size === 0) this.existing = this.create(keys);

    const id = this.existing.get(folded(idAttribute)) ?? this.existing.get(ALLOY_ID);
    const primary = [...this.existing.values()].filter(({ isPrimary }) => isPrimary);
    if (!id) {
      const suggestion =
        primary.length === 1 ? `'${primary[0].name}'` : 'the name of its key column';
      throw new Error(
        `the table has no column "${idAttribute}". Set ${classNameOf(Model.prototype)}.idAttribute to ${suggestion}.`,
      );
    }
    this.id = this.use(idAttribute, id);
    const isNumeric = this.id.format === NUMBER || /INT|REAL|NUM/i.test(id.type);
    this.ids =
      primary.length === 1 && id.isPrimary && /^integer$/i.test(id.type)
        ? 'rowid'
        : isNumeric
          ? 'numbers'
          : 'guids';

    for (const key of keys) this.columnFor(key);
    for (const other of this.isOpen ? this.existing.values() : []) {
      const key =
        attributes.find((each) => folded(each.name) === folded(other.name))?.name ?? other.name;
      if (other !== id) this.use(key, other);
    }
    this.hasSpareAlloyId = this.existing.has(ALLOY_ID) && id !== this.existing.get(ALLOY_ID);
  }

  /** The column for a key, which is added if the table lacks it. */
  columnFor(key: string): Column {
    const known = this.columns.get(key);
    if (known) return known;
    const existing = this.existing.get(folded(key));
    if (existing) return this.use(key, existing);

    const added = { name: key, type: this.formatFor(key).type, isPrimary: false };
    this.connection.run(sql`ALTER TABLE ${this.name} ADD COLUMN ${this.definitionOf(key)}`);
    this.existing.set(folded(key), added);
    const column = this.use(key, added);
    // Rows from before the attribute get its default, as JSON that lacks the key would.
    const initial = Object.entries(defaultsOf(this.Model)).find(([name]) => name === key)?.[1];
    if (initial != null)
      this.connection.run(
        sql`UPDATE ${this.name} SET ${column.name} = ${valueFor(column, initial)}`,
      );
    return column;
  }

  private formatFor(key: string): Format {
    const { attributes, idAttribute } = schemaOf(this.Model);
    return formatOf(
      attributes.find(({ name }) => name === key),
      key === idAttribute,
    );
  }

  private definitionOf(key: string): Sql {
    const { type } = this.formatFor(key);
    return type ? sql`${quoted(key)} ${raw(type)}` : quoted(key);
  }

  private use(key: string, { name, type }: Existing): Column {
    const isText = /CHAR|CLOB|TEXT/i.test(type);
    const column = {
      key,
      name: quoted(name),
      format: this.formatFor(key),
      isText,
      isNumeric: !isText && !/^$|BLOB/i.test(type),
    };
    const other = [...this.columns.values()].find((each) => each.name.text === column.name.text);
    if (other)
      throw new Error(
        `"${key}" and "${other.key}" would share the column "${name}". Rename one of them.`,
      );
    this.columns.set(key, column);
    return column;
  }

  private describe(): Map<string, Existing> {
    return new Map(
      this.connection
        .run(sql`PRAGMA table_info(${this.name})`)
        .map(([, name, type, , , primary]) => [
          folded(String(name)),
          { name: String(name), type: String(type ?? ''), isPrimary: Number(primary) > 0 },
        ]),
    );
  }

  private create(keys: string[]): Map<string, Existing> {
    const { idAttribute } = schemaOf(this.Model);
    const format = idAttribute === ALLOY_ID ? TEXT : this.formatFor(idAttribute);
    // AUTOINCREMENT never gives out the id of a deleted row again.
    const constraint =
      format === NUMBER
        ? 'INTEGER PRIMARY KEY AUTOINCREMENT'
        : `${format.type} PRIMARY KEY NOT NULL`.trim();
    const definitions = [
      sql`${quoted(idAttribute)} ${raw(constraint)}`,
      ...keys.map((key) => this.definitionOf(key)),
    ];
    this.connection.run(sql`CREATE TABLE ${this.name} (${joined(definitions)})`);
    return this.describe();
  }
}

export function valueFor({ format, isText }: Column, json: unknown): Sql {
  const stored = format.encode(json);
  // SQLite's own conversion to text would keep only 15 digits.
  return bound(isText && typeof stored === 'number' ? String(stored) : stored);
}
