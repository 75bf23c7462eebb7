// How a value of each kind is stored. Apps have data in these formats, so they can be added to but
// never changed.
import type { SchemaSummary } from '../../core';
import { readLegacyDate, readPrinted } from './legacy-dates';
import { type Sql, sql } from './sql';

export type AttributeSummary = SchemaSummary['attributes'][number];

export interface Format {
  /** The type of a new column. With none, SQLite keeps each value's own type. */
  readonly type: string;
  encode(json: unknown): unknown;
  /** `onGuess` hears of a value that could be read in another way. */
  decode(stored: unknown, onGuess: (stored: unknown, reading: unknown) => void): unknown;
  /** SQL that tells whether a value other than NULL is spelled as this format writes it. */
  isRegular?(column: Sql): Sql;
}

/** What the text stands for: a list, an object, a boolean, or text that would be taken for one. */
function decodeText(text: string): unknown {
  if (!/^([[{"]|true$|false$)/.test(text)) return text;
  try {
    const value = JSON.parse(text);
    return typeof value === 'string' && decodeText(value) === value ? text : value;
  } catch {
    return text;
  }
}

export const isBlob = (value: unknown): boolean =>
  typeof value === 'object' &&
  (value as Titanium.Blob | null)?.apiName === 'Ti.Blob' &&
  typeof (value as Titanium.Blob).append === 'function';

const same = (value: unknown): unknown => value;

const decodeAny = (stored: unknown): unknown =>
  typeof stored === 'string' ? decodeText(stored) : stored;

export const ANY: Format = {
  type: '',
  encode(json) {
    if (json == null || typeof json === 'number' || isBlob(json)) return json;
    return typeof json === 'string' && decodeText(json) === json ? json : JSON.stringify(json);
  },
  decode: decodeAny,
};

/** With `validate: false`, an attribute for single values may hold a list or an object. */
const single = (json: unknown): unknown => (typeof json === 'object' ? ANY.encode(json) : json);

export const TEXT: Format = {
  type: 'TEXT',
  encode: single,
  decode: same,
  isRegular: (column) => sql`typeof(${column}) = 'text'`,
};

export const NUMBER: Format = {
  type: 'NUMERIC',
  encode: single,
  // An integer beyond 2^53 is read as text. If a number holds it exactly, it may have been one.
  decode(stored) {
    const isWide = typeof stored === 'string' && /^-?\d{16,19}$/.test(stored);
    return isWide && BigInt(Number(stored)) === BigInt(stored) ? Number(stored) : stored;
  },
  isRegular: (column) => sql`typeof(${column}) IN ('integer', 'real')`,
};

const NUMBER_ID: Format = {
  ...NUMBER,
  // iOS binds a number as a double, so Alloy's adapter has left 7 as '7.0' in a TEXT column.
  decode: (stored) => (typeof stored === 'string' ? stored.replace(/^(-?\d+)\.0$/, '$1') : stored),
};

export const BOOLEAN: Format = {
  type: 'INTEGER',
  encode: (json) => (typeof json === 'boolean' ? Number(json) : single(json)),
  decode: same,
  isRegular: (column) => sql`(typeof(${column}) = 'integer' AND ${column} IN (0, 1))`,
};

export const NESTED: Format = {
  type: 'TEXT',
  encode: ANY.encode,
  decode: (stored) => (stored === '' ? null : decodeAny(stored)),
};

const UNDECLARED_ID: Format = { type: '', encode: single, decode: same };

export const DATE: Format = {
  type: 'TEXT',
  encode: single,
  decode(stored, onGuess) {
    if (typeof stored === 'string' && stored[4] === '-') return stored;
    const { value, isGuess } = readLegacyDate(stored);
    if (isGuess) onGuess(stored, value);
    return value;
  },
  isRegular: (column) => sql`${column} GLOB '[0-9][0-9][0-9][0-9]-??-??T??:??:??.???Z'`,
};

const DAY: Format = {
  ...DATE,
  isRegular: (column) => sql`date(${column}, '+0 days') IS ${column}`,
};

/** The attribute knows its unit, so a number is not guessed at. */
const EPOCH: Format = {
  type: 'INTEGER',
  encode: single,
  decode: readPrinted,
  isRegular: (column) => sql`typeof(${column}) = 'integer'`,
};

/** A class that has its own `toJSON` and `parse` expects its numbers back as it gave them. */
const DATE_OF_CLASS: Format = {
  ...DATE,
  decode: (stored) => (/^-?\d+(\.\d+)?$/.test(`${stored}`) ? Number(stored) : readPrinted(stored)),
};

const FORMATS: { readonly [kindOrUnit: string]: Format | undefined } = {
  string: TEXT,
  number: NUMBER,
  boolean: BOOLEAN,
  date: DATE,
  day: DAY,
  seconds: EPOCH,
  milliseconds: EPOCH,
  array: NESTED,
  object: NESTED,
  record: NESTED,
  collection: NESTED,
  subset: NESTED,
};

export function formatOf(
  attribute: AttributeSummary | undefined,
  { isId, classConverts }: { isId: boolean; classConverts: boolean },
): Format {
  // A hook can turn the value into anything, and expects to get that back.
  const isHooked = attribute?.declaration.toJSON || attribute?.declaration.parse;
  const format =
    attribute && !isHooked && FORMATS[attribute.declaration.storedAs ?? attribute.kind];
  if (!format) return isId ? UNDECLARED_ID : ANY;
  if (format === DATE && classConverts) return DATE_OF_CLASS;
  return format === NUMBER && isId ? NUMBER_ID : format;
}
