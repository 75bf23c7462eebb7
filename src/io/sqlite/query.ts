// Turns the where, order, limit and offset of a fetch into SQL.
import { demand, type IOOptions, isDate, isPlainObject, Record, schemaOf } from '../../core';
import { refuseOptions } from '../arguments';
import { hasIdAmong, idSpellings, valueFor } from './cells';
import type { Connection } from './connection';
import { DATE, NESTED, TEXT } from './formats';
import { comparable, hasIrregularValues, regularFormOf } from './readings';
import { bound, folded, joined, NULL, raw, type Sql, sql } from './sql';
import type { Column, Table } from './table';
import { isString, tokensOf, withValues } from './tokens';

const OPERATORS = new Map([
  ['gt', '>'],
  ['gte', '>='],
  ['lt', '<'],
  ['lte', '<='],
  ['ne', 'IS NOT'],
  ['like', 'LIKE'],
]);

/** With a longer one, SQLite fails while the statement runs. */
const LONGEST_PATTERN = 10000;

/** A record stands for its id. Leaving out a condition that has no value would match every row. */
function singleValue(given: unknown, name: string): unknown {
  const value = given instanceof Record ? given.id : given;
  const isSingle = isDate(value) ? !Number.isNaN(+value) : Object(value) !== value;
  const isValue = isSingle && value !== undefined && !Number.isNaN(value);
  demand(isValue, `"where" needs a single value for ${name}`, given);
  return value;
}

/** 1 and "1" are one id, but two values in a column with no type. */
function bothSpellings(reference: unknown): unknown[] {
  const id = reference instanceof Record ? reference.id : reference;
  const isNumeral = /^(0|-?[1-9]\d{0,14})$/.test(String(id));
  return isNumeral ? [Number(id), String(id)] : [id];
}

const isInfinite = (value: unknown): boolean => value === Infinity || value === -Infinity;

const boundValue = (value: unknown): Sql =>
  isInfinite(value) ? raw(`(${Math.sign(value as number)} * 9e999)`) : bound(value);

/** A value to compare the column with, read as its attribute would read it. */
function operandOf(column: Column | undefined, key: string, given: unknown): Sql {
  const value = singleValue(given, `"${key}"`);
  if (!column || value === null) return boundValue(value);
  const { attribute, format } = column;
  demand(format !== NESTED, `"${key}" is stored as JSON, so "where" needs null or "like"`, value);
  if (isInfinite(value) && format.type !== 'TEXT') return boundValue(value);
  if (format.isRegular) {
    const regular = regularFormOf(column, value);
    demand(regular !== undefined, `"where" needs a ${attribute!.kind} for "${key}"`, value);
    return bound(regular);
  }
  const need = `"where" needs "${key}" in the form that its toJSON hook stores`;
  demand(!(isDate(value) && attribute?.declaration.toJSON), need, value);
  return valueFor(column, isDate(value) ? value.toJSON() : value);
}

class Query {
  private readonly expressions = new Map<Column, Sql>();

  constructor(
    private readonly db: Connection,
    private readonly table: Table,
  ) {}

  conditions(where: unknown): Sql[] {
    if (Array.isArray(where)) return [this.written(where)];
    const need = '"where" must be an object of attributes, or a list of SQL and its values';
    demand(isPlainObject(where), need, where);
    return Object.entries(where).flatMap(([key, wanted]) => this.conditionsOn(key, wanted));
  }

  ordering(order: unknown): Sql[] {
    const terms = typeof order === 'string' ? order.split(',') : order;
    const need = '"order" must be text such as "year desc, title", or a list of such terms';
    demand(Array.isArray(terms), need, order);
    return terms.map((term) => {
      const [, key, direction = 'ASC'] = /^(.*?)(?:\s+(asc|desc))?$/is.exec(String(term).trim())!;
      return sql`${this.expression(this.column(key), 'order')} ${raw(direction.toUpperCase())}`;
    });
  }

  /** SQLite would take an unknown name in quotes for text, and compare with that. */
  private column(key: string): Column | undefined {
    const { db, table } = this;
    const column = table.columns.get(key) ?? (key === 'id' ? table.id : undefined);
    if (column) return column;
    // No open record has had this key yet, or the class's `toJSON` has yet to make the columns.
    if (schemaOf(table.Model).open) return undefined;
    if (table.isOpen && !db.value(sql`SELECT 1 FROM ${table.name} LIMIT 1`)) return undefined;
    const keys = [...table.columns.keys()].join(', ');
    throw new TypeError(`there is no attribute "${key}" to fetch by. There are ${keys}.`);
  }

  private expression(column: Column | undefined, use: 'equality' | 'range' | 'order'): Sql {
    if (!column) return NULL;
    const { format, stored, name } = column;
    // Text in a numeric column keeps that column's order.
    const isAsStored = format === TEXT && (use !== 'equality' || stored.affinity === 'text');
    if (!format.isRegular || isAsStored) return name;
    if (!this.expressions.has(column))
      this.expressions.set(column, comparable(this.db, this.table, column, use !== 'order'));
    return this.expressions.get(column)!;
  }

  /** A number, boolean or date that is empty text is read as null too. */
  private isNull(column: Column | undefined): Sql {
    const name = column?.name ?? NULL;
    const blankIsNull = column?.format.isRegular && column.format !== TEXT;
    return blankIsNull ? sql`(${name} IS NULL OR trim(${name}) = '')` : sql`(${name} IS NULL)`;
  }

  private conditionsOn(key: string, wanted: unknown): Sql[] {
    const column = this.column(key);
    if (!isPlainObject(wanted)) return [this.isAmong(column, key, [wanted].flat())];
    const operators = `"where" has the operators ${[...OPERATORS.keys()].join(', ')}`;
    demand(Object.keys(wanted).length > 0, operators, `none for ${key}`);
    return Object.entries(wanted).map(([name, given]) => {
      demand(OPERATORS.has(name), operators, name);
      if (name === 'ne') return sql`${this.isAmong(column, key, [given])} IS NOT 1`;
      const expression = this.expression(column, 'range');
      if (name !== 'like')
        return sql`${expression} ${raw(OPERATORS.get(name)!)} ${operandOf(column, key, given)}`;
      const pattern = singleValue(given, `"${key}"`);
      demand(`${pattern}`.length <= LONGEST_PATTERN, '"like" needs a shorter pattern', pattern);
      return sql`${expression} LIKE ${bound(pattern)}`;
    });
  }

  private isAmong(column: Column | undefined, key: string, choices: unknown[]): Sql {
    const { table } = this;
    const present = choices.filter((choice) => choice !== null);
    const tests = choices.includes(null) ? [this.isNull(column)] : [];
    if (column === table.id) {
      const ids = present.map((choice) => singleValue(choice, `"${key}"`));
      tests.push(
        hasIdAmong(
          table,
          ids.flatMap((id) => idSpellings(table, id)),
        ),
      );
    } else if (present.length > 0) {
      const isReference = column?.attribute?.kind === 'reference';
      const values = isReference ? present.flatMap(bothSpellings) : present;
      const operands = values.map((value) => operandOf(column, key, value));
      tests.push(sql`${this.expression(column, 'equality')} IN (${joined(operands)})`);
    }
    return tests.length > 0 ? sql`(${joined(tests, ' OR ')})` : raw('0');
  }

  private written([text, ...given]: unknown[]): Sql {
    demand(typeof text === 'string', 'a list as "where" starts with SQL', text);
    const tokens = tokensOf(text);
    const values = given.map((value, index) => singleValue(value, `question mark ${index + 1}`));
    const named = new Set(tokens.filter((token) => !isString(token)).map(({ name }) => name));
    for (const column of this.table.columns.values())
      if (named.has(folded(column.stored.name))) this.refuseMismatch(column, values);
    return sql`(${withValues(tokens, values.map(boundValue), '"where"')})`;
  }

  /**
   * The app's SQL gets a Date as ISO text and a boolean as 1 or 0, which the column may not hold.
   */
  private refuseMismatch(column: Column, values: unknown[]): void {
    const { attribute, format, key } = column;
    const isMeant =
      attribute?.kind === 'date'
        ? values.some(isDate)
        : attribute?.kind === 'boolean' && values.some((value) => typeof value === 'boolean');
    if (!isMeant) return;
    const isOtherFormat = attribute!.kind === 'date' && format.isRegular !== DATE.isRegular;
    const differs = format.isRegular
      ? isOtherFormat || hasIrregularValues(this.db, this.table, column)
      : !!attribute!.declaration.toJSON;
    if (!differs) return;
    throw new TypeError(
      `"${key}" is stored in another form than the ${attribute!.kind} that the SQL is given. ` +
        'Give the stored form, or "where" as an object.',
    );
  }
}

function count(name: string, value: unknown, absent: number): Sql {
  const isCount = Number.isSafeInteger(value) && (value as number) >= 0;
  demand(value == null || isCount, `"${name}" must be a whole number, 0 or more`, value);
  return bound(value ?? absent);
}

const clause = (keyword: string, parts: Sql[], separator: string): Sql =>
  parts.length > 0 ? sql`${raw(keyword)} ${joined(parts, separator)}` : raw('');

export const whereOf = (db: Connection, table: Table, where: unknown): Sql =>
  clause('WHERE', new Query(db, table).conditions(where), ' AND ');

/** What follows the table's name in a SELECT. */
export function clausesOf(db: Connection, table: Table, options: IOOptions): Sql {
  refuseOptions(options, { 'query id': 'use "where"' });
  const { where, order, limit, offset } = options;
  const query = new Query(db, table);
  const filter = clause('WHERE', query.conditions(where ?? {}), ' AND ');
  const terms = query.ordering(order ?? []);
  // The id settles ties, so that pages neither overlap nor skip a row.
  const ordering = clause('ORDER BY', terms.length > 0 ? [...terms, table.id.name] : [], ', ');
  const page = sql`LIMIT ${count('limit', limit, -1)} OFFSET ${count('offset', offset, 0)}`;
  return sql`${filter} ${ordering} ${page}`;
}
