const fs = require('node:fs');
const path = require('node:path');
const { anneal, KIT_DIR, node } = require('../support/cli');
const { makeFolder } = require('../support/project');
const { installOffline, installTitanium, pack, packageDir, withBuiltApp } = require('./support');

let dir, titanium;

// The steps of docs/sample.md.
beforeAll(() => {
  dir = makeFolder();
  for (const name of ['app', 'tiapp.xml'])
    fs.cpSync(path.join(KIT_DIR, name), path.join(dir, name), { recursive: true });
  const kitDir = installOffline(pack(), dir);
  expect(
    node([path.join(packageDir('alloy'), 'bin', 'alloy'), 'install', 'plugin'], dir).status,
  ).toBe(0);
  expect(anneal(['init'], dir, kitDir).status).toBe(0);
  titanium = installTitanium();
});

test.each([
  ['ios', 'production'],
  ['android', 'test'],
])(
  "every script of the sample passes the SDK's parser and minifier for %s, %s, and the result starts",
  async (platform, deployType) => {
    const { status, output } = titanium(
      ['build', '--platform', platform, '--deploy-type', deployType],
      dir,
    );
    if (status !== 0) throw new Error(output);
    await withBuiltApp(dir, platform, (app) => {
      expect(app.texts()).not.toEqual([]);
      expect(app.logs.filter(({ level }) => level === 'warn' || level === 'error')).toEqual([]);
    });
  },
  300000,
);
