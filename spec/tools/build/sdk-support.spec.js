const { compileProject, launchEmpty } = require('ti-anneal/testing');
const { openProject } = require('../../../src/tools/build/project');
const { warningAboutSdk } = require('../../../src/tools/build/sdk-support');
const { kitSetUpFor } = require('../../../src/tools/cli/init-command');
const { anneal } = require('../../support/cli');
const { makeClassicProject, makeFolder, makeProject, snapshot } = require('../../support/project');

const tiapp = (version) => ({
  'tiapp.xml': `<ti:app xmlns:ti="ti"><sdk-version>${version}</sdk-version></ti:app>`,
});
const TOO_OLD = 'needs SDK 10 or later';
const TOO_NEW = 'knows the SDKs up to 14.0.0';

test.each([
  ['6.3.0.GA', TOO_OLD],
  ['9.3.2.GA', TOO_OLD],
  ['10.0.0.GA', undefined],
  ['13.10.0', undefined],
  ['14.0.3.GA', undefined],
  ['14', undefined],
  ['14.1.0.v20270101', TOO_NEW],
  [' 15.0.0.RC\n', TOO_NEW],
  ['{{sdk}}', undefined],
])('the warning for SDK %j is: %s', (version, warning) => {
  const project = openProject(makeProject(tiapp(version)));
  expect(warningAboutSdk(project)).toEqual(warning && expect.stringContaining(warning));
});

test.each([[['init']], [['vendor', 'app/lib']]])('anneal %j warns of an old SDK', (args) => {
  expect(anneal(args, makeProject(tiapp('6.3.0.GA')))).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('Warning: tiapp.xml names SDK 6.3.0.GA'),
  });
});

test('repairs do not put the runtime into an app for an old SDK', () => {
  const setUp = (version) => kitSetUpFor(openProject(makeProject(tiapp(version))));
  expect(setUp('6.3.0.GA')).toMatchObject({
    installs: false,
    trouble: expect.stringContaining(TOO_OLD),
  });
  expect(setUp('10.0.0.GA').installs).toBe(true);
});

test.each([
  ['15.0.0.GA', [expect.stringContaining(TOO_NEW)]],
  ['6.3.0.GA', []],
])('a check of an app for SDK %s has the warnings %j', async (version, warnings) => {
  const compiled = await compileProject(makeClassicProject(tiapp(version)));
  compiled.dispose();
  expect(compiled.warnings).toEqual(warnings);
});

describe('Vite', () => {
  const config = "import { titanium } from '@titanium-sdk/vite-plugin-titanium';";

  test.each(['init', 'leaks', 'fix'])('gets one message from anneal %s', (command) => {
    const dir = makeProject({ 'vite.config.ts': config });
    const before = snapshot(dir);
    expect(anneal([command], dir)).toEqual({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(/^.* builds with Vite \(vite\.config\.ts\), .*\n$/),
    });
    expect(snapshot(dir)).toEqual(before);
  });

  test('is named in a classic project, which has no Resources then', () => {
    const dir = makeFolder({ ...tiapp('14.0.0.GA'), 'vite.config.mjs': config, 'src/app.js': '' });
    expect(() => openProject(dir)).toThrow('builds with Vite');
  });

  test("may build a web view's pages", () => {
    const dir = makeProject({ 'vite.config.js': "export default { root: 'web' };" });
    expect(openProject(dir).kind).toBe('alloy');
  });
});

describe('what SDK 14 added', () => {
  test('is there on iOS', async () => {
    const app = await launchEmpty({ platform: 'ios' });
    const { UI } = app.Ti;
    const split = UI.iOS.createSplitWindow();
    split.showMasterView();
    expect(split.displayMode).toBe(UI.iOS.SPLIT_WINDOW_DISPLAY_MODE_AUTOMATIC);
    expect(split.displayMode).not.toBe(UI.iOS.SPLIT_WINDOW_DISPLAY_MODE_SECONDARY_ONLY);
    expect(UI.createWebView().injectEventBindings).toBeUndefined();
    app.stop();
  });

  test('is there on Android', async () => {
    const app = await launchEmpty({ platform: 'android' });
    const { App, Database, UI } = app.Ti;
    expect(() => App.Android.changeIcon({ from: 'default', to: 'red' })).not.toThrow();
    expect(() => UI.createWebView().injectEventBindings()).not.toThrow();
    expect(Database.OPEN_READONLY | Database.NO_LOCALIZED_COLLATORS).toBe(17);
    app.stop();
  });
});
