// A stored value that the app did not edit is never rewritten as something else.
const { execute, fetchAll, logCodes, phone, PLATFORMS, storedBy } = require('./support/devices');
const { checkUneditedValues, STORAGE_NAMES } = require('./support/unedited');

describe.each(PLATFORMS)('on %s', (platform) => {
  test.each(STORAGE_NAMES)(
    'with %s, fetch, edit one attribute and save leaves every other stored value as it was',
    (name) => checkUneditedValues(name, platform, 14, 12),
    30000,
  );

  async function roundTrip(json, specsOf) {
    const routes = { 'GET *': { json: [{ id: 1, ...json }] }, 'PUT *': { status: 204 } };
    const kit = await phone(platform, { routes });
    const codes = logCodes(kit);
    const Book = storedBy(kit, kit.restIO('https://api.test/books'), specsOf(kit));
    const book = (await kit.app.until(fetchAll(Book))).at(0);
    await kit.app.until(book.save());
    return { book, codes, sent: JSON.parse(kit.app.requests.at(-1).body) };
  }

  test('seconds that are read as milliseconds get a warning, and go back as they came', async () => {
    const { codes, sent } = await roundTrip({ created: 1700000000 }, () => ({ created: Date }));
    expect(codes).toEqual(['ambiguous-date']);
    expect(sent.created).toBe(1700000000);
  });

  test('a day goes back as a day', async () => {
    const specsOf = ({ type }) => ({ born: type(Date).storedAs('day') });
    expect((await roundTrip({ born: '1990-05-17' }, specsOf)).sent.born).toBe('1990-05-17');
  });

  test('a server gets what a hook gives, since it may expect other values than it sends', async () => {
    const specsOf = ({ type }) => ({ author: type(Number).parse(({ id }) => id) });
    expect((await roundTrip({ author: { id: 7 } }, specsOf)).sent.author).toBe(7);
  });

  test('a value that initialize() fills in is an edit', async () => {
    const kit = await phone(platform);
    const endpoint = kit.memoryIO([{ id: 1, token: null }]);
    class Book extends storedBy(kit, endpoint, { token: '' }) {
      initialize() {
        this.token ??= 'new';
      }
    }
    await (await fetchAll(Book)).save();
    expect((await endpoint.read(1, {}, new Book())).token).toBe('new');
  });

  test('an edit inside a nested value keeps its neighbours, and the keys that are not declared', async () => {
    const kit = await phone(platform);
    const lines = [
      { count: '1.0', note: 'a' },
      { count: '2.0', note: 'b' },
      { id: 5, count: '3.0', note: 'c' },
    ];
    execute(kit.app, 'CREATE TABLE books (id INTEGER PRIMARY KEY, lines TEXT)');
    execute(kit.app, `INSERT INTO books VALUES (1, '${JSON.stringify(lines)}')`);
    const Book = storedBy(kit, kit.sqliteIO('books'), {
      lines: kit.attributes({ count: 0 }).Collection,
    });
    const book = (await fetchAll(Book)).at(0);
    book.lines.shift();
    book.lines.get(5).count = 4;
    await book.save();
    const [[text]] = execute(kit.app, 'SELECT lines FROM books');
    expect(JSON.parse(text)).toEqual([lines[1], { ...lines[2], count: 4 }]);
  });

  test('a stored value that a hook reads with loss stays on the phone', async () => {
    const kit = await phone(platform);
    const endpoint = kit.memoryIO([{ id: 1, price: 9.99 }]);
    const Book = storedBy(kit, endpoint, { price: kit.type(Number).parse(Math.round) });
    await (await fetchAll(Book)).save();
    expect((await endpoint.read(1, {}, new Book())).price).toBe(9.99);
  });

  test('an integer that a number cannot hold is a validation error, and is kept', async () => {
    const kit = await phone(platform);
    execute(kit.app, 'CREATE TABLE books (id INTEGER PRIMARY KEY, size INTEGER, title TEXT)');
    execute(kit.app, "INSERT INTO books VALUES (1, 9007199254740993, '')");
    const book = (await fetchAll(storedBy(kit, kit.sqliteIO('books'), { size: 0, title: '' }))).at(
      0,
    );
    expect(book.isValid('size')).toBe(false);
    await book.save({ title: 'Emma' }, { validate: false });
    expect(execute(kit.app, 'SELECT quote(size) FROM books')).toEqual([['9007199254740993']]);
  });
});
