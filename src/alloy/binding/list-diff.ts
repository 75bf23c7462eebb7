// The difference between two lists of rows. The rows that can stay where they are form the longest
// run whose old indexes still rise. Each stretch between two of them is a splice.

/**
 * One stretch in which two lists differ. `from` is its place in the old list and `to` its place in
 * the new one.
 */
export interface Splice<Row> {
  readonly from: number;
  readonly to: number;
  readonly removed: readonly Row[];
  readonly inserted: readonly Row[];
}

/** The indexes of a longest increasing subsequence, ignoring negative values. */
function longestRise(values: readonly number[]): number[] {
  // `ends[n]` is the index of the smallest value that ends a rising run of n + 1 values so far, and
  // `before[index]` is the index that comes before `index` in its run.
  const ends: number[] = [];
  const before: number[] = [];
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    if (value < 0) continue;
    let high = ends.length;
    // Most rows keep their order, which needs no search.
    let low = high && values[ends[high - 1]] < value ? high : 0;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (values[ends[middle]] < value) low = middle + 1;
      else high = middle;
    }
    before[index] = low ? ends[low - 1] : -1;
    ends[low] = index;
  }
  for (let rank = ends.length - 1; rank > 0; rank--) ends[rank - 1] = before[ends[rank]];
  return ends;
}

/**
 * The splices, in order, that turn `old` into `next` and insert the fewest rows. A row's `index` is
 * its place in `old`, or -1.
 */
export function diffRows<Row extends { readonly index: number }>(
  old: readonly Row[],
  next: readonly Row[],
): Splice<Row>[] {
  const splices: Splice<Row>[] = [];
  let from = 0;
  let to = 0;
  const skipTo = (oldIndex: number, nextIndex: number): void => {
    if (oldIndex > from || nextIndex > to)
      splices.push({
        from,
        to,
        removed: old.slice(from, oldIndex),
        inserted: next.slice(to, nextIndex),
      });
    from = oldIndex + 1;
    to = nextIndex + 1;
  };
  for (const kept of longestRise(next.map((row) => row.index))) skipTo(next[kept].index, kept);
  skipTo(old.length, next.length);
  return splices;
}
