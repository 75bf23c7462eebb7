// Building statements. Names and values get into one only through the functions here.
import { isDate } from '../../core';

/** A piece of SQL, with a value for each of its question marks. */
export interface Sql {
  readonly text: string;
  readonly values: readonly unknown[];
}

/** SQLite 3.9 takes no more in one statement. */
const MOST_VALUES = 999;
/** An UPDATE of several rows compares each row with each id, so its batches stay small. */
const MOST_ROWS = 100;

export const raw = (text: string, ...values: unknown[]): Sql => ({ text, values });

export const NULL = raw('NULL');

export const quoted = (name: string): Sql => raw(`"${name.replace(/"/g, '""')}"`);

/** SQLite tells names apart without regard to case, in ASCII only. */
export const folded = (name: string): string =>
  name.replace(/[A-Z]/g, (letter) => letter.toLowerCase());

export function joined(parts: readonly Sql[], separator = ', '): Sql {
  const values: unknown[] = [];
  for (const part of parts) for (const value of part.values) values.push(value);
  return { text: parts.map(({ text }) => text).join(separator), values };
}

/** Only pieces of SQL can be put in, so no name or value reaches a statement as plain text. */
export function sql(texts: TemplateStringsArray, ...parts: Sql[]): Sql {
  const values: unknown[] = [];
  let text = texts[0];
  for (let index = 0; index < parts.length; index++) {
    text += parts[index].text + texts[index + 1];
    for (const value of parts[index].values) values.push(value);
  }
  return { text, values };
}

/**
 * Android binds every value as text, and iOS every number as a double. So the SQL gives the type.
 */
export function bound(value: unknown): Sql {
  if (value == null) return NULL;
  if (typeof value === 'string' && value.includes('\0'))
    throw new TypeError('SQLite would cut off text at its NUL character.');
  if (typeof value === 'boolean') return bound(Number(value));
  if (typeof value === 'object' && isDate(value)) return bound(value.toJSON());
  if (typeof value !== 'number') return raw('?', value);
  if (!Number.isFinite(value)) return NULL;
  return Number.isSafeInteger(value) ? raw(`(${value})`) : raw('(? + 0.0)', value);
}

/** Splits rows into batches that each fit into one statement. */
export function inBatches<Row>(rows: readonly Row[], valuesIn: (row: Row) => number): Row[][] {
  const batches: Row[][] = [];
  let room = 0;
  for (const row of rows) {
    const count = valuesIn(row);
    const last = batches[batches.length - 1];
    if (last && count <= room && last.length < MOST_ROWS) {
      last.push(row);
      room -= count;
    } else {
      batches.push([row]);
      room = MOST_VALUES - count;
    }
  }
  return batches;
}
