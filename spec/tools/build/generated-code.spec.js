// Holds each assumption of the adapter against what the real Alloy generates.
const fs = require('node:fs');
const path = require('node:path');
const { compileProject, launch } = require('ti-anneal/testing');
const alloy = require('../../../src/tools/build/alloy/generated-code');
const { parse } = require('../../../src/tools/build/lower');
const { makeProject, snapshot } = require('../../support/project');

const SOURCES = {
  'app/views/shelf.xml': `<Alloy>
    <Collection src="book"/><Model src="book"/>
    <Window id="win">
      <Label id="title" text="{book.title}" onClick="last"/>
      <TableView dataCollection="book"><Require src="rows/book"/></TableView>
      <Widget id="clock" src="com.example.clock"/>
    </Window>
  </Alloy>`,
  'app/controllers/shelf.js': "exports.baseController = 'base';\nlast();\nfunction last() {}",
  'app/controllers/base.js': '',
  'app/views/ios/rows/book.xml': '<Alloy><TableViewRow title="{title}"/></Alloy>',
  'app/models/book.js': "exports.definition = { config: { adapter: { type: 'properties' } } };",
  'app/migrations/1_book.js': 'migration.up = null;',
  'app/widgets/clock/widget.json': '{ "id": "com.example.clock" }',
  'app/widgets/clock/views/widget.xml': '<Alloy><View/></Alloy>',
  'app/widgets/clock/lib/hands.js': '',
  'app/lib/flags.js': '[OS_ANDROID, ENV_TEST, DIST_STORE, Ti.Platform.name];',
};

let compiled, app, scripts, shelf;

const read = (file) => fs.readFileSync(path.join(compiled.resourcesDir, file), 'utf8');
const statementsOf = (code) => parse(code, 'a.js').program.body;
const textOf = (code) => (node) => code.slice(node.start, node.end);

beforeAll(async () => {
  compiled = await compileProject(makeProject(SOURCES));
  app = await launch(compiled);
  scripts = Object.keys(snapshot(compiled.resourcesDir)).filter((file) => file.endsWith('.js'));
  shelf = read('alloy/controllers/shelf.js');
});

afterAll(() => {
  app.stop();
  compiled.dispose();
});

describe('the version', () => {
  test('that the specs run is a tested one', () => {
    expect(alloy.warningAboutAlloy(require('alloy/package.json').version)).toBeUndefined();
    expect(compiled.warnings).toEqual([]);
  });

  test.each(['1.8.0', '3.1.0', '3.01.0'])('%s gets a warning', (version) => {
    expect(alloy.warningAboutAlloy(version)).toContain(`this is Alloy ${version}.`);
  });
});

test('what markup generates is told from what a script says', () => {
  expect(alloy.isMarkupListener(shelf, shelf.indexOf('$.addListener('))).toBe(true);
  expect(alloy.isMarkupListener("$.addListener($.title, 'click', last)", 0)).toBe(false);
  const creations = shelf
    .split(/[;\n]/)
    .filter((each) => /Alloy\.create(Controller|Widget)/.test(each));
  expect(creations).toHaveLength(2);
  expect(creations.filter((each) => !alloy.isRequiredByMarkup(each))).toEqual([]);
  expect(alloy.isRequiredByMarkup("$.row = Alloy.createController('row')")).toBe(false);
});

describe('files', () => {
  const namesBy = (pattern, files) =>
    files.flatMap((file) => pattern.exec(file)?.slice(1).filter(Boolean).join('/') ?? []).sort();

  test('each controller has a script, named after it and its widget', () => {
    expect(namesBy(alloy.CONTROLLER_SCRIPT, scripts)).toEqual([
      'base',
      'com.example.clock/widget',
      'index',
      'rows/book',
      'shelf',
    ]);
  });

  test('a view or a script makes a controller, in a folder for its platform or not', () => {
    const files = Object.keys(SOURCES).map((file) => file.slice('app/'.length));
    expect(namesBy(alloy.CONTROLLER_SOURCE, files)).toEqual([
      'base',
      'clock/widget',
      'rows/book',
      'shelf',
      'shelf',
    ]);
  });

  test("Alloy's library and the styles are told from the rest", () => {
    const rest = scripts.filter((file) => !alloy.isAlloysOwn(file));
    expect(rest.filter((file) => !/^(node_modules|alloy\/sync)\//.test(file))).toEqual([
      'alloy.bootstrap.js',
      'alloy/controllers/base.js',
      'alloy/controllers/index.js',
      'alloy/controllers/rows/book.js',
      'alloy/controllers/shelf.js',
      'alloy/models/Book.js',
      'alloy/widgets/com.example.clock/controllers/widget.js',
      'app.js',
      'com.example.clock/hands.js',
      'flags.js',
    ]);
  });

  test('the optimizer looks for nothing that we do not expect', () => {
    const { DEPLOY_TYPES, DIST_TYPES, PLATFORMS } = require('alloy/Alloy/common/constants');
    const triggers = [
      ...[...DEPLOY_TYPES, ...DIST_TYPES].map(({ key }) => key),
      ...PLATFORMS.map((platform) => `OS_${platform.toUpperCase()}`),
      'Titanium.Platform.osname',
      "require('/alloy/moment')",
    ];
    expect(triggers.filter((code) => !alloy.mayBeOptimized(code))).toEqual([]);
    expect(alloy.mayBeOptimized("require('moment')")).toBe(false);
  });
});

describe("a controller's code", () => {
  test('subscribes to a bound collection in one stretch', () => {
    const [binding, ...others] = alloy.collectionBindingsIn(shelf);
    expect(others).toEqual([]);
    expect(binding.name).toBe('book');
    expect(shelf.slice(binding.end)).toMatch(/^'fetch destroy change add/);
  });

  test('subscribes to a bound model in one stretch', () => {
    const [binding, ...others] = alloy.modelBindingsIn(shelf);
    expect(others).toEqual([]);
    expect(binding.name).toBe('book');
    expect(textOf(shelf)(binding)).toContain(".on('fetch change destroy'");
  });

  test('names each element before it creates it', () => {
    expect(alloy.viewIdAt(shelf, shelf.indexOf('createLabel'))).toBe('title');
    expect(alloy.viewIdAt(shelf, 0)).toBeUndefined();
  });

  test('names its base controller', () => {
    expect(alloy.baseControllerIn(shelf)).toBe('base');
    expect(alloy.baseControllerIn(read('alloy/controllers/base.js'))).toBeUndefined();
  });

  test("shows whether it is a row, and takes a row's values from its arguments", () => {
    expect(alloy.needsRowModel(shelf)).toBe(false);
    expect(alloy.needsRowModel(read('alloy/controllers/rows/book.js'))).toBe(true);
    const args = alloy.rowArguments({}, { title: 'Emma' });
    expect(app.require('/alloy').createController('rows/book', args).getView().title).toBe('Emma');
  });
});

describe("the user's statements", () => {
  const usersIn = (code) => statementsOf(code).flatMap(alloy.usersStatementsIn).map(textOf(code));

  test('come after the markup in a controller', () => {
    expect(usersIn(shelf).slice(0, 2)).toEqual(["exports.baseController = 'base';", 'last();']);
  });

  test("of a migration are inside its model's script", () => {
    expect(usersIn(read('alloy/models/Book.js'))).toContain('migration.up = null;');
  });

  test('have their constants replaced by literals', () => {
    const elementsOf = (code) => statementsOf(code)[0].expression.elements;
    const sources = elementsOf(SOURCES['app/lib/flags.js']);
    const outputs = elementsOf(read('flags.js'));
    expect(outputs.map(({ value }) => value)).toEqual([false, false, false, 'iPhone OS']);
    expect(sources.filter((source, index) => !alloy.isInlined(outputs[index], source))).toEqual([]);
  });
});

describe('a running controller', () => {
  let controller;

  beforeAll(() => {
    controller = app.require('/alloy').createController('shelf');
  });

  test('is marked as one', () => {
    expect([controller, controller.win, null].filter(alloy.isAlloyController)).toHaveLength(1);
    expect(alloy.isAlloyController(controller)).toBe(true);
  });

  test('knows its name and its widget', () => {
    expect(alloy.identityOf(controller)).toEqual({ name: 'shelf' });
    expect(alloy.identityOf(controller.clock)).toEqual({
      widget: 'com.example.clock',
      name: 'widget',
    });
  });

  test('holds its elements by id, and makes one up for an element that has none', () => {
    const ids = Object.keys(controller[alloy.VIEWS_MEMBER]);
    expect(ids.filter((id) => !alloy.isGeneratedId(id))).toEqual(['win', 'title', 'clock']);
    expect(ids.filter(alloy.isGeneratedId)).toHaveLength(1);
  });

  test('gets the view around it as an argument', () => {
    expect(controller.clock.args[alloy.PARENT_ARGUMENT]).toBe(controller.win);
  });
});
