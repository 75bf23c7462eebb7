// Turns the where, order, limit and offset of a fetch into SQL.
import { attributes, type IOOptions, isDate, isPlainObject, Record } from '../../core';
import { demand, refuseOptions } from '../io-core';
import { bound, joined, raw, type Sql, sql } from './connection';
import { BOOLEAN, DATE, MOST_SECONDS, NUMBER } from './formats';
import { type Column, type Table, valueFor } from './table';

const OPERATORS = new Map([
  ['gt', '>'],
  ['gte', '>='],
  ['lt', '<'],
  ['lte', '<='],
  ['ne', 'IS NOT'],
  ['like', 'LIKE'],
]);
const QUOTED_OR_VARIABLE = /'[^']*'|"[^"]*"|`[^`]*`|\[[^\]]*\]|\?/g;

function jsonOf(value: unknown, name: string): unknown {
  const json =
    value instanceof Record ? value.id : isDate(value) ? (value.toJSON() ?? undefined) : value;
  // Leaving the condition out would match every row.
  demand(
    json !== undefined && Object(json) !== json && !Number.isNaN(json),
    `"where" needs a single value for ${name}`,
    value,
  );
  return json;
}

const Scalars = attributes({ boolean: Boolean, date: Date });

/** Reads a value as the attribute would, so that a date can be given in any of its spellings. */
function converted({ format, key }: Column, json: unknown): unknown {
  const kind = format === DATE ? 'date' : format === BOOLEAN ? 'boolean' : null;
  if (!kind) return json;
  const scalars = new Scalars({ [kind]: json });
  demand(scalars.isValid(), `"where" needs a ${kind} for "${key}"`, json);
  return scalars.toJSON()[kind];
}

/** The ISO text of a date that is stored as other ISO text, as seconds or as milliseconds. */
const asIsoText = (name: Sql): Sql => sql`(CASE
  WHEN ${name} LIKE '%.___Z' THEN ${name}
  WHEN ${name} LIKE '____-__-__%' THEN strftime('%Y-%m-%dT%H:%M:%fZ', ${name})
  WHEN ${name} + 0 <> 0 THEN strftime('%Y-%m-%dT%H:%M:%fZ',
    ${name} / CASE WHEN abs(${name} + 0) < ${raw(`${MOST_SECONDS}`)} THEN 1.0 ELSE 1000.0 END, 'unixepoch')
  ELSE ${name} END)`;

interface Operand {
  readonly expression: Sql;
  value(given: unknown): Sql;
}

/** Alloy's adapter left booleans as words on Android, numbers as text in TEXT columns, and dates as the app gave them. */
function comparable({ name, format, isText }: Column): Sql {
  if (format === DATE) return asIsoText(name);
  if (format === BOOLEAN)
    return sql`(CASE ${name} WHEN 'true' THEN 1 WHEN 'false' THEN 0 ELSE ${name} + 0 END)`;
  return format === NUMBER && isText ? sql`(${name} + 0)` : name;
}

function operandFor(table: Table, key: string): Operand {
  const column = table.columns.get(key) ?? (key === 'id' ? table.id : undefined);
  // SQLite would take an unknown name in quotes for text, and compare with that.
  if (!column && !table.isOpen)
    throw new TypeError(
      `there is no attribute "${key}" to fetch by. There are ${[...table.columns.keys()].join(', ')}.`,
    );
  if (!column)
    return { expression: raw('NULL'), value: (given) => bound(jsonOf(given, `"${key}"`)) };
  const expression = comparable(column);
  const isSum = expression !== column.name && column.format !== DATE;
  return {
    expression,
    value(given) {
      const value = valueFor(column, converted(column, jsonOf(given, `"${key}"`)));
      return isSum ? sql`(${value} + 0)` : value;
    },
  };
}

/** 1 and "1" are one id, but two values in a column with no type. */
export const spellingsOf = (id: unknown): unknown[] =>
  String(Number(id)) === String(id) ? [Number(id), String(id)] : [id];

function conditionsOn(table: Table, key: string, wanted: unknown): Sql[] {
  const { expression, value } = operandFor(table, key);
  if (isPlainObject(wanted)) {
    return Object.entries(wanted).map(([name, given]) => {
      demand(
        OPERATORS.has(name),
        `"where" has the operators ${[...OPERATORS.keys()].join(', ')}`,
        name,
      );
      return sql`${expression} ${raw(OPERATORS.get(name)!)} ${name === 'like' ? bound(jsonOf(given, `"${key}"`)) : value(given)}`;
    });
  }
  const choices = Array.isArray(wanted) ? wanted : [wanted];
  const present = choices
    .filter((choice) => choice !== null)
    .flatMap((choice) => (expression === table.id.name ? spellingsOf(choice) : [choice]));
  const isAmong = sql`${expression} IN (${joined(present.map(value))})`;
  return [choices.includes(null) ? sql`(${isAmong} OR ${expression} IS NULL)` : isAmong];
}

/** The app's own SQL, with a value for each question mark. */
function written([text, ...given]: unknown[]): Sql {
  demand(typeof text === 'string', 'a list as "where" starts with SQL', text);
  const values = given.map((value, index) =>
    bound(BOOLEAN.encode(jsonOf(value, `question mark ${index + 1}`))),
  );
  let count = 0;
  const typed = text.replace(QUOTED_OR_VARIABLE, (token) =>
    token === '?' ? (values[count++]?.text ?? token) : token,
  );
  demand(
    count === values.length,
    `"where" needs one value for each question mark, and has ${count} of those`,
    values.length,
  );
  return { text: `(${typed}\n)`, values: joined(values).values };
}

function conditionsOf(table: Table, where: unknown): Sql[] {
  if (Array.isArray(where)) return [written(where)];
  demand(
    isPlainObject(where),
    '"where" must be an object of attributes, or a list of SQL and its values',
    where,
  );
  return Object.entries(where).flatMap(([key, wanted]) => conditionsOn(table, key, wanted));
}

function orderingOf(table: Table, order: unknown): Sql[] {
  const terms = typeof order === 'string' ? order.split(',') : order;
  demand(
    Array.isArray(terms),
    '"order" must be text such as "year desc, title", or a list of such terms',
    order,
  );
  return terms.map((term) => {
    const [, key, direction = ''] = /^(.*?)(?:\s+(asc|desc))?$/is.exec(String(term).trim())!;
    return sql`${operandFor(table, key).expression} ${raw(direction.toUpperCase() || 'ASC')}`;
  });
}

function count(name: string, value: unknown, absent: number): Sql {
  demand(
    value == null || (Number.isSafeInteger(value) && (value as number) >= 0),
    `"${name}" must be a whole number, 0 or more`,
    value,
  );
  return bound(value ?? absent);
}

/** What follows the table's name in a SELECT. */
export function clausesOf(table: Table, options: IOOptions): Sql {
  refuseOptions(options, { 'query id': 'use "where"' });
  const { where, order, limit, offset } = options;
  const conditions = conditionsOf(table, where ?? {});
  const ordering = orderingOf(table, order ?? []);
  return joined(
    [
      ...(conditions.length > 0 ? [sql`WHERE ${joined(conditions, ' AND ')}`] : []),
      // The id settles ties, so that pages neither overlap nor skip a row.
      ...(ordering.length > 0 ? [sql`ORDER BY ${joined([...ordering, table.id.name])}`] : []),
      sql`LIMIT ${count('limit', limit, -1)} OFFSET ${count('offset', offset, 0)}`,
    ],
    ' ',
  );
}
