// Makes one script of a compiled app, for a JavaScript engine that has nothing else.
const fs = require('node:fs');
const path = require('node:path');
const { compileProject } = require('ti-anneal/testing');
const { makeFolder, snapshot } = require('../../support/project');

const TITANIUM = path.join(__dirname, '../fixtures/bare-titanium.js');

/** Gives the path of a script that has the bare Titanium, the app and then the file `main`. */
async function bundleFor(project, main) {
  const compiled = await compileProject(project);
  const read = (file) => fs.readFileSync(path.resolve(compiled.resourcesDir, file), 'utf8');
  const scripts = Object.keys(snapshot(compiled.resourcesDir))
    .filter((name) => name.endsWith('.js'))
    .map((name) => [`/${name}`, read(name)]);
  compiled.dispose();
  const code = [
    `const SCRIPTS = ${JSON.stringify(Object.fromEntries(scripts))};`,
    read(TITANIUM),
    read(main),
  ];
  return path.join(makeFolder({ 'app.js': code.join('\n') }), 'app.js');
}

module.exports = { bundleFor };
