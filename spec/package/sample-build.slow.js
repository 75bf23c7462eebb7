// The sample, and `--device`, with the real Titanium CLI and the stand-in SDK. No device takes
// part.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { makeSampleProject } = require('../../scripts/sample-project');
const { KIT_DIR } = require('../support/cli');
const { makeFolder, makeProject, writeFiles } = require('../support/project');
const { withBuiltApp } = require('./built-app');
const { ALLOY, link } = require('./support');
const { commandFolder, installTitanium } = require('./titanium');

jest.setTimeout(600000);

let titanium;

beforeAll(() => {
  titanium = installTitanium();
});

/** Runs a script of the kit on a computer whose global `titanium` is the one with the stand-in. */
function run(script, args, otherEnv = {}) {
  const PATH = commandFolder('titanium', titanium.command) + path.delimiter + process.env.PATH;
  const env = { ...titanium.env, PATH, TMPDIR: makeFolder(), ...otherEnv };
  return spawnSync(process.execPath, [path.join(KIT_DIR, script), ...args], {
    env,
    encoding: 'utf8',
  });
}

describe('the sample as a project of its own', () => {
  let dir;

  beforeAll(() => {
    const parent = makeFolder();
    link(path.join(KIT_DIR, 'node_modules'), path.join(parent, 'node_modules'));
    dir = makeSampleProject(path.join(parent, 'sample'));
  });

  test.each([
    ['ios', 'production'],
    ['android', 'test'],
  ])(
    "passes the SDK's parser and minifier for %s, %s, and the result starts",
    async (platform, deployType) => {
      const args = ['build', '--platform', platform, '--deploy-type', deployType];
      const { status, output } = titanium(args, dir);
      if (status !== 0) throw new Error(output);
      await withBuiltApp(dir, platform, (app) => {
        expect(app.texts()).not.toEqual([]);
        expect(app.logs.filter(({ level }) => level === 'warn' || level === 'error')).toEqual([]);
      });
    },
  );
});

describe('npm run device', () => {
  test('visits every screen of the sample, and finds only the leak that is there on purpose', () => {
    const { status, stdout, stderr } = run('scripts/device.js', ['ios', '--target', 'simulator']);
    expect(stderr).not.toContain('Not visited');
    expect(stdout).toMatch(/^Screen +Platform +Controllers +Views +Status/m);
    expect(stdout).toMatch(/^leaky +ios +3 +[1-9]\d* +leaked, as expected/m);
    expect(status).toBe(0);

    const record = fs.readFileSync(/attach (.+) to an issue/.exec(stderr)[1], 'utf8');
    for (const screen of ['index', 'library', 'discover', 'book', 'edit', 'reading', 'note'])
      expect(stdout).toMatch(new RegExp(`^${screen} +ios +0 +0 +clean`, 'm'));
    expect(record).toMatch(/^leaky +leaked/m);
    expect(record).toContain('Alloy compiler completed');
  });

  test('says how to get an SDK when there is none', () => {
    const noSdk = { HOME: makeFolder(), PATH: path.dirname(process.execPath) };
    const { status, stderr } = run('scripts/device.js', ['android'], noSdk);
    expect(stderr).toMatch(/No Titanium SDK is installed[^]*titanium sdk install/);
    expect(stderr).not.toContain('attach');
    expect(status).toBe(2);
  });

  test('says what it takes', () => {
    expect(run('scripts/device.js', []).stderr).toContain('npm run device -- ios');
  });
});

test('--device ships the indirect packages of a project that yarn installed', () => {
  const manifest = (name, dependencies) => JSON.stringify({ name, version: '1.0.0', dependencies });
  const dir = makeProject({ 'app/alloy.js': "require('direct');" });
  spawnSync(process.execPath, [ALLOY, 'install', 'plugin'], { cwd: dir });
  writeFiles(dir, {
    'package.json': manifest('app', { direct: '1' }),
    'node_modules/direct/package.json': manifest('direct', { indirect: '1' }),
    'node_modules/direct/index.js': "require('indirect');",
    'node_modules/indirect/package.json': manifest('indirect'),
    'node_modules/indirect/index.js': '',
  });
  const args = ['leaks', dir, '--device', 'ios', '--json', '--', '--target', 'simulator'];
  const { status, stdout, stderr } = run('lib/cli.js', args);
  expect(stderr).toBe('');
  expect(JSON.parse(stdout).screens).toMatchObject([{ controller: 'index', status: 'clean' }]);
  expect(status).toBe(0);
});
