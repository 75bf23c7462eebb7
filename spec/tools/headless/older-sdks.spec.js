const { launch } = require('ti-anneal/testing');
const { makeClassicProject } = require('../../support/project');

const FILES = {
  'Resources/util.js': 'exports.isOwn = true;',
  'Resources/included.js': 'var included = true;',
  'Resources/app.js': `var shared = 1;
    function helper() {}
    this.fromApp = __filename;
    require('/library');`,
  'Resources/library.js': "'use strict'; this.fromLibrary = typeof shared + ' ' + typeof helper;",
};

function launchFor(version, files = FILES) {
  const sdk = version ? `<sdk-version>${version}</sdk-version>` : '';
  return launch(makeClassicProject({ ...files, 'tiapp.xml': `<app>${sdk}</app>` }));
}

describe.each([
  { version: '5.5.1.GA', hasGlobals: true, hasAccessors: true },
  { version: '8.3.1.GA', hasGlobals: true, hasAccessors: true },
  { version: '9.0.0.GA', hasGlobals: false, hasAccessors: true },
  { version: '10.0.0.GA', hasGlobals: false, hasAccessors: false },
  { version: undefined, hasGlobals: true, hasAccessors: true },
])('an app for SDK $version', ({ version, hasGlobals, hasAccessors }) => {
  let app;
  beforeAll(async () => (app = await launchFor(version)));
  afterAll(() => app.stop());

  test('has the global object as its top-level this', () => {
    expect(app.global.fromApp).toBe('/app.js');
    expect(app.require('/library').fromLibrary).toBeUndefined();
  });

  test(`${hasGlobals ? 'shares' : 'hides'} the top-level variables of app.js`, () => {
    expect(app.global.fromLibrary).toBe(hasGlobals ? 'number function' : 'undefined undefined');
  });

  test(`${hasGlobals ? 'gets' : 'does not get'} its own file for require('util')`, () => {
    expect('isOwn' in app.require('util')).toBe(hasGlobals);
  });

  test(`${hasAccessors ? 'has' : 'lacks'} the constants and methods that were dropped`, () => {
    const { UI } = app.Ti;
    expect(typeof UI.KEYBOARD_EMAIL).toBe(hasAccessors ? 'number' : 'undefined');
    expect(typeof UI.createView().startLayout).toBe(hasAccessors ? 'function' : 'undefined');
    expect(UI.NO_SUCH_THING).toBeUndefined();
  });

  test(`${hasAccessors ? 'has' : 'lacks'} methods such as setText`, () => {
    expect(typeof app.Ti.UI.createLabel().setText).toBe(hasAccessors ? 'function' : 'undefined');
  });
});

test('an old app.js may return early', async () => {
  const app = await launchFor('7.0.0.GA', { 'Resources/app.js': 'this.started = true; return;' });
  app.stop();
  expect(app.global.started).toBe(true);
});

test('an app for SDK 5 includes scripts, and catches a failed statement on iOS', async () => {
  const app = await launchFor('5.5.1.GA');
  app.Ti.include('included.js');
  const db = app.Ti.Database.open('books');
  expect(() => db.execute('COMMIT')).toThrow('no transaction');
  expect(app.running).toBe(true);
  expect(app.global.included).toBe(true);
  app.stop();
});

test('an app whose SDK is unknown has the native modules that lie in its project', async () => {
  const app = await launchFor(undefined, { 'modules/iphone/scanner/1.0/manifest': '' });
  app.require('scanner');
  expect(() => app.require('printer')).toThrow('not found');
  expect(app.standIns).toEqual(['scanner']);
  app.stop();
});

test.each([
  ['12.2.0.GA', -1],
  ['13.0.0.GA', -1001],
])('on Android with SDK %s, a timeout has the code %i', async (version, code) => {
  const tiapp = `<app><sdk-version>${version}</sdk-version></app>`;
  const options = { platform: 'android', routes: { '/never': { delay: Infinity } } };
  const app = await launch(makeClassicProject({ 'tiapp.xml': tiapp }), options);
  const onerror = jest.fn();
  const client = app.Ti.Network.createHTTPClient({ timeout: 50, onerror });
  client.open('GET', 'https://example.test/never');
  client.send();
  await app.wait(50);
  app.stop();
  expect(onerror.mock.calls[0][0].code).toBe(code);
});
