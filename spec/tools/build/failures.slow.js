const { compileProject } = require('ti-anneal/testing');
const { makeProject } = require('../../support/project');

async function messageFor(files) {
  const error = await compileProject(makeProject(files)).catch((thrown) => thrown);
  expect(error.name).toBe('BuildError');
  return error.message;
}

const task = (code) => `task('pre:load', function (event, logger) {\n  ${code}\n});`;

test.each([
  [
    'runs a command that is not installed',
    task("require('child_process').execSync('no-such-command');"),
    /^app\/alloy\.jmk:2: Command failed: no-such-command\n .*no-such-command.*$/,
  ],
  [
    'needs a package that is not installed',
    "\nrequire('no-such-package');",
    /^app\/alloy\.jmk:2: Cannot find module 'no-such-package'$/,
  ],
  ['has a syntax error', '\n\ntask(;', /^app\/alloy\.jmk:3: Unexpected token ';'$/],
  ['throws a string', task("throw 'no key';"), /^app\/alloy\.jmk:1: no key$/],
  [
    'ends the process',
    task("logger.error('Needs Alloy 9'); process.exit(1);"),
    /^app\/alloy\.jmk:2: Needs Alloy 9$/,
  ],
])('an alloy.jmk that %s gets its line and the cause', async (name, code, message) => {
  expect(await messageFor({ 'app/alloy.jmk': code })).toMatch(message);
});

test('a complaint of Alloy that names no file gets the view', async () => {
  expect(
    await messageFor({ 'app/views/index.xml': '<Alloy><TabGroup><Label/></TabGroup></Alloy>' }),
  ).toMatch(/^app\/views\/index\.xml: Invalid <TabGroup> child type/);
});

test("a crash in Alloy's compiler gets the view, and no stack trace", async () => {
  expect(await messageFor({ 'app/views/index.xml': '<!-- nothing -->' })).toMatch(
    /^app\/views\/index\.xml: (?![^]*\n\s+at )/,
  );
});

test('a mistake in a minified script is not quoted whole', async () => {
  const message = await messageFor({ 'app/lib/min.js': `${'a();'.repeat(5000)}(` });
  expect(message).toMatch(/^app\/lib\/min\.js:1:\d+: /);
  expect(message.length).toBeLessThan(1000);
});
