// restIO with blobs and files, with a token that runs out, and with ids that a Number cannot hold.
const { logCodes, phone, PLATFORMS, storedBy } = require('./support/devices');

const URL = 'https://example.com/books';

/** The parts of a multipart body, by name. */
const partsOf = ({ body }) =>
  Object.fromEntries(
    [...body.matchAll(/; name="(.*?)".*?\r\n\r\n(.*?)\r\n--/gs)].map(([, name, text]) => [
      name,
      text,
    ]),
  );

describe.each(PLATFORMS)('a file on %s', (platform) => {
  async function withFile(specsFor, options) {
    const kit = await phone(platform, { routes: { '*': { json: { id: 1 } } } });
    const { Filesystem } = kit.app.Ti;
    const file = Filesystem.getFile(Filesystem.tempDirectory, 'cover.txt');
    file.write('bytes');
    const Book = storedBy(kit, kit.restIO(URL, options), specsFor(kit));
    return { app: kit.app, Book, file };
  }
  const SIMPLE = () => ({ title: '', cover: null });

  it('goes as multipart, at any depth, with the other values as text', async () => {
    const { app, Book, file } = await withFile(
      ({ attributes }) => ({
        cover: null,
        read: false,
        year: Number,
        tags: [],
        pages: attributes({ scan: null }).Collection,
      }),
      { envelope: { body: 'book' }, headers: { 'content-type': 'application/json' } },
    );
    await app.until(
      new Book({ cover: file.read(), year: null, tags: ['a'], pages: [{ scan: file }] }).save(),
    );
    expect(app.requests[0].headers['content-type']).toMatch(/^multipart\/form-data; boundary=/);
    expect(partsOf(app.requests[0])).toEqual({
      'book[cover]': 'bytes',
      'book[read]': 'false',
      'book[year]': '',
      'book[tags][0]': 'a',
      'book[pages][0][scan]': 'bytes',
    });
  });

  it('is sent again with patch: true only when it is replaced', async () => {
    const { app, Book, file } = await withFile(SIMPLE, { patch: true });
    const [book] = await app.until(new Book({ cover: file.read() }).save());
    await app.until(book.save({ title: 'Emma' }));
    await app.until(book.save({ cover: file.read() }));
    expect(app.requests[1].body).toBe('{"title":"Emma"}');
    expect(partsOf(app.requests[2])).toEqual({ cover: 'bytes' });
  });

  it('is refused if it does not exist, or if toJSON has lost its bytes', async () => {
    const { app, Book, file } = await withFile(SIMPLE);
    class Renaming extends Book {
      toJSON() {
        return { image: JSON.parse(JSON.stringify(this.cover)) };
      }
    }
    await expect(app.until(new Renaming({ cover: file.read() }).save())).rejects.toThrow(
      'lacks its bytes',
    );
    file.deleteFile();
    await expect(app.until(new Book({ cover: file }).save())).rejects.toThrow('does not exist');
    expect(app.requests).toEqual([]);
  });
});

describe('renewToken', () => {
  /** Two classes that share the function. A request for record N takes N times 10 ms. */
  async function expired(renew) {
    const session = { token: 'old' };
    const route = ({ url, headers }) => ({
      status: headers.authorization === 'new' ? 204 : 401,
      delay: url.split('/').pop() * 10,
    });
    const kit = await phone('android', { routes: { '*': route } });
    const { app } = kit;
    const pause = () => new Promise((resolve) => app.global.setTimeout(resolve, 25));
    const renewToken = jest.fn(() => pause().then(() => renew(session)));
    const options = { headers: () => ({ Authorization: session.token }), renewToken };
    const classes = [0, 1].map(() => storedBy(kit, kit.restIO(URL, options), {}));
    const outcomeOf = (id) =>
      new classes[id % 2]({ id })[id % 3 ? 'fetch' : 'save']().then(
        () => 'done',
        (error) => `${error.name} ${error.status}`,
      );
    const outcomes = async (...ids) => [
      ...new Set(await app.until(Promise.all(ids.map(outcomeOf)), 60000)),
    ];
    return { kit, options, session, renewToken, outcomes };
  }
  const fail = (status, name) => () =>
    Promise.reject(Object.assign(new Error('No.'), { name, status }));

  it.each([
    ['works', (session) => (session.token = 'new'), 'done'],
    ['gives a token that is no better', () => {}, 'HttpError 401'],
    ['is refused', fail(404, 'HttpError'), 'HttpError 401'],
    ['has no connection', fail(0, 'NetworkError'), 'NetworkError 0'],
    ['never ends', () => new Promise(() => {}), 'TimeoutError 0'],
  ])('is called once for early and late 401s, when it %s', async (_, renew, outcome) => {
    const { renewToken, outcomes } = await expired(renew);
    expect(await outcomes(1, 2, 3, 9, 10)).toEqual([outcome]);
    expect(renewToken).toHaveBeenCalledTimes(1);
  });

  it('is called again for the next token that runs out', async () => {
    const { session, renewToken, outcomes } = await expired((each) => (each.token = 'new'));
    await outcomes(1);
    session.token = 'old';
    expect(await outcomes(1, 2)).toEqual(['done']);
    expect(renewToken).toHaveBeenCalledTimes(2);
  });

  it.each([
    ['lets an offline queue go on', (session) => (session.token = 'new'), [0, false]],
    ['leaves it paused if it is refused', fail(404, 'HttpError'), [2, true]],
    ['leaves it to try again after a 500', fail(500, 'HttpError'), [2, false]],
  ])('%s', async (_, renew, state) => {
    const { kit, options, renewToken } = await expired(renew);
    const { offlineIO } = kit.app.require('ti-anneal/offline');
    const endpoint = offlineIO({ local: kit.sqliteIO('books'), remote: kit.restIO(URL, options) });
    const Book = storedBy(kit, endpoint, { title: '' });
    for (const id of [1, 2]) await kit.app.until(new Book({ id }).destroy());
    await kit.app.wait(500);
    expect([endpoint.pending, endpoint.isPaused]).toEqual(state);
    expect(renewToken).toHaveBeenCalledTimes(1);
  });
});

it.each([
  [Number, '9007199254740993', ['wide-id']],
  [Number, '1.234567890123456789e18', ['wide-id']],
  [Number, '9007199254740991', []],
  [String, '9007199254740993', []],
])('with an id of type %p, a reply with %s logs %j', async (id, text, expected) => {
  for (const act of [(Book) => new Book.Collection().fetch(), (Book) => new Book().save()]) {
    const item = `{"id":${text}}`;
    const kit = await phone('ios', {
      routes: { 'GET *': { body: `[${item}]` }, 'POST *': { body: item } },
    });
    const codes = logCodes(kit);
    await kit.app.until(act(storedBy(kit, kit.restIO(URL), { id })));
    expect(codes).toEqual(expected);
  }
});
