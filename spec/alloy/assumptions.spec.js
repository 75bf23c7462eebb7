// What src/alloy/alloy-runtime.ts assumes, held against the code that Alloy generates. The app has
// no install(), so these specs see Alloy alone. other-alloy.js says how to try another version.
const { compileProject, launch } = require('ti-anneal/testing');
const adapter = require('../../src/alloy/alloy-runtime');
const { makeProject } = require('../support/project');
const { withChosenAlloy } = require('./other-alloy');

const rowsView = (row) => `<Alloy><Collection src="book"/><Window>
  <TableView dataCollection="book" dataFunction="redraw">${row}</TableView>
</Window></Alloy>`;

const FILES = {
  'app/models/book.js': 'exports.definition = { config: {} };',
  'app/models/user.js': 'exports.definition = { config: {} };',
  'app/views/screen.xml': `<Alloy>
    <Model src="user" onChange="onTag"/>
    <Collection src="book"/>
    <Window id="win">
      <Label id="name" text="{user.name}" onClick="onClick"/>
      <Require id="child" src="row"/>
      <Widget id="gauge" src="gauge"/>
    </Window>
  </Alloy>`,
  'app/controllers/screen.js': `function onTag() {} function onClick() {}
    Alloy.Globals.note('app code');`,
  'app/views/derived.xml': '<Alloy baseController="screen"><View id="more"/></Alloy>',
  'app/views/row.xml': '<Alloy><TableViewRow/></Alloy>',
  'app/views/rows.xml': rowsView('<Require src="row"/>'),
  'app/controllers/rows.js': 'exports.redraw = redraw;',
  'app/views/folder/index.xml': rowsView('<Require src="row"/>'),
  'app/controllers/folder/index.js': 'exports.redraw = redraw;',
  'app/views/through.xml': '<Alloy><Require src="rows"/></Alloy>',
  'app/widgets/gauge/widget.json': '{ "id": "gauge", "version": "1.0", "platforms": "ios" }',
  'app/widgets/gauge/views/widget.xml': '<Alloy><View><Widget name="needle"/></View></Alloy>',
  'app/widgets/gauge/controllers/widget.js': 'exports.namespace = Widget;',
  'app/widgets/gauge/views/needle.xml': '<Alloy><Label/></Alloy>',
};

let compiled, app, Alloy, steps;

beforeAll(async () => {
  compiled = await compileProject(withChosenAlloy(makeProject(FILES)));
});
afterAll(() => compiled?.dispose());

beforeEach(async () => {
  app = await launch(compiled, { traceLeaks: false });
  Alloy = app.global.Alloy;
  steps = [];
  Alloy.Globals.note = (step) => steps.push(step);
  global.__non_webpack_require__ = (id) => app.require(id);
});
afterEach(() => app.stop());

/** Notes a step before each call of a method. `stepOf` gets the call's arguments. */
function noteCalls(target, method, stepOf) {
  const original = target[method];
  target[method] = function (...args) {
    steps.push(stepOf(...args));
    return Reflect.apply(original, this, args);
  };
}

/** Notes the reads or writes of one member of the controllers of a kind. */
function noteAccess(kind, member, { read, write }) {
  const values = new WeakMap();
  Object.defineProperty(app.require(`/alloy/controllers/${kind}`).prototype, member, {
    get() {
      if (read && !steps.includes(read)) steps.push(read);
      return values.get(this);
    },
    set(value) {
      if (write) steps.push(write);
      values.set(this, value);
    },
  });
}

describe('a generated constructor', () => {
  it('calls `apply` on the base controller, once, also through a base of the app', () => {
    noteCalls(adapter.baseController(), 'apply', (controller) => controller);
    const derived = Alloy.createController('derived');
    expect(steps.filter((step) => step === derived)).toHaveLength(1);
    expect(steps[0]).toBe(derived);
  });

  it('has a prototype of its own, with nothing on it', () => {
    const prototype = Object.getPrototypeOf(Alloy.createController('row'));
    expect(Object.keys(prototype)).toEqual([]);
    expect(prototype).not.toBe(Object.getPrototypeOf(Alloy.createController('rows')));
  });

  it('starts, makes the singletons, subscribes their tags, reads its views, and ends', () => {
    noteAccess('screen', adapter.RUN_STARTS, { write: 'start' });
    noteAccess('screen', adapter.VIEWS, { read: 'views' });
    noteAccess('screen', adapter.RUN_ENDS, { write: 'destroy' });
    noteCalls(Alloy.Models, 'instance', () => 'model');
    noteCalls(Alloy.Collections, 'instance', () => 'collection');
    noteCalls(Alloy.Backbone.Model.prototype, 'on', (names) => `on ${names}`);
    Alloy.createController('screen');
    expect(steps).toEqual([
      // The base controller has a `destroy` too.
      'destroy',
      'start',
      'model',
      'collection',
      'on change',
      'views',
      `on ${adapter.MODEL_BINDING}`,
      'app code',
      'destroy',
    ]);
  });

  it("runs after the whole run of the app's base controller", () => {
    noteAccess('derived', adapter.RUN_STARTS, { write: 'start' });
    noteAccess('derived', adapter.RUN_ENDS, { write: 'end' });
    Alloy.createController('derived');
    expect(steps.slice(1)).toEqual(['start', 'app code', 'end', 'start', 'end']);
  });

  it('makes each <Require> and <Widget> with the factories, and passes its id', () => {
    noteCalls(Alloy, 'createController', (name, args) => `${name} #${adapter.tagIdIn(args)}`);
    noteCalls(Alloy, 'createWidget', (id, name, args) => `${name} #${adapter.tagIdIn(args)}`);
    Alloy.createController('screen', { id: 'top' });
    expect(steps).toEqual([
      'screen #top',
      'row #child',
      'widget #gauge',
      expect.stringMatching(/^needle #__alloyId/),
      'app code',
    ]);
  });

  it('calls the `addTopLevelView` and `addListener` that it finds on $', () => {
    const base = adapter.baseController();
    base.apply = (controller, args) => {
      Reflect.apply(base, controller, args);
      noteCalls(controller, 'addTopLevelView', (view) => `root ${view.id}`);
      noteCalls(controller, 'addListener', (view, type) => `${type} ${view.id}`);
    };
    Alloy.createController('screen');
    expect(steps).toEqual(expect.arrayContaining(['root win', 'click name']));
  });
});

describe('the base controller', () => {
  it("is one call of Alloy's `_.extend`, with Backbone.Events and its members", () => {
    noteCalls(Alloy._, 'extend', (...args) => args);
    const controller = {};
    adapter.baseController().call(controller);
    expect(steps).toHaveLength(1);
    const [target, events, members, ...others] = steps[0];
    expect(target).toBe(controller);
    expect(events).toBe(Alloy.Backbone.Events);
    expect(Object.keys(members)).toEqual(
      expect.arrayContaining(['__events', 'addListener', 'addTopLevelView', 'getTopLevelViews']),
    );
    expect(others).toEqual([]);
  });

  it('gives out its live list of top-level views', () => {
    const row = Alloy.createController('row');
    const roots = row.getTopLevelViews();
    row.addTopLevelView(app.Ti.UI.createView());
    expect(roots).toHaveLength(2);
  });

  it('keeps markup listeners in one list, where removal leaves a hole', () => {
    const screen = Alloy.createController('screen');
    const listeners = adapter.markupListenersOf(screen);
    expect(listeners).toHaveLength(1);
    expect(listeners[0].view).toBe(screen.name);
    expect(listeners[0].type).toBe('click');
    expect(listeners[0].handler.name).toBe('onClick');
    screen.removeListener();
    expect(adapter.markupListenersOf(screen)).toBe(listeners);
    expect([...listeners]).toEqual([undefined]);
  });
});

describe('a controller', () => {
  it('has its children among its views, and they are told from views', () => {
    const children = adapter.childrenIn(Alloy.createController('screen')[adapter.VIEWS]);
    expect(children.map(adapter.nameOf)).toEqual(['row', 'gauge/widget']);
    expect(children.filter(adapter.isWidget).map(adapter.nameOf)).toEqual(['gauge/widget']);
  });

  it('has a controller as its top-level view, if that is a <Require>', () => {
    const through = Alloy.createController('through');
    expect(adapter.isController(through.getTopLevelViews()[0])).toBe(true);
    expect(adapter.asWindow(through).apiName).toBe('Ti.UI.Window');
  });

  it("finds its singletons in Alloy, or in its widget's one Widget object", () => {
    const screen = Alloy.createController('screen');
    expect(adapter.singletonsOf(screen)).toContain(Alloy.Models.user);
    expect(adapter.singletonsOf(screen)).toContain(Alloy.Collections.book);
    expect(adapter.namespaceOf(screen.gauge)).toBe(screen.gauge.namespace);
  });

  it('ends its bindings in `destroy`, but not the handlers of its tags', () => {
    const screen = Alloy.createController('screen');
    steps.length = 0;
    noteCalls(Alloy.Models.user, 'off', (names) => names);
    screen[adapter.RUN_ENDS]();
    expect(steps).toEqual([adapter.MODEL_BINDING]);
  });
});

describe('a dataCollection', () => {
  it('subscribes its handler to a known list of events, with no context', () => {
    noteCalls(Alloy.Backbone.Collection.prototype, 'on', (...args) => args);
    const { redraw } = Alloy.createController('rows');
    const [[names, handler, context]] = steps;
    expect(adapter.COLLECTION_BINDINGS).toContain(names);
    expect(handler).toBe(redraw);
    expect(context).toBeUndefined();
  });

  it.each(['rows', 'folder/index'])('in %s shows each render, and then its rows', (name) => {
    const { redraw } = Alloy.createController(name);
    const { createController } = Alloy;
    Alloy.createController = (row, args) => {
      const controller = createController(row, args);
      adapter.whenRow(controller, args, () => steps.push('row'));
      return controller;
    };
    adapter.beforeEachRender(redraw, () => steps.push('render'));
    Alloy.Collections.book.reset([{}, {}]);
    redraw();
    Alloy.createController('row', { id: 'no row' });
    expect(steps).toEqual(['render', 'row', 'row', 'render', 'row', 'row']);
  });
});

describe("Alloy's version", () => {
  it('is among those that were tested', () => {
    expect(adapter.TESTED_VERSIONS).toContain(Alloy.version.replace(/\.\d+$/, ''));
    app.require('ti-anneal/alloy').install();
    expect(app.logs).toEqual([]);
  });

  it.each(['4.0.0', '3.10.0', undefined])('gets one warning if it is %s', (version) => {
    Alloy.version = version;
    const { install, mixin } = app.require('ti-anneal/alloy');
    install();
    mixin(Alloy.createController('row'));
    expect(app.logs).toEqual([
      { level: 'warn', message: expect.stringContaining(`Alloy ${version} has not been tested`) },
    ]);
  });
});
