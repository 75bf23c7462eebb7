// Leak verdicts rest on this: the headless Titanium holds what a phone holds, for as long, and
// nothing else.
/* global Ti */
const { collectGarbage } = require('../../support/gc');
const { inBothModes } = require('./modes');

// Each case runs inside the app, and gets a function that is the only way to an object of its own.
// What it returns is kept by the spec.
const WINDOWS = {
  'an open window': (use) => {
    const window = Ti.UI.createWindow();
    window.addEventListener('click', use);
    window.open();
    return new WeakRef(window);
  },
  'a view deep in an open window': (use) => {
    const window = Ti.UI.createWindow();
    const row = Ti.UI.createTableViewRow();
    row.addEventListener('click', use);
    window.add(Ti.UI.createTableView({ data: [row] }));
    window.open();
    return new WeakRef(window);
  },
  'a pushed window': (use) => {
    const stack = Ti.UI.createNavigationWindow({ window: Ti.UI.createWindow() });
    const window = Ti.UI.createWindow();
    window.addEventListener('click', use);
    stack.open();
    stack.openWindow(window);
    return new WeakRef(window);
  },
  'a tab that was never selected': (use) => {
    const windows = [Ti.UI.createWindow(), Ti.UI.createWindow()];
    const group = Ti.UI.createTabGroup({
      tabs: windows.map((window) => Ti.UI.createTab({ window })),
    });
    windows[1].addEventListener('click', use);
    group.open();
    return new WeakRef(group);
  },
};

const MODULES = ['App', 'Gesture', 'Geolocation', 'Network', 'Accelerometer', 'UI'];

/** [name, hold, release]. `release` gets what `hold` returned. */
const HOLDS = [
  ...Object.entries(WINDOWS).map(([name, hold]) => [name, hold, (ref) => void ref.deref().close()]),
  ...MODULES.map((module) => [
    `a listener of Ti.${module}`,
    `(use) => (Ti.${module}.addEventListener('change', use), new WeakRef(use))`,
    `(ref) => Ti.${module}.removeEventListener('change', ref.deref())`,
  ]),
  [
    'a listener of a native module',
    (use) => (require('ti.map').addEventListener('x', use), new WeakRef(use)),
    (ref) => require('ti.map').removeEventListener('x', ref.deref()),
  ],
  ['a timeout until it is cleared', (use) => setTimeout(use, 1e6), (id) => clearTimeout(id)],
  ['a timeout until it has run', (use) => setTimeout(() => {}, 500, use), () => {}],
  ['an interval', (use) => setInterval(use, 1), (id) => clearInterval(id)],
  ['an animation', (use) => Ti.UI.createView().animate({ duration: 500 }, use), () => {}],
  [
    'a shown dialog',
    (use) => {
      const dialog = Ti.UI.createAlertDialog();
      dialog.addEventListener('click', use);
      dialog.show();
      return new WeakRef(dialog);
    },
    (ref) => ref.deref().hide(),
  ],
  ...['slow', 'never'].map((route) => [
    `a request that is ${route === 'slow' ? 'answered' : 'aborted'}`,
    `(use) => {
    const client = Ti.Network.createHTTPClient({ onload: use });
    client.open('GET', 'https://example.test/${route}');
    client.send();
    return new WeakRef(client);
  }`,
    route === 'slow' ? () => {} : (ref) => ref.deref().abort(),
  ]),
  [
    'a child of a view that is kept',
    (use) => {
      const parent = Ti.UI.createView();
      const child = Ti.UI.createView();
      child.addEventListener('click', use);
      parent.add(child);
      return parent;
    },
    (parent) => parent.removeAllChildren(),
  ],
  [
    'a row of a table that is kept',
    (use) => {
      const row = Ti.UI.createTableViewRow();
      row.addEventListener('click', use);
      return Ti.UI.createTableView({ data: [row] });
    },
    (table) => table.setData([]),
  ],
];

const NOT_HELD = {
  'a window that was never opened': (use) => Ti.UI.createWindow().addEventListener('click', use),
  'a window that was closed while it opened': (use) => {
    const window = Ti.UI.createWindow({ use });
    window.open();
    window.close();
  },
  'the middle of a stack after a pop to the root': (use) => {
    const stack = Ti.UI.createNavigationWindow({ window: Ti.UI.createWindow() });
    stack.open();
    for (const properties of [{ use }, {}]) stack.openWindow(Ti.UI.createWindow(properties));
    setTimeout(stack.popToRootWindow, 10);
  },
  'the parent of a view that is kept': (use) => {
    const child = Ti.UI.createView();
    Ti.UI.createView({ use }).add(child);
    return child;
  },
  'a client that was never sent': (use) =>
    Ti.Network.createHTTPClient({ onload: use }).open('GET', 'https://example.test/never'),
  'an event that was fired': (use) => {
    Ti.App.addEventListener('ping', Object);
    Ti.App.fireEvent('ping', { use });
  },
  'what was logged': (use) => console.log({ use }),
  'what was stored in Properties': (use) => Ti.App.Properties.setObject('key', { use }),
  'the receiver of a function that threw': (use) =>
    void setTimeout(
      function () {
        throw new Error('oops');
      }.bind({ use }),
      10,
    ),
  'the reason of an unhandled rejection': (use) =>
    void Promise.reject(Object.assign(new Error('oops'), { use })),
  'a callback that was answered': (use) => void Ti.Geolocation.getCurrentPosition(use),
  'the callback of a picker that was cancelled': (use) => Ti.Media.showCamera({ cancel: use }),
  'an argument of a Node-style module': (use) => void require('util').inspect({ use }),
  'an argument of a stand-in': (use) => void require('ti.map').configure(use),
  'a database that was left open': (use) => void (Ti.Database.open('books').use = use),
};

inBothModes('the platform', (mode) => {
  const run = (source, argument) => mode.app.evaluate(`(${source})`)(argument);

  function plant(hold) {
    const watched = {};
    return { ref: new WeakRef(watched), result: run(hold, () => watched) };
  }

  async function heldAmong(cases) {
    await collectGarbage();
    return cases.filter(({ ref }) => ref.deref()).map(({ name }) => name);
  }

  test('holds windows, module listeners, timers and requests until they end', async () => {
    Object.assign(mode.options.routes, { '/slow': { delay: 500 }, '/never': { delay: Infinity } });
    const cases = HOLDS.map(([name, hold, release]) => ({ name, release, ...plant(hold) }));
    await mode.app.wait(100);
    expect(await heldAmong(cases)).toEqual(HOLDS.map(([name]) => name));
    for (const { release, result } of cases) run(release, result);
    await mode.app.wait(500);
    expect(await heldAmong(cases)).toEqual([]);
  });

  test('holds nothing else', async () => {
    const control = (use) => void (globalThis.kept = use);
    const cases = Object.entries({ ...NOT_HELD, control }).map(([name, hold]) => ({
      name,
      ...plant(hold),
    }));
    await expect(mode.app.wait(100)).rejects.toThrow('oops (and 1 more');
    expect(await heldAmong(cases)).toEqual(['control']);
  });

  test('lets go of the earlier run after a restart', async () => {
    mode.Ti = undefined;
    const cases = [{ name: 'listener', ...plant((use) => Ti.App.addEventListener('ping', use)) }];
    expect(await heldAmong(cases)).toEqual(['listener']);
    await mode.app.restart();
    expect(await heldAmong(cases)).toEqual([]);
  });
});
