// Makes the sample a Titanium project of its own. It cannot be built where it is: the SDK would
// copy this repository's dependencies, which are Node tools, into the app.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { name, version } = require('../package.json');

const root = path.join(__dirname, '..');

function copy(names, toDir) {
  for (const each of names)
    fs.cpSync(path.join(root, each), path.join(toDir, each), { recursive: true });
}

/** `dir` has to be below a node_modules folder that has the kit's dependencies. */
function makeSampleProject(dir) {
  fs.rmSync(dir, { recursive: true, force: true, maxRetries: 3 });
  copy(['app', 'plugins/ti.anneal', 'DefaultIcon.png', 'anneal.config.js'], dir);
  copy(['package.json', 'lib', 'plugins/ti.anneal'], path.join(dir, 'node_modules', name));
  const manifest = { private: true, devDependencies: { [name]: version } };
  fs.writeFileSync(path.join(dir, 'package.json'), JSON.stringify(manifest, null, 2));

  // When tiapp.xml names no SDK, the Titanium CLI takes the newest that is installed.
  const tiapp = fs.readFileSync(path.join(root, 'tiapp.xml'), 'utf8');
  fs.writeFileSync(path.join(dir, 'tiapp.xml'), tiapp.replace(/\s*<sdk-version>.*/, ''));

  const alloy = require.resolve('alloy/bin/alloy');
  execFileSync(process.execPath, [alloy, 'install', 'plugin'], { cwd: dir });
  return dir;
}

module.exports = { makeSampleProject };
