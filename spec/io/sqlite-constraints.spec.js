// On iOS a statement that fails while it runs ends the app (titanium-sdk issues 13775 and 13949).
const { execute, fetchAll, phone, plain, PLATFORMS, storedBy } = require('./support/devices');
const { failureOf } = require('./support/manual-endpoint');

const table = (code, rest = '') =>
  `CREATE TABLE books (id INTEGER PRIMARY KEY, code ${code}${rest})`;
const trigger = (when, body) => `CREATE TRIGGER "t ${when}" ${when} ON books BEGIN ${body}; END`;
const onWrites = (timing, body) =>
  ['INSERT', 'UPDATE'].map((verb) => trigger(`${timing} ${verb}`, body));
const raising = (action) =>
  `SELECT CASE WHEN new.code = 'bad' THEN RAISE(${action}, 'it''s bad') END`;

// The schema, a value that breaks it beside the stored 'a' and 'b', and what the error says.
const CASES = {
  UNIQUE: [[table('TEXT UNIQUE')], 'a', 'UNIQUE constraint failed: books.code'],
  'UNIQUE ON CONFLICT IGNORE': [[table('TEXT UNIQUE ON CONFLICT IGNORE')], 'a', 'UNIQUE'],
  'UNIQUE ON CONFLICT ROLLBACK': [[table('TEXT UNIQUE ON CONFLICT ROLLBACK')], 'a', 'UNIQUE'],
  'a unique index': [
    [table('TEXT'), 'CREATE UNIQUE INDEX i ON books (lower(code))'],
    'A',
    'UNIQUE',
  ],
  'NOT NULL': [[table('TEXT NOT NULL')], null, 'NOT NULL constraint failed: books.code'],
  CHECK: [[table("TEXT CHECK (code <> 'bad')")], 'bad', "CHECK constraint failed: code <> 'bad'"],
  'RAISE(ABORT) before': [
    [table('TEXT'), ...onWrites('BEFORE', raising('ABORT'))],
    'bad',
    "it's bad",
  ],
  'RAISE(FAIL) after': [[table('TEXT'), ...onWrites('AFTER', raising('FAIL'))], 'bad', "it's bad"],
  'RAISE(ROLLBACK)': [
    [table('TEXT'), ...onWrites('AFTER', raising('ROLLBACK'))],
    'bad',
    "it's bad",
  ],
  'RAISE(IGNORE)': [
    [table('TEXT'), ...onWrites('BEFORE', "SELECT RAISE(IGNORE) WHERE new.code = 'bad'")],
    'bad',
    'a trigger skipped the row',
  ],
  'UNIQUE beside a trigger': [
    [table('TEXT UNIQUE'), ...onWrites('AFTER', 'SELECT 1')],
    'a',
    'UNIQUE',
  ],
  "a trigger's INSERT": [
    [
      table('TEXT'),
      'CREATE TABLE log (code NOT NULL)',
      ...onWrites('AFTER', 'INSERT INTO log VALUES (new.code)'),
    ],
    null,
    'constraint failed',
  ],
  "a trigger's UPDATE": [
    [
      table('TEXT'),
      'CREATE TABLE last (code CHECK (length(code) < 3))',
      "INSERT INTO last VALUES ('')",
      ...onWrites('AFTER', 'UPDATE last SET code = new.code WHERE new.id > 0'),
    ],
    'bad',
    'constraint failed',
  ],
  "a trigger's trigger": [
    [
      table('TEXT'),
      'CREATE TABLE log (code)',
      `CREATE TRIGGER inner AFTER INSERT ON log BEGIN ${raising('ABORT')}; END`,
      ...onWrites('AFTER', 'INSERT INTO log SELECT new.code'),
    ],
    'bad',
    "it's bad",
  ],
};

describe.each(PLATFORMS)('sqliteIO on %s', (platform) => {
  let kit, app;

  beforeEach(async () => {
    kit = await phone(platform);
    app = kit.app;
  });

  afterEach(() => expect(app.errors).toEqual([]));

  function setUp(statements, specs = { code: null }) {
    for (const statement of statements) execute(app, statement);
    return storedBy(kit, kit.sqliteIO('books'), specs);
  }

  const storedCodes = () => execute(app, 'SELECT code FROM books ORDER BY id').flat();

  async function expectRefusal(request, message) {
    const error = await failureOf(request);
    expect(error.message).toMatch(message);
    expect(error.name).toBe('StorageError');
  }

  test.each(Object.keys(CASES))('%s fails each kind of save, and stores nothing', async (name) => {
    const [statements, code, message] = CASES[name];
    const Book = setUp(statements);
    const [books] = await new Book.Collection([{ code: 'a' }, { code: 'b' }]).save();
    const schema = execute(app, 'SELECT sql FROM sqlite_master');
    await expectRefusal(new Book({ code }).save(), message);
    await expectRefusal(books.at(1).save({ code }, { patch: true }), message);
    await expectRefusal(new Book.Collection([{ code: 'c' }, { code }]).save(), /index 1/);
    await expectRefusal(
      books
        .set([
          { id: 1, code: code === 'bad' ? 'c' : 'a' },
          { id: 2, code },
        ])
        .save(),
      message,
    );
    expect(storedCodes()).toEqual(['a', 'b']);
    expect(execute(app, 'SELECT sql FROM sqlite_master')).toEqual(schema);
    await books.at(1).save({ code: 'z' });
    expect(storedCodes()).toEqual(['a', 'z']);
  });

  test('a batch of updates names the one that fails', async () => {
    const Book = setUp([table('TEXT NOT NULL')]);
    const [books] = await new Book.Collection([{ code: 'a' }, { code: 'b' }]).save();
    books.set([
      { id: 1, code: 'c' },
      { id: 2, code: null },
    ]);
    await expectRefusal(books.save(), /index 1: NOT NULL/);
    expect(storedCodes()).toEqual(['a', 'b']);
  });

  test('a NOT NULL column that the class lacks is named', async () => {
    const Book = setUp([table('TEXT', ', shelf TEXT NOT NULL')]);
    await expectRefusal(new Book().save(), 'NOT NULL constraint failed: books.shelf');
  });

  test.each(['abc', 1.5, '', '9223372036854775808'])(
    'the id %j is no INTEGER PRIMARY KEY',
    async (id) => {
      await expectRefusal(new (setUp([table('TEXT')]))({ id }).save(), 'datatype mismatch');
    },
  );

  test('an INTEGER PRIMARY KEY that is not the id takes neither text nor null', async () => {
    const Book = setUp(['CREATE TABLE books (id TEXT, code INTEGER PRIMARY KEY)']);
    const [book] = await new Book({ code: 1 }).save();
    for (const code of ['abc', null]) await expectRefusal(book.save({ code }), 'datatype mismatch');
  });

  test('a trigger can refuse a delete', async () => {
    const Book = setUp([table('TEXT'), trigger('BEFORE DELETE', "SELECT RAISE(ABORT, 'on loan')")]);
    const books = new Book.Collection();
    const [book] = await books.create({ code: 'a' });
    await expectRefusal(book.destroy(), 'on loan');
    await expectRefusal(books.destroyAll({ where: {} }), 'on loan');
    expect(books.length).toBe(1);
  });

  test('a foreign key is guarded where SQLite is built to enforce it', async () => {
    const Book = setUp([
      'CREATE TABLE codes (code PRIMARY KEY)',
      "INSERT INTO codes VALUES ('a')",
      table('TEXT REFERENCES codes (code)'),
      'CREATE TABLE loans (book REFERENCES books (id) ON DELETE RESTRICT)',
    ]);
    const [book] = await new Book({ code: 'a' }).save();
    execute(app, `INSERT INTO loans VALUES (${book.id})`);
    const { Database, Platform } = app.Ti;
    function open(name) {
      const database = Database.open(name);
      database.execute('PRAGMA foreign_keys = ON');
      return database;
    }
    app.global.Ti = { Database: { open }, Platform };
    const Guarded = setUp([]);
    await expectRefusal(new Guarded({ code: 'x' }).save(), 'FOREIGN KEY');
    await expectRefusal(new Guarded({ id: book.id }).destroy(), 'FOREIGN KEY');
    await new Guarded({ code: 'a' }).save();
    expect(storedCodes()).toEqual(['a', 'a']);
  });

  test('triggers run once for each write, with their own ways to settle a conflict', async () => {
    const Book = setUp([
      table('TEXT'),
      'CREATE TABLE latest (id PRIMARY KEY, code, writes)',
      ...onWrites(
        'AFTER',
        'INSERT OR REPLACE INTO latest SELECT new.id, new.code, total(writes) + 1 FROM latest',
      ),
    ]);
    const [book] = await new Book({ code: 'a' }).save();
    await book.save({ code: 'b' });
    await fetchAll(storedBy(kit, kit.sqliteIO('books'), { rating: 3 }));
    expect(execute(app, 'SELECT code, writes FROM latest')).toEqual([['b', 2]]);
  });

  test('a trigger that appears between two saves is seen', async () => {
    const Book = setUp([table('TEXT')]);
    const [book] = await new Book({ code: 'a' }).save();
    for (const statement of onWrites('AFTER', raising('ABORT'))) execute(app, statement);
    await expectRefusal(book.save({ code: 'bad' }), "it's bad");
  });

  test('ON CONFLICT REPLACE is honoured', async () => {
    const Book = setUp([table('TEXT UNIQUE ON CONFLICT REPLACE')]);
    for (const code of ['a', 'a']) await new Book({ code }).save();
    expect(execute(app, 'SELECT id FROM books')).toEqual([[2]]);
  });

  test('a view is written through its triggers', async () => {
    const Book = setUp([
      'CREATE TABLE base (id INTEGER PRIMARY KEY, code)',
      'CREATE VIEW books AS SELECT * FROM base',
      trigger(
        'INSTEAD OF INSERT',
        "INSERT INTO base SELECT new.id, new.code WHERE new.code <> 'bad'",
      ),
    ]);
    await new Book({ id: 1, code: 'a' }).save();
    await expectRefusal(new Book({ id: 2, code: 'bad' }).save(), 'a trigger skipped the row');
    expect(plain(await fetchAll(Book))).toEqual([{ id: 1, code: 'a' }]);
  });
});

test('the control: the same insert by the app itself ends it on iOS', async () => {
  const { app } = await phone('ios');
  execute(app, table('TEXT NOT NULL'));
  expect(() => execute(app, 'INSERT INTO books (code) VALUES (NULL)')).toThrow('NOT NULL');
  expect(app.running).toBe(false);
});
