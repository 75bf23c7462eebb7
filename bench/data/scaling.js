// Each bulk operation of the kit, as a workload of a given size.
const { bookRows } = require('./rows');

const OPERATIONS = {
  load: (Books, rows) => () => new Books(rows),
  'set, a tenth changed'(Books, rows) {
    const books = new Books(rows);
    const edited = rows.map((row) => (row.id % 10 ? row : { ...row, read: !row.read }));
    return () => books.set(edited);
  },
  'set, reversed and half replaced'(Books, rows) {
    const books = new Books(rows);
    const shifted = bookRows(rows.length, rows.length / 2).reverse();
    return () => books.set(shifted);
  },
  'add to a sorted collection'(Books, rows) {
    const books = new Books(rows, { comparator: 'year' });
    const more = bookRows(rows.length, rows.length + 1);
    return () => books.add(more);
  },
  sort(Books, rows) {
    const books = new Books(rows);
    books.comparator = 'year';
    return () => books.sort();
  },
  'remove half'(Books, rows) {
    const books = new Books(rows);
    const leaving = books.filter({ read: true });
    return () => books.remove(leaving);
  },
  ...Object.fromEntries(
    ['toJSON', 'clone', 'isValid', 'dispose'].map((method) => [
      method,
      (Books, rows) => {
        const books = new Books(rows);
        return () => books[method]();
      },
    ]),
  ),
  'dispose Refs'(Books, rows) {
    const refs = new Books.Refs(new Books(rows).models);
    return () => refs.dispose();
  },
};

// Both sizes work through the same number of records and keep their results. A lone small run would
// fit the processor's cache and escape the garbage collector, and so hide how the kit's work grows.
const TOTAL = 100000;
const inputs = new Map(
  [TOTAL / 10, TOTAL].map((size) => [
    size,
    Array.from({ length: TOTAL / size }, () => bookRows(size)),
  ]),
);

module.exports = Object.fromEntries(
  Object.entries(OPERATIONS).flatMap(([name, prepare]) =>
    [...inputs].map(([size, batches]) => [
      `${name}@${size}`,
      ({ Books }) => {
        const runs = batches.map((rows) => prepare(Books, rows));
        return { run: () => runs.map((run) => run()), result: () => null };
      },
    ]),
  ),
);
