// Installs and builds what is missing or stale, so that any npm script can be the first command
// in a fresh clone. It is also `prepare`, which npm runs twice in an install from git.
const { execSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');

const root = path.join(__dirname, '..');
// Only a full build writes this file.
const stamp = path.join(root, 'lib/types/index.d.ts');

// All output goes to stderr, which keeps `npm start --silent -- --json` parseable.
function run(announcement, command) {
  const started = Date.now();
  console.error(announcement);
  execSync(command, { cwd: root, stdio: ['ignore', 2, 2] });
  console.error(`Done in ${Math.round((Date.now() - started) / 1000)} s.`);
}

function newestChange(file) {
  const stats = fs.statSync(file);
  if (!stats.isDirectory()) return stats.mtimeMs;
  return Math.max(
    stats.mtimeMs,
    ...fs.readdirSync(file).map((name) => newestChange(path.join(file, name))),
  );
}

function isBuilt() {
  if (!fs.existsSync(stamp)) return false;
  const inputs = ['src', 'scripts/bundles', 'webpack.config.js', 'tsconfig.json'].map((file) =>
    newestChange(path.join(root, file)),
  );
  return Math.max(...inputs) <= fs.statSync(stamp).mtimeMs;
}

try {
  if (!fs.existsSync(path.join(root, 'node_modules/webpack')))
    run(
      'Installing the packages, for the first run only...',
      'npm ci --include=dev --ignore-scripts --no-audit --no-fund',
    );
  if (!isBuilt())
    run('Building ti-anneal from src/, which can take a minute...', 'npm run --silent build');
} catch (error) {
  console.error(error.message);
  process.exit(1);
}
