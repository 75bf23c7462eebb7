// npm run device -- ios|android [options for titanium build]
// Builds the sample with the Titanium SDK, and runs the probe on each of its screens.
const { spawn } = require('node:child_process');
const path = require('node:path');
const { makeSampleProject } = require('./sample-project');

const USAGE = `Usage: npm run device -- ios|android [options for titanium build]
Examples:
  npm run device -- ios
  npm run device -- android --target device`;

const root = path.join(__dirname, '..');

/** `npm run` puts the titanium and alloy of our specs first. The user's own suit their SDK. */
function putOurCommandsLast() {
  const ours = path.join(root, 'node_modules', '.bin');
  const others = process.env.PATH.split(path.delimiter).filter((dir) => dir !== ours);
  process.env.PATH = [...others, ours].join(path.delimiter);
}

function main([platform, ...buildArgs]) {
  if (platform !== 'ios' && platform !== 'android') {
    console.error(USAGE);
    process.exit(2);
  }
  putOurCommandsLast();
  const dir = makeSampleProject(path.join(root, 'build', 'sample'));
  console.error(`Building the sample for ${platform}. The first build takes a few minutes.`);
  const args = [path.join(root, 'lib', 'cli.js'), 'leaks', dir, '--device', platform];
  const anneal = spawn(process.execPath, [...args, '--', ...buildArgs], { stdio: 'inherit' });
  // Ctrl-C reaches the command too, and it needs a moment to end the build.
  process.on('SIGINT', () => {});
  process.on('SIGTERM', () => anneal.kill());
  anneal.on('exit', (status) => process.exit(status ?? 2));
}

main(process.argv.slice(2));
