const { once } = require('node:events');
const http = require('node:http');
const { text } = require('node:stream/consumers');
const { inBothModes } = require('./modes');

const FORM = 'application/x-www-form-urlencoded';

let received, host;

const server = http.createServer(async (request, response) => {
  const { method, url, headers } = request;
  received.push({ method, url, headers, body: await text(request) });
  if (url === '/silent') return;
  if (url === '/reset') return request.socket.destroy();
  if (url === '/moved') return response.writeHead(302, { Location: '/200' }).end();
  if (url === '/away')
    return response
      .writeHead(302, { Location: `http://localhost:${server.address().port}/200` })
      .end();
  response.writeHead(Number(url.slice(1, 4)) || 200, { 'X-Total': '7' }).end('héllo');
});

beforeAll(async () => {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  host = `127.0.0.1:${server.address().port}`;
});
beforeEach(() => (received = []));
afterAll(() => server.close().closeAllConnections());

inBothModes('HTTPClient', (mode) => {
  const { either } = mode;
  beforeEach(() => mode.options.allowHosts.push(host));

  async function send(method, path, data, { prepare, finish, ...properties } = {}) {
    const calls = [];
    const note =
      (name) =>
      ({ code, error }) =>
        calls.push({ name, code, error });
    const client = mode.Ti.Network.createHTTPClient({
      onload: note('onload'),
      onerror: note('onerror'),
      ...properties,
    });
    client.open(method, `http://${host}${path}`);
    prepare?.(client);
    client.send(data);
    finish?.(client);
    await mode.app.settle();
    return { client, calls, sent: received.at(-1) };
  }

  test('loads a reply, and finds its headers in any case on Android only', async () => {
    const { client, calls } = await send('GET', '/moved');
    expect(calls).toEqual([{ name: 'onload', code: 0 }]);
    expect(client.status).toBe(200);
    expect(client.readyState).toEqual(client.DONE);
    expect(client.responseText).toBe('héllo');
    expect(['X-Total', 'x-total', 'X-None'].map(client.getResponseHeader)).toEqual(
      either(['7', null, null], ['7', '7', '']),
    );
  });

  test('a status from 400 goes to onerror or, on iOS without one, to onload', async () => {
    const { client, calls } = await send('GET', '/422');
    expect(calls).toMatchObject([{ name: 'onerror', code: 422 }]);
    expect(client.responseText).toBe('héllo');
    expect(
      (await send('GET', '/500', null, { onerror: undefined })).calls.map(({ name }) => name),
    ).toEqual(either(['onload'], []));
  });

  test('a reset and a timeout go to onerror, each with its code', async () => {
    expect((await send('GET', '/reset')).calls).toMatchObject([
      { name: 'onerror', code: either(-1009, -1) },
    ]);
    expect((await send('GET', '/silent', null, { timeout: 20 })).calls).toMatchObject([
      { name: 'onerror', code: -1001 },
    ]);
  });

  test('only iOS has a default timeout', async () => {
    mode.options.routes['/slow'] = { delay: Infinity };
    const { calls } = await send('GET', '/slow');
    await mode.app.wait(3600000);
    expect(calls.map(({ code }) => code)).toEqual(either([-1001], []));
  });

  test('nothing is called after abort(), except on Android with loadAfterAbort', async () => {
    const finish = (client) => client.abort();
    expect((await send('GET', '/200', null, { finish })).calls).toEqual([]);
    mode.options.loadAfterAbort = true;
    expect((await send('GET', '/200', null, { finish })).calls.map(({ name }) => name)).toEqual(
      either([], ['onload']),
    );
  });

  test('an empty reply is null on iOS and an empty string on Android', async () => {
    const { client, calls } = await send('DELETE', '/204');
    expect(calls[0].name).toBe('onload');
    expect(client.responseText).toEqual(either(null, ''));
  });

  test.each([
    ['POST', 'text', either(['/', undefined, 'text'], ['/', FORM, 'text'])],
    ['PATCH', 'text', either(['/', undefined, 'text'], ['/', FORM, 'text'])],
    ['DELETE', 'text', either(['/', undefined, 'text'], ['/', undefined, ''])],
    ['PUT', { a: 'b c' }, ['/', FORM, 'a=b%20c']],
    ['GET', { a: 1 }, either(['/', FORM, 'a=1'], ['/?a=1', undefined, ''])],
    [
      'POST',
      { a: 1, b: { c: 2 } },
      either(['/', 'application/json', '{"c":2}'], ['/', FORM, 'a=1&b=%5Bobject%20Object%5D']),
    ],
  ])('%s with %j', async (method, data, expected) => {
    const { sent } = await send(method, '/', data);
    expect([sent.url, sent.headers['content-type'], sent.body]).toEqual(expected);
  });

  test('a file makes the form multipart', async () => {
    const file = mode.Ti.Filesystem.createTempFile();
    file.write('content');
    const { sent } = await send('POST', '/', { file });
    expect(sent.headers['content-type']).toEqual(expect.stringMatching(/^multipart/));
    expect(sent.body).toEqual(expect.stringContaining('\r\n\r\ncontent\r\n'));
  });

  test('cookies go back to their own host until they expire', async () => {
    const { routes } = mode.options;
    routes['/login'] = { headers: { 'Set-Cookie': 'a=1; Path=/, b=2; Path=/; Max-Age=1' } };
    await send('GET', '/login');
    expect((await send('GET', '/200')).sent.headers.cookie).toBe('a=1; b=2');
    await mode.app.wait(1000);
    const { client, sent } = await send('GET', '/200');
    expect(sent.headers.cookie).toBe('a=1');
    client.open('GET', 'https://other.test/login');
    client.send();
    expect(mode.app.requests.at(-1).headers.cookie).toBeUndefined();
  });

  test('sends again after a reply, with its user name and password', async () => {
    const { client } = await send('GET', '/401', undefined, { username: 'a', password: 'b' });
    client.send();
    await mode.app.settle();
    expect(received.map(({ headers }) => headers.authorization)).toEqual([
      'Basic YTpi',
      'Basic YTpi',
    ]);
  });

  test('reports progress, and saves the reply in its file', async () => {
    const file = mode.Ti.Filesystem.createTempFile();
    const ondatastream = jest.fn();
    await send('GET', '/200', undefined, { file, ondatastream });
    expect(ondatastream).toHaveBeenCalledWith(expect.objectContaining({ progress: 1 }));
    expect(file.read().text).toBe('héllo');
  });

  test('repeated headers are joined', async () => {
    const prepare = (client) =>
      ['a', 'b'].forEach((value) => client.setRequestHeader('X-Tag', value));
    expect((await send('GET', '/', null, { prepare })).sent.headers['x-tag']).toBe('a, b');
  });

  test('Android encodes the URL again, unless autoEncodeUrl is false', async () => {
    expect((await send('GET', '/?q=a%26b')).sent.url).toBe(either('/?q=a%26b', '/?q=a&b'));
    expect((await send('GET', '/?q=a%26b', null, { autoEncodeUrl: false })).sent.url).toBe(
      '/?q=a%26b',
    );
  });

  test('a host that is not allowed is not reached, not even through a redirect', async () => {
    const offline = [{ name: 'onerror', error: expect.stringContaining('There is no network') }];
    expect((await send('GET', '/away')).calls).toMatchObject(offline);
    mode.options.allowHosts.length = 0;
    expect((await send('GET', '/200')).calls).toMatchObject(offline);
    expect(received.map(({ url }) => url)).toEqual(['/away']);
  });

  test('a route answers in place of the host, on the virtual clock', async () => {
    mode.options.routes['GET /books/*'] = { status: 404 };
    mode.options.routes['POST /books/*'] = ({ body }) => ({ json: { body }, delay: 5000 });
    const { client, calls } = await send('POST', '/books/1?x=1', 'text');
    await mode.app.wait(4999);
    expect(calls).toEqual([]);
    await mode.app.wait(1);
    expect(client.responseText).toBe('{"body":"text"}');
    expect(received).toEqual([]);
    expect(mode.app.requests).toMatchObject([{ method: 'POST', body: 'text' }]);
  });

  test('a route that gives data in place of a reply is refused', async () => {
    mode.options.routes['/books'] = [{ id: 1 }];
    await expect(send('GET', '/books')).rejects.toThrow('Data goes in json');
  });
});
