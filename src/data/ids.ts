// When two ids are one id. Ids are compared as text, so 1 and "1" are the same.
import { isDate, isPlainObject } from './plain-data';

// An object that has no JSON, such as a view, may be passed to `get` but is nobody's id.
function jsonKey(id: object): string {
  try {
    return isDate(id) ? id.toJSON() : JSON.stringify(id);
  } catch {
    return String(id);
  }
}

/** An id as a key of an object. Dates, lists and ids such as `{ $oid }` go by their content. */
export function idKey(id: unknown): string | null | undefined {
  if (typeof id !== 'object' || id === null) return id as string;
  const isData = isPlainObject(id) || Array.isArray(id) || isDate(id);
  return isData || String(id) === '[object Object]' ? jsonKey(id) : String(id);
}

export const sameId = (a: unknown, b: unknown): boolean =>
  a === b || (a != null && b != null && String(idKey(a)) === String(idKey(b)));

let version = 0;

/** Grows whenever any record's id changes. It is for indexes that are not told of each change. */
export const idVersion = (): number => version;

export function noteIdChange(): void {
  version++;
}
