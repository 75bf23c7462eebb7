// Where a phone fires no `close`, the app's clean-ups still run and its controllers are disposed.
const { compileProject, launch } = require('ti-anneal/testing');
const { makeProject } = require('../support/project');
const { withChosenAlloy } = require('./other-alloy');

const NOTES = `
const { events } = Alloy.Globals;
const name = $.args.label || $.__controllerPath;
function onClose() { events.push('close ' + name); }
$.on('dispose', () => events.push('dispose ' + name));`;

const VIEWS = {
  index: '<Window/>',
  page: '<Window onClose="onClose"/>',
  tabs: `<TabGroup id="group">
    <Tab id="first"><Require src="page" label="a"/></Tab>
    <Tab><Require src="page" label="b"/></Tab>
    <Tab><Window onClose="onClose"/></Tab>
  </TabGroup>`,
  aroundTabs: '<Require src="tabs"/>',
  navigation: '<NavigationWindow id="nav"><Window id="root"/></NavigationWindow>',
};

const FILES = {
  'app/alloy.js': "require('ti-anneal/alloy').install(); Alloy.Globals.events = [];",
};
for (const [name, markup] of Object.entries(VIEWS)) {
  FILES[`app/views/${name}.xml`] = `<Alloy>${markup}</Alloy>`;
  FILES[`app/controllers/${name}.js`] = name === 'index' ? '$.getView().open();' : NOTES;
}

test('a tab that iOS has not opened, as from SDK 14, ends with a group made in code', async () => {
  const tiapp = '<app><sdk-version>14.0.0.GA</sdk-version></app>';
  const app = await launch(withChosenAlloy(makeProject({ ...FILES, 'tiapp.xml': tiapp })));
  try {
    const { Alloy, Ti } = app.global;
    const pages = ['a', 'b'].map((label) => Alloy.createController('page', { label }));
    const tabs = pages.map((page) => Ti.UI.createTab({ window: page.getView() }));
    const group = Ti.UI.createTabGroup({ tabs });
    await app.until(group.open());
    expect(tabs.map(({ window }) => window.closed)).toEqual([false, true]);
    await app.until(group.close());
    expect([...Alloy.Globals.events].sort()).toEqual(['close a', 'dispose a', 'dispose b']);
  } finally {
    app.stop();
  }
});

describe.each(['ios', 'android'])('on %s', (platform) => {
  const either = (ios, android) => (platform === 'ios' ? ios : android);
  let compiled, app;
  beforeAll(async () => {
    compiled = await compileProject(withChosenAlloy(makeProject(FILES)), { platform });
  });
  beforeEach(async () => (app = await launch(compiled, { traceLeaks: false })));
  afterEach(() => app.stop());
  afterAll(() => compiled?.dispose());

  const page = (name) => app.global.Alloy.createController('page', { label: name });

  /** What an action leads to, sorted. No time passes. */
  async function after(action) {
    await action();
    await app.settle();
    return [...app.global.Alloy.Globals.events.splice(0)].sort();
  }

  const ended = (...names) => names.flatMap((name) => [`close ${name}`, `dispose ${name}`]).sort();

  describe('a TabGroup that closes', () => {
    test.each(['tabs', 'aroundTabs'])('ends the windows of its tabs: %s', async (name) => {
      const screen = await app.open(name);
      const events = await after(() => screen.close());
      const closes = events.filter((event) => event.startsWith('close'));
      expect(closes).toEqual(either(['close a', 'close b', 'close tabs'], ['close a']));
      expect(events).toEqual(expect.arrayContaining(['dispose a', 'dispose b', `dispose ${name}`]));
      expect(app.logs).toEqual([]);
    });

    test("still has its tabs in the app's own close handler", async () => {
      const screen = await app.open('tabs');
      const counts = [];
      screen.window.addEventListener('close', ({ source }) => counts.push(source.tabs.length));
      await screen.close();
      expect(counts).toEqual([3]);
    });

    test('keeps its tabs after keepAlive(), until dispose()', async () => {
      const screen = await app.open('tabs');
      const { controller, window } = screen;
      const root = window.tabs[0].window;
      controller.keepAlive();
      await screen.close();
      await app.until(window.open());
      expect(app.windows).toContain(root);
      await app.until(window.close());
      await after(() => controller.dispose());
      expect(root.closed).toBe(true);
    });

    test('ends them if its controller was disposed before', async () => {
      const screen = await app.open('tabs');
      const root = screen.window.tabs[1].window;
      screen.controller.dispose();
      await screen.close();
      expect(root.closed).toBe(true);
    });

    function groupOf(...windows) {
      const { UI } = app.Ti;
      const group = UI.createTabGroup({ tabs: windows.map((window) => UI.createTab({ window })) });
      return app.until(group.open()).then(() => ({ group }));
    }

    test('ends the controllers in a group that was made in code', async () => {
      const { group } = await groupOf(page('a').getView(), page('b').getView());
      expect(await after(() => void group.close())).toEqual(
        either(ended('a', 'b'), [...ended('a'), 'dispose b']),
      );
    });

    test('leaves such a group the roots that are not ours, or are kept alive', async () => {
      const kept = page('kept');
      kept.keepAlive();
      const { group } = await groupOf(kept.getView(), app.Ti.UI.createWindow());
      await after(() => void group.close());
      expect(group.tabs).toHaveLength(2);
      expect(kept.disposed).toBe(false);
    });

    test("disposes a scope that goes with a tab's window", async () => {
      const { Scope } = app.require('ti-anneal');
      const window = app.Ti.UI.createWindow();
      const early = new Scope().disposeWith(window);
      const { group } = await groupOf(window);
      const late = new Scope().disposeWith(window);
      await after(() => void group.close());
      expect([early.disposed, late.disposed]).toEqual([true, true]);
    });

    if (platform !== 'ios') return;

    test('ends a window that was pushed on a tab', async () => {
      const screen = await app.open('tabs');
      await app.until(screen.controller.first.open(page('pushed').getView()));
      expect(await after(() => screen.close())).toEqual(expect.arrayContaining(ended('pushed')));
      const { group } = await groupOf(app.Ti.UI.createWindow());
      await app.until(group.tabs[0].open(page('pushed').getView()));
      expect(await after(() => void group.close())).toEqual(ended('pushed'));
    });
  });

  describe('a NavigationWindow', () => {
    let $;
    beforeEach(async () => ($ = (await app.open('navigation')).controller));
    const push = (...names) =>
      after(() => names.forEach((name) => $.nav.openWindow(page(name).getView())));

    test('closes every window on popToRootWindow()', async () => {
      await push('a', 'b', 'c');
      expect(await after(() => $.nav.popToRootWindow())).toEqual(ended('a', 'b', 'c'));
      expect(app.logs).toEqual([]);
    });

    test('does so through a NavigationStack, also beneath another window', async () => {
      const stack = new (app.require('ti-anneal/alloy').NavigationStack)($.nav);
      await after(() => ['a', 'b'].forEach((name) => stack.push(page(name))));
      await app.until(app.Ti.UI.createWindow().open());
      expect(await after(() => stack.popToRoot())).toEqual(ended('a', 'b'));
    });

    test('spares a window that is pushed right after the pop', async () => {
      await push('a', 'b');
      $.nav.popToRootWindow();
      expect(await push('next')).toEqual(ended('a', 'b'));
    });

    test('closes what a pop out of sight left, when it closes itself', async () => {
      await push('a', 'b');
      await app.until(app.Ti.UI.createWindow().open());
      $.nav.popToRootWindow();
      expect(await after(() => void $.nav.close())).toEqual(
        [...ended('a', 'b'), 'dispose navigation'].sort(),
      );
    });

    test('takes no `focus` that the app fires for a pop', async () => {
      await push('a', 'b');
      expect(await after(() => $.root.fireEvent('focus'))).toEqual([]);
    });

    if (platform !== 'android') return;

    test('is disposed when Back closes its root', async () => {
      expect(await after(() => app.back())).toEqual(['dispose navigation']);
    });

    test('outlives a root that the app closes, until Back closes the last window', async () => {
      $.root.close();
      expect(await push('a')).toEqual([]);
      expect(await after(() => app.back())).toEqual([...ended('a'), 'dispose navigation']);
    });
  });
});
