/* global Ti */
const { findNativeHolds, launchEmpty } = require('ti-anneal/testing');
const { countSurvivors } = require('../../support/gc');

let app;
afterEach(() => app.stop());

const ROUTES = { '/books': { json: [] }, '/never': { delay: Infinity } };

/** Runs functions inside the app, one after the other, and gives the holds as text. */
async function holdsAfter(platform, ...steps) {
  app = await launchEmpty({ platform, routes: ROUTES, nativeHolds: 'report' });
  app.evaluate(`
    function send(client, path = '/books') {
      client.open('GET', 'https://example.test' + path);
      client.send();
    }
    const create = (kind, properties) => Ti.UI['create' + kind](properties);`);
  for (const step of steps) {
    if (step === 'back') await app.back();
    else if (step === 'dark mode') await app.recreateActivities();
    else app.evaluate(`{ ${step} }; undefined`);
    await app.settle();
  }
  return holds();
}

async function holds() {
  const found = await findNativeHolds(app);
  return found.map(({ rule, subject, count }) => `${count} ${subject}: ${rule}`);
}

describe('a function in a property', () => {
  const CLIENT = 'const client = Ti.Network.createHTTPClient();';
  const ONLOAD = ['1 Ti.Network.HTTPClient.onload: ios-function-in-property'];
  const OWN_ONLOAD = `${CLIENT} client.onload = () => client.responseText; send(client);`;

  test.each([
    ['names its client', OWN_ONLOAD],
    [
      'is given at creation',
      'const client = Ti.Network.createHTTPClient({ onload: () => client.status }); send(client);',
    ],
    [
      'shares its scope with a function that names it',
      `${CLIENT} client.onload = () => 1; [0].map(() => client); send(client);`,
    ],
    ['is bound to it', `${CLIENT} client.onload = Object.bind(null, client); send(client);`],
    [
      'reaches it through a Map, a getter and another proxy',
      `const wrap = (map) => () => map; const view = create('View');
       { ${CLIENT} view.addEventListener('click', () => client); send(client);
         client.onload = wrap(new Map([[1, { get view() { return view; } }]])); }`,
    ],
  ])('is a hold on iOS if it %s', async (_, code) => {
    expect(await holdsAfter('ios', code)).toEqual(ONLOAD);
  });

  test.each([
    ['uses this', `${CLIENT} client.onload = function () { this.status; }; send(client);`],
    ['is cleared', `${CLIENT} client.onload = () => (client.onload = null); send(client);`],
    [
      'reaches it through a variable that is cleared',
      'let client = Ti.Network.createHTTPClient({ onload: () => (client = null) }); send(client);',
    ],
    ['is a listener', "const view = create('View'); view.addEventListener('click', () => view);"],
    ['is in flight', `${CLIENT} client.onload = () => client; send(client, '/never');`],
    ['is in use', "const win = create('Window'); win.refresh = () => win; win.open();"],
    ['is on a module', 'Ti.App.refresh = () => Ti.App;'],
  ])('is none if it %s', async (_, code) => {
    expect(await holdsAfter('ios', code)).toEqual([]);
  });

  test('is none on Android', async () => {
    expect(await holdsAfter('android', OWN_ONLOAD)).toEqual([]);
  });

  test("is not blamed for a proxy that another one's function keeps", async () => {
    const code = `const win = create('Window'); win.refresh = () => win;
      win.add(create('Label', { format: Math.round }));`;
    expect(await holdsAfter('ios', code)).toEqual([
      '1 Ti.UI.Window.refresh: ios-function-in-property',
    ]);
  });

  test('is judged again when the app has changed it', async () => {
    const make = (name) => `let view = ${name} = create('View');
      view.refresh = () => view; view.forget = () => (view = null);`;
    expect(await holdsAfter('ios', make('first'), make('second'))).toEqual([]);
    app.evaluate('first.forget(); first = second = null');
    expect(await holds()).toEqual([
      '1 Ti.UI.View.forget: ios-function-in-property',
      '1 Ti.UI.View.refresh: ios-function-in-property',
    ]);
  });

  test('keeps nothing in the heap without the option', async () => {
    app = await launchEmpty();
    const ref = app.evaluate(() => {
      const view = Ti.UI.createView();
      view.refresh = () => view;
      return new WeakRef(view);
    });
    expect(await countSurvivors([ref])).toBe(0);
    await expect(findNativeHolds(app)).rejects.toThrow("nativeHolds: 'report'");
    await expect(findNativeHolds()).rejects.toThrow('needs the app');
    await expect(launchEmpty({ nativeHolds: true })).rejects.toThrow("'report' or 'fail'");
  });
});

const GROUP = `const tabs = [1, 2].map(() => create('Tab', { window: create('Window') }));
  group = create('TabGroup', { tabs }); group.open();`;
const SELECT = 'group.activeTab = 1';
const STACK = `create('Window').open();
  nav = create('NavigationWindow', { window: create('Window') }); nav.open();`;
const PUSH = "nav.openWindow((last = create('Window')));";
const DRAWER = `const centerWindow = create('NavigationWindow', { window: create('Window') });
  drawer = require('dk.napp.drawer').createDrawer({ centerWindow }); drawer.open();`;
const REPLACE = "old = drawer.centerWindow; drawer.centerWindow = create('Window');";

describe('a window that iOS never closed', () => {
  test.each([
    ['2 Ti.UI.Window: ios-tab-left-open', [GROUP, SELECT, 'group.close()'], 'group.tabs = []'],
    ['1 Ti.UI.Window: ios-tab-left-open', [GROUP, 'group.close()'], 'group.open()'],
    [
      '1 Ti.UI.Window: ios-popped-window-left-open',
      [STACK, PUSH, 'middle = last', PUSH, 'nav.popToRootWindow()'],
      'nav.closeWindow(middle)',
    ],
    ['1 Ti.UI.Window: ios-replaced-stack-left-open', [DRAWER, REPLACE], 'old.close()'],
  ])('%s, until %#', async (hold, steps, remedy) => {
    expect(await holdsAfter('ios', ...steps)).toEqual([hold]);
    app.evaluate(remedy);
    expect(await holds()).toEqual([]);
  });

  test('is none on Android', async () => {
    expect(await holdsAfter('android', GROUP, 'group.close()', DRAWER, REPLACE)).toEqual([]);
  });
});

describe("Android's lists", () => {
  const PARENT = "parent = create('View'); const child = create('Label');";
  const CHILD = ['1 Ti.UI.Label in Ti.UI.View: android-removed-child'];

  test.each([
    ['removeAllChildren', 'parent.add(child); parent.removeAllChildren();', CHILD],
    ['remove after adding an array', 'parent.add([child]); parent.remove(child);', CHILD],
    ['adding twice', 'parent.add(child); parent.add(child); parent.remove(child);', CHILD],
    ['a move to another parent', "parent.add(child); create('View').add(child);", CHILD],
    ['remove', 'parent.add(child); parent.remove(child);', []],
    ['a late remove', 'parent.add(child); parent.removeAllChildren(); parent.remove(child);', []],
    ['insertAt', 'parent.insertAt({ view: child }); parent.removeAllChildren();', []],
    ['a parent that is freed', 'parent.add(child); parent.removeAllChildren(); parent = 0;', []],
    ['a child that the app keeps', 'parent.add((kept = child)); parent.removeAllChildren();', []],
  ])('of children, after %s', async (_, code, expected) => {
    expect(await holdsAfter('android', PARENT + code)).toEqual(expected);
  });

  const WINDOW = ['1 Ti.UI.Window: android-closed-window-in-stack'];

  test.each([
    ['Back', ['back'], WINDOW],
    ['close', ['last.close()'], WINDOW],
    ['closeWindow', ['nav.closeWindow(last)'], []],
    ['Back and closeWindow', ['back', 'nav.closeWindow(last)'], []],
    ['Back and a pop to root', ['back', 'nav.popToRootWindow()'], []],
    ['Back and the end of the stack', ['back', 'nav.close()'], []],
  ])('of windows, after %s', async (_, steps, expected) => {
    expect(await holdsAfter('android', STACK, PUSH, ...steps, 'last = null')).toEqual(expected);
  });

  test('are not on iOS', async () => {
    const empty = `${PARENT} parent.add(child); parent.removeAllChildren();`;
    expect(await holdsAfter('ios', empty, STACK, PUSH, 'back', 'last = null')).toEqual([]);
  });

  test('a window whose activity was restored is held once it has closed', async () => {
    const open = "create('Window').open();";
    expect(await holdsAfter('android', open, open, 'dark mode', open, 'back')).toEqual([]);
    await app.back();
    expect(await holds()).toEqual(['1 Ti.UI.Window: android-restored-window']);
  });
});

describe.each(['ios', 'android'])('the kit has none on %s', (platform) => {
  const BOOKS = `const { attributes } = require('ti-anneal');
    class Book extends attributes({ title: '' }) {}
    Book.endpoint = require('ti-anneal/io').restIO('https://example.test/PATH', { timeout: 50 });`;

  test.each([
    ['a fetch', 'books', 'new Book.Collection().fetch()'],
    ['a failed save', 'offline', 'new Book().save().catch(() => {})'],
    ['an abort', 'never', 'new Book.Collection().fetch().abort()'],
    ['a timeout', 'never', 'new Book.Collection().fetch().catch(() => {})'],
  ])('after %s', async (_, path, code) => {
    await holdsAfter(platform, BOOKS.replace('PATH', path) + code);
    await app.wait(100);
    expect(await holds()).toEqual([]);
  });
});
