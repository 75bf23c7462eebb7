// Small things that several tools do with lists.

/** Such as 'a, b and 3 more'. */
export function nameSome(texts: string[], most: number): string {
  const rest = texts.length - most;
  return texts.slice(0, most).join(', ') + (rest > 0 ? ` and ${rest} more` : '');
}

/** Adds to the list that a table has under a key. */
export function append<Key, Value>(table: Map<Key, Value[]>, key: Key, ...values: Value[]): void {
  if (!table.has(key)) table.set(key, []);
  table.get(key)?.push(...values);
}

/** The first item for each key. */
export function distinct<Item>(items: Item[], keyOf: (item: Item) => string = String): Item[] {
  const firsts = new Map<string, Item>();
  for (const item of items) if (!firsts.has(keyOf(item))) firsts.set(keyOf(item), item);
  return [...firsts.values()];
}
