// The real Titanium CLI, with fixtures/sdk as its SDK.
const { spawnSync } = require('node:child_process');
const { createHash } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');
const { stripVTControlCharacters } = require('node:util');
const { KIT_DIR } = require('../support/cli');
const { makeFolder, writeFiles } = require('../support/project');
const { ALLOY, link, npm, packageDir } = require('./support');

/** The node_modules of fixtures/toolchain, which is installed on first use. */
function toolchain() {
  const source = path.join(__dirname, 'fixtures', 'toolchain');
  const lock = fs.readFileSync(path.join(source, 'package-lock.json'));
  const hash = createHash('sha1').update(lock).digest('hex').slice(0, 8);
  const dir = path.join(packageDir('.cache'), `toolchain-${hash}`);
  if (!fs.existsSync(dir)) {
    // Beside it at first, since another spec file may be doing the same.
    const draft = `${dir}-${process.pid}`;
    fs.cpSync(source, draft, { recursive: true });
    npm(['ci', '--prefer-offline', '--ignore-scripts'], draft);
    // The one script that is needed: it installs the package with this computer's Node binary.
    npm(['rebuild', '--ignore-scripts=false', 'node'], draft);
    if (fs.existsSync(dir)) fs.rmSync(draft, { recursive: true });
    else fs.renameSync(draft, dir);
  }
  return path.join(dir, 'node_modules');
}

/** The Node binary and the script of each CLI that is tested. */
const CLIS = {
  'CLI 8': () => [process.execPath, path.join(packageDir('titanium'), 'bin', 'ti.js')],
  'CLI 9 on Node 24': () => [
    path.join(toolchain(), 'node', 'bin', 'node'),
    path.join(toolchain(), '.bin', 'titanium'),
  ],
};

/** Returns a home folder that has the SDK. */
function installSdk() {
  const home = makeFolder();
  const system = process.platform.replace('darwin', 'osx');
  const sdkDir = path.join(home, 'mobilesdk', system, '13.4.1.GA');
  fs.cpSync(path.join(__dirname, 'fixtures', 'sdk'), sdkDir, { recursive: true });
  link(path.join(KIT_DIR, 'node_modules'), path.join(sdkDir, 'node_modules'));
  for (const name of ['@npmcli/arborist', 'liveview'])
    link(path.join(toolchain(), name), path.join(sdkDir, 'cli', 'node_modules', name));
  const config = JSON.stringify({ paths: { sdks: [home] } });
  return writeFiles(home, { '.titanium/config.json': config });
}

/**
 * Returns a function that runs the `titanium` command and gives `{ status, output }`. Its `command`
 * and `env` are for starting that in other ways.
 */
function installTitanium(cli = 'CLI 8') {
  const home = installSdk();
  const [node, script] = CLIS[cli]();
  const env = {
    ...process.env,
    HOME: home,
    USERPROFILE: home,
    TI_CLI_SKIP_ENV_PATHS: '1',
    ALLOY_PATH: ALLOY,
    ALLOY_NODE_PATH: node,
    KIT_DIR,
  };
  function titanium(args, cwd, otherEnv = {}) {
    const options = { cwd, env: { ...env, ...otherEnv }, encoding: 'utf8' };
    const { status, stdout, stderr } = spawnSync(node, [script, ...args, '--no-prompt'], options);
    return { status, output: stripVTControlCharacters(stdout + stderr) };
  }
  return Object.assign(titanium, { command: [node, script], env });
}

/** A folder for PATH, with a command of this name that runs `argv`. */
function commandFolder(name, argv) {
  const quoted = argv.map((each) => `"${each}"`).join(' ');
  const dir = makeFolder({ [name]: `#!/bin/sh\nexec ${quoted} "$@"\n` });
  fs.chmodSync(path.join(dir, name), 0o755);
  return dir;
}

module.exports = { commandFolder, installTitanium, toolchain };
