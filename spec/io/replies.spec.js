// A write resolves only if it was stored, and a reply of an unexpected shape is no blank success.
const { fetchAll, logCodes, phone, plain, PLATFORMS, storedBy } = require('./support/devices');
const { failureOf } = require('./support/manual-endpoint');

const BOOKS = 'https://api.test/books';

describe.each(PLATFORMS)('restIO on %s', (platform) => {
  let kit, app, routes, codes;

  beforeEach(async () => {
    routes = {};
    kit = await phone(platform, { routes });
    app = kit.app;
    codes = logCodes(kit);
  });

  const bookClass = (options, specs = { title: '', year: 0, tags: [] }) =>
    storedBy(kit, kit.restIO(BOOKS, options), specs);
  const shelfOf = (Book) => new Book.Collection([{ id: 1, title: 'Emma' }]);
  const failure = (promise) => app.until(failureOf(promise));
  const sent = () => app.requests.map(({ method, url }) => `${method} ${url.replace(BOOKS, '')}`);
  const lastBody = () => JSON.parse(app.requests.at(-1).body);

  describe('redirects', () => {
    function redirect(status, location) {
      routes['*'] = ({ url }) =>
        app.requests.length === 1 || (url === app.requests[0].url && status !== 303)
          ? { status, headers: { Location: location } }
          : { json: { id: 9 } };
    }

    test.each([301, 302, 307, 308])(
      'Backbone issue 2910: %i to a slash repeats a PUT',
      async (status) => {
        redirect(status, '/books/9/');
        await app.until(new (bookClass())({ id: 9 }).save({ title: 'Mine' }));
        expect(sent()).toEqual(['PUT /9', 'PUT /9/']);
        expect(lastBody().title).toBe('Mine');
      },
    );

    test.each([
      ['save', 303, '/books/9/'],
      ['save', 300, '/books/9/'],
      ['save', 304, ''],
      ['save', 302, '/login'],
      ['save', 303, '/login'],
      ['save', 301, 'https://other.test/books/9'],
      ['save', 308, 'http://api.test/books/9'],
      ['save', 307, ''],
      ['destroy', 302, '/login'],
      ['destroy', 303, '/books/9/'],
    ])('a %s that is answered %i to %j is rejected', async (method, status, location) => {
      redirect(status, location);
      const error = await failure(new (bookClass())({ id: 9 })[method]());
      expect(error).toMatchObject({ name: 'HttpError', status });
      expect(error.message).toMatch(location);
      expect(app.requests).toHaveLength(1);
    });

    test('a POST is not sent twice after 302, which may mean that it was stored', async () => {
      redirect(302, '/books/');
      expect((await failure(new (bookClass())().save())).status).toBe(302);
    });

    test.each([302, 303])('%i from a POST to the new record reads it', async (status) => {
      redirect(status, 'books/9');
      expect((await app.until(new (bookClass())().save()))[0].id).toBe(9);
      expect(sent()).toEqual(['POST ', 'GET /9']);
    });

    test('303 from an update to itself, or from a delete to the list, confirms it', async () => {
      redirect(303, '/books/9');
      const [book] = await app.until(new (bookClass())({ id: 9 }).save());
      routes['DELETE */9'] = { status: 303, headers: { Location: '/books' } };
      delete routes['*'];
      await app.until(book.destroy());
      expect(sent()).toEqual(['PUT /9', 'GET /9', 'DELETE /9']);
    });

    test('307 to another server does not take the token along', async () => {
      redirect(307, 'https://other.test/9');
      await app.until(new (bookClass({ headers: { Authorization: 'a' } }))({ id: 9 }).save());
      expect(app.requests.map(({ headers }) => headers.authorization)).toEqual(['a', undefined]);
    });

    test('a loop of redirects ends in an error', async () => {
      routes['*'] = { status: 307, headers: { Location: '/books/9' } };
      expect((await failure(new (bookClass())({ id: 9 }).save())).status).toBe(307);
    });

    test('a read follows any redirect', async () => {
      redirect(302, '/volumes/9');
      await app.until(new (bookClass())({ id: 9 }).fetch());
      expect(app.requests).toHaveLength(2);
    });
  });

  describe('status 200 to a write', () => {
    test.each([
      'Access denied.',
      '"Not saved"',
      'false',
      '{"error":"Access denied"}',
      '{"errors":{"title":["is taken"]}}',
      '{"success":false}',
      '{"status":"error"}',
    ])('with %s is a failure', async (body) => {
      routes['*'] = { body };
      const books = shelfOf(bookClass());
      expect((await failure(books.at(0).save())).name).toBe('ReplyError');
      expect(books.at(0).isUnsaved()).toBe(true);
      expect((await failure(books.create({}))).name).toBe('ReplyError');
      expect((await failure(books.at(0).destroy())).name).toBe('ReplyError');
      expect(books.length).toBe(1);
    });

    test.each(['Please log in', '0'])('with %s gets a warning', async (body) => {
      routes['*'] = { body };
      await app.until(shelfOf(bookClass()).at(0).save());
      expect(codes).toEqual(['unexpected-reply']);
    });

    test.each(['OK', 'Book updated.', 'true', '1', '{"id":1,"error":"data"}', '{"errors":[]}'])(
      'with %s is a success',
      async (body) => {
        routes['*'] = { body };
        await app.until(shelfOf(bookClass({}, {})).at(0).save());
        expect(codes).toEqual([]);
      },
    );

    test('an error status that sync gives is a failure too', async () => {
      const Book = bookClass({ sync: async () => ({ status: 500, headers: {} }) });
      expect((await failure(shelfOf(Book).at(0).save())).status).toBe(500);
    });
  });

  describe('a server that takes 200 ms for each request in turn', () => {
    let stored, books;

    beforeEach(() => {
      let freeAt = 0;
      stored = 0;
      routes['*'] = () => {
        const now = app.evaluate(() => Date.now());
        freeAt = Math.max(freeAt, now) + 200;
        stored++;
        return { status: 204, delay: freeAt - now };
      };
      books = new (bookClass().Collection)(Array.from({ length: 200 }, (_, id) => ({ id })));
    });

    test.each([
      ['collection.save()', () => books.save()],
      ['collection.destroyAll()', () => books.destroyAll()],
      ['a save of each', () => Promise.all(books.map((book) => book.save()))],
    ])('gets all 200 of %s, and none times out', async (_name, write) => {
      const outcome = write().then(
        () => 'stored',
        ({ name }) => name,
      );
      await app.wait(41000);
      expect(await outcome).toBe('stored');
      expect(stored).toBe(200);
    });

    test('gets none of the writes that were aborted while they waited', async () => {
      for (const request of books.map((book) => book.save())) request.abort();
      await app.wait(1000);
      expect(stored).toBe(4);
    });
  });

  describe('shapes', () => {
    test('Backbone issue 4035: parse on both the record and the collection is named', async () => {
      const Book = bookClass();
      const books = shelfOf(Book);
      books.parse = Book.prototype.parse = (json) => json.data;
      routes['*'] = { json: { data: [{ id: 2, title: 'Dune' }] } };
      expect((await failure(books.fetch())).message).toMatch('parse()');
      expect(plain(books.pluck('title'))).toEqual(['Emma']);
    });

    test('a list that is null goes to parse, and fails without one', async () => {
      routes['*'] = { body: 'null' };
      const books = shelfOf(bookClass());
      expect((await failure(books.fetch())).message).toMatch('expected a list');
      books.parse = (json) => json ?? [];
      await app.until(books.fetch());
      expect(books.length).toBe(0);
    });

    test.each([
      '{}',
      '{"a":{"id":2}}',
      '0',
      '""',
      '[null]',
      '[1]',
      '[[]]',
      '[{}]',
      '[{"book":{"id":2}}]',
    ])('the list %s changes no member', async (body) => {
      routes['*'] = { body };
      const books = shelfOf(bookClass());
      expect((await failure(books.fetch())).name).toBe('TypeError');
      expect(plain(books.pluck('title'))).toEqual(['Emma']);
    });

    test.each(['null', '[]', '[{"id":1}]', 'true', '"Emma"', '{"data":{"title":"Emma"}}'])(
      'the record %s fails its fetch',
      async (body) => {
        routes['*'] = { body };
        expect((await failure(new (bookClass())({ id: 1 }).fetch())).name).toBe('TypeError');
      },
    );

    test.each(['', '{}'])('the record %j gets a warning', async (body) => {
      routes['*'] = { body };
      await app.until(new (bookClass())({ id: 1 }).fetch());
      expect(codes).toEqual(['unexpected-reply']);
    });

    test('304 leaves a list and a record as they are', async () => {
      routes['*'] = { status: 304 };
      const books = shelfOf(bookClass());
      const success = jest.fn();
      await app.until(books.fetch({ headers: { 'If-None-Match': '"1"' }, success }));
      await app.until(books.at(0).fetch());
      expect(plain(books.pluck('title'))).toEqual(['Emma']);
      expect(success.mock.calls[0][2].response.status).toBe(304);
      expect(codes).toEqual([]);
    });
  });

  describe('options', () => {
    test('trailingSlash ends every path in one', async () => {
      routes['*'] = ({ method }) => ({ json: method === 'GET' ? [] : { id: 1 } });
      const books = await app.until(
        fetchAll(bookClass({ trailingSlash: true }), { params: { a: 1 } }),
      );
      const [book] = await app.until(books.create({}));
      await app.until(book.save());
      await app.until(book.destroy());
      expect(sent()).toEqual(['GET /?a=1', 'POST /', 'PUT /1/', 'DELETE /1/']);
    });

    test('an envelope key unwraps replies and wraps bodies', async () => {
      routes['GET *'] = { json: { data: [{ id: 1, title: 'Emma' }], total: 1 } };
      routes['POST *'] = { json: { data: { id: 2 } } };
      const books = await app.until(fetchAll(bookClass({ envelope: 'data' }, { title: '' })));
      await app.until(books.create({ title: 'Dune' }));
      expect(lastBody()).toEqual({ data: { title: 'Dune' } });
      expect(plain(books.pluck('id'))).toEqual([1, 2]);
    });

    test('each envelope can have a key of its own, or none', async () => {
      routes['GET *'] = { json: { results: [{ id: 1 }] } };
      routes['PUT *'] = { json: { id: 1, title: 'Emma' } };
      const Book = bookClass({ envelope: { list: 'results', body: 'book' } }, { title: '' });
      const [book] = await app.until((await app.until(fetchAll(Book))).at(0).save());
      expect(lastBody()).toEqual({ book: { id: 1, title: '' } });
      expect(book.title).toBe('Emma');
    });

    test('a reply without its envelope fails a read, and is a warning for a write', async () => {
      routes['*'] = { json: { items: [] } };
      const books = shelfOf(bookClass({ envelope: 'data' }));
      expect((await failure(books.fetch())).message).toMatch('no "data"');
      await app.until(books.at(0).save());
      expect(codes).toEqual(['unexpected-reply']);
    });

    test('wrong options are named', async () => {
      expect(() => bookClass({ envelope: { replies: 'a' } })).toThrow('no option "replies"');
      expect(() => bookClass({ envelope: '' })).toThrow('needs the name of a key');
      expect(() => kit.restIO('./comments')).toThrow('needs a function');
      const books = shelfOf(bookClass());
      expect((await failure(books.fetch({ timeout: '5s' }))).message).toMatch('"timeout"');
      expect((await failure(books.fetch({ envelope: 'a' }))).message).toMatch('give it to restIO');
    });

    test("Backbone's and jQuery's options that do nothing here get a warning", async () => {
      routes['*'] = { json: [] };
      await app.until(shelfOf(bookClass()).fetch({ add: true }));
      await app.until(shelfOf(bookClass()).fetch({ beforeSend() {} }));
      await fetchAll(storedBy(kit, kit.memoryIO(), {}), { params: { page: 2 } });
      expect(codes).toEqual(['ignored-option', 'ignored-option', 'ignored-option']);
    });
  });

  describe('with patch: true', () => {
    let book;

    beforeEach(async () => {
      routes['GET *'] = { json: [{ id: 1, title: 'Emma', year: '1815', tags: ['a'] }] };
      routes['PATCH *'] = routes['PUT *'] = { status: 204 };
      const Book = bookClass({ patch: true }, { title: '', year: 0, tags: [], note: '' });
      book = (await app.until(fetchAll(Book))).at(0);
    });

    async function bodyOf(request) {
      await app.until(request);
      return lastBody();
    }

    test('a save sends what has changed since the last sync, however it was changed', async () => {
      book.title = 'Emma!';
      book.tags.push('b');
      expect(await bodyOf(book.save())).toEqual({ title: 'Emma!', tags: ['a', 'b'] });
      expect(await bodyOf(book.save({ title: 'Emma' }, { wait: true }))).toEqual({ title: 'Emma' });
      expect(await bodyOf(book.save({ year: undefined }))).toEqual({ year: null });
      expect(sent()).toEqual(['GET ', 'PATCH /1', 'PATCH /1', 'PATCH /1']);
    });

    test('with no change, nothing is sent', async () => {
      await app.until(book.collection.save());
      expect(sent()).toEqual(['GET ']);
    });

    test('a value whose save failed is sent again, even if it is back as it was', async () => {
      routes['PATCH *'] = { error: 'The reply was lost.' };
      await failure(book.save({ title: 'Mine' }));
      routes['PATCH *'] = { status: 204 };
      expect(await bodyOf(book.save({ title: 'Emma' }))).toEqual({ title: 'Emma' });
    });

    test('a fetch that a save has overtaken is not the last sync', async () => {
      routes['GET *'] = { json: { id: 1, title: 'Emma' }, delay: 100 };
      const slow = book.fetch();
      await app.until(book.save({ title: 'Mine' }));
      await app.until(slow);
      expect(await bodyOf(book.save({ title: 'Emma' }))).toEqual({ title: 'Emma' });
    });

    test('a record that was never synced sends everything, as does patch: false', async () => {
      expect(await bodyOf(new book.constructor({ id: 2 }).save())).toHaveProperty('tags');
      expect(await bodyOf(book.save(null, { patch: false }))).toHaveProperty('tags');
      expect(sent().slice(1)).toEqual(['PATCH /2', 'PUT /1']);
    });
  });

  test("a Resource with a urlRoot is at that and its id, and resourcerer's statics get a warning", async () => {
    routes['*'] = { json: { id: 1 } };
    class Book extends kit.Resource {
      static subscriptions = [];
      urlRoot = BOOKS;
    }
    const [book] = await app.until(new Book().save());
    await app.until(book.save());
    expect(sent()).toEqual(['POST ', 'PUT /1']);
    expect(codes).toEqual(['ignored-member']);
  });
});
