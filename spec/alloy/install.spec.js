// How install() gets along with apps that reach into Alloy.
const { compileProject, launch } = require('ti-anneal/testing');
const { makeProject } = require('../support/project');

const FILES = {
  'app/views/screen.xml': '<Alloy><Window><Label id="label"/></Window></Alloy>',
  'app/views/parent.xml': '<Alloy><Window><Require id="child" src="part"/></Window></Alloy>',
  'app/views/part.xml': '<Alloy><View/></Alloy>',
};

let compiled, app, Alloy;

beforeAll(async () => {
  compiled = await compileProject(makeProject(FILES));
});
afterAll(() => compiled?.dispose());
beforeEach(async () => {
  app = await launch(compiled, { traceLeaks: false });
  Alloy = app.global.Alloy;
});
afterEach(() => app.stop());

const install = () => app.require('ti-anneal/alloy').install();

/** Opens and closes the screen, and says whether that disposed it. */
async function isDisposedByClose() {
  const screen = await app.open('screen');
  const { controller } = screen;
  await screen.close();
  return controller.disposed;
}

it('leaves `_.extend` as it found it, also when the app has replaced it', async () => {
  install();
  const { extend } = Alloy._;
  Alloy.createController('screen');
  expect(Alloy._.extend).toBe(extend);

  const replacement = (...args) => extend(...args);
  Alloy._.extend = replacement;
  expect(await isDisposedByClose()).toBe(true);
  expect(Alloy._.extend).toBe(replacement);
});

it('gives controllers what the app adds to Backbone.Events', () => {
  install();
  Alloy.Backbone.Events.shout = () => 'heard';
  expect(Alloy.createController('screen').shout()).toBe('heard');
});

it('works with a base controller that copies its members in another way', async () => {
  const { extend } = Alloy._;
  // Alloy's base controller then finds this, whatever install() assigns.
  Object.defineProperty(Alloy._, 'extend', { get: () => extend, set() {} });
  install();
  expect(Alloy.createController('screen').on).toBe(app.require('ti-anneal').Events.on);
  expect(await isDisposedByClose()).toBe(true);
});

it('puts nothing on Object.prototype when a constructor is applied to a plain object', () => {
  install();
  const controller = app.evaluate(() => ({}));
  app.require('/alloy/controllers/screen').call(controller);
  expect(app.evaluate(() => 'own' in {})).toBe(false);
  controller.dispose();
  expect(controller.disposed).toBe(true);
});

it('leaves alone a controller that was made before it, until mixin() is called', () => {
  const early = Alloy.createController('screen');
  install();
  Alloy.createController('screen');
  const dispose = jest.fn();
  early.dispose = dispose;
  expect(early.dispose).toBe(dispose);

  app.require('ti-anneal/alloy').mixin(early).dispose();
  expect(dispose).toHaveBeenCalledTimes(1);
  expect(early.disposed).toBe(true);
});

it('gives each controller a `dispose` that works without its `this`', () => {
  install();
  const first = Alloy.createController('screen');
  const second = Alloy.createController('screen');
  const { dispose } = first;
  dispose();
  expect(first.disposed).toBe(true);
  expect(second.disposed).toBe(false);
});

it('disposes a child that was taken out with removeView()', () => {
  install();
  const parent = Alloy.createController('parent');
  const { child } = parent;
  parent.removeView('child');
  parent.dispose();
  expect(child.disposed).toBe(true);
});

it("lets a controller copy another's members onto itself, as it can in stock Alloy", () => {
  install();
  const controller = Alloy.createController('part');
  const other = Alloy.createController('screen');
  Alloy._.extend(controller, other);
  expect(controller.getView('label')).toBe(other.label);
});
