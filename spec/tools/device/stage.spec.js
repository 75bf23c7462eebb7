const fs = require('node:fs');
const path = require('node:path');
const { openProject } = require('../../../src/tools/build/project');
const { stageProbe } = require('../../../src/tools/device/stage');
const { makeFolder, makeProject, snapshot, writeFiles } = require('../../support/project');

const stage = (dir) => stageProbe(openProject(dir), makeFolder(), { screens: ['index'] });
const isLink = (...file) => fs.lstatSync(path.join(...file)).isSymbolicLink();
const realPath = (...file) => fs.realpathSync(path.join(...file));

test('node_modules is copied, and its links lead where they did or into the copy', () => {
  const linkedPackage = makeFolder({ 'index.js': '' });
  const dir = makeProject({
    'node_modules/.pnpm/a@1/index.js': '',
    'node_modules/.cache/big': '',
  });
  fs.symlinkSync(path.join(dir, 'node_modules/.pnpm/a@1'), path.join(dir, 'node_modules/a'));
  fs.symlinkSync(linkedPackage, path.join(dir, 'node_modules/linked'));
  fs.symlinkSync('gone', path.join(dir, 'node_modules/broken'));

  const packages = path.join(stage(dir), 'node_modules');
  expect(isLink(packages)).toBe(false);
  expect(fs.readdirSync(packages)).toEqual(['.pnpm', 'a', 'linked']);
  expect(realPath(packages, 'a')).toBe(path.join(packages, '.pnpm/a@1'));
  expect(realPath(packages, 'linked')).toBe(linkedPackage);
});

test("a monorepo's packages can be required from the copy, but are not in it", () => {
  const repository = makeFolder({ 'node_modules/tool/index.js': '' });
  const dir = writeFiles(path.join(repository, 'mobile'), snapshot(makeProject()));
  const copy = stage(dir);
  expect(fs.existsSync(path.join(copy, 'node_modules'))).toBe(false);
  expect(realPath(copy, '../node_modules/tool')).toBe(path.join(repository, 'node_modules/tool'));
});

test('a framework keeps its links, which its signature covers', () => {
  const dir = makeProject({ 'modules/A.framework/Versions/A/A': '' });
  fs.symlinkSync('A', path.join(dir, 'modules/A.framework/Versions/Current'));
  const current = path.join(stage(dir), 'modules/A.framework/Versions/Current');
  expect(fs.readlinkSync(current)).toBe('A');
});

test('the probe is not written through a link into a file of the user', () => {
  const shared = makeFolder({ 'alloy.js': 'start();' });
  const dir = makeProject({ 'app/alloy.js': null });
  fs.symlinkSync(path.join(shared, 'alloy.js'), path.join(dir, 'app/alloy.js'));
  const code = fs.readFileSync(path.join(stage(dir), 'app/alloy.js'), 'utf8');
  expect(code).toMatch(/^start\(\);[^]*ti-anneal\/probe/);
  expect(snapshot(shared)).toEqual({ 'alloy.js': 'start();' });
});
