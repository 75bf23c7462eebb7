// A value on its way into a column. What SQLite would change, or fail on, is refused here.
import { describe, type Id } from '../../core';
import { checkedId } from '../local';
import { isBlob } from './formats';
import { bound, joined, raw, type Sql, sql } from './sql';
import type { Column, Table } from './table';

export interface Cell {
  readonly column: Column;
  readonly value: Sql;
}

const NUMBER_TEXT = /^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*$/i;

export const isInt64 = (text: string): boolean =>
  /^(0|-?[1-9]\d{0,18})$/.test(text) && BigInt.asIntN(64, BigInt(text)) === BigInt(text);

/** Whether the column would turn the text into a number that is spelled differently. */
function changesText({ stored: { affinity } }: Column, text: string): boolean {
  if (affinity === 'text' || affinity === 'none' || !NUMBER_TEXT.test(text)) return false;
  return String(Number(text)) !== text && (affinity === 'real' || !isInt64(text));
}

/** What the column takes, if it is strict about types and the value is of another. */
function typeWanted({ stored, isStrict }: Column, value: unknown): string | undefined {
  if (value == null || !(stored.isRowId || isStrict)) return undefined;
  if (/^INT/i.test(stored.type)) return isInt64(String(value)) ? undefined : 'whole numbers';
  if (/^REAL/i.test(stored.type)) return NUMBER_TEXT.test(String(value)) ? undefined : 'numbers';
  if (/^BLOB/i.test(stored.type)) return isBlob(value) ? undefined : 'blobs';
  return /^TEXT/i.test(stored.type) && isBlob(value) ? 'text' : undefined;
}

/** SQLite's own conversion of a number to text would keep only 15 digits. */
const boundFor = ({ stored }: Column, value: unknown): Sql =>
  bound(stored.affinity === 'text' && typeof value === 'number' ? String(value) : value);

export const valueFor = (column: Column, json: unknown): Sql =>
  boundFor(column, column.format.encode(json));

export function cellWith(column: Column, value: unknown): Cell {
  const wanted = typeWanted(column, value);
  if (wanted) {
    throw new Error(
      `datatype mismatch: the column "${column.stored.name}" takes only ${wanted}, not ${describe(value)}.`,
    );
  }
  // An older table may have a numeric column for what is now text, such as a postal code.
  if (typeof value === 'string' && changesText(column, value)) {
    throw new Error(
      `the column "${column.key}" is numeric, and would turn ${describe(value)} into ${Number(value)}. Migrate it to TEXT.`,
    );
  }
  return { column, value: boundFor(column, value) };
}

export const cellOf = (column: Column, json: unknown): Cell =>
  cellWith(column, column.format.encode(json));

/** A number beyond 2^53 is stored with the digits that the app sees, which SQLite's differ from. */
function storable({ stored }: Column, id: Id): Id {
  const isWide = Number.isInteger(id) && !Number.isSafeInteger(id);
  return isWide && stored.affinity === 'numeric' ? String(id) : id;
}

export const idCell = ({ id: column }: Table, id: Id): Cell =>
  cellWith(column, storable(column, checkedId(id)));

/** The values under which the id may be stored. There are none if the column cannot hold it. */
export function idSpellings({ id: column, hasNumberId }: Table, id: unknown): Sql[] {
  const text = String(checkedId(id));
  const { affinity } = column.stored;
  if (affinity === 'numeric' || affinity === 'real')
    return changesText(column, text) ? [] : [bound(storable(column, id as Id))];
  const spellings = [bound(text)];
  if (affinity === 'text' && hasNumberId && isInt64(text)) spellings.push(bound(`${text}.0`));
  if (affinity === 'text') return spellings;
  // 1 and "1" are one id, but two values in a column with no type.
  const isSafeInteger = Number.isSafeInteger(Number(text));
  if (isInt64(text) && (isSafeInteger || typeof id === 'string')) spellings.push(raw(`(${text})`));
  else if (String(Number(text)) === text) spellings.push(bound(Number(text)));
  return spellings;
}

/** The first comparison can use the index. The second overrules a collation such as NOCASE. */
export function hasIdAmong({ id, layout }: Table, spellings: Sql[]): Sql {
  const isAmong = sql`IN (${joined(spellings)})`;
  if (!layout.says('COLLATE')) return sql`${id.name} ${isAmong}`;
  return sql`${id.name} ${isAmong} AND ${id.name} COLLATE BINARY ${isAmong}`;
}
