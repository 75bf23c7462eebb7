// A query compares with what a record would read, or is refused.
const {
  execute,
  fetchAll,
  logCodes,
  phone,
  plain,
  PLATFORMS,
  storedBy,
} = require('./support/devices');
const { failureOf } = require('./support/manual-endpoint');

describe.each(PLATFORMS)('sqliteIO on %s', (platform) => {
  let kit, app, codes;

  beforeEach(async () => {
    kit = await phone(platform);
    app = kit.app;
    codes = logCodes(kit);
  });

  /** A table with one row for each SQL literal, under the ids 1, 2 and so on. */
  function column(type, literals, spec) {
    execute(app, `CREATE TABLE books (id INTEGER PRIMARY KEY, title TEXT, value ${type})`);
    for (const literal of literals) execute(app, `INSERT INTO books (value) VALUES (${literal})`);
    return storedBy(kit, kit.sqliteIO('books'), { title: '', value: spec });
  }

  const idsOf = async (Book, options) => plain((await fetchAll(Book, options)).pluck('id'));
  const matching = (Book, value) => idsOf(Book, { where: { value } });
  const refusal = async (request) => (await failureOf(request)).message;

  describe('dates', () => {
    test.each([
      ["'20240305'", '2024-03-05T00:00:00.000Z'],
      ['20240305', '2024-03-05T00:00:00.000Z'],
      ["'202403051030'", '2024-03-05T10:30:00.000Z'],
      ["'20240305103000'", '2024-03-05T10:30:00.000Z'],
      ['2024', '1970-01-01T00:33:44.000Z'],
    ])('%s is read as %s with a warning, is found, and stays', async (literal, iso) => {
      const Book = column('', [literal], Date);
      const book = (await fetchAll(Book, { where: { value: iso } })).at(0);
      expect(book.value.toJSON()).toBe(iso);
      expect(codes).toEqual(['ambiguous-date']);
      await book.save({ title: 'edited' });
      expect(execute(app, 'SELECT quote(value) FROM books')).toEqual([[literal]]);
    });

    test.each(["'20241305103000'", '1709634600000000', "'05/03/2024'"])(
      '%s is a validation error, is kept, and keeps "where" from guessing',
      async (literal) => {
        const Book = column('', [literal], Date);
        const book = (await fetchAll(Book)).at(0);
        expect((await failureOf(book.save({ title: 'edited' }))).name).toBe('ValidationError');
        await book.save(null, { validate: false });
        expect(execute(app, 'SELECT quote(value) FROM books')).toEqual([[literal]]);
        expect(await refusal(matching(Book, { gt: '2024-01-01' }))).toMatch(
          'cannot be read as a date',
        );
      },
    );

    test('every spelling of one time is equal to it', async () => {
      const spellings = [
        "'Tue Mar 05 11:30:00 GMT+01:00 2024'",
        "'2024-03-05 12:30+0200'",
        "'2024-03-05 10:30:00 UTC'",
        "'/Date(1709634600000)/'",
        "'20240305T103000Z'",
        '1709634600.0',
      ];
      const Book = column('TEXT', [...spellings, "''", "'2024-03-05T10:30:01.000Z'"], Date);
      expect(await matching(Book, new Date('2024-03-05T10:30Z'))).toEqual([1, 2, 3, 4, 5, 6]);
      expect(await matching(Book, null)).toEqual([7]);
      expect(await matching(Book, { lt: new Date(8.64e15) })).toHaveLength(7);
    });

    test.each([
      ['seconds', 1709634600, 'INTEGER'],
      ['milliseconds', 1709634600000, 'INTEGER'],
      ['day', '2024-03-05', 'TEXT'],
    ])(
      "storedAs('%s') decides the column, the value and the comparison",
      async (unit, stored, type) => {
        const Book = storedBy(kit, kit.sqliteIO('books'), {
          id: Number,
          value: kit.type(Date).storedAs(unit),
        });
        await new Book.Collection([
          { value: '2024-03-05T10:30:00Z' },
          { value: '1970-01-02' },
        ]).save();
        execute(app, "INSERT INTO books (value) VALUES ('2025-01-01T00:00:00.000Z')");
        expect(execute(app, 'SELECT value FROM books')[0]).toEqual([stored]);
        expect(execute(app, 'PRAGMA table_info(books)')[1][2]).toBe(type);
        expect(await matching(Book, stored)).toEqual([1]);
        expect(await matching(Book, { gt: new Date('2024-01-01') })).toEqual([1, 3]);
        expect(await idsOf(Book, { order: 'value desc' })).toEqual([3, 1, 2]);
        expect((await fetchAll(Book)).at(1).value.toJSON()).toBe('1970-01-02T00:00:00.000Z');
        expect(codes).toEqual([]);
      },
    );

    test('a Date is refused where the column holds another form', async () => {
      const date = new Date();
      const Book = column('', ['1709634600'], Date);
      expect(await refusal(idsOf(Book, { where: ['value > ?', date] }))).toMatch('another form');
      const value = kit.type(Date).toJSON((each) => each / 1000);
      const Hooked = storedBy(kit, kit.sqliteIO('books'), { value });
      expect(await refusal(matching(Hooked, { gt: date }))).toMatch('its toJSON hook');
    });

    test("a class's own toJSON and parse get their seconds back", async () => {
      class Book extends storedBy(kit, kit.sqliteIO('books'), { value: Date }) {
        toJSON() {
          return { id: this.id, value: this.value / 1000 };
        }
        parse(json) {
          return { ...json, value: json.value * 1000 };
        }
      }
      await new Book({ value: 1709634600000 }).save();
      expect(+(await fetchAll(Book)).at(0).value).toBe(1709634600000);
    });
  });

  test('numbers that are stored as text compare as numbers, and junk equals nothing', async () => {
    const Book = column('TEXT', ["'9'", "'10.0'", "'abc'", "''", "'0'", "'12 pages'"], 0);
    expect(await matching(Book, { gt: '9' })).toEqual([2]);
    expect(await matching(Book, 0)).toEqual([5]);
    expect(await matching(Book, null)).toEqual([4]);
    expect(await matching(Book, { lt: Infinity })).toEqual([1, 2, 5]);
    expect(codes).toContain('unreadable-value');
    expect(await refusal(matching(Book, 'many'))).toMatch('needs a number');
  });

  test('booleans match in any spelling', async () => {
    const Book = column('', ["'TRUE'", "'1.0'", '1', "'false'", '0', "'maybe'"], false);
    expect(await matching(Book, true)).toEqual([1, 2, 3]);
    expect(await matching(Book, false)).toEqual([4, 5]);
    expect(await refusal(idsOf(Book, { where: ['value = ?', true] }))).toMatch('another form');
  });

  test('text does not match a number that only looks like it', async () => {
    const Book = column('INTEGER', ['501'], '');
    expect(await matching(Book, '00501')).toEqual([]);
    expect(await matching(Book, '501')).toEqual([1]);
  });

  test('a reference matches in either spelling of its id, and a list is refused', async () => {
    expect(await matching(column('', ['7', "'7'", '8'], kit.memberOf('~people')), 7)).toEqual([
      1, 2,
    ]);
    const Tagged = storedBy(kit, kit.sqliteIO('tagged'), { value: [] });
    expect(await refusal(matching(Tagged, 'a'))).toMatch('stored as JSON');
  });

  test('a key that toJSON has renamed, and a condition with no operator, are refused', async () => {
    class Book extends storedBy(kit, kit.sqliteIO('books'), { title: '' }) {
      toJSON() {
        return { id: this.id, name: this.title };
      }
    }
    await new Book({ title: 'Emma' }).save();
    expect(await refusal(idsOf(Book, { where: { title: 'Emma' } }))).toMatch(
      'no attribute "title"',
    );
    expect(await refusal(idsOf(Book, { where: { name: {} } }))).toMatch('has the operators');
  });

  test('values that cannot be packed into one text are read all the same', async () => {
    const values = [0.1, -1234.000001, 1e-7, 1e300, `a${String.fromCharCode(31)}b`, 2 ** 53 - 1];
    const Book = storedBy(kit, kit.sqliteIO('books'), { id: Number, value: null });
    const [books] = await new Book.Collection(values.map((value) => ({ value }))).save();
    for (const { id, value } of books)
      expect((await new Book({ id }).fetch())[0].value).toBe(value);
  });

  describe('destroyAll', () => {
    test('with where, deletes the rows that match, members or not', async () => {
      const Book = column('', ["'true'", '1', '0', '1'], false);
      const books = await fetchAll(Book, { limit: 3 });
      const [, ids] = await books.destroyAll({ where: { value: true } });
      expect(plain(ids)).toEqual([1, 2, 4]);
      expect(plain(books.pluck('id'))).toEqual([3]);
      expect(await idsOf(Book)).toEqual([3]);
      expect(await refusal(books.destroyAll({ where: undefined }))).toMatch('"where" must be');
    });

    test('is not undone by a save that was waiting', async () => {
      const Book = column('', ['1'], false);
      const books = await fetchAll(Book);
      for (const title of ['a', 'b']) books.at(0).save({ title });
      await books.destroyAll({ where: {} });
      expect(await idsOf(Book)).toEqual([]);
    });
  });

  test('saves, fetches and deletes 1,200 rows in few native calls', async () => {
    const Book = storedBy(kit, kit.sqliteIO('books'), { title: '', year: 0, price: 0.5 });
    const books = new Book.Collection(Array.from({ length: 1200 }, (_, year) => ({ year })));
    expect((await app.measure(() => books.save())).calls).toBeLessThan(150);
    expect((await app.measure(() => books.fetch())).calls).toBeLessThan(2 * 1200 + 50);
    expect((await app.measure(() => books.at(0).save({ year: -1 }))).calls).toBe(3);
    books.forEach((book) => book.set({ title: `${book.year}` }));
    expect((await app.measure(() => books.save())).calls).toBeLessThan(150);
    expect(execute(app, 'SELECT count(*) FROM books WHERE title = year')).toEqual([[1200]]);
    expect((await app.measure(() => books.destroyAll())).calls).toBeLessThan(150);
    expect(await idsOf(Book)).toEqual([]);
  });

  test('members of subclasses are stored whole, each in the table of its class', async () => {
    const Book = storedBy(kit, kit.sqliteIO('books'), { title: '' });
    class Signed extends kit.attributes({ by: '' }, Book) {}
    class Comic extends Book {
      static endpoint = kit.sqliteIO('comics');
    }
    const members = [
      { title: 'a' },
      new Comic({ title: 'b' }),
      new Signed({ title: 'c', by: 'me' }),
    ];
    const [books] = await new Book.Collection(members).save();
    expect(execute(app, 'SELECT title, "by" FROM books')).toEqual([
      ['a', ''],
      ['c', 'me'],
    ]);
    expect(execute(app, 'SELECT title FROM comics')).toEqual([['b']]);
    await books.destroyAll();
    expect(execute(app, 'SELECT id FROM books UNION SELECT id FROM comics')).toEqual([]);
  });

  test('a key that an open record has dropped is emptied', async () => {
    const [book] = await new (storedBy(kit, kit.sqliteIO('books'), {}))({ note: 'a' }).save();
    await book.save({ note: undefined });
    expect(execute(app, 'SELECT note FROM books')).toEqual([[null]]);
  });

  test.each([
    ['deletes the database', () => app.Ti.Database.open('_alloy_').remove()],
    ['drops the table', () => execute(app, 'DROP TABLE books')],
    ['adds a row', () => execute(app, "INSERT INTO books VALUES (2, 'theirs')")],
  ])('a save is stored after the app %s', async (_name, change) => {
    const Book = storedBy(kit, kit.sqliteIO('books'), { id: Number, title: '' });
    await new Book().save();
    change();
    const [{ id }] = await new Book({ title: 'Emma' }).save();
    expect(execute(app, `SELECT title FROM books WHERE id = ${id}`)).toEqual([['Emma']]);
  });

  test('with keepOpen, a save is one native call, and still sees a change of the table', async () => {
    const Book = storedBy(kit, kit.sqliteIO('books', { keepOpen: true }), { title: '' });
    const [book] = await new Book().save();
    await book.save({ title: 'a' });
    expect((await app.measure(() => book.save({ title: 'b' }))).calls).toBe(1);
    execute(app, "CREATE TRIGGER t AFTER UPDATE ON books BEGIN SELECT RAISE(ABORT, 'no'); END");
    expect((await failureOf(book.save({ title: 'c' }))).name).toBe('StorageError');
  });
});
