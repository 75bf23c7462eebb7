// How a value of each kind is stored. Apps have data in these formats, so they can be added to but never changed.
import type { SchemaSummary } from '../../core';

export interface Format {
  /** The type of a new column. With none, SQLite keeps each value's own type. */
  readonly type: string;
  encode(json: unknown): unknown;
  decode(stored: unknown): unknown;
}

/** What the text stands for: a list, an object, a boolean, or text that would itself be taken for one of those. */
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
  (value as Titanium.Blob)?.apiName === 'Ti.Blob' &&
  typeof (value as Titanium.Blob).append === 'function';

const ANY: Format = {
  type: '',
  encode(json) {
    if (json == null || typeof json === 'number' || isBlob(json)) return json;
    return typeof json === 'string' && decodeText(json) === json ? json : JSON.stringify(json);
  },
  decode: (stored) => (typeof stored === 'string' ? decodeText(stored) : stored),
};

const same = (value: unknown): unknown => value;

export const TEXT: Format = { type: 'TEXT', encode: same, decode: same };
export const NUMBER: Format = { type: 'NUMERIC', encode: same, decode: same };
export const BOOLEAN: Format = {
  type: 'INTEGER',
  encode: (json) => (typeof json === 'boolean' ? Number(json) : json),
  decode: same,
};
const NESTED: Format = {
  type: 'TEXT',
  encode: ANY.encode,
  decode: (stored) => (stored === '' ? null : ANY.decode(stored)),
};
const ID: Format = { ...TEXT, type: '' };

/** As seconds this is the year 2286, and as milliseconds April 1970. */
export const MOST_SECONDS = 1e10;
const PRINTED_DATE =
  /^\w{3} (\w{3}) (\d\d) (?:(\d{4}) )?(\d\d:\d\d:\d\d) (?:GMT|UTC)([+-]\d\d:?\d\d)?(?: (\d{4}))?/;
const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];

/** Alloy's adapter binds a Date as it is, which iOS stores as seconds and Android as printed text. */
function decodeDate(stored: unknown): unknown {
  const text = String(stored);
  if (/^-?\d+(\.\d+)?$/.test(text))
    return Math.round(Number(text) * (Math.abs(Number(text)) < MOST_SECONDS ? 1000 : 1));
  const [, monthName, day, earlyYear, time, offset = 'Z', year = earlyYear] =
    PRINTED_DATE.exec(text) ?? [];
  const month = MONTHS.indexOf(monthName) + 1;
  return month && year
    ? `${year}-${String(month).padStart(2, '0')}-${day}T${time}${offset}`
    : stored;
}

export const DATE: Format = { ...TEXT, decode: decodeDate };

const FORMATS: { readonly [kind: string]: Format | undefined } = {
  string: TEXT,
  number: NUMBER,
  boolean: BOOLEAN,
  date: DATE,
  array: NESTED,
  object: NESTED,
  record: NESTED,
  collection: NESTED,
  subset: NESTED,
};

export function formatOf(
  attribute: SchemaSummary['attributes'][number] | undefined,
  isId: boolean,
): Format {
  // A hook can turn the value into anything, and expects to get that back.
  const isHooked = attribute?.declaration.toJSON || attribute?.declaration.parse;
  return (!isHooked && FORMATS[attribute?.kind ?? '']) || (isId ? ID : ANY);
}
