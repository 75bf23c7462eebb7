import { isDate, isPlainObject, type PlainData } from '../checks/values';
import { MAX_NESTING } from './input-error';
import { errors } from './lazy';

export { isDate, isPlainObject, type PlainData };

export const hasOwn = (object: object, key: PropertyKey): boolean =>
  Object.prototype.hasOwnProperty.call(object, key);

/** Assigns a key that may be `__proto__`. */
export function put(object: object, key: string, value: unknown): void {
  if (key === '__proto__')
    Object.defineProperty(object, key, {
      value,
      enumerable: true,
      writable: true,
      configurable: true,
    });
  else (object as PlainData)[key] = value;
}

/** Copies arrays and plain objects deeply, passing every other object through `leaf`. */
export function copyWith(
  value: unknown,
  leaf: (value: object) => unknown,
  ancestors: unknown[],
): unknown {
  if (typeof value !== 'object' || value === null) return value;
  const isArray = Array.isArray(value);
  if (!isArray && !isPlainObject(value)) return leaf(value);
  ancestors.push(value);
  if (ancestors.length > MAX_NESTING) throw errors().tooDeep(ancestors);
  let copy = {};
  if (isArray) copy = value.map((item) => copyWith(item, leaf, ancestors));
  else for (const key of Object.keys(value)) put(copy, key, copyWith(value[key], leaf, ancestors));
  ancestors.pop();
  return copy;
}

export const copyPlain = (value: unknown): unknown =>
  copyWith(value, (leaf) => (isDate(leaf) ? new Date(+leaf) : leaf), []);

export const plainJSON = (value: unknown): unknown =>
  copyWith(
    value,
    (leaf) => {
      const { toJSON } = leaf as PlainData;
      return typeof toJSON === 'function' ? toJSON.call(leaf) : leaf;
    },
    [],
  );

/** Compares arrays, plain objects and dates by content. One side must be free of cycles. */
export function equalPlain(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object') return Object.is(a, b);
  if (Array.isArray(a))
    return (
      Array.isArray(b) &&
      a.length === b.length &&
      a.every((item, index) => equalPlain(item, b[index]))
    );
  if (isDate(a)) return isDate(b) && Object.is(+a, +b);
  if (!isPlainObject(a) || !isPlainObject(b)) return false;
  const keys = Object.keys(a);
  return (
    keys.length === Object.keys(b).length &&
    keys.every((key) => hasOwn(b, key) && equalPlain(a[key], b[key]))
  );
}
