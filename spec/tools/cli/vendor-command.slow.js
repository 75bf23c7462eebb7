const fs = require('node:fs');
const path = require('node:path');
const { compileProject, launch } = require('ti-anneal/testing');
const { version } = require('../../../package.json');
const { anneal, node, RUNTIME } = require('../../support/cli');
const {
  makeClassicProject,
  makeFolder,
  makeProject,
  snapshot,
  writeFiles,
} = require('../../support/project');

const USE = `const { attributes } = require('ti-anneal');
  const { memoryIO } = require('ti-anneal/io');
  class Book extends attributes({ year: Number }) {}
  console.log(new Book({ year: '1815' }).year + 1, typeof memoryIO);`;

test('writes the runtime as CommonJS that needs no other package, and says so', () => {
  const dir = makeFolder();
  const { status, stdout } = anneal(['vendor', 'node_modules'], dir);
  expect([status, stdout]).toEqual([
    0,
    expect.stringContaining(
      `Wrote ti-anneal ${version} to ${path.join('node_modules', 'ti-anneal')}`,
    ),
  ]);
  expect(Object.keys(snapshot(dir))).toEqual(
    RUNTIME.map((name) => `node_modules/ti-anneal/${name}`),
  );
  expect(node(['--eval', USE], dir)).toEqual({ status: 0, stdout: '1816 function\n', stderr: '' });
});

test.each([
  [
    'an Alloy',
    'app/lib',
    () => makeProject({ 'app/alloy.js': `require('ti-anneal/alloy').install();\n${USE}` }),
  ],
  ['a classic', 'Resources', () => makeClassicProject({ 'Resources/app.js': USE })],
])('the copy in %s project is the only one that ships, and it runs', async (kind, folder, make) => {
  const dir = make();
  anneal(['vendor', folder], dir);
  const compiled = await compileProject(dir);
  const app = await launch(compiled);
  expect(
    Object.keys(snapshot(compiled.resourcesDir)).filter((file) => file.endsWith('/core.js')),
  ).toEqual(['ti-anneal/core.js']);
  expect(app.logs).toMatchObject([{ message: '1816 function' }]);
  app.stop();
  compiled.dispose();
});

test("a second run replaces its own files, drops those that are gone, and keeps the user's", () => {
  const dir = makeFolder();
  anneal(['vendor', 'lib'], dir);
  const fresh = snapshot(dir);
  const old = '/* ti-anneal 0.0.1, MIT licence. Generated: do not edit. */';
  writeFiles(dir, {
    'lib/ti-anneal/core.js': old,
    'lib/ti-anneal/gone.js': old,
    'lib/ti-anneal/notes.js': '// mine',
  });
  expect(anneal(['vendor', 'lib/ti-anneal/'], dir).status).toBe(0);
  expect(snapshot(dir)).toEqual({ ...fresh, 'lib/ti-anneal/notes.js': '// mine' });

  anneal(['vendor', 'lib', '--no-probe'], dir);
  expect(fs.readdirSync(path.join(dir, 'lib/ti-anneal'))).toEqual(
    [...RUNTIME.filter((name) => name !== 'probe.js'), 'notes.js'].sort(),
  );
});

test.each([
  [{ 'lib/ti-anneal/index.js': '// mine' }, 'index.js was not written by this command'],
  [
    { 'lib/ti-anneal/index.js': '/* ti-anneal wrapper of my own */' },
    'index.js was not written by this command',
  ],
  [{ lib: 'a file' }, 'lib is in the way'],
])('writes nothing into %j', (files, message) => {
  const dir = makeFolder(files);
  expect(anneal(['vendor', 'lib'], dir)).toEqual({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
  expect(snapshot(dir)).toEqual(files);
});
