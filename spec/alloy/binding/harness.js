const fs = require('node:fs');
const { compileProject, launch } = require('ti-anneal/testing');
const { makeProject } = require('../../support/project');

const BACKBONES = ['0.9.2', '1.1.2', '1.3.3', '1.4.0', '1.6.0'];

const FILES = {
  'app/alloy.js': "require('ti-anneal/alloy').install();\nAlloy.Globals.rows = [];\n",
  'app/views/screen.xml': `<Alloy><Window>
    <ListView id="listView"><ListSection id="section"/><ListSection id="other"/></ListView>
    <TableView id="table"/>
    <ScrollableView id="pager"/>
    <Label id="label"/>
    <TextField id="field"/>
    <TextArea id="area"/>
    <Switch id="toggle" value="false"/>
    <Slider id="slider"/>
    <Picker id="day" type="Ti.UI.PICKER_TYPE_DATE"/>
  </Window></Alloy>`,
  'app/views/row.xml': '<Alloy><TableViewRow id="row"><Label id="caption"/></TableViewRow></Alloy>',
  'app/controllers/row.js':
    "$.bind($.row, $.args.book, { title: 'title' });\nAlloy.Globals.rows.push(new WeakRef($));\n",
};

const item = (book) => ({ properties: { title: book.get('title') } });
const titlesOf = (rows) => Array.from(rows, (row) => row.title);

/**
 * For each kind of list: its id in the screen, a `toItem`, and the titles that the native list
 * holds.
 */
const TARGETS = {
  ListSection: {
    id: 'section',
    toItem: () => item,
    read: (section) => titlesOf(section.items.map(({ properties }) => properties)),
  },
  'TableView of data': {
    id: 'table',
    toItem: () => (book) => item(book).properties,
    read: tableTitles,
  },
  'TableView of rows': {
    id: 'table',
    toItem:
      ({ Ti }) =>
      (book) =>
        Ti.UI.createTableViewRow(item(book).properties),
    read: tableTitles,
  },
  'TableView of controllers': {
    id: 'table',
    toItem:
      ({ global }) =>
      (book, previous) =>
        previous ?? global.Alloy.createController('row', { book }),
    read: tableTitles,
  },
  ScrollableView: {
    id: 'pager',
    toItem:
      ({ Ti }) =>
      (book) =>
        Ti.UI.createView(item(book).properties),
    read: (pager) => titlesOf(pager.views),
  },
};

function tableTitles(table) {
  return titlesOf(table.data.flatMap((section) => section.rows));
}

/**
 * Compiles a project once, and launches it for each test. The returned object has the running
 * `app`.
 */
function useApp(files, { platform, backbone }) {
  const running = {};
  let compiled;
  beforeAll(async () => {
    compiled = await compileProject(makeProject(files, { backbone }), { platform });
  });
  beforeEach(async () => {
    running.app = await launch(compiled);
  });
  afterEach(() => running.app.stop());
  afterAll(() => compiled.dispose());
  return running;
}

/**
 * As `useApp`, with an open `screen` of empty views, its `$`, the `kit` and a record class `Book`.
 */
function useScreen(platform) {
  const running = useApp(FILES, { platform });
  beforeEach(async () => {
    running.kit = running.app.require('ti-anneal');
    running.Book = running.kit.attributes({ title: '', year: 0, isRead: false });
    running.screen = await running.app.open('screen');
    running.$ = running.screen.controller;
  });
  return running;
}

/**
 * Runs one of Alloy's copies of Backbone inside the app, which saves a compilation for each
 * version.
 */
function loadBackbone(app, version) {
  const source = fs.readFileSync(
    require.resolve(`alloy/Alloy/lib/alloy/backbone/${version}/backbone.js`),
    'utf8',
  );
  const exported = {};
  app
    .evaluate(`(function (exports, require) {${source}\n})`)
    .call({}, exported, (id) => app.require(id));
  return exported;
}

/** Data for books 1 to `count`, with the titles b1, b2 and so on. */
const bookData = (count) =>
  Array.from({ length: count }, (_, index) => ({
    id: index + 1,
    title: `b${index + 1}`,
    year: index + 1,
  }));

module.exports = { BACKBONES, bookData, item, loadBackbone, TARGETS, useApp, useScreen };
