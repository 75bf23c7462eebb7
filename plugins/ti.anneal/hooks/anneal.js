// Written by `anneal init`. The build step itself is in the ti-anneal package, and is upgraded with it.
const { createRequire } = require('node:module');
const path = require('node:path');

exports.id = 'ti.anneal';
exports.cliVersion = '>=3.2';

function loadBuildStep(projectDir) {
  const manifest = createRequire(path.resolve(projectDir, 'package.json')).resolve(
    'ti-anneal/package.json',
  );
  return require(path.join(path.dirname(manifest), 'lib', 'build.js'));
}

exports.init = function (logger, config, cli) {
  try {
    loadBuildStep(cli.argv['project-dir'] || path.join(__dirname, '..', '..', '..')).registerHooks(
      logger,
      cli,
    );
  } catch (error) {
    // The CLI only warns about a plugin that fails to load, and the app would then crash on the phone.
    const reason = error.message.split('\n')[0];
    cli.on('build.pre.compile', {
      pre: (build, finished) =>
        finished(
          new Error(
            `The ti.anneal plugin cannot load the ti-anneal package (${reason}). Run "npm install --save-dev ti-anneal" in the project.`,
          ),
        ),
    });
  }
};
