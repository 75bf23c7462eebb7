// install() must not change an app that has never heard of the kit. Alloy's own sample apps are
// each used twice, and compared.
const fs = require('node:fs');
const path = require('node:path');
const { compileProject, launch } = require('ti-anneal/testing');
const { addInstall, INSTALL_LINE } = require('../../src/tools/cli/add-install');
const { makeFolder, writeFiles } = require('../support/project');
const { pairs } = require('../support/sweep');
const { packageDir } = require('./support');

const SAMPLES_DIR = path.join(packageDir('alloy'), 'samples', 'apps');
const SAMPLES = fs
  .readdirSync(SAMPLES_DIR)
  .flatMap((group) =>
    fs.readdirSync(path.join(SAMPLES_DIR, group)).map((name) => `${group}/${name}`),
  );

const MAX_TAPS = 12;
const PAUSE = 1000;

// One compiled app serves both runs, and has the same luck in each.
const PROLOGUE = `Math.random = ((seed) => () => (seed = (seed * 16807) % 2147483647) / 2147483647)(1);
if (Ti.App.Properties.getBool('spec.install')) ${INSTALL_LINE}`;

function withPrologue(dir) {
  const file = path.join(dir, 'alloy.js');
  const code = addInstall(fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : '', 'alloy.js');
  return writeFiles(dir, { 'alloy.js': code.replace(INSTALL_LINE, () => PROLOGUE) });
}

function controllersOf({ resourcesDir }) {
  return fs
    .readdirSync(path.join(resourcesDir, 'alloy', 'controllers'), { recursive: true })
    .sort()
    .filter((name) => name.endsWith('.js') && name !== 'BaseController.js')
    .map((name) => name.slice(0, -'.js'.length).replaceAll(path.sep, '/'));
}

/** A view's own data, without the views, controllers and models that it refers to. */
function describeView(view) {
  const data = { ...view, apiName: view.apiName, items: view.items };
  const isData = (value) =>
    value === data || !(typeof value === 'function' || value?.apiName || value?.trigger);
  return JSON.stringify(data, (name, value) => (isData(value) ? value : undefined));
}

/**
 * Starts the app, taps what is on its first screen, and then opens, taps and closes each
 * controller. Returns all that was seen.
 */
async function use(compiled, install) {
  const app = await launch(compiled, {
    failOnError: false,
    now: 1e12,
    properties: { 'spec.install': install },
  });
  const steps = [];

  async function step(name, action) {
    let result, refusal;
    if (!app.running) return undefined;
    try {
      result = await action();
      await app.wait(PAUSE);
    } catch (error) {
      refusal = error.message.split('\n')[0];
    }
    steps.push({
      name,
      refusal,
      views: app.windows.flatMap((window) => app.findAll({}, window).map(describeView)),
    });
    return result;
  }

  async function tapAround(window) {
    const views = app
      .findAll({}, window)
      .filter(({ apiName }) => /Button|Label|Row|Tab$|ListView|ImageView/.test(apiName));
    for (const view of views.slice(0, MAX_TAPS)) {
      if (!app.windows.includes(window)) return;
      await step(`tap ${view.apiName} ${view.id}`, () =>
        view.apiName === 'Ti.UI.ListView' ? app.tapRow(view, 0) : app.tap(view),
      );
    }
  }

  await step('start', () => {});
  for (const window of app.windows) await tapAround(window);
  let isInstalled;
  for (const name of controllersOf(compiled)) {
    const screen = await step(`open ${name}`, () => app.open(name));
    if (!screen?.isOpen) continue;
    isInstalled = 'keepAlive' in screen.controller;
    await tapAround(screen.window);
    await step(`close ${name}`, () => screen.close());
  }
  const complaints = [
    ...app.errors,
    ...app.logs.filter(({ level }) => level === 'warn' || level === 'error'),
  ].map(({ message }) => message);
  app.stop();
  return { isInstalled, seen: { steps, complaints } };
}

async function useBothWays(dir, platform) {
  // In other builds, some samples start a test harness that needs an API which Titanium has
  // dropped.
  const compiled = await compileProject(withPrologue(dir), { platform, deployType: 'production' });
  try {
    return [await use(compiled, false), await use(compiled, true)];
  } finally {
    compiled.dispose();
  }
}

test.each(pairs(SAMPLES, ['ios', 'android']))(
  '%s shows the same views on %s, with no new error or warning',
  async (sample, platform) => {
    const dir = makeFolder();
    fs.cpSync(path.join(SAMPLES_DIR, sample), dir, { recursive: true });
    const [plain, installed] = await useBothWays(dir, platform);
    expect(installed.seen).toEqual(plain.seen);
    expect(plain.isInstalled).toBe(false);
    expect(installed.isInstalled).toBe(true);
    expect(plain.seen.steps.flatMap(({ views }) => views)).not.toEqual([]);
  },
);

test('an app that does behave differently is caught', async () => {
  const [plain, installed] = await useBothWays(
    makeFolder({
      'views/index.xml': '<Alloy><Window><Button id="button" onClick="onClick"/></Window></Alloy>',
      'controllers/index.js':
        "function onClick() { $.button.color = $.keepAlive ? 'red' : 'blue'; }\n$.index.open();",
    }),
    'ios',
  );
  expect(installed.seen.steps[0]).toEqual(plain.seen.steps[0]);
  expect(installed.seen.steps[1]).not.toEqual(plain.seen.steps[1]);
});
