// A compile that uses kept results has to give what Alloy gives with none.
const fs = require('node:fs');
const path = require('node:path');
const { compileProject } = require('ti-anneal/testing');
const { makeFolder, makeProject, snapshot, writeFiles } = require('../../support/project');

const APP = {
  'app/views/a.xml': '<Alloy><View><Label class="title"/></View></Alloy>',
  'app/views/b.xml': '<Alloy><View><Label/><Widget src="clock"/></View></Alloy>',
  'app/controllers/b.ts': "import { day } from 'day';\nexport const today: string = day;",
  'app/styles/app.tss': '".title": { color: "red" }',
  'app/lib/day.js': "export const day = OS_IOS && !ENV_PRODUCTION && require('alloy/moment')();",
  'app/lib/field.js': 'class Field { @mark value = 1; }',
  'app/i18n/de/strings.xml': '<resources/>',
  'app/widgets/clock/widget.json': '{ "id": "clock" }',
  'app/widgets/clock/views/widget.xml': '<Alloy><Label/></Alloy>',
  'app/widgets/clock/controllers/widget.js': "require('alloy/string');",
  'app/alloy.jmk': `task('pre:compile', (event) => {
    const stamp = 'exports.stamp = "' + process.env.SPEC_STAMP + '";';
    require('fs').writeFileSync(event.dir.controllers + '/stamp.js', stamp);
  });`,
};

const store = makeFolder();
const dir = makeProject(APP);
const countEntries = () => fs.readdirSync(store).length;

async function resourcesOf(options) {
  const compiled = await compileProject(dir, options);
  const files = snapshot(compiled.resourcesDir);
  compiled.dispose();
  return files;
}

/** A babel.config.js makes Alloy's compiler do all of its own work. */
async function resourcesWithoutCache(options) {
  process.env.ANNEAL_CACHE = 'off';
  writeFiles(dir, { 'babel.config.json': '{}' });
  const files = await resourcesOf(options);
  fs.rmSync(path.join(dir, 'babel.config.json'));
  process.env.ANNEAL_CACHE = store;
  return files;
}

/** Babel reprints a library that has nothing to optimize, and a check leaves it as it is. */
const withoutLayout = (files) =>
  Object.fromEntries(
    Object.entries(files).map(([name, code]) => [
      name,
      /controllers\/(?!Base)|^(day|field|app)\.js$/.test(name) ? code.replace(/\s/g, '') : 'there',
    ]),
  );

beforeAll(() => {
  process.env.ANNEAL_CACHE = store;
});

test('compiles that fill the cache at once agree, and a later one adds nothing', async () => {
  const before = snapshot(dir);
  const [first, second] = await Promise.all([resourcesOf(), resourcesOf()]);
  const entries = countEntries();
  expect(second).toEqual(first);
  expect(await resourcesOf()).toEqual(first);
  expect(countEntries()).toBe(entries);
  expect(Object.keys(first)).toEqual(
    expect.arrayContaining(['alloy/moment.js', 'alloy/moment/lang/de.js', 'alloy/string.js']),
  );
  expect(snapshot(dir)).toEqual(before);
});

test('one more element in a view leaves the other controllers kept', async () => {
  const entries = countEntries();
  writeFiles(dir, { 'app/views/a.xml': APP['app/views/a.xml'].replace('<Label', '<View/><Label') });
  const files = await resourcesOf();
  // One for parsing the changed controller and one for optimizing it. The kit's step to CommonJS
  // sees the ids as Alloy numbered them, so it runs again for b.
  expect(countEntries() - entries).toBe(3);
  expect(withoutLayout(files)).toEqual(withoutLayout(await resourcesWithoutCache()));
});

test.each([
  ['Android', { platform: 'android' }],
  ['production', { deployType: 'production' }],
])('a compile for %s takes nothing that was made for another', async (_, options) => {
  const files = await resourcesOf(options);
  expect(withoutLayout(files)).toEqual(withoutLayout(await resourcesWithoutCache(options)));
});

test('what changes a file from elsewhere is never missed', async () => {
  process.env.SPEC_STAMP = 'second';
  writeFiles(dir, {
    'app/styles/app.tss': '".title": { color: "tan" }',
    'app/widgets/clock/styles/widget.tss': '"Label": { text: "noon" }',
    'app/i18n/fr/strings.xml': '<resources/>',
    'tsconfig.json': '{ "compilerOptions": { "experimentalDecorators": true } }',
  });
  const files = await resourcesOf();
  expect(files['alloy/controllers/a.js']).toContain('"tan"');
  expect(files['alloy/controllers/stamp.js']).toContain('"second"');
  expect(withoutLayout(files)).toEqual(withoutLayout(await resourcesWithoutCache()));
});
