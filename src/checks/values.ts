// What kind of value something is, and how an error message names it.

export type PlainData = { [key: string]: unknown };

// These two tests also hold for objects from another realm, where `instanceof` does not.
export const isDate = (value: unknown): value is Date =>
  Object.prototype.toString.call(value) === '[object Date]';

export function isPlainObject(value: unknown): value is PlainData {
  if (typeof value !== 'object' || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  const isPlain = prototype === null || Object.getPrototypeOf(prototype) === null;
  // Taken for data, all blobs would be equal, and a copy of one would lack its bytes.
  return isPlain && !isBinary(value);
}

/** Whether it is a Ti.Blob or a file. The JSON of one has its `apiName` too, but no methods. */
export function isBinary(value: unknown): boolean {
  const apiName = (value as PlainData | null | undefined)?.apiName;
  const isNamed = apiName === 'Ti.Blob' || apiName === 'Ti.Filesystem.File';
  return isNamed && typeof (value as PlainData).append === 'function';
}

export function classNameOf(object: object): string {
  let Class = object.constructor;
  while (Class && !Class.name) Class = Object.getPrototypeOf(Class);
  return Class?.name ?? 'Object';
}

/** A few words for a value, to follow "but got". */
export function describe(value: unknown): string {
  if (typeof value === 'string')
    return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}...` : value);
  if (typeof value === 'function') return 'a function';
  if (Array.isArray(value)) return 'a list';
  if (typeof value === 'object' && value) return `an instance of ${classNameOf(value)}`;
  return String(value);
}
