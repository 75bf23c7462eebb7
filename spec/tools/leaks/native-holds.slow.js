const fs = require('node:fs');
const path = require('node:path');
const { assertCollected, compileProject, launch } = require('ti-anneal/testing');
const { anneal } = require('../../support/cli');
const { makeFolder, makeProject } = require('../../support/project');
const { leaks, windowWith } = require('./support');

const request = (onload) => `function load() {
  const client = Ti.Network.createHTTPClient({ ${onload} });
  client.open('GET', 'https://example.test/news');
  client.send();
}
load();`;

const FILES = {
  'app/views/index.xml': `<Alloy><TabGroup id="group"><Tab><Window>
    <Button title="News" onClick="news"/><Button title="Twin" onClick="twin"/>
    <Button title="Swap" onClick="swap"/><View id="panel"/>
  </Window></Tab></TabGroup></Alloy>`,
  'app/controllers/index.js': `function swap() {
  $.panel.removeAllChildren();
  $.panel.add(Ti.UI.createLabel());
}
const show = (name) => $.group.activeTab.open(Alloy.createController(name).getView());
function news() { show('news'); }
function twin() { show('twin'); }
$.group.open();`,
  'app/views/news.xml': windowWith(),
  'app/controllers/news.js': request('onload: () => ($.label.text = client.responseText)'),
  'app/views/twin.xml': windowWith(),
  'app/controllers/twin.js': request('onload() { $.label.text = this.responseText; }'),
};

const ROUTES = { 'GET /news': { body: 'Hello' } };
const projectWith = (config) =>
  makeProject({
    ...FILES,
    'anneal.config.js': `module.exports = ${JSON.stringify({ routes: ROUTES, ...config })};`,
  });

it('lists holds by rule, and they change no verdict', () => {
  const page = path.join(makeFolder(), 'report.html');
  const { report, status } = leaks(projectWith(), '--platform', 'both', '--html', page);
  expect(report.screens.filter((screen) => screen.status !== 'clean')).toEqual([]);
  expect(status).toBe(0);
  const place = (name) => ({ file: `app/controllers/${name}.js`, line: 2 });
  expect(report.nativeHolds).toMatchObject([
    {
      rule: 'ios-function-in-property',
      sdkFile: expect.stringContaining('TiProxy.m'),
      passed: true,
      sites: [{ subject: 'Ti.Network.HTTPClient.onload' }],
    },
    { rule: 'android-removed-child', sites: [{ subject: 'Ti.UI.Label in Ti.UI.View' }] },
  ]);
  expect(report.nativeHolds.map(({ sites }) => sites[0].stack[0])).toEqual(
    ['news', 'index'].map(place),
  );
  expect(fs.readFileSync(page, 'utf8')).toMatch(/Held by native code[^]*news\.js:2/);
});

it("fails the run with nativeHolds: 'fail'", () => {
  const flags = ['--platform', 'ios', '--no-explore', '--cycles', '2'];
  const run = anneal(['leaks', projectWith({ nativeHolds: 'fail' }), ...flags], makeFolder());
  expect(run.stdout).toMatch(/Held by native code:[^]*news\.js:2: .*onload[^]*Fix: Set the/);
  expect(run.stdout).not.toContain('ios-tab-left-open');
  expect(run.stdout).toContain('Native holds fail the run.');
  expect(run.status).toBe(1);
});

describe('assertCollected', () => {
  let compiled;
  beforeAll(async () => (compiled = await compileProject(projectWith())));
  afterAll(() => compiled.dispose());

  it.each([
    [undefined, undefined],
    ['report', undefined],
    ['fail', expect.stringMatching(/"news" was not collected[^]*news\.js:2/)],
  ])('with nativeHolds: %s', async (nativeHolds, failure) => {
    const app = await launch(compiled, { routes: ROUTES, nativeHolds });
    const failures = [];
    for (const name of ['news', 'twin']) {
      const screen = await app.open(name);
      await screen.close();
      failures.push(await assertCollected(screen).catch(({ message }) => message));
    }
    app.stop();
    expect(failures).toEqual([failure, undefined]);
  });
});
