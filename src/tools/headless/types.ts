export type Table = Record<string, unknown>;
export type Callback = (this: unknown, ...args: unknown[]) => unknown;

export const isObject = (value: unknown): value is Table =>
  typeof value === 'object' && value !== null;

export const isFunction = (value: unknown): value is Callback => typeof value === 'function';

/** Many Titanium methods take one thing or an array of them. */
export function listOf(value: unknown): unknown[] {
  if (Array.isArray(value)) return Array.from(value);
  return value == null ? [] : [value];
}

export function removeFrom<Item>(list: Item[], item: Item): boolean {
  const index = list.indexOf(item);
  if (index >= 0) list.splice(index, 1);
  return index >= 0;
}
