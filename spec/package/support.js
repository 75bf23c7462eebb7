const { execFileSync, spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const manifest = require('../../package.json');
const { KIT_DIR } = require('../support/cli');
const { makeFolder, writeFiles } = require('../support/project');

const packageDir = (name) => path.join(KIT_DIR, 'node_modules', name);

const ALLOY = path.join(packageDir('alloy'), 'bin', 'alloy');

/**
 * Runs npm with the user's settings, but without those of the npm script that started the specs.
 */
function npm(args, cwd) {
  const env = Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^npm_(?!config_)|^npm_config_(local_)?prefix$/.test(name),
    ),
  );
  const { status, stdout, stderr } = spawnSync(
    'npm',
    ['--no-audit', '--no-fund', '--no-update-notifier', ...args],
    {
      cwd,
      env,
      encoding: 'utf8',
    },
  );
  // A script that npm runs, such as webpack, says what went wrong on stdout.
  if (status !== 0) throw new Error(`npm ${args.join(' ')} failed:\n${stdout}${stderr}`);
  return stdout;
}

/** `npm pack` of a copy of the built checkout: `prepare` would rebuild lib/ under other specs. */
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

/** Installs the tarball without a registry. Its declared dependencies are linked from here. */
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

/**
 * Runs `alloy new` on a classic project, which gives it Alloy's default template and Alloy's
 * plugin.
 */
function alloyNew(projectDir) {
  execFileSync(process.execPath, [ALLOY, 'new', projectDir], { stdio: 'pipe' });
  return projectDir;
}

module.exports = { ALLOY, alloyNew, installOffline, link, npm, pack, packageDir };
