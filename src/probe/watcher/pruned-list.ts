const FIRST_PRUNING = 32;

/** A list that drops what is over whenever it has doubled, so an open screen's lists stay short. */
export class PrunedList<Item> {
  readonly items: Item[] = [];
  private pruneAt = FIRST_PRUNING;

  constructor(private readonly isWanted: (item: Item) => boolean) {}

  add(item: Item): void {
    if (this.items.length >= this.pruneAt) {
      this.keep(this.isWanted);
      this.pruneAt = FIRST_PRUNING + 2 * this.items.length;
    }
    this.items.push(item);
  }

  keep(isKept: (item: Item) => boolean): void {
    const { items } = this;
    let count = 0;
    for (let index = 0; index < items.length; index++)
      if (isKept(items[index])) items[count++] = items[index];
    items.length = count;
  }
}
