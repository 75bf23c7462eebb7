// Persistence in an app that the real Alloy compiler built, beside Alloy's own adapters.
const fs = require('node:fs');
const path = require('node:path');
const { Database } = require('node-sqlite3-wasm');
const { compileProject, launch } = require('ti-anneal/testing');
const { makeFolder, makeProject } = require('../support/project');
const { execute, logCodes, plain, PLATFORMS, stopLater } = require('./support/devices');
const { failureOf } = require('./support/manual-endpoint');

function bundledDatabase() {
  const file = path.join(makeFolder(), 'towns.sqlite');
  const database = new Database(file);
  database.exec(
    "CREATE TABLE towns (id INTEGER PRIMARY KEY, name TEXT); INSERT INTO towns VALUES (1, 'Bath')",
  );
  database.close();
  return fs.readFileSync(file);
}

const model = (columns, adapter) =>
  `exports.definition = { config: ${JSON.stringify({ columns, adapter })} };`;
const COLUMNS = {
  title: 'text',
  year: 'integer',
  price: 'real',
  read: 'boolean',
  added: 'date',
  tags: 'text',
};

const project = makeProject({
  'app/alloy.js': "require('ti-anneal/alloy').install();",
  'app/assets/towns.sqlite': bundledDatabase(),
  'app/models/guid.js': model(COLUMNS, { type: 'sql', collection_name: 'guid' }),
  'app/models/keyed.js': model(
    { id: 'integer primary key autoincrement', ...COLUMNS },
    { type: 'sql', collection_name: 'keyed', idAttribute: 'id' },
  ),
  'app/models/setting.js': model(COLUMNS, { type: 'properties', collection_name: 'setting' }),
  'app/models/both.js': model(
    { id: 'integer', title: 'text' },
    { type: 'sql', collection_name: 'both' },
  ),
  'app/models/town.js': model(
    {},
    { type: 'sql', collection_name: 'towns', db_file: '/towns.sqlite', idAttribute: 'id' },
  ),
  'app/models/volume.js': model(
    { title: 'text', rating: 'integer' },
    { type: 'sql', collection_name: 'shelved' },
  ),
  'app/migrations/202401010000_volume.js':
    "migration.up = (migrator) => migrator.createTable({ columns: { title: 'text' } });",
  'app/migrations/202402010000_volume.js':
    "migration.up = ({ db }) => db.execute('ALTER TABLE shelved ADD COLUMN rating INTEGER DEFAULT 5');",
  'app/views/list.xml':
    '<Alloy><Window><ListView><ListSection id="section"/></ListView></Window></Alloy>',
  'app/controllers/list.js':
    '$.bindList($.section, $.args.books, ({ title }) => ({ properties: { title } }));',
});

describe.each(PLATFORMS)('on %s', (platform) => {
  let compiled, app, kit;

  beforeAll(async () => void (compiled = await compileProject(project, { platform })));
  afterAll(() => compiled.dispose());

  beforeEach(async () => {
    app = stopLater(await launch(compiled, { platform }));
    kit = { ...app.require('ti-anneal'), ...app.require('ti-anneal/io') };
  });

  const stored = (
    endpoint,
    specs = { title: '', year: 0, price: 0, read: false, added: Date, tags: [] },
  ) => Object.assign(kit.attributes(specs), { endpoint });
  const fetched = async (Model, options) => (await new Model.Collection().fetch(options))[0];

  function readByAlloy(name) {
    const collection = app.global.Alloy.createCollection(name);
    collection.fetch();
    return collection;
  }

  describe.each([
    ['guid', 'sqliteIO'],
    ['keyed', 'sqliteIO'],
    ['setting', 'propertiesIO'],
  ])("Alloy's model %s and %s", (name, endpoint) => {
    const isSql = endpoint === 'sqliteIO';

    test('we read and update in place what Alloy wrote', async () => {
      const values = {
        title: 'Emma',
        year: 1815,
        price: 9.5,
        read: true,
        added: new Date(1709209800000),
        tags: isSql ? '["a"]' : ['a'],
      };
      const theirs = app.global.Alloy.createModel(name, values);
      theirs.save();
      const { id } = theirs;
      const books = await fetched(
        stored(kit[endpoint](name)),
        isSql ? { where: { read: true, year: 1815 } } : {},
      );
      expect(plain(books)).toEqual([
        {
          id,
          title: 'Emma',
          year: 1815,
          price: 9.5,
          read: true,
          added: '2024-02-29T12:30:00.000Z',
          tags: ['a'],
        },
      ]);
      await books.at(0).save({ title: 'Emma!' });
      expect(plain(readByAlloy(name).map((book) => [book.id, book.get('title')]))).toEqual([
        [id, 'Emma!'],
      ]);
    });

    test.each(['Alloy', 'we'])(
      'Alloy reads, updates and destroys what we wrote, where %s came first',
      async (first) => {
        if (first === 'Alloy') readByAlloy(name);
        class Book extends stored(kit[endpoint](name)) {}
        if (first === 'we' && name === 'guid') Book.idAttribute = 'alloy_id';
        const [book] = await new Book({
          title: 'Dune',
          year: 1965,
          price: 0.1,
          read: true,
          added: 0,
          tags: ['a'],
        }).save();
        const theirs = readByAlloy(name).get(book.id);
        expect(plain(theirs)).toMatchObject({
          title: 'Dune',
          year: 1965,
          price: 0.1,
          read: isSql ? 1 : true,
          added: '1970-01-01T00:00:00.000Z',
          tags: isSql ? '["a"]' : ['a'],
        });
        theirs.save({ year: 1966 });
        expect(plain(await fetched(Book))).toMatchObject([{ year: 1966, read: true, tags: ['a'] }]);
        theirs.destroy();
        expect((await fetched(Book)).length).toBe(0);
      },
    );
  });

  test('a table with both id and alloy_id gets both, and says which is the key when rows lack an id', async () => {
    readByAlloy('both');
    const Book = stored(kit.sqliteIO('both'), { title: '' });
    await new Book({ title: 'Ours' }).save();
    expect(execute(app, 'SELECT id, length(alloy_id) FROM both')).toEqual([[1, 36]]);
    app.global.Alloy.createModel('both', { title: 'Theirs' }).save();
    expect((await failureOf(fetched(Book))).message).toMatch(
      "Set the class's idAttribute to 'alloy_id'",
    );
  });

  test("a bundled database is installed once, under the name that Alloy's db_file gives it", async () => {
    const towns = await fetched(
      stored(kit.sqliteIO('towns', { file: '/towns.sqlite' }), { name: '' }),
    );
    await towns.create({ name: 'York' });
    await app.restart();
    expect(plain(readByAlloy('town'))).toEqual([
      { id: 1, name: 'Bath' },
      { id: 2, name: 'York' },
    ]);
  });

  test('ALOY-867: ten rows from storage are rendered once', async () => {
    const Book = stored(kit.sqliteIO('books'));
    await new Book.Collection(
      Array.from({ length: 10 }, (_, index) => ({ title: `Book ${index}` })),
    ).save();
    const books = new Book.Collection();
    await app.open('list', { books });
    const { items, byName } = await app.measure(() => books.fetch());
    expect(items).toBe(10);
    expect(
      Object.entries(byName)
        .filter(([call]) => call.includes('ListSection'))
        .map(([, count]) => count),
    ).toEqual([1]);
  });

  describe("Alloy's pending migrations", () => {
    const shelved = () => stored(kit.sqliteIO('shelved'), { title: '', rating: 0, note: '' });
    const columns = () => execute(app, 'PRAGMA table_info(shelved)').map(([, name]) => name);

    test('run before the kit adds the same column', async () => {
      for (const statement of [
        'CREATE TABLE shelved (title TEXT, alloy_id TEXT UNIQUE)',
        "INSERT INTO shelved VALUES ('Emma', 'a')",
        'CREATE TABLE migrations (latest TEXT, model TEXT)',
        "INSERT INTO migrations VALUES ('202401010000', 'shelved')",
      ])
        execute(app, statement);
      expect((await fetched(shelved())).at(0).rating).toBe(5);
      await app.restart();
      expect(readByAlloy('volume').at(0).get('rating')).toBe(5);
      expect(columns()).toEqual(['title', 'alloy_id', 'rating', 'note']);
    });

    test('run before the kit creates the table', async () => {
      await new (shelved())({ title: 'Emma', rating: 3 }).save();
      expect(readByAlloy('volume').at(0).get('rating')).toBe(3);
    });

    test('do not leave the database locked when they fail', async () => {
      const codes = logCodes(kit);
      execute(app, 'CREATE TABLE shelved (id PRIMARY KEY, title TEXT, rating INTEGER)');
      await new (shelved())({ title: 'Emma' }).save();
      expect(codes).toEqual(['alloy-migration-failed']);
    });
  });
});
