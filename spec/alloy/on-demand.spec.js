// Which of the runtime's files an app loads, and when.
const fs = require('node:fs');
const path = require('node:path');
const { minify_sync: minify } = require('terser');
const { KIT_DIR } = require('../support/cli');

const read = (file) => fs.readFileSync(path.join(KIT_DIR, 'lib', file), 'utf8');

/** A fresh copy of the runtime, with just enough of Alloy for install() and one controller. */
function startApp() {
  const Backbone = require('backbone');
  const _ = require('underscore');
  function BaseController() {
    const roots = [];
    this.__iamalloy = true;
    Object.assign(this, { __views: {}, __events: [], getTopLevelViews: () => roots });
  }
  const Alloy = {
    version: require('alloy/package.json').version,
    _: { extend: _.extend },
    Backbone: { Events: Backbone.Events, Model: class {}, Collection: class {} },
  };
  const alloyModules = { '/alloy': Alloy, '/alloy/controllers/BaseController': BaseController };
  const modules = new Map();
  function load(id) {
    if (alloyModules[id]) return alloyModules[id];
    const file = path.basename(id);
    if (!modules.has(file)) {
      modules.set(file, {});
      new Function('exports', 'require', read(file))(modules.get(file), load);
    }
    return modules.get(file);
  }
  function createController() {
    const controller = new (class {})();
    BaseController.apply(controller, []);
    return controller;
  }
  return { load, createController, loaded: () => [...modules.keys()].sort() };
}

const minifiedBytes = (files) =>
  Buffer.byteLength(files.map((file) => minify(read(file), { toplevel: true }).code).join(''));

let app;
beforeEach(() => {
  app = startApp();
});

it('install() loads at most 35 KB, with no records, bindings or resources', () => {
  app.load('alloy.js').install();
  app.createController().dispose();
  expect(app.loaded()).toEqual(['alloy.js', 'core.js', 'scope.js']);
  expect(minifiedBytes(app.loaded())).toBeLessThanOrEqual(35000);
});

it('records and collections without an endpoint load at most 61 KB', () => {
  const Book = app.load('index.js').attributes({ title: '' });
  const books = new Book.Collection([{ title: 'Emma' }]);
  books.at(0).title = 'Persuasion';
  books.dispose();
  expect(app.loaded()).toEqual(['core.js', 'index.js', 'records.js']);
  expect(minifiedBytes(app.loaded())).toBeLessThanOrEqual(61000);
});

it.each([
  ['logger', []],
  ['Scope', ['scope.js']],
  ['mixins', ['mixins.js']],
])('reading %s from ti-anneal loads the core and %j', (name, files) => {
  expect(app.load('index.js')[name]).toBeDefined();
  expect(app.loaded()).toEqual(['core.js', 'index.js', ...files]);
});

it('binding a Backbone model loads the bindings, and not the records', () => {
  app.load('alloy.js').install();
  const view = { applyProperties: jest.fn() };
  const model = new (require('backbone').Model)({ title: 'Emma' });
  app.createController().bind(view, model, { text: 'title' });
  expect(view.applyProperties).toHaveBeenCalledWith({ text: 'Emma' });
  expect(app.loaded()).toEqual(['alloy.js', 'binding.js', 'core.js', 'scope.js']);
});

it('the watcher loads no records', () => {
  expect(app.load('probe.js').watch).toBeDefined();
  expect(app.loaded()).toEqual(['core.js', 'probe.js', 'scope.js']);
});

it('what loads later shares the core that install() loaded', () => {
  app.load('alloy.js').install();
  const { Messenger, Record, Scope } = app.load('index.js');
  expect(new Record()).toBeInstanceOf(Messenger);
  expect(app.createController().own(new Scope())).toBeInstanceOf(Messenger);
});

// LiveView's `require` resolves a relative path only while a file is loading. See src/on-demand.ts.
it('only core.js requires a file of the kit from inside a function', () => {
  const { RUNTIME_FILES } = require('../../src/tools/build/runtime-files');
  const requiresLate = (file) =>
    /^(?!const \w+ = require\().*\brequire\(["']\.\//m.test(read(file));
  expect(RUNTIME_FILES.filter(requiresLate)).toEqual(['core.js']);
});
