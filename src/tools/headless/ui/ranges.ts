import type { Native } from '../proxy/native';

/**
 * Whether `count` rows from `index` lie within a list of `length` rows.
 * If not, Android throws; iOS warns, and the caller clamps the range or does nothing.
 */
export function checkRange(list: Native, index: unknown, count: unknown, length: number): boolean {
  const [start, size] = [index, count] as number[];
  if (
    Number.isInteger(start) &&
    Number.isInteger(size) &&
    start >= 0 &&
    size >= 0 &&
    start + size <= length
  )
    return true;
  const message = `index ${String(index)}${size > 1 ? ` with count ${size}` : ''} is out of range for a length of ${length}`;
  if (list.device.isAndroid) list.fail(message);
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
