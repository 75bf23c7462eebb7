// How a statement and its values reach SQLite on each platform.
import { types } from 'node:util';
import type { SQLiteValue } from 'node-sqlite3-wasm';
import type { Traits } from '../platforms';
import { binaryOf } from './blob';

const MOST_VARIABLES = 999;

/** Strings, quoted names and comments, in which nothing is syntax. */
export const INERT = /'(?:[^']|'')*'|"(?:[^"]|"")*"|`[^`]*`|\[[^\]]*\]|--.*|\/\*[^]*?\*\//g;
const INERT_OR_VARIABLE = new RegExp(`${INERT.source}|\\?\\d*|[:@$][a-z_]\\w*`, 'gi');

/** Android 7, the oldest that Titanium supports, has SQLite 3.9. */
const NEWER_THAN_3_9: [string, RegExp][] = [
  ['UPSERT', /\bON\s+CONFLICT\b[^;]*\bDO\s+(NOTHING|UPDATE)\b/i],
  ['RETURNING', /^\s*(INSERT|REPLACE|UPDATE|DELETE)\b.*\bRETURNING\b/is],
  ['JSON functions', /\bjsonb?(_\w+)?\s*\(|->/i],
  ['window functions', /\)\s*(OVER|FILTER)\s*\(/i],
  ['NULLS FIRST and NULLS LAST', /\bNULLS\s+(FIRST|LAST)\b/i],
  ['RENAME COLUMN and DROP COLUMN', /^\s*ALTER\s+TABLE\s+\S+\s+(RENAME\s+(?!TO\b)|DROP\b)/i],
  ['generated columns', /\bGENERATED\s+ALWAYS\b/i],
  ['STRICT tables', /\)\s*STRICT\b/i],
  ['PRAGMA functions', /\bpragma_\w+\s*\(/i],
  ['iif()', /\biif\s*\(/i],
];

export interface BoundStatement {
  sql: string;
  values: SQLiteValue[];
}

/** Why a phone would refuse the statement, if it would. */
export function refusalOf(
  sql: string,
  values: readonly unknown[],
  traits: Traits,
): string | undefined {
  const syntax = sql.replace(INERT, (text) => (/^[-/]/.test(text) ? ' ' : '_'));
  const [feature] = NEWER_THAN_3_9.find(([, pattern]) => pattern.test(syntax)) ?? [];
  if (feature) return `SQLite 3.9, which Android 7 has, lacks ${feature}`;
  if (values.length > MOST_VARIABLES)
    return `too many SQL variables: SQLite 3.9 takes ${MOST_VARIABLES}`;
  if (
    traits.bindsEverythingAsText &&
    startsLikeAQuery(sql) &&
    values.some((value) => value == null)
  )
    return 'Android cannot bind null in a query';
  return undefined;
}

/** Android decides by the first word whether to return rows. */
export const startsLikeAQuery = (sql: string): boolean => /^\s*(select|pragma[^=]*$)/i.test(sql);

function valueFor(value: unknown, traits: Traits): SQLiteValue {
  if (value == null) return null;
  const bytes = binaryOf(value);
  if (bytes) return new Uint8Array(bytes);
  if (traits.bindsEverythingAsText) return String(value);
  if (types.isDate(value)) return value.getTime() / 1000;
  if (typeof value === 'boolean') return BigInt(value);
  return typeof value === 'number' ? value : String(value);
}

/** iOS binds numbers as doubles, so 1 becomes '1.0' in a TEXT column. */
export function bind(sql: string, given: readonly unknown[], traits: Traits): BoundStatement {
  const values = given.map((value) => valueFor(value, traits));
  const named = new Map<string, number>();
  let count = 0;
  // The driver would bind a whole number as an integer.
  const withDoubles = sql.replace(INERT_OR_VARIABLE, (token) => {
    if (!/^[?:@$]/.test(token)) return token;
    const position = named.get(token) ?? (Number(token.slice(1)) || count + 1);
    count = Math.max(count, position);
    if (token !== '?') named.set(token, position);
    return typeof values[position - 1] === 'number' ? `(${token}+0.0)` : token;
  });
  return { sql: withDoubles, values };
}
