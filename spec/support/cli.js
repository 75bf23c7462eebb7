const { spawnSync } = require('node:child_process');
const path = require('node:path');

const KIT_DIR = path.join(__dirname, '..', '..');

/** The files of the kit that belong on a phone. */
const RUNTIME = [
  'alloy.js',
  'binding.js',
  'core.js',
  'globals.js',
  'index.js',
  'io-core.js',
  'io.js',
  'messages.js',
  'mixins.js',
  'offline.js',
  'probe.js',
  'records-extra.js',
  'records.js',
  'scope.js',
];

/** Runs Node in `cwd` and returns `{ status, stdout, stderr }`. */
function node(args, cwd, env = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    cwd,
    env: { ...process.env, ...env },
    encoding: 'utf8',
  });
  return { status, stdout, stderr };
}

/** Runs the `anneal` command of the checkout, or of the kit in `kitDir`. */
function anneal(args, cwd, kitDir = KIT_DIR) {
  return node([path.join(kitDir, 'lib', 'cli.js'), ...args], cwd);
}

module.exports = { KIT_DIR, RUNTIME, anneal, node };
