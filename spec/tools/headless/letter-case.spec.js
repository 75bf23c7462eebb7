const { compileProject, launch } = require('ti-anneal/testing');
const { makeClassicProject } = require('../../support/project');

let compiled, app;

beforeAll(async () => {
  compiled = await compileProject(
    makeClassicProject({
      'Resources/app.js': 'exports.load = (id) => require(id);',
      'Resources/helpText.js': "exports.name = 'help';",
      'Resources/Lib/Data.json': '{ "name": "data" }',
      'Resources/Views/Index.js': "exports.name = 'views';",
      'Resources/node_modules/Team/index.js': "exports.name = 'package';",
      'Resources/team.js': "exports.name = 'exact';",
      'Resources/Facebook.js': "exports.name = 'wrapper';",
    }),
  );
});

afterEach(() => app.stop());
afterAll(() => compiled.dispose());

/** Only the leak finder sets this option. */
async function launchIgnoringCase() {
  app = await launch(compiled);
  app.device.options.ignoresCase = true;
}

const load = (id) => app.require('/app.js').load(id);

test.each([
  ['helptext', 'help'],
  ['./HELPTEXT.js', 'help'],
  ['/lib/data', 'data'],
  ['views', 'views'],
])('where case is ignored, %s is found and noted', async (id, name) => {
  await launchIgnoringCase();
  expect(load(id).name).toBe(name);
  expect(app.device.bundle.miscased).toContain(id);
});

test('a file under its own case, and a native module, come first', async () => {
  await launchIgnoringCase();
  expect(load('team').name).toBe('exact');
  expect(load('facebook')).not.toBe(load('Facebook'));
  expect(load('helptext')).toBe(load('helpText'));
  for (const id of ['team', 'facebook', 'helpText'])
    expect(app.device.bundle.miscased).not.toContain(id);
});

test('by default, case matters as it does on a device', async () => {
  app = await launch(compiled);
  expect(() => load('helptext')).toThrow('Requested module not found: helptext');
});
