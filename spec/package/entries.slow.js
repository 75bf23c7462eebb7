const path = require('node:path');
const manifest = require('../../package.json');
const { KIT_DIR, node } = require('../support/cli');
const { makeFolder, snapshot, writeFiles } = require('../support/project');
const { installOffline, pack } = require('./support');

const ENTRIES = Object.keys(manifest.exports)
  .filter((key) => key !== './package.json')
  .map((key) => path.posix.join(manifest.name, key));

let dir, kitDir;

beforeAll(() => {
  dir = makeFolder();
  kitDir = installOffline(pack(), dir);
});

test('publint has nothing to say', () => {
  const script = `const { publint } = await import('publint');
    console.log(JSON.stringify((await publint({ pkgDir: process.argv[1], pack: false, level: 'suggestion' })).messages));`;
  expect(node(['--input-type=module', '--eval', script, kitDir], KIT_DIR)).toEqual({
    status: 0,
    stdout: '[]\n',
    stderr: '',
  });
});

test('the package holds the build and the plugin, but no sources, specs or sample app', () => {
  const files = Object.keys(snapshot(kitDir));
  expect(files).toEqual(
    expect.arrayContaining([
      'lib/cli.js',
      'plugins/ti.anneal/package.json',
      'plugins/ti.anneal/hooks/anneal.js',
    ]),
  );
  expect(
    files.filter(
      (file) =>
        !/^(lib\/|docs\/|plugins\/ti\.anneal\/|README\.md$|LICENSE$|package\.json$)/.test(file),
    ),
  ).toEqual([]);
});

test('installing it runs no script, so it needs no compiler and downloads nothing outside npm', () => {
  const installed = Object.entries(require('../../package-lock.json').packages).filter(
    ([, { dev }]) => !dev,
  );
  expect(installed.map(([name]) => name)).toContain('node_modules/@babel/core');
  expect(
    installed
      .filter(([, entry]) => entry.hasInstallScript || /^git/.test(entry.resolved ?? ''))
      .map(([name]) => name),
  ).toEqual([]);
});

test.each(['../../package-lock.json', './fixtures/toolchain/package-lock.json'])(
  '%s records no download address, so it works with any registry',
  (file) => {
    const { packages } = require(file);
    expect(Object.keys(packages).filter((name) => packages[name].resolved)).toEqual([]);
  },
);

test('its dependencies are the packages that lib/ loads, and the types that it refers to', () => {
  const code = Object.values(snapshot(path.join(kitDir, 'lib'))).join('\n');
  const named = (pattern) =>
    [...code.matchAll(pattern)].map(([, id]) => /^(?:@[^/]+\/)?[^/]+/.exec(id)[0]);
  const used = new Set([
    ...named(/\brequire\("(?!node:)([^."][^"]*)"\)/g),
    ...named(/\bload(?:\.resolve)?\('([^']+)'\)/g),
    ...named(/'(@babel\/[^']+)',$/gm),
    ...named(/<reference types="([^"]+)"/g).map((name) => `@types/${name}`),
  ]);
  expect([...used].sort()).toEqual(Object.keys(manifest.dependencies).sort());
});

test('require and import give the same exports for every entry', () => {
  writeFiles(dir, {
    'load.mjs': `import { createRequire } from 'node:module';
      const report = {};
      for (const entry of ${JSON.stringify(ENTRIES)}) {
        const required = createRequire(import.meta.url)(entry);
        const imported = await import(entry);
        report[entry] = { count: Object.keys(required).length, missing: Object.keys(required).filter((name) => imported[name] !== required[name]) };
      }
      console.log(JSON.stringify(report));`,
  });
  const { stdout, stderr } = node(['load.mjs'], dir);
  expect(stderr).toBe('');
  const report = JSON.parse(stdout);
  expect(Object.values(report).flatMap(({ missing }) => missing)).toEqual([]);
  expect(ENTRIES.filter((entry) => report[entry].count === 0)).toEqual(['ti-anneal/globals']);
});
