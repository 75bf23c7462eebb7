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

const OLD_TABLE = [
  'CREATE TABLE books (id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT NOT NULL, price REAL)',
  "INSERT INTO books VALUES (1, 'Emma', 9.5), (2, 'Dune', NULL), (3, 'Gone', 1)",
  'DELETE FROM books WHERE id = 3',
];

const MIGRATIONS = {
  1: (table) => table.renameColumn('name', 'title'),
  2: (table) => {
    table.renameColumn('price', 'cents');
    table.convert('cents', (price) => price && price * 100);
  },
  10: 'CREATE INDEX by_title ON books (title); CREATE TABLE shelves (name)',
};

describe.each(PLATFORMS)('migrations on %s', (platform) => {
  let kit, app, codes;

  beforeEach(async () => {
    kit = await phone(platform);
    app = kit.app;
    codes = logCodes(kit);
  });

  const run = (statements) => statements.forEach((statement) => execute(app, statement));
  const bookClass = (migrations, specs = { id: Number, title: '', cents: 0 }) =>
    storedBy(kit, kit.sqliteIO('books', { migrations }), specs);
  const schema = () => execute(app, 'SELECT sql FROM sqlite_master WHERE sql NOT NULL').flat();
  const rows = () => execute(app, 'SELECT * FROM books');

  async function restart() {
    await app.restart();
    kit = { ...app.require('ti-anneal'), ...app.require('ti-anneal/io') };
  }

  test('run in order and once, and their number is stored', async () => {
    run(OLD_TABLE);
    await fetchAll(bookClass(MIGRATIONS));
    await restart();
    const books = await fetchAll(bookClass(MIGRATIONS));
    expect(plain(books)).toEqual([
      { id: 1, title: 'Emma', cents: 950 },
      { id: 2, title: 'Dune', cents: null },
    ]);
    expect((await books.create({}))[0].id).toBe(4);
    expect(execute(app, 'SELECT * FROM anneal_migrations')).toEqual([['books', 10]]);
    expect(schema()).toContain(
      'CREATE TABLE anneal_migrations (name TEXT PRIMARY KEY COLLATE NOCASE, version INTEGER NOT NULL)',
    );
  });

  test('a new install gets the present table, with its indexes', async () => {
    await new (bookClass(MIGRATIONS))({ title: 'Emma', cents: 950 }).save();
    expect(rows()).toEqual([[1, 'Emma', 950]]);
    expect(schema()).toContain('CREATE INDEX by_title ON books (title)');
    expect(codes).toEqual([]);
  });

  test('on a new install, SQL about older columns is skipped with a warning', async () => {
    await fetchAll(bookClass({ 1: 'UPDATE books SET title = name' }));
    expect(codes).toEqual(['skipped-migration-step']);
  });

  test('a migration can create the table itself', async () => {
    await fetchAll(bookClass({ 1: OLD_TABLE.join(';'), 2: MIGRATIONS[1] }, { title: '' }));
    expect(execute(app, 'SELECT title FROM books').flat()).toEqual(['Emma', 'Dune']);
  });

  test('ADD COLUMN for an attribute passes if an earlier version has added the column', async () => {
    await new (bookClass())({ title: 'Emma' }).save();
    expect(await fetchAll(bookClass({ 1: 'ALTER TABLE books ADD COLUMN cents' }))).toHaveLength(1);
  });

  test('a step gets the column of an attribute that is new too', async () => {
    run(OLD_TABLE);
    const migrations = {
      1: (table) => table.convert('added', (_added, { id }) => new Date(id * 1000)),
      2: (table) => table.execute('UPDATE books SET title = name || ? WHERE id = ?', '!', 1),
      3: (table) => table.convert('tags', () => table.execute('SELECT count(*) AS n FROM books')),
    };
    const added = kit.type(Date).storedAs('seconds');
    await fetchAll(bookClass(migrations, { title: 'none', added, tags: [] }));
    expect(execute(app, 'SELECT title, added, tags FROM books')).toEqual([
      ['Emma!', 1, '[{"n":2}]'],
      ['none', 2, '[{"n":2}]'],
    ]);
  });

  test.each([
    ['throws', (table) => table.missing(), 'missing'],
    ['has a syntax error', (table) => table.execute('DELETE books'), 'syntax error'],
    [
      'breaks NOT NULL',
      (table) => table.execute('UPDATE books SET title = ? WHERE id = ?', null, 2),
      'NOT NULL',
    ],
    ['breaks UNIQUE', (table) => table.execute("INSERT INTO books VALUES (1, 'a', 1)"), 'UNIQUE'],
    ['converts to null', (table) => table.convert('title', () => null), 'NOT NULL'],
    [
      'converts to NaN',
      (table) => table.convert('price', (_price, { title }) => title * 2),
      'needs a value',
    ],
    [
      'indexes twins',
      (table) => table.execute('CREATE UNIQUE INDEX u ON books (price DESC)'),
      'UNIQUE',
    ],
    ['adds NOT NULL', (table) => table.execute('ALTER TABLE books ADD a NOT NULL'), 'NOT NULL'],
    ['commits', (table) => table.execute('COMMIT'), 'one transaction already'],
    ['is async', async () => {}, 'cannot wait'],
    ['renames onto a column', (table) => table.renameColumn('title', 'price'), 'there is a column'],
  ])('one that %s is undone, and runs again', async (_name, step, message) => {
    run(OLD_TABLE);
    const second = (table) => {
      table.execute('UPDATE books SET price = 0');
      return step(table);
    };
    const error = await failureOf(fetchAll(bookClass({ 1: MIGRATIONS[1], 2: second })));
    expect(error.message).toMatch(new RegExp(`migration 2 failed.*${message}`, 's'));
    expect(error.name).toBe('StorageError');
    expect(app.errors).toEqual([]);
    expect((await fetchAll(bookClass(MIGRATIONS))).get(1).cents).toBe(950);
  });

  test('one that is killed half-way leaves no trace, and runs again at the next launch', async () => {
    run(OLD_TABLE);
    const killed = (table) => {
      MIGRATIONS[2](table);
      // This ends the app at once, with the transaction open.
      restarting = restart();
    };
    let restarting;
    fetchAll(bookClass({ ...MIGRATIONS, 2: killed })).catch(() => {});
    await restarting;
    expect(execute(app, 'SELECT title, price FROM books')[0]).toEqual(['Emma', 9.5]);
    expect((await fetchAll(bookClass(MIGRATIONS))).get(1).cents).toBe(950);
  });

  test.each([[{ 1: MIGRATIONS[1] }], [undefined]])(
    'an older app, with the migrations %p, refuses the database and leaves it alone',
    async (migrations) => {
      run(OLD_TABLE);
      const Old = bookClass(migrations, { price: 0 });
      const old = (await fetchAll(Old)).at(0);
      await fetchAll(bookClass(MIGRATIONS));
      const before = { schema: schema(), rows: rows() };
      for (const request of [
        fetchAll(Old),
        old.save({ price: 1 }),
        new Old().save(),
        old.destroy(),
      ].map(failureOf))
        expect((await request).message).toMatch('from a newer version of the app');
      expect({ schema: schema(), rows: rows() }).toEqual(before);
    },
  );

  test('a rename keeps constraints, indexes, triggers, row ids and the rows that refer to it', async () => {
    run([
      'CREATE TABLE log (date TEXT PRIMARY KEY)',
      `CREATE TABLE books (id TEXT UNIQUE, [date] DATE /* when */ CHECK (date(date) IS NOT 'date'),
        other REFERENCES log (date), UNIQUE (id, "date"))`,
      'CREATE INDEX date ON books (date DESC) WHERE date > 0',
      `CREATE TRIGGER t AFTER UPDATE OF date ON books BEGIN
        INSERT INTO log (date) VALUES (new.date); UPDATE books SET other = date WHERE id = new.id; END`,
      'CREATE TABLE loans (book REFERENCES books (id) ON DELETE CASCADE, date)',
      "INSERT INTO books (rowid, id, date) VALUES (7, 'a', '2024-01-01')",
      "INSERT INTO loans VALUES ('a', 1)",
    ]);
    const Book = bookClass({ 1: (table) => table.renameColumn('date', 'day') }, { day: '' });
    await (await fetchAll(Book)).at(0).save({ day: '2025-01-01' });
    expect(execute(app, 'SELECT rowid, * FROM books')).toEqual([
      [7, 'a', '2025-01-01', '2025-01-01'],
    ]);
    expect(execute(app, 'SELECT * FROM loans')).toEqual([['a', 1]]);
    expect(schema()).toEqual(
      expect.arrayContaining([
        `CREATE TABLE books (id TEXT UNIQUE, "day" DATE CHECK (date("day") IS NOT 'date'), other REFERENCES log (date), UNIQUE (id, "day"))`,
        'CREATE INDEX date ON books ("day" DESC) WHERE "day" > 0',
      ]),
    );
  });

  test('a rename that would break a view is refused', async () => {
    run([...OLD_TABLE, 'CREATE VIEW names AS SELECT name FROM books']);
    expect((await failureOf(fetchAll(bookClass(MIGRATIONS)))).message).toMatch('the view names');
  });

  test('wrong migrations are named at once', () => {
    expect(() => bookClass(['SELECT 1'])).toThrow('by number');
    expect(() => bookClass({ first: 'SELECT 1' })).toThrow('by number');
    expect(() => bookClass({ 1: { up() {} } })).toThrow('SQL or a function as migration 1');
  });
});
