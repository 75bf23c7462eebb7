const { phone, plain, PLATFORMS } = require('./support/devices');
const { drain, failureOf } = require('./support/manual-endpoint');
const { serveFaults, serveJson } = require('./support/servers');

const json = serveJson({
  books: [
    { id: 1, title: 'Emma', year: 1815, extra: true },
    { id: 2, title: 'R&D = 100% + é?', year: 1965 },
  ],
});
const faulty = serveFaults();

describe.each([...PLATFORMS, 'fetch'])('restIO on %s', (platform) => {
  let kit;

  beforeEach(async () => {
    kit =
      platform === 'fetch'
        ? { ...require('ti-anneal'), ...require('ti-anneal/io') }
        : await phone(platform, { allowHosts: [json.host, faulty.host] });
  });

  function booksAt(url, options) {
    class Book extends kit.attributes({ title: '', year: 0, extra: false }) {
      static endpoint = kit.restIO(url, options);
    }
    return new Book.Collection([{ id: 1, title: 'Before' }]);
  }

  const withFault = (name, options) => booksAt(`${faulty.url}/${name}`, options);

  test('creates, reads, updates, patches and deletes on json-server', async () => {
    const books = booksAt(`${json.url}/books`);
    await books.fetch();
    const [created] = await books.create({ title: 'Ubik 📚' });
    await created.save({ year: 1969 });
    books.get(1).title = 'Not sent';
    await books.get(1).save({ year: 1816 }, { patch: true });
    await books.get(2).destroy();
    const stored = [
      { id: 1, title: 'Emma', year: 1816, extra: true },
      { id: 3, title: 'Ubik 📚', year: 1969, extra: false },
    ];
    expect(plain(json.data().books)).toEqual(stored);
    expect(plain((await new books.model({ id: 3 }).fetch())[0])).toEqual(stored[1]);
    expect(await failureOf(new books.model().fetch({ id: 2 }))).toMatchObject({
      name: 'HttpError',
      status: 404,
      url: `${json.url}/books/2`,
    });
  });

  test('a query reaches json-server as it was given, and parse sees the headers of the reply', async () => {
    const books = booksAt(`${json.url}/books`, { params: { _limit: 5 } });
    books.parse = (items, { response }) => (
      (books.total = response.headers['x-total-count']),
      items
    );
    await books.fetch({ params: { title: 'R&D = 100% + é?' } });
    expect(plain(books.pluck('id'))).toEqual([2]);
    expect(books.total).toBe('1');
  });

  test('encodes ids and parameters', async () => {
    const books = withFault('204/my böoks/?v=%2F');
    const params = { tag: ['a b', 'c&d'], at: new Date(0), none: null, page: { size: 0 } };
    await new books.model({ id: 'a/b?c#d $&' }).fetch({ params });
    expect(faulty.received[0].url).toBe(
      '/204/my%20b%C3%B6oks/a%2Fb%3Fc%23d%20%24%26?v=%2F&tag=a%20b&tag=c%26d&at=1970-01-01T00%3A00%3A00.000Z&page%5Bsize%5D=0',
    );
  });

  test.each(['', '.', '..', undefined])(
    'refuses the id %p, which would address the whole list',
    async (id) => {
      const Book = withFault('204').model;
      expect((await failureOf(new Book({ id }).fetch())).message).toMatch(/The URL needs "id"/);
      expect(faulty.received).toEqual([]);
    },
  );

  test.each([
    [{ data: { page: 2 } }, '"data" is not an option here: give the query string as "params"'],
    [{ where: { year: 1815 } }, '"where" is not an option'],
    [{ url: '/others' }, '"url" is not an option here: change the request in "sync"'],
    [{ type: 'POST' }, '"type" is not an option'],
    [
      { headers: async () => ({ Authorization: 'a' }) },
      '"headers" must be a plain object, or give one at once',
    ],
  ])('refuses %j instead of ignoring it', async (options, message) => {
    expect((await failureOf(withFault('204').fetch(options))).message).toMatch(message);
    expect(faulty.received).toEqual([]);
  });

  test('refuses a URL with a placeholder', () => {
    expect(() => withFault('users/:userId/books')).toThrow('restIO fills in no /:names');
  });

  test('takes the id from Location when the JSON of a create lacks it', async () => {
    const books = withFault('204', {
      sync: async () => ({ status: 201, headers: { location: '/books/9' }, body: { year: 1815 } }),
    });
    expect(plain((await books.create({}))[0])).toMatchObject({ id: '9', year: 1815 });
  });

  test('sends JSON, and each header once', async () => {
    let token = 0;
    const book = withFault('204', {
      headers: () => ({ Authorization: `Bearer ${++token}`, 'X-App': 'a', 'X-None': undefined }),
    }).at(0);
    await book.save({ year: 1 }, { patch: true, headers: { 'x-app': 'b' } });
    await book.destroy();
    expect(faulty.received).toMatchObject([
      {
        method: 'PATCH',
        body: '{"year":1}',
        headers: {
          authorization: 'Bearer 1',
          'x-app': 'b',
          'content-type': 'application/json; charset=utf-8',
        },
      },
      {
        method: 'DELETE',
        body: '',
        headers: { authorization: 'Bearer 2', 'x-app': 'a', accept: 'application/json' },
      },
    ]);
    expect(faulty.received[0].headers).not.toHaveProperty('x-none');
  });

  test.each(['204', 'empty'])('a reply that is %s succeeds and changes nothing', async (name) => {
    const books = withFault(name);
    const logged = jest.spyOn(kit.logger, 'trigger').mockImplementation(() => {});
    expect((await books.fetch())[1]).toBeUndefined();
    await books.at(0).save();
    logged.mockRestore();
    expect(plain(books.pluck('title'))).toEqual(['Before']);
  });

  test('a redirected write is repeated or rejected, and never becomes a GET', async () => {
    await withFault('307').at(0).save();
    expect((await failureOf(withFault('302').at(0).save())).status).toBe(302);
    const calls = faulty.received.map(({ method, url }) => `${method} ${url}`);
    expect(calls).toEqual(['PUT /307/1', 'PUT /204', 'PUT /302/1']);
  });

  test('"OK" confirms a write, but is no answer to a read', async () => {
    const books = withFault('ok');
    await books.at(0).save();
    expect((await failureOf(books.fetch())).message).toMatch(/"OK", which is not JSON/);
  });

  test('a create with no body takes its id from Location, or else warns', async () => {
    expect((await withFault('located').create({}))[0].id).toBe('a b');
    const logged = jest.spyOn(kit.logger, 'trigger').mockImplementation(() => {});
    await withFault('204').create({});
    expect(logged.mock.calls.map(([, code]) => code)).toEqual(['no-id-in-reply']);
    logged.mockRestore();
  });

  test.each(['bom', 'slow'])('reads the %s reply', async (name) => {
    expect((await withFault(name).fetch())[0].at(0).title).toBe('Émile');
  });

  test('warns of a reply that is not UTF-8', async () => {
    const logged = jest.spyOn(kit.logger, 'trigger').mockImplementation(() => {});
    await withFault('latin1').fetch();
    expect(logged.mock.calls.map(([, code]) => code)).toEqual(['garbled-reply']);
    logged.mockRestore();
  });

  test('an integer that JavaScript would round arrives as text', async () => {
    expect(plain((await withFault('huge').fetch())[1])).toEqual([
      { id: '9007199254740993', title: 'say "x":9007199254740993', year: 0.12345678901234566 },
    ]);
  });

  test.each([
    ['portal', { name: 'ReplyError', status: 200 }, /status 200 and an HTML page/],
    ['unfinished', { name: 'ReplyError', status: 200, body: '[{"id":1,"title":"Em' }, /not JSON/],
    ['utf16', { name: 'ReplyError' }, /UTF-16/],
    ['truncated', { name: 'NetworkError', status: 0 }, /the connection failed/],
    ['reset', { name: 'NetworkError', status: 0 }, /the connection failed/],
    ['500', { name: 'HttpError', status: 500, body: 'Internal Server Error' }, /status 500/],
    ['503', { name: 'HttpError', status: 503, headers: { 'retry-after': '5' } }, /status 503/],
  ])(
    'the fault "%s" fails a read and a write, and leaves the data as it was',
    async (name, details, message) => {
      const books = withFault(name);
      const error = await failureOf(books.fetch({ params: { token: 'secret' } }));
      expect(error).toMatchObject({
        ...details,
        method: 'GET',
        url: `${faulty.url}/${name}?token=secret`,
      });
      expect(error.message).toMatch(message);
      expect(error.message).not.toMatch('secret');
      expect(await failureOf(books.at(0).save())).toMatchObject({ ...details, method: 'PUT' });
      expect(plain(books.pluck('title'))).toEqual(['Before']);
      expect(books.at(0).isUnsaved()).toBe(true);
    },
  );

  test('a silent server times out', async () => {
    expect(await failureOf(withFault('silent', { timeout: 20 }).fetch())).toMatchObject({
      name: 'TimeoutError',
      status: 0,
    });
  });

  test('abort settles the promise', async () => {
    const request = withFault('silent').fetch();
    request.abort();
    expect((await failureOf(request)).name).toBe('AbortError');
  });

  test('restapi adapter issue 51: status 422 gives one rejection, with status and body', async () => {
    const book = withFault('422').at(0);
    const [onError, error] = [jest.fn(), jest.fn()];
    const failure = await failureOf(book.on('error', onError).save(null, { error }));
    expect(failure).toMatchObject({
      method: 'PUT',
      url: `${faulty.url}/422/1`,
      status: 422,
      body: { errors: { title: 'is taken' } },
    });
    expect(onError.mock.calls.length).toBe(1);
    expect(error.mock.calls.length).toBe(1);
    expect(faulty.received.length).toBe(1);
  });

  test('sync can retry, and an abort reaches through it', async () => {
    const retry = (request, send) =>
      send(request).catch(() => send({ ...request, url: `${faulty.url}/bom` }));
    expect((await withFault('500', { sync: retry }).fetch())[0].at(0).title).toBe('Émile');

    let outcome;
    withFault('bom', {
      sync: (request, send) => (outcome = drain().then(() => retry(request, send))),
    })
      .fetch()
      .abort();
    expect((await failureOf(outcome)).name).toBe('AbortError');
    expect(faulty.received.length).toBe(2);
  });
});

describe.each(PLATFORMS)('restIO with stubbed routes on %s', (platform) => {
  async function setUp(routes, url = 'https://api.test/books') {
    const { app, attributes, restIO } = await phone(platform, { routes, loadAfterAbort: true });
    class Book extends attributes({ title: '' }) {
      static endpoint = restIO(url);
    }
    return { app, book: new Book({ id: 1, title: 'Before' }) };
  }

  test('times out after 30 seconds by default', async () => {
    const { app, book } = await setUp({ '/books/1': { delay: Infinity } });
    const failure = failureOf(book.fetch());
    await app.wait(29999);
    expect(book.hasPendingIO()).toBe(true);
    await app.wait(1);
    expect(book.hasPendingIO()).toBe(false);
    expect((await failure).name).toBe('TimeoutError');
  });

  test('TIMOB-17445: success after abort() settles nothing again, and its data is ignored', async () => {
    const { app, book } = await setUp({ '/books/1': { json: { title: 'Late' }, delay: 100 } });
    const heard = jest.fn();
    const request = book.on('sync error change', heard).fetch({ success: heard, error: heard });
    request.abort();
    await app.wait(200);
    expect((await failureOf(request)).name).toBe('AbortError');
    expect(book.title).toBe('Before');
    expect(heard.mock.calls).toEqual([]);
  });

  test('restsql adapter issue 112: an edit saved while offline is kept, shows as unsaved, and can be saved again', async () => {
    const routes = {};
    const { app, book } = await setUp(routes);
    expect((await app.until(failureOf(book.save({ title: 'Mine' })))).name).toBe('NetworkError');
    routes['/books/1'] = ({ body = '{"title":"Before"}' }) => ({ body });
    await app.until(book.fetch());
    expect(book.title).toBe('Mine');
    expect(book.isUnsaved()).toBe(true);
    await app.until(book.save());
    expect(app.requests.at(-1).body).toBe('{"title":"Mine","id":1}');
    expect(book.isUnsaved()).toBe(false);
  });

  test('a URL with no host is named as the likely cause', async () => {
    const { app, book } = await setUp({}, '/books');
    expect((await app.until(failureOf(book.fetch()))).message).toMatch(/The URL has no host/);
  });
});

test('restIO names a wrong argument', () => {
  const { restIO } = require('ti-anneal/io');
  expect(() => restIO()).toThrow('restIO needs a URL');
  expect(() => restIO('/a', { header: {} })).toThrow('no option "header"');
  expect(() => restIO('/a', { timeout: '5s' })).toThrow('"timeout" must be of type number');
});
