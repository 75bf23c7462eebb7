import { isDate, isPlainObject, type PlainData } from '../../core';

// Some Ti proxies look like plain objects but for their methods.
export const isPlain = (value: unknown): value is PlainData =>
  isPlainObject(value) && typeof value.addEventListener !== 'function';

/**
 * A copy that later edits of `value` cannot reach. Proxies and other instances are kept as they
 * are.
 */
export function snapshot<Value>(value: Value): Value {
  if (typeof value !== 'object') return value;
  if (Array.isArray(value)) return value.map(snapshot) as Value;
  if (!isPlain(value)) return isDate(value) ? (new Date(value.getTime()) as Value) : value;
  const copy: PlainData = { ...value };
  for (const key in copy) if (typeof copy[key] === 'object') copy[key] = snapshot(copy[key]);
  return copy as Value;
}

/**
 * Compares plain data by content and the rest by identity. The records have a like function,
 * `equalPlain`, but it would walk through Ti proxies, and using it would load the records.
 */
export function isSame(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (typeof a !== 'object' || typeof b !== 'object') return false;
  if (Array.isArray(a))
    return (
      Array.isArray(b) && a.length === b.length && a.every((each, index) => isSame(each, b[index]))
    );
  if (!isPlain(a) || !isPlain(b))
    return isDate(a) && isDate(b) && Object.is(a.getTime(), b.getTime());
  const keys = Object.keys(a);
  return (
    keys.length === Object.keys(b).length && keys.every((key) => key in b && isSame(a[key], b[key]))
  );
}
