const fc = require('fast-check');
const { BACKBONES, bookData, loadBackbone, TARGETS, useScreen } = require('./harness');

// bind-list.property.slow.js makes more runs.
const RUNS = Number(process.env.BIND_LIST_RUNS ?? 5);

// Few ids and titles, so that edits collide, and rows that look alike belong to different records.
const data = fc.record({
  id: fc.integer({ min: 1, max: 14 }),
  title: fc.constantFrom(...'abcdef'),
  year: fc.nat(5),
});
const dataList = fc.uniqueArray(data, { selector: ({ id }) => id, maxLength: 12 });
const place = fc.nat(20);

const FILTERS = [
  null,
  (book) => book.get('year') % 2 === 0,
  (book) => book.get('title') < 'd',
  () => false,
];
const COMPARATORS = [(book) => book.get('title'), (book) => -book.get('year'), (book) => book.id];

const at = (books, index) => books.models[index % books.length];
const isNewTo =
  (books) =>
  ({ id }) =>
    !books.get(id);

/** Each edit, as the arbitraries of its arguments and what it does. */
const EDITS = {
  add: [
    [dataList, place],
    ({ books }, list, index) =>
      books.add(list.filter(isNewTo(books)), { at: index % (books.length + 1) }),
  ],
  addWithoutId: [[data], ({ books }, values) => books.add({ ...values, id: undefined })],
  remove: [
    [place, fc.nat(4)],
    ({ books }, index, count) =>
      books.remove(books.models.slice(index % (books.length || 1)).slice(0, count)),
  ],
  edit: [
    [place, data],
    ({ books }, index, { title, year }) => at(books, index)?.set({ title, year }),
  ],
  // The edit is made while the collection cannot hear it.
  move: [
    [place, place, data],
    ({ books }, from, to, { title }) => {
      const book = at(books, from);
      if (!book) return;
      books.remove(book);
      books.add(book.set({ title }), { at: to % (books.length + 1) });
    },
  ],
  set: [[dataList], ({ books }, list) => (books.set ? books.set(list) : books.reset(list))],
  reset: [[dataList], ({ books }, list) => books.reset(list)],
  reverse: [[], ({ books }) => books.reset(books.models.slice().reverse())],
  sort: [
    [fc.nat(COMPARATORS.length - 1)],
    ({ books }, index) => {
      books.comparator = COMPARATORS[index];
      books.sort();
      books.comparator = undefined;
    },
  ],
  filter: [
    [fc.nat(FILTERS.length - 1)],
    (state, index) => state.list.setFilter((state.filter = FILTERS[index])),
  ],
  flush: [[], ({ list }) => list.flush()],
};

const edit = fc.oneof(
  ...Object.entries(EDITS).map(([name, [args]]) => ({
    arbitrary: fc.tuple(fc.constant(name), ...args),
    weight: name === 'edit' ? 4 : 1,
  })),
);
const tick = fc.record({
  edits: fc.array(edit, { minLength: 1, maxLength: 4 }),
  isTransaction: fc.boolean(),
});
const ticks = fc.array(tick, { minLength: 4, maxLength: 10 });

describe.each(['ios', 'android'])('random edits, filters and sorts on %s', (platform) => {
  const running = useScreen(platform);

  async function check(kind, makeBooks, seed) {
    const { app, $ } = running;
    const { id, toItem, read } = TARGETS[kind];
    let writes = 0;
    await fc.assert(
      fc.asyncProperty(ticks, fc.constantFrom(50, 50, 3, 0), async (steps, threshold) => {
        const books = makeBooks(bookData(8));
        const state = {
          books,
          filter: null,
          list: $.bindList($[id], books, toItem(app), { threshold }),
        };
        try {
          for (const { edits, isTransaction } of steps) {
            const apply = () =>
              edits.forEach(([name, ...args]) => EDITS[name][1](state, ...structuredClone(args)));
            // A call that is out of range throws on Android, which fails this wait, and logs a
            // warning on iOS.
            writes += (
              await app.measure(() =>
                isTransaction && books.transaction ? books.transaction(apply) : apply(),
              )
            ).calls;
            const expected = Array.from(books.models).filter(state.filter ?? Boolean);
            expect(read($[id])).toEqual(expected.map((book) => book.get('title')));
            expect(Array.from(state.list.records, ({ cid }) => cid)).toEqual(
              expected.map(({ cid }) => cid),
            );
            const liveRows = app.global.Alloy.Globals.rows.filter(
              (row) => row.deref()?.disposed === false,
            );
            expect(liveRows).toHaveLength(kind.endsWith('controllers') ? expected.length : 0);
          }
        } finally {
          state.list.dispose();
          app.global.Alloy.Globals.rows.length = 0;
        }
      }),
      { seed, numRuns: RUNS },
    );
    expect(writes).toBeGreaterThan(RUNS);
    expect(app.logs.filter(({ level }) => level === 'warn' || level === 'error')).toEqual([]);
  }

  const kinds = Object.keys(TARGETS);
  const seedOf = (index) => (platform === 'ios' ? 100 : 200) + index;

  it.each(kinds)('keep a %s equal to a kit collection', (kind) =>
    check(kind, (list) => new running.Book.Collection(list), seedOf(kinds.indexOf(kind))),
  );

  // The pairing of versions and targets differs between the platforms.
  it.each(
    BACKBONES.map((version, index) => [
      kinds[(index + (platform === 'ios' ? 0 : 3)) % kinds.length],
      version,
      index,
    ]),
  )('keep a %s equal to a collection of Backbone %s', (kind, version, index) => {
    const { Collection } = loadBackbone(running.app, version);
    return check(kind, (list) => new Collection(list), seedOf(10 + index));
  });
});
