// Installing the kit puts its Alloy into node_modules/.bin, which npx puts first on PATH.
const fs = require('node:fs');
const path = require('node:path');
const { chooseAlloy } = require('../../../src/tools/build/alloy/choice');
const { makeFolder, makeProject } = require('../../support/project');

const KITS_ALLOY = path.dirname(require.resolve('alloy/package.json'));
const globalDir = makeFolder({ alloy: '' });

function choose({ manifest = {}, hasGlobal = true, isUnderNpx = true, env = {} }) {
  const dir = makeProject({
    'package.json': JSON.stringify(manifest),
    'node_modules/.bin/alloy': '',
    'node_modules/ti-anneal/package.json': '{}',
  });
  fs.symlinkSync(KITS_ALLOY, path.join(dir, 'node_modules', 'alloy'));
  const folders = [isUnderNpx && path.join(dir, 'node_modules', '.bin'), hasGlobal && globalDir];
  const PATH = folders.filter(Boolean).join(path.delimiter);
  return { PATH, ...chooseAlloy(dir, makeFolder(), { PATH, ...env }) };
}

test("the user's global Alloy is put back in front, and nothing else moves", () => {
  const { PATH, env, notice } = choose({});
  const [first, ...rest] = env.PATH.split(path.delimiter);
  expect(fs.readdirSync(first)).toEqual(['alloy']);
  expect(fs.realpathSync(path.join(first, 'alloy'))).toBe(path.join(globalDir, 'alloy'));
  expect(rest.join(path.delimiter)).toBe(PATH);
  expect(notice.text).toContain(`Your own Alloy (${path.join(globalDir, 'alloy')})`);
});

test("without one, the kit's compiles, and the user is told", () => {
  const { env, notice } = choose({ hasGlobal: false });
  expect(env).toEqual({});
  expect(notice.level).toBe('warn');
  expect(notice.text).toMatch(/Alloy 3\.\d+\.\d+, which came with ti-anneal, compiles/);
});

test.each([
  ['the project lists alloy itself', { manifest: { devDependencies: { alloy: '3' } } }],
  ['ALLOY_PATH is set', { env: { ALLOY_PATH: '/somewhere' } }],
  ['the global one is first anyway', { isUnderNpx: false }],
  ['there is none at all', { isUnderNpx: false, hasGlobal: false }],
])('nothing changes when %s', (name, situation) => {
  const { env, notice } = choose(situation);
  expect(env).toEqual({});
  expect(notice).toBeUndefined();
});
