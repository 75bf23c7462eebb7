const fc = require('fast-check');
const { execute, phone, plain, PLATFORMS } = require('./support/devices');
const { failureOf } = require('./support/manual-endpoint');

describe.each(PLATFORMS)('sqliteIO on %s', (platform) => {
  let kit, app;

  beforeEach(async () => void ({ app } = kit = await phone(platform)));

  function stored(specs, statics, table = 'books') {
    class Book extends kit.attributes(specs) {}
    return Object.assign(Book, { endpoint: kit.sqliteIO(table) }, statics);
  }

  async function all(Model, options) {
    const [records] = await new Model.Collection().fetch(options);
    expect(app.openResultSets).toEqual([]);
    return plain(records);
  }

  test('creates, reads, updates, patches and destroys', async () => {
    const Book = stored({ title: '', year: 0 });
    const books = new Book.Collection();
    const [[emma], [dune]] = [
      await books.create({ title: 'Emma' }),
      await books.create({ title: 'Dune' }),
    ];
    await emma.save({ year: 1815 });
    emma.year = 1;
    await emma.save({ title: 'Emma!' }, { patch: true });
    await dune.destroy();
    expect(await all(Book)).toEqual([{ id: emma.id, title: 'Emma!', year: 1815 }]);
    expect(await failureOf(new Book({ id: dune.id }).fetch())).toMatchObject({
      name: 'NotFoundError',
      status: 404,
      url: 'sqlite:_alloy_/books',
    });
  });

  test('any value survives a round trip, declared or not', async () => {
    const Author = kit.attributes({ name: '', born: Date });
    const Typed = stored({
      text: '',
      number: 0,
      flag: false,
      date: Date,
      list: [],
      any: null,
      author: Author,
    });
    const Open = stored({}, {}, 'open');
    const tricky = fc.constantFrom(
      '',
      'true',
      '"true"',
      '"\\"[]\\""',
      '"quoted"',
      '007',
      '1.0',
      'null',
      '[1]',
      '{',
      "'; --",
      '?',
    );
    const text = fc.oneof(tricky, fc.string({ unit: 'grapheme' }));
    const number = fc.oneof(fc.maxSafeInteger(), fc.double({ noNaN: true, min: 1e-9, max: 1e20 }));
    const date = fc.date({
      noInvalidDate: true,
      min: new Date('0001-01-01'),
      max: new Date('9999-01-01'),
    });
    const fields = {
      text,
      number,
      flag: fc.boolean(),
      date,
      list: fc.array(fc.jsonValue({ maxDepth: 1 })),
      author: fc.record({ name: text, born: date }),
    };
    fields.any = fc.oneof(text, number, fc.boolean(), fields.list);
    const rows = plain(
      fc.sample(
        fc.record(
          Object.fromEntries(Object.entries(fields).map(([name, each]) => [name, fc.option(each)])),
        ),
        { seed: 1, numRuns: 150 },
      ),
    );
    for (const Model of [Typed, Open]) {
      const [saved] = await new Model.Collection(rows).save();
      expect(await all(Model)).toEqual(plain(saved));
    }
  });

  test.each(['sqliteIO', 'propertiesIO'])(
    "with %s, a class's own parse gets a whole record after a create",
    async (name) => {
      const Book = stored({ tags: [] }, { endpoint: kit[name]('books') });
      Book.prototype.parse = (json) => ({ ...json, tags: json.tags.map((tag) => tag.trim()) });
      const [book] = await new Book({ tags: ['novel'] }).save();
      expect(await all(Book)).toEqual([{ id: book.id, tags: ['novel'] }]);
    },
  );

  test('save with wait stores the values before the record has them', async () => {
    const Book = stored({ title: '' });
    const book = new Book();
    const request = book.save({ id: 7, title: 'Emma' }, { wait: true });
    expect(book.title).toBe('');
    expect(execute(app, 'SELECT id, title FROM books')).toEqual([[7, 'Emma']]);
    expect(plain((await request)[0])).toEqual({ id: 7, title: 'Emma' });
  });

  test('where and order compare dates and booleans, however they are spelled or stored', async () => {
    execute(app, 'CREATE TABLE books (id INTEGER PRIMARY KEY, due TEXT, read INTEGER)');
    const dates = [
      '2020-01-01 05:00:00',
      '2020-01-01T04:00:00.000Z',
      1577847600,
      1577844000000,
      '2020-01-01T03:00:00+02:00',
      '2020-01-01',
    ];
    for (const due of dates)
      execute(app, `INSERT INTO books (due, read) VALUES ('${due}', ${Number(due === dates[0])})`);
    const Book = stored({ due: Date, read: false });
    const ids = async (options) => (await all(Book, options)).map(({ id }) => id);
    expect(await ids({ order: 'due' })).toEqual([6, 5, 4, 3, 2, 1]);
    expect(
      await ids({ where: { due: { gt: Date.UTC(2020, 0, 1, 2), lte: '2020-01-01 04:00' } } }),
    ).toEqual([2, 3]);
    expect(await ids({ where: { due: '2020-01-01' } })).toEqual([6]);
    expect(await ids({ where: { read: 'true' } })).toEqual([1]);
    expect((await failureOf(ids({ where: { due: '03/04/2025' } }))).message).toMatch(
      '"where" needs a date for "due"',
    );
  });

  test('refuses text that a numeric column would change', async () => {
    execute(app, 'CREATE TABLE books (id INTEGER PRIMARY KEY, code INTEGER)');
    const Book = stored({ code: '' });
    const codes = ['501', 'A1', '9007199254740993', ''];
    await new Book.Collection(codes.map((code) => ({ code }))).save();
    expect((await failureOf(new Book({ code: '00501' }).save())).message).toMatch(
      'would turn "00501" into 501',
    );
    expect((await all(Book)).map(({ code }) => code)).toEqual(codes);
  });

  test('names that are keywords, or have quotes in them, are names', async () => {
    const Odd = stored({ order: 0, 'a "b"': '', 'c?; d': '' }, {}, 'group "by"');
    await new Odd({ id: "it's", order: 1, 'a "b"': 'x', 'c?; d': 'y' }).save();
    expect(await all(Odd, { where: { 'a "b"': 'x' }, order: 'order desc' })).toEqual([
      { id: "it's", order: 1, 'a "b"': 'x', 'c?; d': 'y' },
    ]);
  });

  test('hooks and a toJSON of the class decide what is stored', async () => {
    const Hooked = stored({
      tags: kit
        .type(String)
        .toJSON((text) => text.split(' '))
        .parse((list) => list.join(' ')),
      local: kit.type(String).toJSON(false),
    });
    await new Hooked({ id: 1, tags: 'a b', local: 'x' }).save();
    expect(execute(app, 'SELECT * FROM books')).toEqual([[1, '["a","b"]']]);
    expect((await new Hooked({ id: 1 }).fetch())[0].tags).toBe('a b');

    class Renamed extends stored({ title: '' }, {}, 'renamed') {
      toJSON() {
        return { id: this.id, book_title: this.title };
      }
      parse(json) {
        return { id: json.id, title: json.book_title };
      }
    }
    await new Renamed({ title: 'Emma' }).save();
    expect(await all(Renamed)).toMatchObject([{ book_title: 'Emma' }]);
  });

  test('an undeclared id keeps its type, and 1 and "1" are one row', async () => {
    const Book = stored({ title: '' });
    for (const id of [1, '1', '01', 'x']) await new Book({ id, title: `${typeof id}` }).save();
    expect(await all(Book)).toEqual([
      { id: 1, title: 'string' },
      { id: '01', title: 'string' },
      { id: 'x', title: 'string' },
    ]);
    expect(await all(Book, { where: { id: '1' } })).toHaveLength(1);
  });

  test('numeric ids count up past 32 bits, and are not given out twice', async () => {
    const Book = stored({ id: Number });
    await new Book({ id: 2 ** 40 }).save();
    const [first] = await new Book().save();
    await first.destroy();
    expect(first.id).toEqual(2 ** 40 + 1);
    expect((await new Book().save())[0].id).toEqual(2 ** 40 + 2);
  });

  test('a 64-bit id is not rounded', async () => {
    execute(app, 'CREATE TABLE books (id INTEGER PRIMARY KEY, title TEXT)');
    execute(app, "INSERT INTO books VALUES (9007199254740992, 'even'), (9007199254740993, 'odd')");
    const Book = stored({ title: '' });
    await (await new Book.Collection().fetch())[0].at(1).destroy();
    expect(await all(Book)).toEqual([{ id: '9007199254740992', title: 'even' }]);
  });

  test('a new attribute gets a column with its default, and a removed one keeps its data', async () => {
    await new (stored({ title: '', old: '' }))({ id: 1, title: 'Emma', old: 'kept' }).save();
    const Book = stored({ title: '', rating: 3, tags: ['new'] });
    await (await new Book.Collection().fetch())[0].at(0).save();
    expect(execute(app, 'SELECT * FROM books')).toEqual([[1, 'Emma', 'kept', 3, '["new"]']]);
  });

  test('ALOY-1178: saving keeps the value of a column that the record does not declare', async () => {
    execute(app, 'CREATE TABLE books (id INTEGER PRIMARY KEY, TITLE TEXT, shelf TEXT)');
    execute(app, "INSERT INTO books VALUES (1, 'Emma', 'hall')");
    await new (stored({ title: '' }))({ id: 1, title: 'Emma!' }).save();
    expect(execute(app, 'SELECT * FROM books')).toEqual([[1, 'Emma!', 'hall']]);
  });

  test('an open record keeps a blob', async () => {
    execute(app, 'CREATE TABLE books (id INTEGER PRIMARY KEY, cover BLOB)');
    execute(app, "INSERT INTO books VALUES (1, x'00ff')");
    await (await new (stored({}))({ id: 1 }).fetch())[0].save({ title: 'Emma' });
    expect(execute(app, 'SELECT hex(cover), title FROM books')).toEqual([['00FF', 'Emma']]);
  });

  test('TIMOB-18308: a fetch by id from a table with its own key column gives that row', async () => {
    execute(app, 'CREATE TABLE books (isbn TEXT PRIMARY KEY, title TEXT)');
    execute(app, "INSERT INTO books VALUES ('title', 'Emma'), ('012', 'Dune'), ('12', 'Ubik')");
    const Book = stored({ isbn: '', title: '' }, { idAttribute: 'isbn' });
    const requests = [
      new Book({ isbn: '012' }).fetch(),
      new Book().fetch({ id: 'title' }),
      new Book().fetch({ id: 12 }),
    ];
    expect((await Promise.all(requests)).map(([book]) => book.title)).toEqual([
      'Dune',
      'Emma',
      'Ubik',
    ]);
    expect((await failureOf(all(stored({ title: '' })))).message).toMatch(
      "Set Book.idAttribute to 'isbn'",
    );
  });

  test('ALOY-1136: of 1,000 rows whose 500th fails, none is written', async () => {
    execute(app, 'CREATE TABLE books (id INTEGER PRIMARY KEY, year INTEGER CHECK (year >= 0))');
    const books = new (stored({ year: 0 }).Collection)(
      Array.from({ length: 1000 }, (_, index) => ({ year: index === 499 ? -1 : index })),
    );
    expect((await failureOf(books.save())).message).toMatch(/nothing was saved.*index 499.*CHECK/);
    expect(execute(app, 'SELECT count(*) FROM books')).toEqual([[0]]);
    expect(books.every((book) => book.isNew())).toBe(true);
    books.at(499).year = 499;
    await books.save();
    expect(execute(app, 'SELECT count(*) FROM books')).toEqual([[1000]]);
    expect(books.at(999).id).toBe(1000);
    expect(books.hasPendingIO()).toBe(false);
  });

  test('fetches with where, order, limit and offset', async () => {
    const Book = stored({ id: Number, title: '', year: 0, read: false, added: Date, any: null });
    await new Book.Collection([
      { title: 'Emma', year: 1815, read: true, added: '2020-01-01', any: 9 },
      { title: 'Dune', year: 1965, added: '2021-01-01', any: 10 },
      { title: 'Odyssey', year: 800, read: true, added: '2022-01-01', any: true },
      { title: "It's?", year: null, added: null },
    ]).save();
    for (const [options, ids] of [
      [{ where: { read: true } }, [1, 3]],
      [{ where: { read: false, year: { gte: 900, lt: 2000 } } }, [2]],
      [{ where: { year: null } }, [4]],
      [{ where: { year: { ne: 800 } } }, [1, 2, 4]],
      [{ where: { year: [800, null] } }, [3, 4]],
      [{ where: { year: [] } }, []],
      [{ where: { title: { like: '%m%' } } }, [1]],
      [{ where: { added: { gt: new Date('2020-06-01') } } }, [2, 3]],
      [{ where: { any: { gt: 9, lte: 10 } } }, [2]],
      [{ where: { any: true } }, [3]],
      [
        { where: ["length(title) > ? AND read = ? OR title = 'It''s?' -- why not", 4, true] },
        [3, 4],
      ],
      [{ order: 'year DESC' }, [2, 1, 3, 4]],
      [{ order: ['read', 'title desc'] }, [4, 2, 3, 1]],
      [{ order: 'read desc, year', limit: 2, offset: 1 }, [1, 4]],
      [{ offset: 3 }, [4]],
      [{ limit: 0 }, []],
    ])
      expect([options, (await all(Book, options)).map(({ id }) => id)]).toEqual([options, ids]);
  });

  test('a wrong query is named, and leaves nothing open', async () => {
    const Book = stored({ title: '' });
    for (const [options, message] of [
      [{ where: { titel: 'titel' } }, 'no attribute "titel"'],
      [{ where: { title: undefined } }, 'needs a single value for "title"'],
      [{ where: { title: { above: 1 } } }, 'has the operators'],
      [{ where: 'title = 1' }, '"where" must be an object'],
      [{ where: ['title = ?'] }, 'one value for each question mark'],
      [{ where: ['title ='] }, 'syntax error'],
      [{ order: 'title; DROP TABLE books' }, 'no attribute "title; DROP TABLE books"'],
      [{ limit: '5' }, '"limit" must be a whole number'],
      [{ query: 'SELECT 1' }, '"query" is not an option here: use "where"'],
    ])
      expect((await failureOf(all(Book, options))).message).toMatch(message);
    expect(await all(Book)).toEqual([]);
  });

  test('refuses what SQLite would lose', async () => {
    const Open = stored({});
    expect((await failureOf(new Open({ text: 'a\0b' }).save())).message).toMatch('NUL');
    expect((await failureOf(new Open({ name: 1, Name: 2 }).save())).message).toMatch(
      'would share the column',
    );
  });
});
