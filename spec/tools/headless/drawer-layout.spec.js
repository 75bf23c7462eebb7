const { launchEmpty } = require('ti-anneal/testing');

describe("Android's DrawerLayout", () => {
  let app, window, drawer, events;
  const note = (name) => (event) => events.push(`${event.type} ${event.drawer} on ${name}`);

  async function after(action) {
    action();
    await app.settle();
    return events.splice(0);
  }

  beforeEach(async () => {
    app = await launchEmpty({ platform: 'android' });
    const { UI } = app.Ti;
    events = [];
    drawer = UI.Android.createDrawerLayout({ leftView: UI.createView() });
    window = UI.createWindow();
    window.add(drawer);
    await app.until(window.open());
    window.addEventListener('close', note('window'));
  });
  afterEach(() => app.stop());

  test('slides a pane in and out', async () => {
    drawer.addEventListener('open', note('drawer'));
    expect(await after(drawer.toggleLeft)).toEqual(['open left on drawer']);
    expect([drawer.isLeftOpen, drawer.isRightOpen]).toEqual([true, false]);
    expect(await after(drawer.openLeft)).toEqual([]);
    await after(drawer.toggleLeft);
    expect(drawer.isLeftOpen).toBe(false);
  });

  test("has a `close` that reaches the window's listeners, if it has a listener itself", async () => {
    await after(drawer.openLeft);
    expect(await after(drawer.closeLeft)).toEqual([]);
    drawer.addEventListener('close', note('drawer'));
    await after(drawer.openLeft);
    expect(await after(drawer.closeLeft)).toEqual(['close left on drawer', 'close left on window']);
  });

  test("does not end the window's scope with that `close`", async () => {
    const { Scope } = app.require('ti-anneal');
    const scope = new Scope().disposeWith(window);
    drawer.addEventListener('close', note('drawer'));
    await after(drawer.openLeft);
    await after(drawer.closeLeft);
    await app.wait(1000);
    expect(scope.disposed).toBe(false);
    await app.until(window.close());
    await app.wait(1000);
    expect(scope.disposed).toBe(true);
  });

  test('takes no window as a pane', () => {
    expect(() => (drawer.centerView = app.Ti.UI.createWindow())).toThrow('not a window');
  });
});
