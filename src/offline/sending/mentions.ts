// Which records a write mentions. The app declares no relations, so any value that equals an id may
// refer to that record. Small numbers are equal by chance, and there the attribute's name decides.
// Every guess that the queue makes from a name is in this file.
import type { PlainData } from '../../core';
import { isContainer } from '../../io/io-core';
import { isId } from '../temporary-ids';

export interface Mention {
  /** The value, as text. */
  readonly id: string;
  /** The key that it is under, or the step before it in a URL. */
  readonly name: string;
}

/** Longer text is no id and no URL. */
const LONGEST_VALUE = 300;

export function mentionsInUrl(url = ''): Mention[] {
  const steps = url.split(/[/?&=]/);
  return steps.flatMap((id, index) => (id && index > 0 ? [{ id, name: steps[index - 1] }] : []));
}

function mentionsUnder(name: string, value: unknown): Mention[] {
  if (Array.isArray(value)) return value.flatMap((item) => mentionsUnder(name, item));
  if (isContainer(value)) {
    // As in { members: { a7: true } } and { project: { id: 7 } }.
    return Object.entries(value).flatMap(([key, item]) => [
      { id: key, name },
      ...mentionsUnder(/^_?id$/i.test(key) ? `${name}Id` : key, item),
    ]);
  }
  if (!isId(value) || `${value}`.length > LONGEST_VALUE) return [];
  const id = `${value}`;
  return [{ id, name }, ...(id.includes('/') ? mentionsInUrl(id) : [])];
}

export const mentionsIn = (values: PlainData): Mention[] =>
  Object.entries(values).flatMap(([name, value]) => mentionsUnder(name, value));

/** "parentProjectIds" gives "parentproject", and "categories" gives "category". */
const stemOf = (name: string): string =>
  name
    .toLowerCase()
    .replace(/[^a-z]/g, '')
    .replace(/(uu)?ids?$/, '')
    .replace(/ies$/, 'y')
    .replace(/(ss|x|ch|sh)es$/, '$1')
    .replace(/([^s])s$/, '$1');

/** Whether an attribute is named after a table, as `listId` is after "lists" or "todo_lists". */
export function namesTable(name: string, table: string): boolean {
  const [stem, tableStem] = [stemOf(name), stemOf(table)];
  const isLongEnough = stem.length > 2 && tableStem.length > 2;
  return isLongEnough && (stem.endsWith(tableStem) || tableStem.endsWith(stem));
}

/** Whether an attribute holds the id of another record, to judge by its name. */
export const isLink = (name: string, tables: readonly string[]): boolean =>
  /(_id|Id|ID)s?$|^parent/.test(name) || tables.some((table) => namesTable(name, table));

/** Whether a value that equals the id of a record in `table` means that record. */
export function refersTo(
  { id, name }: Mention,
  table: string,
  tables: readonly string[],
): 'surely' | 'perhaps' | 'no' {
  const isSmallNumber = /^\d{1,5}$/.test(id);
  if (!isSmallNumber || namesTable(name, table)) return 'surely';
  return tables.some((other) => namesTable(name, other)) ? 'no' : 'perhaps';
}
