const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

const TIAPP = `<?xml version="1.0" encoding="UTF-8"?>
<ti:app xmlns:ti="http://ti.appcelerator.org">
  <id>com.example.fixture</id>
  <name>fixture</name>
  <version>1.0</version>
  <sdk-version>13.4.1.GA</sdk-version>
  <plugins>
    <plugin version="1.0">ti.alloy</plugin>
  </plugins>
</ti:app>
`;

const made = [];

function removeMade() {
  for (const dir of made.splice(0)) fs.rmSync(dir, { recursive: true, force: true });
}

// Under jest, `process` is a copy that never exits.
if (typeof afterAll === 'function') afterAll(removeMade);
else process.on('exit', removeMade);

/** Writes files, given by relative path, into `dir`. A null content leaves the file out. */
function writeFiles(dir, files) {
  for (const [name, content] of Object.entries(files)) {
    if (content === null) continue;
    fs.mkdirSync(path.dirname(path.join(dir, name)), { recursive: true });
    fs.writeFileSync(path.join(dir, name), content);
  }
  return dir;
}

/** A temporary folder with these files, deleted when the spec file ends. Its path has a space, as many users' paths do. */
function makeFolder(files = {}) {
  const dir = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'anneal spec-')));
  made.push(dir);
  return writeFiles(dir, files);
}

/** A temporary Alloy project: these files, over a default tiapp.xml, config.json and an index that opens a window. */
function makeProject(files = {}, { backbone } = {}) {
  const config = {
    dependencies: {},
    ...JSON.parse(files['app/config.json'] ?? '{}'),
    ...(backbone && { backbone }),
  };
  for (const [name, content] of Object.entries(files)) {
    if (/^app\/widgets\/[^/]+\/widget\.json$/.test(name))
      config.dependencies[JSON.parse(content).id] ??= '*';
  }
  return makeFolder({
    'tiapp.xml': TIAPP,
    'app/alloy.js': '',
    'app/views/index.xml': '<Alloy><Window/></Alloy>',
    'app/controllers/index.js': '$.getView().open();\n',
    ...files,
    'app/config.json': JSON.stringify(config),
  });
}

/** A temporary classic project: these files, over a default tiapp.xml. */
function makeClassicProject(files = {}) {
  return makeFolder({
    'tiapp.xml': TIAPP.replace(/ *<plugins>[^]*<\/plugins>\n/, ''),
    'Resources/app.js': '',
    ...files,
  });
}

/** Every file below `dir` with its bytes as Latin-1 text, to show that something left a folder alone. */
function snapshot(dir) {
  const names = fs
    .readdirSync(dir, { recursive: true })
    .filter((name) => fs.statSync(path.join(dir, name)).isFile())
    .sort();
  return Object.fromEntries(
    names.map((name) => [
      name.split(path.sep).join('/'),
      fs.readFileSync(path.join(dir, name), 'latin1'),
    ]),
  );
}

module.exports = { makeClassicProject, makeFolder, makeProject, snapshot, writeFiles };
