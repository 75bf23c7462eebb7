// Written by `anneal init`. The build step is in the ti-anneal package, and is upgraded with it.
const { createRequire } = require('node:module');
const path = require('node:path');

exports.id = 'ti.anneal';
exports.cliVersion = '>=3.2';

function loadBuildStep(projectDir) {
  const projectRequire = createRequire(path.resolve(projectDir, 'package.json'));
  const kitDir = path.dirname(projectRequire.resolve('ti-anneal/package.json'));
  return require(path.join(kitDir, 'lib', 'build.js'));
}

exports.init = function (logger, config, cli) {
  const projectDir = cli.argv['project-dir'] || path.join(__dirname, '..', '..', '..');
  try {
    loadBuildStep(projectDir).registerHooks(logger, cli);
  } catch (error) {
    // The CLI only warns of a plugin that fails to load, and the app would crash on the phone.
    const reason = error.message.split('\n')[0];
    const message =
      `The ti.anneal plugin cannot load the ti-anneal package (${reason}). ` +
      'If package.json lists it, run "npm install". If not, run ' +
      '"npm install --save-dev <the git URL of ti-anneal, or a tarball from npm pack>".';
    cli.on('build.pre.compile', { pre: (build, finished) => finished(new Error(message)) });
  }
};
