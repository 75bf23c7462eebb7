// What a bound ListSection sends across the native bridge, counted on the headless Titanium. The
// counts do not depend on the machine.
const assert = require('node:assert');
const { compileProject, launch } = require('ti-anneal/testing');
const { makeProject } = require('../spec/support/project');
const { printTable } = require('./table');

const SIZES = [1000, 10000];
const BACKBONE = '1.6.0';

// Building 100 million items would take minutes. Past this many, Alloy's handler still runs, but
// its rows are counted and not built.
const MOST_BUILT = 1000000;

const view = (section) => `<Alloy><Window><ListView>${section}</ListView></Window></Alloy>`;

const FILES = {
  'app/models/backbone.js': 'exports.definition = { config: {} };',
  'app/models/kit.js':
    "exports.definition = require('ti-anneal/alloy').definition(require('ti-anneal').attributes({ title: '' }));",
  'app/views/markup.xml':
    view(`<ListSection id="section" dataCollection="$.args.books" dataFilter="filterRows">
    <ListItem title="{title}"/>
  </ListSection>`),
  'app/controllers/markup.js':
    'function filterRows(books) { return $.args.rowsToBuild(books.models); }',
  'app/views/bound.xml': view('<ListSection id="section"/>'),
  'app/controllers/bound.js': `require('ti-anneal/alloy').mixin($);
    $.bindList($.section, $.args.books, (book) => ({ properties: { title: book.get('title') } }));`,
};

const CONTENDERS = {
  'stock Alloy': { screen: 'markup', model: 'backbone' },
  'definition()': { screen: 'markup', model: 'kit' },
  '$.bindList': { screen: 'bound', model: 'kit' },
  '$.bindList, Backbone': { screen: 'bound', model: 'backbone' },
};

const editingEvery = (step) => (books, rows) =>
  books.set(rows.map((row, index) => (index % step ? row : { ...row, title: 'edited' })));

const SCENARIOS = {
  'add all in one call': { startsEmpty: true, run: (books, rows) => books.add(rows) },
  'add all one by one': {
    startsEmpty: true,
    run: (books, rows) => rows.forEach((row) => books.add(row)),
  },
  'edit one': { run: (books) => books.at(500).set({ title: 'edited' }) },
  'insert one': { run: (books) => books.add({ title: 'new' }, { at: 500 }) },
  'remove one': { run: (books) => books.remove(books.at(500)) },
  'move one': { run: (books) => books.add(books.remove(books.at(500)), { at: 0 }) },
  'set, same data': { run: (books, rows) => books.set(rows) },
  'reset, same data': { run: (books, rows) => books.reset(rows) },
  'set, 20 rows changed': { run: (books, rows) => editingEvery(rows.length / 20)(books, rows) },
  'set, a tenth changed': { run: editingEvery(10) },
};

async function measure(compiled, { screen, model }, { startsEmpty, run }, size) {
  const app = await launch(compiled);
  const makeRows = () =>
    app.evaluate(
      (length) =>
        Array.from({ length }, (_, index) => ({ id: index + 1, title: `Book ${index + 1}` })),
      size,
    );
  const books = app.global.Alloy.createCollection(model);
  let built = 0;
  let unbuilt = 0;
  function rowsToBuild(models) {
    built += models.length;
    if (built <= MOST_BUILT) return models;
    unbuilt += models.length;
    return [];
  }
  const { section } = (await app.open(screen, { books, rowsToBuild })).controller;
  if (!startsEmpty) await app.measure(() => books.reset(makeRows()));
  built = 0;
  const { calls, items } = await app.measure(() => void run(books, makeRows()));
  if (!unbuilt)
    assert.deepStrictEqual(
      Array.from(section.items, ({ properties }) => properties.title),
      Array.from(books.pluck('title')),
    );
  app.stop();
  return `${calls.toLocaleString('en')} / ${(items + unbuilt).toLocaleString('en')}${unbuilt ? '*' : ''}`;
}

async function main() {
  const compiled = await compileProject(makeProject(FILES, { backbone: BACKBONE }), {
    platform: 'android',
  });
  try {
    for (const size of SIZES) {
      const table = [];
      for (const [name, scenario] of Object.entries(SCENARIOS)) {
        const cells = [];
        for (const contender of Object.values(CONTENDERS))
          cells.push(await measure(compiled, contender, scenario, size));
        table.push([name, ...cells]);
      }
      const title = `Native calls / items sent, for a ListSection of ${size.toLocaleString('en')} rows (Backbone ${BACKBONE})`;
      printTable(title, ['', ...Object.keys(CONTENDERS)], table);
    }
    console.log(
      `* Items past the first ${MOST_BUILT.toLocaleString('en')} were counted in the dataFilter of each render, and not built.\n`,
    );
  } finally {
    compiled.dispose();
  }
}

main();
