import type { Native } from '../proxy/native';

/**
 * Whether `count` rows from `index` lie within a list of `length` rows.
 * If not, Android throws; iOS warns, and the caller clamps the range or does nothing.
 */
export function checkRange(list: Native, index: unknown, count: unknown, length: number): boolean {
  const start = index as number;
  const size = count as number;
  const isWhole = Number.isInteger(start) && Number.isInteger(size) && start >= 0 && size >= 0;
  if (isWhole && start + size <= length) return true;
  const range = size > 1 ? `index ${String(index)} with count ${size}` : `index ${String(index)}`;
  const message = `${range} is out of range for a length of ${length}`;
  if (list.device.traits.throwsOnBadListRange) list.fail(message);
  list.warn(message);
  return false;
}

/** `splice` for any number of items, which gives the removed ones. */
export function replaceRange<Item>(
  list: Item[],
  index: number,
  count: number,
  items: readonly Item[],
): Item[] {
  const tail = list.splice(index);
  for (const item of items) list.push(item);
  for (let next = count; next < tail.length; next++) list.push(tail[next]);
  return tail.slice(0, count);
}
