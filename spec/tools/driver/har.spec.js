const path = require('node:path');
const { launchEmpty } = require('ti-anneal/testing');
const { warningsAboutRoutes } = require('../../../src/tools/driver/har');
const { makeFolder } = require('../../support/project');

const entry = (method, url, status, text, more = {}) => ({
  request: { method, url, postData: more.sent && { text: more.sent } },
  response: { status, headers: more.headers, content: { text, encoding: more.encoding } },
});

const HAR = JSON.stringify({
  log: {
    entries: [
      entry('GET', 'https://example.com/books?page=1', 200, 'first'),
      entry('GET', 'https://example.com/books?page=2', 304, ''),
      entry('GET', 'https://example.com/books?page=2', 200, 'second'),
      entry('GET', 'https://example.com:443/café', 200, Buffer.from('é').toString('base64'), {
        encoding: 'base64',
        headers: [{ name: 'Content-Encoding', value: 'gzip' }],
      }),
      entry('POST', 'https://example.com/search', 200, 'for a', { sent: 'a' }),
      entry('POST', 'https://example.com/search', 200, 'for b', { sent: 'b' }),
      entry('GET', 'https://example.com/blocked', 0),
    ],
  },
});

const fileWith = (content) => path.join(makeFolder({ 'session.har': content }), 'session.har');

async function answerTo(routes, method, url, body) {
  const app = await launchEmpty({ routes });
  const ask = (method, url, body) =>
    new Promise((resolve) => {
      const client = globalThis.Ti.Network.createHTTPClient({
        onload: () => resolve(client.responseText),
        onerror: ({ error }) => resolve(error),
      });
      client.open(method, url);
      client.send(body);
    });
  try {
    return await app.until(app.evaluate(ask, method, url, body));
  } finally {
    app.stop();
  }
}

it.each([
  ['the recording with its query', 'GET', '/books?page=1', undefined, 'first'],
  ['a success and not a 304', 'GET', '/books?page=2', undefined, 'second'],
  ['any recording if the query is new', 'GET', '/books?page=3', undefined, 'first'],
  ['a body in base64, whatever the default port', 'GET', '/café', undefined, 'é'],
  ['the recording with its body', 'POST', '/search', 'b', 'for b'],
  [
    'the failure that was recorded',
    'GET',
    '/blocked',
    undefined,
    'The request failed when it was recorded.',
  ],
])('a request gets %s', async (_, method, url, body, expected) => {
  expect(await answerTo(fileWith(HAR), method, `https://example.com${url}`, body)).toBe(expected);
});

it.each([
  ['a byte-order mark', () => fileWith(`\uFEFF${HAR}`)],
  ['UTF-16', () => fileWith(Buffer.from(`\uFEFF${HAR}`, 'utf16le'))],
  ['its parsed content', () => JSON.parse(HAR)],
])('a HAR file is read with %s', async (_, routes) => {
  expect(await answerTo(routes(), 'GET', 'https://example.com/books?page=1')).toBe('first');
});

it('the first match in a list wins', async () => {
  const routes = [{ '/books': { body: 'mine' } }, fileWith(HAR)];
  expect(await answerTo(routes, 'GET', 'https://example.com/books?page=1')).toBe('mine');
  expect(await answerTo(routes, 'POST', 'https://example.com/search', 'a')).toBe('for a');
});

it.each([
  ['{ "log": ', 'is not valid JSON'],
  ['{ "entries": [] }', 'is not a HAR file: it has no log.entries'],
  ['{ "log": { "entries": [{}] } }', 'entry 1 of log.entries has no request.url'],
])('a file with %s is refused', async (content, message) => {
  await expect(launchEmpty({ routes: fileWith(content) })).rejects.toThrow(message);
});

it('a file that is missing is named', async () => {
  await expect(launchEmpty({ routes: 'absent.har' })).rejects.toThrow(
    /There is no HAR file .*absent\.har/,
  );
});

it('a file in a legacy code page gets a warning that names it', () => {
  const dir = makeFolder({ 'old.har': Buffer.from(HAR, 'latin1'), 'new.har': HAR });
  expect(warningsAboutRoutes([{}, 'new.har', 'old.har'], dir)).toEqual([
    expect.stringMatching(/^old\.har:1: some characters are not UTF-8/),
  ]);
});
