// Real HTTP servers on loopback, for as long as a spec file runs.
const http = require('node:http');

function serve(handler) {
  const server = http.createServer(handler);
  const address = {};
  beforeAll(async () => {
    await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
    address.host = `127.0.0.1:${server.address().port}`;
    address.url = `http://${address.host}`;
  });
  afterAll(() => new Promise((resolve) => server.close(resolve).closeAllConnections()));
  return address;
}

/** json-server, with this data before each test. */
function serveJson(data) {
  const jsonServer = require('json-server');
  const router = jsonServer.router({ ...data });
  beforeEach(() => void router.db.setState(JSON.parse(JSON.stringify(data))));
  return Object.assign(serve(jsonServer.create().use(router)), {
    data: () => router.db.getState(),
  });
}

const reply = (status, body, headers) => (response) =>
  response.writeHead(status, headers).end(body);

const LIST = '[{"id":1,"title":"Émile"}]';

const FAULTS = {
  slow: (response) => setTimeout(reply(200, LIST), 30, response),
  reset: (response) => response.socket.resetAndDestroy(),
  truncated: (response) =>
    response
      .writeHead(200, { 'Content-Length': 100 })
      .write('[{"id":1', () => response.socket.destroy()),
  unfinished: reply(200, '[{"id":1,"title":"Em'),
  500: reply(500, 'Internal Server Error'),
  503: reply(503, '<html><body>Down</body></html>', { 'Retry-After': '5' }),
  422: reply(422, '{"errors":{"title":"is taken"}}'),
  204: reply(204),
  empty: reply(200, ''),
  ok: reply(200, 'OK'),
  302: reply(302, '', { Location: '/204' }),
  307: reply(307, '', { Location: '/204' }),
  located: reply(201, '', { Location: 'http://localhost/books/a%20b' }),
  portal: reply(200, '\n<!DOCTYPE html>\n<html><body>Log in</body></html>', {
    'Content-Type': 'application/json',
  }),
  bom: reply(200, `\uFEFF${LIST}`),
  latin1: reply(200, Buffer.from(LIST, 'latin1')),
  utf16: reply(200, Buffer.from(`\uFEFF${LIST}`, 'utf16le')),
  huge: reply(
    200,
    '[{"id":9007199254740993,"title":"say \\"x\\":9007199254740993","year":0.12345678901234567}]',
  ),
};

/** The first step of a path names the fault. */
function serveFaults() {
  const received = [];
  beforeEach(() => void received.splice(0));
  const address = serve(async (request, response) => {
    const { method, url, headers } = request;
    // Its client gives up on it, so it may well arrive during a later test.
    if (url.startsWith('/silent')) return;
    received.push({
      method,
      url,
      headers,
      body: Buffer.concat(await request.toArray()).toString(),
    });
    FAULTS[url.split(/[/?]/)[1]](response);
  });
  return Object.assign(address, { received });
}

module.exports = { serve, serveFaults, serveJson };
