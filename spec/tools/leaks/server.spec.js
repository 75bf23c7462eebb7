// How requests are told apart, and how learnt replies become routes.
const fs = require('node:fs');
const path = require('node:path');
const { routesOf } = require('../../../src/tools/driver/har');
const { routeFor } = require('../../../src/tools/headless/network/routes');
const { Progress } = require('../../../src/tools/leaks/output/progress');
const { saveRoutes } = require('../../../src/tools/leaks/saved-routes');
const { withoutSecrets } = require('../../../src/tools/leaks/secrets');
const { CallNames, keyOfCall } = require('../../../src/tools/leaks/server/calls');
const { routesFrom } = require('../../../src/tools/leaks/server/learnt-routes');
const { merged } = require('../../../src/tools/leaks/server/replies');
const { makeFolder } = require('../../support/project');

const SOURCE = `get('/users/' + id + '.json?action=show'); post({ method: 'Site.list', key: 'k3y', op: 4 }); query('query Feed { posts }');`;
const names = new CallNames(() => SOURCE);

describe.each([
  [
    'GET',
    'https://a.example/users/17.json?action=show&page=9',
    undefined,
    'GET https://a.example/users/*.json action=show',
  ],
  ['GET', 'https://ada:pw@a.example/users/Some%20name', undefined, 'GET https://a.example/users/*'],
  [
    'POST',
    'https://a.example/',
    'method=Site.list&user=ada',
    'POST https://a.example/ method=Site.list',
  ],
  [
    'POST',
    'https://a.example/',
    '{"op":4,"at":1600000,"params":{"a":1}}',
    'POST https://a.example/ op=4',
  ],
  [
    'POST',
    'https://a.example/',
    '{"query":"query Feed { posts }"}',
    'POST https://a.example/ query=*query%20Feed%20%7B%20posts%20%7D*',
  ],
])('%s %s with the body %s', (method, url, body, key) => {
  const request = { method, url, body };

  it('is one call', () => {
    expect(keyOfCall(names.callOf(request))).toBe(key);
  });

  it('is matched by a route with that key, and not by one with another field', () => {
    expect(
      routeFor({ [`${key} other=1`]: { status: 500 }, [key]: { status: 201 } }, request),
    ).toEqual({ status: 201 });
  });
});

it('keeps in a route only the fields that tell calls apart', () => {
  const keys = [
    'POST https://a.example/ key=k3y method=a',
    'POST https://a.example/ key=k3y method=b',
    'GET https://a.example/* key=k3y',
  ];
  const routes = routesFrom(
    Object.fromEntries(keys.map((key) => [key, { json: { d: { $encoded: [1] } } }])),
  );
  expect(Object.keys(routes)).toEqual([
    'POST https://a.example/ method=a',
    'POST https://a.example/ method=b',
    'GET https://a.example/*',
  ]);
  expect(routes['GET https://a.example/*']).toEqual({ json: { id: expect.any(Number), d: '[1]' } });
});

it('merges what two workers have learnt, and prefers a value to a placeholder', () => {
  const first = { json: { state: 'Some state', rows: [{ a: 1 }], kind: 'x' } };
  const second = { json: { state: 'ok', rows: [{ b: 2 }, {}], kind: 'y' } };
  expect(merged(first, second, ['call'])).toEqual({
    json: { state: 'ok', rows: [{ a: 1, b: 2 }, {}], kind: 'x' },
  });
});

describe('--save-routes', () => {
  it('keeps the routes that a user has corrected', () => {
    const dir = makeFolder({ 'routes.json': '{ "/a": { "json": 1 } }' });
    saveRoutes(path.join(dir, 'routes.json'), { '/a': { json: 2 }, '/b': { json: 3 } });
    expect(routesOf('routes.json', dir)).toEqual({ '/a': { json: 1 }, '/b': { json: 3 } });
  });

  it.each(['package.json', 'routes.js'])('does not write over %s', (name) => {
    const file = path.join(makeFolder({ [name]: '{ "name": "app" }' }), name);
    expect(() => saveRoutes(file, {})).toThrow('Choose another name');
    expect(fs.readFileSync(file, 'utf8')).toBe('{ "name": "app" }');
  });
});

it('hides a user and password wherever an address stands', () => {
  const data = {
    code: "open('GET', 'https://ada:p@ss@a.example/x?to=b@c.example')",
    mail: 'b@c.example',
  };
  expect(withoutSecrets(data)).toEqual({
    ...data,
    code: "open('GET', 'https://***@a.example/x?to=b@c.example')",
  });
});

it.each([
  [true, 2],
  [false, 0],
])('logs a long run where there is no terminal: %s', (mayLog, lines) => {
  jest.useFakeTimers();
  const write = jest.fn();
  const progress = new Progress({ write }, mayLog);
  progress.show('ios', 'exploring login');
  jest.advanceTimersByTime(25000);
  progress.clear();
  jest.advanceTimersByTime(25000);
  jest.useRealTimers();
  expect(write.mock.calls).toEqual(
    Array(lines).fill([expect.stringContaining('ios: exploring login\n')]),
  );
});
