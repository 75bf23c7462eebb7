const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { compileProject, launch } = require('ti-anneal/testing');

/**
 * Launches the very files that the last `titanium build` would ship. With `startScript`, that code
 * takes the place of app.js.
 */
async function launchBuilt(projectDir, platform, { startScript, ...options } = {}) {
  const builtDir = path.join(projectDir, 'build', platform);
  // An empty classic project gives a compiled app with the right tiapp.xml, to put the files in.
  const shell = fs.mkdtempSync(path.join(os.tmpdir(), 'anneal spec-'));
  fs.mkdirSync(path.join(shell, 'Resources'));
  fs.copyFileSync(path.join(builtDir, 'tiapp.xml'), path.join(shell, 'tiapp.xml'));
  const compiled = await compileProject(shell, { platform });
  fs.rmSync(shell, { recursive: true });

  fs.rmSync(compiled.resourcesDir, { recursive: true });
  fs.cpSync(path.join(builtDir, 'Resources'), compiled.resourcesDir, { recursive: true });
  if (startScript !== undefined)
    fs.writeFileSync(path.join(compiled.resourcesDir, 'app.js'), startScript);
  const app = await launch(compiled, options);
  function dispose() {
    app.stop();
    compiled.dispose();
  }
  return { app, dispose };
}

async function withBuiltApp(projectDir, platform, use, options) {
  const { app, dispose } = await launchBuilt(projectDir, platform, options);
  try {
    await use(app);
  } finally {
    dispose();
  }
}

module.exports = { launchBuilt, withBuiltApp };
