// The marks of a real build: the plugin's hook prepares the environment, and Alloy compiles in it.
const { execFileSync } = require('node:child_process');
const path = require('node:path');
const { registerHooks } = require('../../../lib/build');
const { makeProject, snapshot } = require('../../support/project');

const dir = makeProject({
  'app/alloy.js': "if (!ENV_PRODUCTION) require('ti-anneal/probe').watch();",
  'app/controllers/index.js': 'setInterval(() => {}, 1000);',
  'app/lib/clock.js': 'exports.start = (tick) => setInterval(tick, 1000);',
});

/** Builds in the same folder each time, and gives the scripts that have marks. */
function markedIn(deployType) {
  const hooks = [];
  const on = (event, { post }) => event === 'build.pre.compile' && hooks.push(post);
  registerHooks({ info() {}, warn() {} }, { argv: { 'project-dir': dir }, on });
  const [beforeAlloy, afterAlloy] = hooks;
  const finished = (error) => expect(error).toBeUndefined();

  beforeAlloy({ deployType }, finished);
  const config = `platform=ios,deploytype=${deployType}`;
  const args = [require.resolve('alloy/bin/alloy'), 'compile', '--config', config];
  execFileSync(process.execPath, args, { cwd: dir, env: process.env, stdio: 'pipe' });
  afterAlloy({ deployType }, finished);

  return Object.entries(snapshot(path.join(dir, 'Resources')))
    .filter(([, text]) => text.includes('__annealMark'))
    .map(([name]) => name);
}

test('a development build has marks, and a release in the same folder has none', () => {
  expect(markedIn('development')).toEqual(['iphone/alloy/controllers/index.js', 'iphone/clock.js']);
  expect(markedIn('production')).toEqual([]);
});
