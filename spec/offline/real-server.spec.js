// The random days again, over real sockets. A lost reply is a connection that is reset.
const http = require('node:http');
const { checkDays } = require('./support/model');
const { PLATFORMS } = require('./support/notes-phone');
const { NotesServer } = require('./support/notes-server');

let server;
let resets = 0;

const listener = http.createServer(async (request, response) => {
  const { method, url, headers } = request;
  const body = Buffer.concat(await request.toArray()).toString();
  const { error, status = 200, json } = server.route({ method, url, headers, body });
  if (error) {
    resets++;
    response.socket.resetAndDestroy();
    return;
  }
  response.writeHead(status, { 'Content-Type': 'application/json' }).end(JSON.stringify(json));
});

beforeAll(() => new Promise((resolve) => listener.listen(0, '127.0.0.1', resolve)));
afterAll(() => new Promise((resolve) => listener.close(resolve).closeAllConnections()));

it.each(PLATFORMS)('nothing is lost or doubled against an HTTP server on %s', async (platform) => {
  const host = `127.0.0.1:${listener.address().port}`;
  resets = 0;
  await checkDays(platform, { seed: 40 + platform.length, numRuns: 3 }, () => {
    server = new NotesServer();
    return { server, url: `http://${host}/notes`, launch: { routes: {}, allowHosts: [host] } };
  });
  expect(resets).toBeGreaterThan(0);
});
