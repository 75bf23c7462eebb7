// Random operations on a tree of records must leave the same state and trigger the same events as
// in Type-R 3.0.13.
// They steer around the deliberate differences, each of which type-r-differences.spec.js shows.
const fc = require('fast-check');
const { kit, typeR } = require('./type-r-peers');

// The random dates and ids include some that the kit warns of.
kit.logger.off();

const RUNS = Number(process.env.PROPERTY_RUNS ?? 100);

const id = fc.integer({ min: 1, max: 6 });
const text = fc.constantFrom('', 'a', 'b');
const year = fc.oneof(fc.nat(4), fc.nat(4).map(String));
const date = fc.constantFrom(
  null,
  86400000,
  '2020-02-29T10:00:00.000Z',
  '2020-02-29T12:00:00+02:00',
);
const some = (fields, requiredKeys = []) =>
  fc.record(fields, { requiredKeys, noNullPrototype: true });
const listOf = (item) =>
  fc.uniqueArray(item, { maxLength: 5, selector: (each) => each.id ?? each });
const author = some({ name: text, born: date });
const tag = some({ id, label: text }, ['id']);
const bookFields = { title: text, year, author: fc.option(author), tags: listOf(tag) };
const book = some({ id, ...bookFields }, ['id']);
const silent = fc.constantFrom(false, false, false, true);
const index = fc.nat(5);

const addOptions = fc.constantFrom(
  {},
  { merge: true },
  { silent: true },
  { parse: true },
  { sort: false },
);
const setOptions = fc.constantFrom({}, {}, { remove: false }, { silent: true }, { parse: true });

const onBook =
  (edit) =>
  ({ books }, { index, ...args }) =>
    void (books.length && edit(books.at(index % books.length), args));

const isAscending = (numbers) => !numbers.some((each, position) => each < numbers[position - 1]);

// Adding and cloning repair a broken order in Type-R only.
function inOrder(books) {
  return books.comparator && !isAscending(books.pluck('year')) ? books.sort() : books;
}

/** Each is `[its arguments, what it does]`. What it returns is compared too. */
const BOOK_OPERATIONS = {
  assign: [{ index, year }, onBook((record, { year }) => (record.year = year))],
  setBook: [
    { index, data: some(bookFields), silent },
    onBook((record, { data, silent }) => record.set(data, { silent })),
  ],
  editAuthor: [
    { index, text },
    onBook((record, { text }) => record.author && (record.author.name = text)),
  ],
  addTag: [{ index, tag }, onBook((record, { tag }) => record.tags.add(tag, { merge: true }))],
  addNewTag: [{ index, text }, onBook((record, { text }) => record.tags.add({ label: text }))],
  removeTag: [{ index, id }, onBook((record, { id }) => record.tags.remove(id))],
  add: [
    { data: listOf(book), options: addOptions },
    ({ books }, { data, options }) => void inOrder(books).add(data, options),
  ],
  addAt: [
    { book, at: fc.integer({ min: -3, max: 6 }) },
    ({ books }, { book, at }) => void books.add(book, { at }),
  ],
  push: [{ book }, ({ books }, { book }) => void books.push(book)],
  unshift: [{ book }, ({ books }, { book }) => void books.unshift(book)],
  pop: [{}, ({ books }) => books.pop()?.id],
  shift: [{}, ({ books }) => books.shift()?.id],
  removeOne: [{ id, silent }, ({ books }, { id, silent }) => books.remove(id, { silent })?.id],
  removeMany: [
    { ids: listOf(id) },
    ({ books }, { ids }) => books.remove(ids).map((each) => each.id),
  ],
  set: [
    { data: listOf(book), options: setOptions },
    ({ books }, { data, options }) => void inOrder(books).set(data, options),
  ],
  // The survivors keep their order, since Type-R does not announce a new one here.
  setWithoutMerge: [
    { data: listOf(book) },
    ({ books }, { data }) => {
      inOrder(books).set(
        data.sort((a, b) => books.indexOf(a.id) - books.indexOf(b.id)),
        { merge: false },
      );
    },
  ],
  reset: [
    { data: listOf(book), silent },
    ({ books }, { data, silent }) => void books.reset(data, { silent }),
  ],
  sort: [{}, ({ books }) => void books.sort()],
  updateEach: [
    { text },
    ({ books }, { text }) => books.updateEach((record) => record.set({ title: text })),
  ],
};

const OPERATIONS = {
  ...BOOK_OPERATIONS,
  rename: [{ text }, (library, { text }) => void (library.name = text)],
  setLibrary: [
    { data: some({ name: text, books: listOf(book) }), silent },
    (library, { data, silent }) => void library.set(data, { silent }),
  ],
  clone: [{}, (library) => JSON.stringify(inOrder(library.books).getOwner().clone())],
  assignFrom: [
    { data: listOf(book) },
    (library, { data }) => void library.assignFrom(new library.constructor({ books: data })),
  ],
};

const oneOf = (operations) =>
  fc.oneof(
    ...Object.entries(operations).map(([name, [args]]) =>
      fc.record({ name: fc.constant(name), args: fc.record(args) }),
    ),
  );
const transactionOf = (on, operations) =>
  fc.record({
    on: fc.constant(on),
    steps: fc.array(oneOf(operations), { minLength: 2, maxLength: 3 }),
  });
const operation = fc.oneof(
  { arbitrary: oneOf(OPERATIONS), weight: 8 },
  transactionOf('library', OPERATIONS),
  transactionOf('books', BOOK_OPERATIONS),
);

function libraryClassOf({ record, type }, comparator) {
  const Author = record({ name: type(String).required, born: type(Date).value(null) });
  const Tag = record({ label: '' });
  const Book = record(
    {
      title: '',
      year: type(Number)
        .check((value) => value < 4, 'Too late')
        .watcher('onYear'),
      revision: 0,
      author: Author,
      tags: Tag.Collection,
    },
    {
      onYear() {
        this.revision++;
      },
    },
  );
  Book.Collection.prototype.comparator = comparator;
  return record({ name: '', books: Book.Collection });
}

function errorsOf(root) {
  const errors = [];
  root.eachValidationError((error, key) => errors.push(`${key}: ${error}`));
  return errors.sort();
}

function perform(library, { name, args, steps, on }) {
  if (!steps) return OPERATIONS[name][1](library, JSON.parse(JSON.stringify(args)));
  return (on === 'books' ? library.books : library).transaction(() =>
    steps.forEach((step) => perform(library, step)),
  );
}

/**
 * What can be seen of one operation: its result, the events of each object that was there before
 * it, and the state after it.
 */
function observe(library, operation) {
  const { books } = library;
  const before = books.slice();
  const events = {};
  const watched = [
    ['library', library],
    ['books', books],
    ...before.flatMap((each) => [
      [`book ${each.id}`, each],
      [`tags ${each.id}`, each.tags],
    ]),
  ];
  for (const [label, object] of watched) {
    object.on('all', (name) => {
      // Type-R disposes members that it removes in bulk before they can hear of it.
      if (name !== 'remove' || !before.includes(object))
        events[`${label} ${name}`] = (events[`${label} ${name}`] ?? 0) + 1;
    });
  }
  const result = perform(library, operation);
  for (const [, object] of watched) object.off('all');
  return {
    result,
    events,
    json: JSON.parse(JSON.stringify(library)),
    survivors: books.map((each) => before.indexOf(each)),
    positionsById: [1, 2, 3, 4, 5, 6].map((each) => books.indexOf(each)),
    // Type-R's cached errors go stale after a silent write, so it is asked about a fresh copy.
    errors: errorsOf(library instanceof typeR.Record ? library.clone() : library),
  };
}

/**
 * Type-R also announces sorts that move nothing, and these bubble. Where it did, those counts need
 * only be no higher than its own.
 */
function withoutIdleSorts(theirs, ours) {
  if (!Object.keys(theirs).some((key) => key.endsWith(' sort') && theirs[key] > (ours[key] ?? 0)))
    return theirs;
  const limit = (key, count) =>
    / (sort|changes?|change:tags|change:books)$/.test(key)
      ? Math.min(count, ours[key] ?? 0)
      : count;
  return Object.fromEntries(
    Object.entries(theirs)
      .map(([key, count]) => [key, limit(key, count)])
      .filter(([, count]) => count > 0),
  );
}

it.each([
  ['no comparator', undefined],
  ['an attribute as comparator', 'year'],
  ['a compare function', (a, b) => a.year - b.year],
])('a tree with %s behaves as in Type-R', (kind, comparator) => {
  const classes = [kit, typeR].map((peer) => libraryClassOf(peer, comparator));
  let exactCounts = 0;
  fc.assert(
    fc.property(
      listOf(book),
      fc.array(operation, { minLength: 1, maxLength: 12, size: 'max' }),
      (books, operations) => {
        const [ours, theirs] = classes.map((Library) => new Library({ books }));
        for (const each of operations) {
          const [actual, expected] = [observe(ours, each), observe(theirs, each)];
          const events = withoutIdleSorts(expected.events, actual.events);
          if (events === expected.events) exactCounts += Object.keys(events).length;
          expect(actual).toEqual({ ...expected, events });
          const hasMoved = !isAscending(actual.survivors.filter((position) => position >= 0));
          if (hasMoved && !each.steps)
            expect(actual.events['books sort']).toBe(expected.events['books sort']);
        }
      },
    ),
    { seed: 2026, numRuns: RUNS },
  );
  expect(exactCounts / RUNS).toBeGreaterThan(10);
});

it('references behave as in Type-R', () => {
  const STEPS = {
    edit: (desk, books, id) => books.get(id).year++,
    favour: (desk, books, id) => (desk.favourite = books.get(id)),
    favourById: (desk, books, id) => desk.set({ favourite: id }),
    pick: (desk, books, id) => desk.picks.add(books.get(id)),
    unpick: (desk, books, id) => desk.picks.remove(id),
    open: (desk, books, id) => (desk.open = id > 5 ? null : books.get(id)),
    remember: (desk, books, id) => desk.recent.add(books.get(id)),
    forget: (desk, books, id) => desk.recent.remove(id),
  };
  const traceOf = ({ record, memberOf, shared, subsetOf }, steps) => {
    const Book = record({ year: 0 });
    const books = new Book.Collection([1, 2, 3, 4, 5, 6].map((id) => ({ id })));
    const Desk = record({
      favourite: memberOf(books),
      picks: subsetOf(books),
      open: shared(Book),
      recent: Book.Collection.Refs,
    });
    const desk = new Desk({ favourite: 1, picks: [2, 1] });
    const trace = [];
    for (const [label, object] of Object.entries({ desk, books }))
      object.on('all', (name) => trace.push(`${label} ${name}`));
    return steps.map(([step, id]) => {
      STEPS[step](desk, books, id);
      const seen = [
        desk.favourite.id,
        desk.picks.pluck('id'),
        desk.open?.id,
        desk.recent.pluck('id'),
        books.every((each) => each.collection === books),
      ];
      return { seen, json: JSON.parse(JSON.stringify(desk)), events: trace.splice(0).sort() };
    });
  };
  fc.assert(
    fc.property(
      fc.array(fc.tuple(fc.constantFrom(...Object.keys(STEPS)), id), {
        maxLength: 20,
        size: 'max',
      }),
      (steps) => {
        expect(traceOf(kit, steps)).toEqual(traceOf(typeR, steps));
      },
    ),
    { seed: 2026, numRuns: RUNS },
  );
});
