// Apps have this data on their users' phones. Add cases, and never change one.
const { execute, phone, plain, PLATFORMS } = require('./support/devices');

const BOOKS = [
  {
    id: 'b1',
    title: '007',
    year: 1815,
    price: 9.5,
    read: true,
    added: '2024-02-29T12:30:00.250Z',
    tags: ['a', null],
    author: { name: 'Austen' },
    editor: 7,
    note: 'true',
  },
  {
    id: 2,
    title: '[1]',
    year: null,
    price: 0,
    read: false,
    added: null,
    tags: [],
    author: null,
    editor: null,
    note: true,
  },
];

const TABLE =
  'CREATE TABLE "books" ("id" PRIMARY KEY NOT NULL, "title" TEXT, "year" NUMERIC, "price" NUMERIC, "read" INTEGER, ' +
  '"added" TEXT, "tags" TEXT, "author" TEXT, "editor", "note")';

const ROWS = [
  `'b1', '007', 1815, 9.5, 1, '2024-02-29T12:30:00.250Z', '["a",null]', '{"name":"Austen"}', 7, '"true"'`,
  `2, '[1]', NULL, 0, 0, NULL, '[]', NULL, NULL, 'true'`,
];

const PROPERTIES = {
  'books-b1':
    '{"title":"007","year":1815,"price":9.5,"read":true,"added":"2024-02-29T12:30:00.250Z","tags":["a",null],' +
    '"author":{"name":"Austen"},"editor":7,"note":"true","id":"b1"}',
  'books-2':
    '{"title":"[1]","year":null,"price":0,"read":false,"added":null,"tags":[],"author":null,"editor":null,"note":true,"id":2}',
};

describe.each(PLATFORMS)('stored formats on %s', (platform) => {
  async function setUp(endpoint, options) {
    const kit = await phone(platform, options);
    const { attributes, memberOf } = kit;
    const Book = attributes({
      title: '',
      year: 0,
      price: 0,
      read: false,
      added: Date,
      tags: [],
      author: attributes({ name: '' }),
      editor: memberOf('~people'),
      note: null,
    });
    Book.endpoint = kit[endpoint]('books');
    return { ...kit, books: new Book.Collection() };
  }

  test('sqliteIO reads this table', async () => {
    const { app, books } = await setUp('sqliteIO');
    for (const sql of [TABLE, ...ROWS.map((row) => `INSERT INTO books VALUES (${row})`)])
      execute(app, sql);
    expect(plain((await books.fetch())[0])).toEqual(BOOKS);
  });

  test('sqliteIO writes this table', async () => {
    const { app, books } = await setUp('sqliteIO');
    await books.set(BOOKS).save();
    const literals = Object.keys(BOOKS[0])
      .map((name) => `quote(${name})`)
      .join(" || ', ' || ");
    expect(execute(app, "SELECT sql FROM sqlite_master WHERE type = 'table'").flat()).toEqual([
      TABLE,
    ]);
    expect(execute(app, `SELECT ${literals} FROM books`).flat()).toEqual(ROWS);
  });

  test('sqliteIO makes these key columns', async () => {
    const { app, attributes, sqliteIO } = await phone(platform);
    for (const [table, specs, idAttribute] of [
      ['a', { id: Number }, 'id'],
      ['b', { isbn: String }, 'isbn'],
      ['c', {}, 'alloy_id'],
    ]) {
      class Keyed extends attributes(specs) {
        static idAttribute = idAttribute;
        static endpoint = sqliteIO(table, { database: 'library' });
      }
      await new Keyed().save();
    }
    expect(
      execute(app, 'SELECT sql FROM sqlite_master WHERE length(name) = 1', 'library').flat(),
    ).toEqual([
      'CREATE TABLE "a" ("id" INTEGER PRIMARY KEY AUTOINCREMENT)',
      'CREATE TABLE "b" ("isbn" TEXT PRIMARY KEY NOT NULL)',
      'CREATE TABLE "c" ("alloy_id" TEXT PRIMARY KEY NOT NULL)',
    ]);
  });

  test("sqliteIO reads these dates from Alloy's adapter, and does not guess at a zone's name", async () => {
    const { app, books } = await setUp('sqliteIO');
    execute(app, TABLE);
    [
      '1709209800',
      '1709209800.0',
      '1709209800000',
      '2024-02-29 12:30:00',
      'Thu Feb 29 13:30:00 GMT+01:00 2024',
      'Thu Feb 29 06:30:00 CST 2024',
    ].forEach((text, id) =>
      execute(app, `INSERT INTO books (id, added) VALUES (${id}, '${text}')`),
    );
    await books.fetch();
    expect(books.pop().getValidationError('added')).toMatch(
      'cannot read "Thu Feb 29 06:30:00 CST 2024"',
    );
    expect(plain(books.pluck('added'))).toEqual(Array(5).fill('2024-02-29T12:30:00.000Z'));
  });

  test('propertiesIO reads these properties', async () => {
    const properties = Object.fromEntries(
      Object.entries(PROPERTIES).map(([key, text]) => [
        key,
        platform === 'ios' ? JSON.parse(text) : text,
      ]),
    );
    const { books } = await setUp('propertiesIO', { properties });
    expect(plain((await books.fetch())[0])).toEqual(BOOKS);
  });

  test('propertiesIO writes these properties', async () => {
    const {
      app: { Ti },
      books,
    } = await setUp('propertiesIO');
    const before = new Set(Ti.App.Properties.listProperties());
    await books.set(BOOKS).save();
    const keys = Ti.App.Properties.listProperties().filter((key) => !before.has(key));
    expect(
      Object.fromEntries(
        keys.map((key) => [key, JSON.stringify(Ti.App.Properties.getObject(key))]),
      ),
    ).toEqual(PROPERTIES);
  });
});
