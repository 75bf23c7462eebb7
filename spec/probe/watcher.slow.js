// Nothing here forces a garbage collection, but for the test of what the watcher holds.
const { assertCollected, compileProject, launchEmpty } = require('ti-anneal/testing');
const { snapshot } = require('../support/project');
const { launchWatched, plain } = require('./support/watched');
const { watchedApp } = require('./support/watched-app');

jest.setTimeout(120000);

const project = watchedApp();
const routes = { '/slow': { delay: Infinity }, '/quick': { json: {} } };
const compiled = {};
let app;

beforeAll(async () => {
  for (const platform of ['ios', 'android'])
    compiled[platform] = await compileProject(project, { platform });
});
afterAll(() => Object.values(compiled).forEach((each) => each.dispose()));
afterEach(() => app?.stop());

async function start({ platform = 'ios', watch, install, ...options } = {}) {
  const properties = { ...(watch && { watch }), ...(install && { install }) };
  app = await launchWatched(compiled[platform], { routes, properties, ...options });
}

/** Each leak as 'name ×copies file:line ...'. */
const summary = () =>
  app.leaks().map(({ controller, copies, lines }) => {
    const places = lines.map(({ file, line }) => `${file.replace(/.*\//, '')}:${line}`);
    return [controller, `×${copies}`, ...places].join(' ');
  });

/** How much memory the watcher allocates during an action, in steps. */
async function pressureDuring(action) {
  const { byName } = await app.measure(action);
  const [, buffers = 0] = Object.entries(byName).find(([name]) => /createBuffer/.test(name)) ?? [];
  return buffers;
}

describe('a report', () => {
  test('names the screen and its line once, and counts every copy', async () => {
    await start();
    await app.visit('leaky');
    await app.wait(9000);
    expect(app.leaks()).toEqual([]);
    await app.rest();
    const line = {
      file: 'app/controllers/leaky.js',
      line: 1,
      kind: 'listener',
      holder: "Ti.App 'resumed' listener",
    };
    await app.visit('leaky', 2);
    await app.rest();
    expect(app.reports()).toEqual([{ controller: 'leaky', copies: 1, lines: [line] }]);
    expect(app.leaks()).toEqual([{ controller: 'leaky', copies: 3, lines: [line] }]);
    expect(app.warnings()).toEqual([
      '[ti-anneal] The screen "leaky" leaks: 1 closed copy is still in memory. Probably held by:\n' +
        "  app/controllers/leaky.js:1  Ti.App 'resumed' listener",
    ]);
  });

  test('leaves out what has ended or goes with the screen, and comes again for a new line', async () => {
    await start({ platform: 'android' });
    await app.visit('mixed');
    await app.rest();
    expect(summary()).toEqual(['mixed ×1 mixed.js:3']);
    await app.open('mixed').then((screen) => (screen.controller.more(), screen.close()));
    await app.rest();
    expect(summary()).toEqual(['mixed ×2 mixed.js:3 mixed.js:13']);
    expect([app.reports().length, app.warnings().length]).toEqual([2, 2]);
  });

  test('has the lines of libraries, TypeScript and widgets, and logs a shared line once', async () => {
    await start({ platform: 'android' });
    for (const name of ['viaLibrary', 'typed', 'widgetHost', 'hostA', 'hostB'])
      await app.visit(name, 2);
    await app.rest();
    expect(summary()).toEqual([
      'viaLibrary ×2 api.js:4',
      'typed ×2 typed.ts:4',
      'widgetHost ×2 face.js:1',
      'hostA ×2 part.js:1',
      'hostB ×2 part.js:1',
    ]);
    expect([app.reports().length, app.warnings().length]).toEqual([5, 4]);
  });

  test('waits for a second visit if the app may only be keeping the window', async () => {
    await start();
    await app.visit('latest');
    await app.rest();
    expect(summary()).toEqual([]);
    await app.visit('latest');
    await app.rest();
    expect(summary()).toEqual(['latest ×1']);
    expect(app.warnings()).toEqual([expect.stringContaining('Look for a variable')]);

    app.global.Alloy.Globals.current = null;
    expect(plain(await app.until(app.watcher.check()))).toEqual([]);
    expect(app.texts()).toEqual([]);
  });

  test('an error in onLeak is uncaught, and costs no other report', async () => {
    await start({ failOnError: false });
    app.evaluate('Alloy.Globals.reports.push = () => { throw new Error("Mine."); }');
    for (const name of ['leaky', 'hostA']) await app.visit(name);
    await app.rest();
    expect(app.errors.map(({ message }) => message)).toEqual(['Mine.', 'Mine.']);
    expect(app.warnings()).toHaveLength(2);
  });
});

describe('no leak', () => {
  test('a brief timer, a row in the list beneath, a shared widget, a listener that holds nothing', async () => {
    await start();
    for (const name of ['plain', 'brief', 'saver', 'sharer', 'unowned', 'leaky'])
      await app.visit(name, 3);
    await expect(app.open('broken')).rejects.toThrow('No.');
    await app.open('hostA');
    await app.rest();
    expect(summary()).toEqual(['leaky ×3 leaky.js:1']);
  });

  test('a window that the app reopens, even one that was reported', async () => {
    await start();
    const reopen = async (name) => {
      app.evaluate(`(Alloy.Globals.${name} ??= Alloy.createController('${name}')).win.open(), 0`);
      await app.settle();
      app.evaluate(`Alloy.Globals.${name}.win.close(), 0`);
      await app.settle();
    };
    for (const name of ['plain', 'leaky']) await reopen(name);
    await app.rest();
    expect(summary()).toEqual(['leaky ×1 leaky.js:1']);
    for (const name of ['plain', 'leaky']) await reopen(name);
    await app.rest();
    expect([summary(), app.texts()]).toEqual([[], []]);
  });

  test('the names in `ignore`, of screens and of parts', async () => {
    await start({ watch: { ignore: ['admin/*', 'part', 'leak'] } });
    for (const name of ['admin/leaky', 'hostA', 'leaky']) await app.visit(name, 2);
    await app.rest();
    expect(summary()).toEqual(['leaky ×2 leaky.js:1']);
  });

  test.each([
    ['before', ['leaky ×1 leaky.js:1']],
    ['after', ['leaky ×1 leaky.js:1']],
    [undefined, ['mixin ×1 mixin.js:1', 'leaky ×1 leaky.js:1']],
  ])('what the kit releases or keeps alive, with install() %s watch()', async (install, leaks) => {
    await start({ install });
    for (const name of ['mixin', 'leaky', ...(install ? ['keptAlive'] : [])]) await app.visit(name);
    await app.rest();
    expect(summary()).toEqual(leaks);
  });

  test('a window that Android destroys and restores', async () => {
    await start({ platform: 'android' });
    const screen = await app.open('leaky');
    await app.recreateActivities();
    await app.rest();
    expect(summary()).toEqual([]);
    await screen.close();
    await app.rest();
    expect(summary()).toEqual(['leaky ×1 leaky.js:1']);
  });

  test('a controller that goes on in its second window', async () => {
    await start();
    app.evaluate("(Alloy.Globals.two = Alloy.createController('twoWindows')).first.open(), 0");
    await app.settle();
    app.evaluate('Alloy.Globals.two.first.close(), Alloy.Globals.two.second.open(), 0');
    await app.rest();
    expect(summary()).toEqual([]);
    app.evaluate('Alloy.Globals.two.second.close(), Alloy.Globals.two = null');
    await app.rest();
    expect(summary()).toEqual(['twoWindows ×1 twoWindows.js:1']);
  });
});

describe.each(['ios', 'android'])('windows on %s', (platform) => {
  const inTop = (action) =>
    app.evaluate(`((top, make) => void ${action})`)(
      app.windows.findLast(({ apiName }) => apiName !== 'Ti.UI.Window'),
      (name) => app.global.Alloy.createController(name).getView(),
    );

  test("a tab's window counts with its TabGroup, and one from a helper has its page's name", async () => {
    await start({ platform });
    await app.visit('tabs');
    app.require('/navigation').show(app.global.Alloy.createController('part'));
    await app.settle();
    app.windows.at(-1).close();
    await app.rest();
    expect(summary()).toEqual(['tabs ×1 leaky.js:1', 'part ×1 part.js:1']);
  });

  test('a NavigationWindow and its windows are judged, with or without their `close`', async () => {
    await start({ platform });
    await app.open('stack');
    for (const name of ['leaky', 'plain']) {
      inTop(`top.openWindow(make('${name}'))`);
      await app.settle();
    }
    inTop('top.popToRootWindow()');
    await app.rest();
    expect(summary()).toEqual(['leaky ×1 leaky.js:1']);
    if (platform === 'android') await app.back();
    else inTop('top.close()');
    await app.rest();
    expect(summary()).toContain('stack ×1 stack.js:1');
  });
});

describe('collections', () => {
  /** Touches the screen each second. */
  async function keepBusy(seconds) {
    for (let second = 0; second < seconds; second++) {
      await app.emit(app.Ti.App, 'userinteraction');
      await app.wait(1000);
    }
  }

  test('none is caused while nothing waits, the user is busy or the app is in the background', async () => {
    await start();
    expect(await pressureDuring(() => app.rest())).toBe(0);
    await app.visit('leaky');
    await keepBusy(11);
    expect(await pressureDuring(() => keepBusy(20))).toBe(0);
    await app.emit(app.Ti.App, 'paused');
    expect(await pressureDuring(() => app.rest())).toBe(0);
    await app.emit(app.Ti.App, 'resumed');
    expect(await pressureDuring(() => app.rest())).toBeGreaterThan(0);
    expect(summary()).toEqual(['leaky ×1 leaky.js:1']);
    expect(await pressureDuring(() => app.rest())).toBe(0);
  });

  test('check() does not wait for an idle app, but does wait for the grace time', async () => {
    await start();
    for (const name of ['brief', 'leaky']) await app.visit(name);
    await app.emit(app.Ti.App, 'paused');
    expect(plain(await app.until(app.watcher.check()))).toMatchObject([{ controller: 'leaky' }]);
  });

  test('without one, nothing is reported and check() says why', async () => {
    await start();
    // These sentinels never go, and the pressure is made cheap.
    app.evaluate(`ArrayBuffer = Object;
      const Ref = WeakRef;
      WeakRef = function (target) {
        if (target.constructor === Object && !target.apiName) Alloy.Globals.kept.push(target);
        return new Ref(target);
      }`);
    await app.visit('leaky');
    await expect(app.until(app.watcher.check())).rejects.toThrow('No garbage collection happened');
    expect([app.leaks(), app.warnings()]).toEqual([[], []]);
  });
});

describe('the notice', () => {
  test('follows the user, and opens the list', async () => {
    await start();
    await app.visit('leaky');
    await app.rest();
    expect(app.texts()).toEqual(['Leak in leaky']);
    await app.visit('hostA');
    await app.rest();
    await app.open('plain');
    await app.tap('Leaks in 2 screens');
    expect(app.texts().join('\n')).toMatch(/leaky\.js:1[^]*part\.js:1/);
    await app.tap('OK');
    await app.visit('leaky');
    await app.rest();
    expect(app.texts()).toEqual([]);
  });

  test('can be turned off', async () => {
    await start({ watch: { notice: false, grace: 0 } });
    await app.visit('leaky');
    await app.wait(6000);
    expect([summary(), app.texts()]).toEqual([['leaky ×1 leaky.js:1'], []]);
  });
});

test('stop() ends everything, and the app goes on', async () => {
  await start();
  await app.visit('leaky');
  await app.rest();
  await app.visit('hostA');
  const checking = app.watcher.check();
  app.watcher.stop();
  await app.until(checking);
  await app.visit('typed');
  expect(await pressureDuring(() => app.rest())).toBe(0);
  expect([summary(), app.texts()]).toEqual([['leaky ×1 leaky.js:1'], []]);
});

test('it holds no screen, while a screen is waiting or the notice is shown', async () => {
  await start({ traceLeaks: true });
  const leaky = await app.open('leaky');
  await leaky.close();
  await app.rest();
  for (const name of ['plain', 'unowned', 'brief']) {
    const screen = await app.open(name);
    await screen.close();
    await app.wait(10002);
    await assertCollected(screen);
  }
  await expect(assertCollected(leaky)).rejects.toThrow('app/controllers/leaky.js:1');
});

test('a production build has nothing of it', async () => {
  const release = await compileProject(project, { deployType: 'production' });
  const withTraces = ({ resourcesDir }) =>
    Object.entries(snapshot(resourcesDir)).filter(([, text]) => /__anneal[MOW]/.test(text));
  try {
    expect(withTraces(release)).toEqual([]);
    expect(withTraces(compiled.ios).length).toBeGreaterThan(10);
  } finally {
    release.dispose();
  }
});

test.each([
  [null, 'needs an object of options'],
  [{ onleak() {} }, 'has no option "onleak"'],
  [{ ignore: 'settings' }, '"ignore"'],
  [{ ignore: [7] }, 'an array of controller names'],
  [{ grace: -1 }, '"grace"'],
  [{ grace: Infinity }, '"grace"'],
  [{}, 'this is not an Alloy app'],
])('watch(%j) throws in an empty app', async (options, message) => {
  app = await launchEmpty();
  expect(() => app.require('ti-anneal/probe').watch(options)).toThrow(message);
});
