// What existing apps do on most screens, and expect to work.
const { inBothModes, plain } = require('./modes');

inBothModes('everyday code', (mode) => {
  test.each([
    ['Ti.UI.createWindow().safeAreaPadding.top', 0],
    ['Ti.UI.createScrollView().contentOffset.y', 0],
    ['Ti.App.arguments.url', undefined],
    ['OS_VERSION_MAJOR === parseInt(Ti.Platform.version)', true],
    ["process.on('uncaughtException', alert).cwd()", '/'],
    ["String.format('%02x %d', 11, 11)", '0b 11'],
    [
      "Ti.XML.parseString('<a><b>text</b></a>').getElementsByTagName('b').item(0).textContent",
      'text',
    ],
    [
      "Ti.Filesystem.getFile(Ti.Filesystem.createTempDirectory().nativePath, 'a').parent.isDirectory()",
      true,
    ],
  ])('%s is %j', (code, expected) => expect(mode.app.evaluate(code)).toBe(expected));

  test('keeps the setters that take options', () => {
    const view = mode.Ti.UI.createScrollView();
    view.setContentOffset({ x: 0, y: 40 }, { animated: false });
    expect(view.contentOffset.y).toBe(40);
    expect(view.setTop).toBeUndefined();
  });

  test('reads a reply as XML', async () => {
    mode.options.routes['/feed'] = { body: '<rss version="2.0"/>' };
    const client = mode.Ti.Network.createHTTPClient();
    client.open('GET', 'https://example.com/feed');
    client.send();
    await mode.app.settle();
    expect(client.responseXML.documentElement.getAttribute('version')).toBe('2.0');
  });

  test("takes the result of a native module's method for a promise", async () => {
    const result = mode.app.evaluate("require('com.example.login').start().then(() => 'done')");
    expect(await mode.app.until(result)).toBe('done');
  });

  test('has the buttons of a bar tapped', async () => {
    const window = mode.Ti.UI.createWindow();
    const bar = mode.Ti.UI.createOptionBar({ labels: ['Day', { title: 'Week' }] });
    const click = jest.fn();
    bar.addEventListener('click', ({ index }) => click(index));
    window.add(bar);
    await mode.app.until(window.open());
    await mode.app.tap('Week');
    expect(mode.app.texts()).toEqual(['Day', 'Week']);
    expect(bar.index).toBe(1);
    expect(click.mock.calls).toEqual([[1]]);
  });

  test("opens and closes the windows in a native module's drawer", async () => {
    const [centerWindow, leftWindow] = ['Home', 'Menu'].map((title) =>
      mode.Ti.UI.createWindow({ title }),
    );
    const drawer = mode.app
      .require('com.example.drawer')
      .createDrawer({ centerWindow, leftWindow });
    await mode.app.until(drawer.open());
    drawer.toggleLeftWindow();
    expect(mode.app.texts()[0]).toBe('Home');
    expect(leftWindow.closed).toBe(false);
    await mode.app.until(drawer.close());
    expect(mode.app.windows).toEqual([]);
  });

  test("closes the window that a native module's drawer replaces", async () => {
    const [home, menu, news] = ['Home', 'Menu', 'News'].map((title) =>
      mode.Ti.UI.createWindow({ title }),
    );
    const drawer = mode.app.require('com.example.drawer').createDrawer({ centerWindow: home });
    await mode.app.until(drawer.open());
    drawer.setCenterWindow(news);
    drawer.leftWindow = menu;
    await mode.app.settle();
    expect(mode.app.texts()[0]).toBe('News');
    expect(home.closed).toBe(true);
    expect(menu.closed).toBe(false);
    await mode.app.until(drawer.close());
  });

  if (mode.platform !== 'android') return;

  test('is paused by the home screen, and resumed by its launch intent', async () => {
    const { Android, App } = mode.Ti;
    const events = [];
    for (const type of ['pause', 'paused', 'resume', 'resumed'])
      App.addEventListener(type, () => events.push(type));
    const home = Android.createIntent({ action: Android.ACTION_MAIN });
    home.addCategory(Android.CATEGORY_HOME);
    Android.currentActivity.startActivity(home);
    await mode.app.settle();
    expect(events.splice(0)).toEqual(['pause', 'paused']);
    Android.currentActivity.startActivity(App.Android.launchIntent);
    await mode.app.settle();
    expect(events).toEqual(['resume', 'resumed']);
  });

  test("follows an activity's life", async () => {
    const window = mode.Ti.UI.createWindow({ exitOnClose: false });
    const cover = mode.Ti.UI.createWindow();
    const calls = [];
    for (const name of ['Create', 'Start', 'Resume', 'Pause', 'Stop', 'Restart', 'Destroy'])
      window.activity[`on${name}`] = () => calls.push(name);
    const steps = [];
    for (const action of [window.open, cover.open, cover.close, window.activity.finish]) {
      action();
      await mode.app.settle();
      steps.push(calls.splice(0).join(' '));
    }
    expect(steps).toEqual([
      'Create Start Resume',
      'Pause Stop',
      'Restart Start Resume',
      'Pause Stop Destroy',
    ]);
    expect(window.closed).toBe(true);
    expect(plain(window.activity.intent)).toEqual({ apiName: 'Ti.Android.Intent' });
  });
});
