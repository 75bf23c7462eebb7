// What the release notes of SDK 14.0.0 say has changed.
const { launch, launchEmpty } = require('ti-anneal/testing');
const { makeClassicProject } = require('../../support/project');

describe.each([
  { version: '13.4.1.GA', color: 'string', completions: 1 },
  { version: '14.0.0.GA', color: 'object', completions: 0 },
])('on Android with SDK $version', ({ version, color, completions }) => {
  let app;
  beforeAll(async () => {
    const tiapp = `<app><sdk-version>${version}</sdk-version></app>`;
    app = await launch(makeClassicProject({ 'tiapp.xml': tiapp }), { platform: 'android' });
  });
  afterAll(() => app.stop());

  test(`a semantic colour is of type ${color}`, () => {
    expect(typeof app.Ti.UI.fetchSemanticColor('accent')).toBe(color);
  });

  test(`an animation in a closed window completes ${completions} times`, async () => {
    const { UI } = app.Ti;
    const [root, window, view] = [UI.createWindow(), UI.createWindow(), UI.createView()];
    const [inRoot, inWindow] = [jest.fn(), jest.fn()];
    window.add(view);
    root.open();
    window.open();
    await app.settle();
    root.animate({ opacity: 0, duration: 60000 }, inRoot);
    view.animate({ opacity: 0, duration: 60000 }, inWindow);
    window.close();
    await app.wait(61000);
    expect(inRoot).toHaveBeenCalledTimes(1);
    expect(inWindow).toHaveBeenCalledTimes(completions);
  });
});

test('an iOS app has the constants for a hinge and for the vertical bar', async () => {
  const app = await launchEmpty({ platform: 'ios' });
  expect(typeof app.Ti.App.iOS.HINGE_STATUS_CLOSED).toBe('number');
  expect(typeof app.Ti.UI.iOS.BAR_BUTTON_VISIBILITY_PRIORITY_HIGH).toBe('number');
  app.stop();
});

test('an iOS app has one scene', async () => {
  const app = await launchEmpty({ platform: 'ios' });
  const { currentScene, focusedScene, scenes } = app.Ti.App.iOS;
  expect(currentScene.isActive).toBe(true);
  expect(focusedScene).toBe(currentScene);
  expect(scenes[0]).toBe(currentScene);
  app.stop();
});

test.each([
  ['13.4.1.GA', {}, [false, false]],
  ['14.0.0.GA', {}, [false, true]],
  ['13.2.0.GA', { lazyLoadingEnabled: true }, [false, false]],
  ['13.3.0.GA', { lazyLoadingEnabled: true }, [false, true]],
  ['14.0.0.GA', { lazyLoadingEnabled: false }, [false, false]],
])(
  'on iOS with SDK %s, the windows of a new TabGroup with %j have `closed` %j',
  async (version, properties, closed) => {
    const tiapp = `<app><sdk-version>${version}</sdk-version></app>`;
    const app = await launch(makeClassicProject({ 'tiapp.xml': tiapp }));
    const { UI } = app.Ti;
    const tabs = closed.map(() => UI.createTab({ window: UI.createWindow() }));
    await app.until(UI.createTabGroup({ tabs, ...properties }).open());
    expect(tabs.map(({ window }) => window.closed)).toEqual(closed);
    app.stop();
  },
);
