// An id never mixes up or drops records, whatever its type or size.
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

describe.each(PLATFORMS)('ids on %s', (platform) => {
  let kit, app, routes;

  beforeEach(async () => {
    routes = {};
    kit = await phone(platform, { routes });
    app = kit.app;
  });

  const local = (name) => (name === 'memoryIO' ? kit.memoryIO() : kit[name]('books'));
  const inTable = (specs) => storedBy(kit, kit.sqliteIO('books'), specs);
  const texts = async (Model) => plain((await fetchAll(Model)).pluck('text')).sort();

  describe.each(['sqliteIO', 'memoryIO', 'propertiesIO'])('with %s', (name) => {
    test('a draft does not take the id of a record that is saved with it', async () => {
      const Book = storedBy(kit, local(name), { id: Number, text: '' });
      // propertiesIO counts up from the clock.
      const id = name === 'propertiesIO' ? app.evaluate(() => Date.now()) : 1;
      const books = new Book.Collection([{ text: 'draft' }, { id, text: 'server' }]);
      await books.save();
      expect(plain(books.pluck('text'))).toEqual(['draft', 'server']);
      expect(await texts(Book)).toEqual(['draft', 'server']);
    });

    test('a new record does not take the id of a member that is not stored yet', async () => {
      const Book = storedBy(kit, local(name), { id: Number, text: '' });
      const [first] = await new Book({ text: 'first' }).save();
      const books = new Book.Collection([{ id: first.id + 1, text: 'server' }]);
      await books.create({ text: 'draft' });
      await books.save();
      expect(await texts(Book)).toEqual(['draft', 'first', 'server']);
    });

    test('odd ids, and ids beyond 2^53, are each a record of their own', async () => {
      const Book = storedBy(kit, local(name), { text: '' });
      const ids = [0, '', -1, 1.5, '1e3', 1000, '007', 7, 'a', 'A', 'null', 'constructor', 2 ** 60];
      ids.push('9007199254740992', '9007199254740993', '99999999999999999999');
      const books = new Book.Collection(ids.map((id) => ({ id, text: 'old' })));
      await books.save();
      for (const book of books) await book.save({ text: `${book.id}` });
      await books.get(0).destroy();
      await books.create({ text: 'new' });
      expect(await texts(Book)).toEqual([...ids.slice(1).map(String), 'new'].sort());
    });

    test('with id: Number, "007" is refused and not taken for 7', async () => {
      const endpoint = local(name);
      await new (storedBy(kit, endpoint, { text: '' }))({ id: '007' }).save();
      const failure = await failureOf(fetchAll(storedBy(kit, endpoint, { id: Number })));
      expect(failure.message).toMatch('the id "007" would be read as 7');
    });

    test('an id that could not be read destroys nothing, and says so', async () => {
      const Book = storedBy(kit, local(name), { id: Number });
      const failure = await failureOf(new Book({ id: '9007199254740993' }).destroy());
      expect(failure.message).toMatch('needs id: String');
    });
  });

  test('propertiesIO gives no id twice after a huge one', async () => {
    const Book = storedBy(kit, local('propertiesIO'), { id: Number, text: '' });
    await new Book({ id: 2 ** 53, text: 'huge' }).save();
    await new Book({ text: 'new' }).save();
    expect(await texts(Book)).toEqual(['huge', 'new']);
  });

  test('memoryIO refuses two records with one id', async () => {
    const Book = storedBy(kit, kit.memoryIO([{ id: 1 }, { id: '1' }]), { text: '' });
    expect((await failureOf(fetchAll(Book))).message).toMatch('two records have the id "1"');
  });

  test.each(['007', '7.0', ' 7', '7e0'])('the id %j does not reach the row 7', async (id) => {
    execute(app, 'CREATE TABLE books (id INTEGER PRIMARY KEY, text TEXT)');
    execute(app, "INSERT INTO books VALUES (7, 'seven')");
    const Book = inTable({ text: '' });
    expect((await failureOf(new Book({ id }).fetch())).name).toBe('NotFoundError');
    expect((await failureOf(new Book({ id }).save())).name).toBe('StorageError');
    await new Book({ id }).destroy();
    expect(execute(app, 'SELECT * FROM books')).toEqual([[7, 'seven']]);
  });

  test('new ids go on past 2^53 as text, and stop at the end of 64 bits', async () => {
    execute(app, 'CREATE TABLE books (id INTEGER PRIMARY KEY AUTOINCREMENT, text TEXT)');
    const Book = inTable({ text: '' });
    await new Book({ id: '9223372036854775806' }).save();
    expect((await new Book().save())[0].id).toBe('9223372036854775807');
    expect((await failureOf(new Book().save())).message).toMatch('too large');
  });

  test('a number beyond 2^53 comes back as the same id', async () => {
    const Book = inTable({ id: Number });
    await new Book({ id: 2 ** 60 }).save();
    expect((await fetchAll(Book)).at(0).id).toBe(2 ** 60);
  });

  test('a NOCASE key does not let one id write to the row of another', async () => {
    execute(app, 'CREATE TABLE books (id TEXT PRIMARY KEY COLLATE NOCASE, text TEXT)');
    const Book = inTable({ text: '' });
    await new Book({ id: 'a', text: 'lower' }).save();
    expect((await failureOf(new Book({ id: 'A' }).save())).message).toMatch('UNIQUE');
    await new Book({ id: 'A' }).destroy();
    expect(await texts(Book)).toEqual(['lower']);
  });

  test('rows that share an id are neither written nor deleted by it', async () => {
    execute(app, 'CREATE TABLE books (id INTEGER, text TEXT)');
    execute(app, "INSERT INTO books VALUES (1, 'a'), (1, 'b'), (2, 'c')");
    const Book = inTable({ text: '' });
    await new Book({ id: 2, text: 'c' }).save();
    for (const method of ['fetch', 'save', 'destroy'])
      expect((await failureOf(new Book({ id: 1 })[method]())).message).toMatch('several rows');
    expect(execute(app, 'SELECT text FROM books').flat()).toEqual(['a', 'b', 'c']);
  });

  test('a number that iOS has left as "7.0" in a TEXT key is still that row', async () => {
    execute(app, 'CREATE TABLE books (id TEXT PRIMARY KEY, text TEXT)');
    execute(app, "INSERT INTO books VALUES ('7.0', 'old')");
    await (await fetchAll(inTable({ id: Number, text: '' }))).at(0).save({ text: 'new' });
    expect(execute(app, 'SELECT * FROM books')).toEqual([['7.0', 'new']]);
  });

  describe('from a server', () => {
    const remote = (specs = { text: '' }) =>
      storedBy(kit, kit.restIO('https://api.test/api/books'), specs);

    async function createWith(location, Book = remote(), reply = {}) {
      const codes = logCodes(kit);
      const headers = { Location: location };
      routes['POST *'] = { status: 201, json: { text: 'a' }, headers, ...reply };
      const [book] = await app.until(new Book().save());
      return { id: book.id, codes };
    }

    test.each([
      '/books/9',
      'https://api.test/api/books/9/',
      '/api/books/9.json',
      '/api/books/9/edit?from=new',
      '/api/volumes/9',
      '9',
    ])('a create whose body has no id takes it from the location %s', async (location) => {
      expect(await createWith(location)).toEqual({ id: '9', codes: [] });
    });

    test.each(['/books', '/api/books/', '/api', '/login', 'https://api.test', '/books/%E0', ''])(
      'the location %j names no id',
      async (location) => {
        expect(await createWith(location)).toEqual({ id: undefined, codes: ['no-id-in-reply'] });
      },
    );

    test('nor does the location of a job, or one that a number id cannot be', async () => {
      expect((await createWith('/jobs/5', remote(), { status: 202 })).id).toBeUndefined();
      expect((await createWith('/books/new', remote({ id: Number, text: '' }))).id).toBeUndefined();
    });

    test('the location also serves a class with its own parse, and never overrules the body', async () => {
      const Book = remote();
      Book.prototype.parse = ({ data }) => data;
      expect((await createWith('/books/9', Book, { json: { data: { text: 'a' } } })).id).toBe('9');
      expect((await createWith('/books/9', Book, { json: { data: { id: 0 } } })).id).toBe(0);
    });

    test('two creates that are given one id both stay, with a warning', async () => {
      const codes = logCodes(kit);
      routes['POST *'] = { json: { id: 101 } };
      const books = new (remote().Collection)();
      for (const text of ['a', 'b']) await app.until(books.create({ text }));
      expect(plain(books.pluck('text'))).toEqual(['a', 'b']);
      expect(codes).toEqual(['duplicate-id']);
    });

    test('the reply to an update cannot drop the id, and warns if it changes it', async () => {
      const codes = logCodes(kit);
      const book = new (remote())({ id: 1 });
      routes['PUT *'] = { json: { id: null, text: 'a' } };
      await app.until(book.save());
      expect(book.id).toBe(1);
      routes['PUT *'] = { json: { id: 555 } };
      await app.until(book.save());
      expect(codes).toEqual(['id-changed']);
    });

    test('a record that has fetched another id does not save that data under its old one', async () => {
      routes['GET *'] = { json: { text: 'eight' } };
      const [book] = await app.until(new (remote())({ id: 7 }).fetch({ id: 8 }));
      expect(book.id).toBe(8);
    });

    test('a 64-bit id goes back as the number that it was', async () => {
      const body = '{"id":9007199254740993,"text":"9007199254740993","refs":[9007199254740995]}';
      routes['GET *'] = { body: `[${body}]` };
      routes['PUT */9007199254740993'] = { status: 204 };
      const books = await app.until(fetchAll(remote({ id: String, text: '', refs: [] })));
      await app.until(books.at(0).save());
      expect(app.requests.at(-1).body).toBe(body);
    });
  });
});
