const { execFile } = require('node:child_process');
const { once } = require('node:events');
const http = require('node:http');
const path = require('node:path');
const { promisify } = require('node:util');
const { KIT_DIR } = require('../../support/cli');
const { makeProject } = require('../../support/project');
const { leaks, windowWith } = require('./support');

jest.setTimeout(300000);

const SEND = `exports.send = (method, url, onload) => {
  const client = Ti.Network.createHTTPClient({ onload });
  client.open(method, url);
  client.send();
};`;

describe('a real server', () => {
  let server, host, received;

  beforeAll(async () => {
    server = http.createServer((request, response) => {
      received.add(`${request.method} ${request.url}`);
      response.end('{}');
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    host = `127.0.0.1:${server.address().port}`;
  });
  afterAll(() => server.close());

  async function requestsWith(settings) {
    received = new Set();
    const project = makeProject({
      'anneal.config.js': `module.exports = { cycles: 2, ${settings} };`,
      'app/lib/api.js': SEND,
      'app/views/index.xml': windowWith('Erase'),
      'app/controllers/index.js': `const { send } = require('/api');
        send('GET', 'http://${host}/me');
        function erase() { setTimeout(() => send('DELETE', 'http://${host}/account'), 3000); }
        $.win.open();`,
    });
    // Not the usual helper, which would block the server.
    await promisify(execFile)(process.execPath, [
      path.join(KIT_DIR, 'lib', 'cli.js'),
      'leaks',
      project,
    ]);
    return [...received].sort();
  }

  it('gets no request that exploring causes', async () => {
    expect(await requestsWith(`allowHosts: ['${host}']`)).toEqual(['GET /me']);
  });

  it('gets them if the config file says so for exploring', async () => {
    const settings = `allowHosts: ['${host}'], explore: { allowHosts: ['${host}'] }`;
    expect(await requestsWith(settings)).toEqual(['DELETE /account', 'GET /me']);
  });
});

it('reaches a screen through the rows that a HAR file supplies', () => {
  const entry = {
    request: { method: 'GET', url: 'https://example.com/books?page=1' },
    response: {
      status: 200,
      content: { mimeType: 'application/json', text: '[{ "title": "Emma" }]' },
    },
  };
  const { screen } = leaks(
    makeProject({
      'anneal.config.js': "module.exports = { routes: 'recordings/books.har' };",
      'recordings/books.har': JSON.stringify({ log: { entries: [entry] } }),
      'app/lib/api.js': SEND,
      'app/views/index.xml':
        '<Alloy><Window id="win"><TableView id="table" onClick="show"/></Window></Alloy>',
      'app/controllers/index.js': `function show() { Alloy.createController('book').getView().open(); }
      require('/api').send('GET', 'https://example.com/books?page=1', function () { $.table.data = JSON.parse(this.responseText); });
      $.win.open();`,
      'app/views/book.xml': windowWith(),
      'app/controllers/book.js': 'setInterval(() => $.label.show(), 500);',
    }),
  );
  expect(screen('book')).toMatchObject({
    reached: 'exploring',
    leaks: [{ steps: ["tap 'Emma'", 'close the window'] }],
  });
});
