const { execFile, spawnSync } = require('node:child_process');
const path = require('node:path');
const { promisify } = require('node:util');

const root = path.join(__dirname, '../..');

const hasJsc = !spawnSync('jsc', ['-e', '']).error;

/**
 * Runs a spec file on JavaScriptCore without a JIT, as iOS does. Gives `{ name, errors }` for each
 * test.
 */
async function runInJsc(spec) {
  const args = [
    '--useJIT=false',
    path.join(__dirname, 'shell/main.js'),
    '--',
    JSON.stringify({ root, spec }),
  ];
  // A zone far from the build machine's shows up results that depend on it.
  const env = { ...process.env, TZ: 'Pacific/Chatham' };
  const { stdout } = await promisify(execFile)('jsc', args, {
    env,
    timeout: 110000,
    maxBuffer: 2 ** 26,
  });
  return JSON.parse(stdout.trimEnd().split('\n').pop());
}

module.exports = { hasJsc, runInJsc };
