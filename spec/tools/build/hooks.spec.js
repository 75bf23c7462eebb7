// The plugin's hooks, fired by hand. spec/package/plugin.slow.js has the real CLI fire them.
const fs = require('node:fs');
const path = require('node:path');
const { promisify } = require('node:util');
const { registerHooks } = require('../../../src/tools/build/hooks');
const { makeClassicProject, makeProject } = require('../../support/project');

const savedEnv = { ...process.env };
afterEach(() => {
  process.env = { ...savedEnv };
});

const warn = jest.fn();

/** Loads the plugin. Returns a function that fires a hook. */
function load(dir, argv = {}, command = 'build') {
  const hooks = [];
  const cli = {
    argv: { 'project-dir': dir, ...argv },
    command: { name: () => command },
    on: (event, { pre, post }) => hooks.push({ event, run: promisify(pre ?? post) }),
  };
  registerHooks({ info() {}, warn }, cli);
  return async (event, data = {}) => {
    for (const hook of hooks) if (hook.event === event) await hook.run(data);
  };
}

const hasRuntime = (dir, folder) => fs.existsSync(path.join(dir, folder, 'node_modules/ti-anneal'));

test('a clean needs no hook to fire', async () => {
  const dir = makeClassicProject();
  await load(dir)('build.pre.compile');
  expect(hasRuntime(dir, 'Resources')).toBe(true);
  load(dir, {}, 'clean');
  expect(hasRuntime(dir, 'Resources')).toBe(false);
});

test('a build that has missed the hook for the runtime fails', async () => {
  const dir = makeClassicProject();
  const script = { args: [{ contents: '' }, path.join(dir, 'Resources/app.js')] };
  await expect(load(dir)('build.ios.compileJsFile', script)).rejects.toThrow(
    'before the ti.anneal plugin had loaded',
  );
});

test("LiveView's copy of the runtime is not kept for a release", async () => {
  const dir = makeProject();
  await load(dir)('build.pre.compile', { deployType: 'development' });
  expect(hasRuntime(dir, 'build')).toBe(true);
  await load(dir)('build.pre.compile', { deployType: 'production' });
  expect(hasRuntime(dir, 'build')).toBe(false);
});

test('later runs of Alloy are prepared only under --liveview', async () => {
  await load(makeProject())('build.pre.compile');
  expect(process.env.NODE_OPTIONS).toBe(savedEnv.NODE_OPTIONS);
  await load(makeProject(), { liveview: true })('build.pre.compile');
  expect(process.env.NODE_OPTIONS).toContain('preload.cjs');
});

test('a build for an SDK that is too old for the runtime gets a warning', async () => {
  const tiapp = '<app><sdk-version>9.3.2.GA</sdk-version></app>';
  await load(makeClassicProject({ 'tiapp.xml': tiapp }))('build.pre.compile');
  expect(warn).toHaveBeenLastCalledWith(expect.stringContaining('needs SDK 10 or later'));
});
