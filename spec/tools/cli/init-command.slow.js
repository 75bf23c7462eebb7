const { anneal } = require('../../support/cli');
const { makeClassicProject, makeFolder, makeProject, snapshot } = require('../../support/project');

const LINE = "require('ti-anneal/alloy').install();";
const PLUGIN_FILES = ['plugins/ti.anneal/hooks/anneal.js', 'plugins/ti.anneal/package.json'];

const changedFiles = (before, after) =>
  Object.keys(after).filter((file) => before[file] !== after[file]);

test('a dry run, the real run and a second run each say what they do', () => {
  const dir = makeProject({ 'node_modules/ti-anneal/package.json': '{}' });
  const before = snapshot(dir);
  const report = (create, update) =>
    [
      ...PLUGIN_FILES.map((file) => `${create} ${file}: the build plugin\n`),
      `${update} tiapp.xml: <plugin>ti.anneal</plugin>\n`,
      `${update} app/alloy.js: ${LINE}\n`,
    ].join('');

  expect(anneal(['init', '--dry-run'], dir)).toEqual({
    status: 0,
    stdout: report('would create', 'would update'),
    stderr: '',
  });
  expect(snapshot(dir)).toEqual(before);

  expect(anneal(['init', dir])).toEqual({
    status: 0,
    stdout: report('created', 'updated'),
    stderr: '',
  });
  const after = snapshot(dir);
  expect(changedFiles(before, after)).toEqual(['app/alloy.js', ...PLUGIN_FILES, 'tiapp.xml']);

  expect(anneal(['init'], dir).stdout).toBe('Already set up: nothing to change.\n');
  expect(snapshot(dir)).toEqual(after);
});

test.each([
  ['UTF-8 with a byte-order mark', (text) => Buffer.from(`\uFEFF${text}`)],
  ['UTF-16, big-endian', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16()],
  ['a legacy code page', (text) => Buffer.from(text, 'latin1')],
])('keeps %s and CRLF', (name, encode) => {
  const tiapp = (entry) =>
    encode(`<ti:app>\r\n  <!-- Grüße -->\r\n  <plugins>${entry}\r\n  </plugins>\r\n</ti:app>`);
  const dir = makeProject({ 'tiapp.xml': tiapp(''), 'app/alloy.js': encode('start("é");\r\n') });
  expect(anneal(['init'], dir).status).toBe(0);
  expect(snapshot(dir)).toMatchObject({
    'tiapp.xml': tiapp('\r\n    <plugin>ti.anneal</plugin>').toString('latin1'),
    'app/alloy.js': encode(`${LINE}\r\n\r\nstart("é");\r\n`).toString('latin1'),
  });
});

test.each([
  ['edits alloy.ts', { 'app/alloy.ts': 'let a: number;' }, 'app/alloy.ts'],
  ['creates alloy.js', {}, 'app/alloy.js'],
])('%s when there is no alloy.js', (name, files, expected) => {
  const dir = makeProject({ 'app/alloy.js': null, ...files });
  anneal(['init'], dir);
  expect(
    Object.entries(snapshot(dir))
      .filter(([, text]) => text.includes(LINE))
      .map(([file]) => file),
  ).toEqual([expected]);
});

test('gives a classic project only the plugin, and says when the kit is not installed', () => {
  const dir = makeClassicProject();
  const before = snapshot(dir);
  expect(anneal(['init'], dir).stdout).toMatch(/needs ti-anneal in this project[^]*new Scope\(\)/);
  expect(changedFiles(before, snapshot(dir))).toEqual([...PLUGIN_FILES, 'tiapp.xml']);
});

test('warns when the kit is a production dependency', () => {
  const dir = makeClassicProject({ 'package.json': '{ "dependencies": { "ti-anneal": "*" } }' });
  expect(anneal(['init'], dir).stdout).toContain('ti-anneal is a production dependency');
});

test.each([
  [
    'outside a project',
    () => makeFolder({ 'notes.txt': '' }),
    'is not a Titanium project: it has no tiapp.xml.',
  ],
  [
    'in a folder that only looks like an app',
    () => makeFolder({ 'app/views/a.erb': '' }),
    'is not a Titanium project',
  ],
  ['when tiapp.xml is broken', () => makeProject({ 'tiapp.xml': '<ti:app>' }), 'tiapp.xml:1: '],
  ['when alloy.js is broken', () => makeProject({ 'app/alloy.js': '\n(' }), 'app/alloy.js:2:2: '],
  ['when a file is in the way', () => makeClassicProject({ plugins: '' }), 'plugins is in the way'],
])('writes nothing %s', (name, make, message) => {
  const dir = make();
  const before = snapshot(dir);
  expect(anneal(['init'], dir)).toEqual({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
  expect(snapshot(dir)).toEqual(before);
});
