const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { stripVTControlCharacters } = require('node:util');
const { compileProject, launch } = require('ti-anneal/testing');
const manifest = require('../../package.json');
const { KIT_DIR, node } = require('../support/cli');
const { makeFolder, writeFiles } = require('../support/project');

const packageDir = (name) => path.join(KIT_DIR, 'node_modules', name);

const ALLOY = path.join(packageDir('alloy'), 'bin', 'alloy');

/** Runs npm with the user's settings, but without those of the npm script that started the specs. */
function npm(args, cwd) {
  const env = Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^npm_(?!config_)|^npm_config_(local_)?prefix$/.test(name),
    ),
  );
  return execFileSync('npm', ['--no-audit', '--no-fund', '--no-update-notifier', ...args], {
    cwd,
    env,
    encoding: 'utf8',
    stdio: 'pipe',
  });
}

/** `npm pack` of the checkout as it is built. It packs a copy, since `prepare` would rebuild lib/ under the other specs. */
function pack() {
  const dir = makeFolder({
    'package.json': JSON.stringify({
      ...manifest,
      scripts: { ...manifest.scripts, prepare: undefined },
    }),
  });
  for (const name of [...manifest.files, 'README.md', 'LICENSE'].filter((each) =>
    fs.existsSync(path.join(KIT_DIR, each)),
  )) {
    fs.cpSync(path.join(KIT_DIR, name), path.join(dir, name), { recursive: true });
  }
  const [{ filename }] = JSON.parse(npm(['pack', '--json'], dir));
  return path.join(dir, filename);
}

function link(target, file) {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.symlinkSync(target, file, 'junction');
}

/** Installs the tarball without a registry: its declared dependencies, and no others, are linked from the checkout. */
function installOffline(tarball, projectDir) {
  const kitDir = path.join(projectDir, 'node_modules', manifest.name);
  fs.mkdirSync(kitDir, { recursive: true });
  execFileSync('tar', ['-xzf', tarball, '--strip-components=1'], { cwd: kitDir });
  for (const name of Object.keys(manifest.dependencies))
    link(packageDir(name), path.join(projectDir, 'node_modules', name));
  writeFiles(projectDir, {
    'package.json': JSON.stringify({ devDependencies: { [manifest.name]: manifest.version } }),
  });
  return kitDir;
}

/** Runs `alloy new` on a classic project, which gives it Alloy's default template and Alloy's plugin. */
function alloyNew(projectDir) {
  execFileSync(process.execPath, [ALLOY, 'new', projectDir], { stdio: 'pipe' });
  return projectDir;
}

/** Installs fixtures/sdk in a home folder of its own. Returns a function that runs the real `titanium` command with it. */
function installTitanium() {
  const home = makeFolder();
  const sdkDir = path.join(
    home,
    'mobilesdk',
    process.platform.replace('darwin', 'osx'),
    '13.4.1.GA',
  );
  fs.cpSync(path.join(__dirname, 'fixtures', 'sdk'), sdkDir, { recursive: true });
  link(path.join(KIT_DIR, 'node_modules'), path.join(sdkDir, 'node_modules'));
  writeFiles(home, { '.titanium/config.json': JSON.stringify({ paths: { sdks: [home] } }) });
  const env = {
    HOME: home,
    USERPROFILE: home,
    TI_CLI_SKIP_ENV_PATHS: '1',
    ALLOY_PATH: ALLOY,
    ALLOY_NODE_PATH: process.execPath,
  };
  return (args, projectDir) => {
    const { status, stdout, stderr } = node(
      [path.join(packageDir('titanium'), 'bin', 'ti.js'), ...args, '--no-prompt'],
      projectDir,
      env,
    );
    return { status, output: stripVTControlCharacters(stdout + stderr) };
  };
}

/** Runs the very files that the last `titanium build` would ship. */
async function withBuiltApp(dir, platform, use) {
  const builtDir = path.join(dir, 'build', platform);
  const compiled = await compileProject(builtDir, { platform });
  fs.rmSync(compiled.resourcesDir, { recursive: true });
  fs.cpSync(path.join(builtDir, 'Resources'), compiled.resourcesDir, { recursive: true });
  const app = await launch(compiled);
  try {
    await use(app);
  } finally {
    app.stop();
    compiled.dispose();
  }
}

module.exports = { alloyNew, installOffline, installTitanium, npm, pack, packageDir, withBuiltApp };
