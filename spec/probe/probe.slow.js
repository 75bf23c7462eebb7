// Nothing here forces a garbage collection: the probe has to bring one about, as on a device.
const { compileProject, launch } = require('ti-anneal/testing');
const { makeProject } = require('../support/project');

const WINDOW = '<Alloy><Window/></Alloy>';

const screen = (name, code, view = WINDOW) => ({
  [`app/controllers/${name}.js`]: code,
  [`app/views/${name}.xml`]: view,
});

const project = makeProject({
  'app/alloy.js': `
    require('ti-anneal/alloy').install();
    const { Events, Record } = require('ti-anneal');
    Alloy.Globals.bus = Object.assign({}, Events);
    Alloy.Globals.legacy = new Backbone.Model();
    Alloy.Globals.Note = class extends Record {};
    Alloy.Globals.Note.endpoint = { create: () => new Promise(() => {}) };
    Alloy.Globals.draft = new Alloy.Globals.Note();`,
  'app/lib/bus.js': 'module.exports = Object.assign({}, require("ti-anneal").Events);',
  ...screen(
    'tidy',
    `
    $.listenTo(Ti.App, 'resumed', () => $.getView());
    $.listenTo(Alloy.Globals.bus, 'news', () => $.getView());
    $.setInterval(() => $.getView(), 100);
    setTimeout(() => Alloy.Globals.args = JSON.stringify($.args), 1);`,
    '<Alloy><Window><Require src="part"/></Window></Alloy>',
  ),
  ...screen(
    'part',
    '$.listenTo(Ti.Gesture, "shake", () => $.getView());',
    '<Alloy><Label/></Alloy>',
  ),
  ...screen('row', '', '<Alloy><TableViewRow/></Alloy>'),
  ...screen('tabs', '', '<Alloy><TabGroup><Tab><Window/></Tab></TabGroup></Alloy>'),
  ...screen(
    'listener',
    'Ti.App.addEventListener("resumed", () => $.getView());',
    '<Alloy><Window><Require src="part"/></Window></Alloy>',
  ),
  ...screen('latest', 'Alloy.Globals.current = $;'),
  ...screen('onTap', 'exports.tap = () => setInterval(() => $.getView(), 60000);'),
  ...screen(
    'messy',
    `
    $.keepAlive();
    Alloy.Globals.legacy.on('change', () => $.getView());
    $.listenTo(Alloy.Globals.bus, 'news', () => {});
    $.listenTo(require('bus'), 'news', () => {});
    setInterval(() => {}, 60000);
    clearTimeout(setTimeout(() => {}, 60000));
    Alloy.Globals.draft.save();`,
  ),
  ...screen(
    'label',
    'Alloy.Globals.labels = [...(Alloy.Globals.labels ?? []), $.title]; $.label.remove($.title);',
    '<Alloy><Window><Label id="title"/></Window></Alloy>',
  ),
  ...screen(
    'madeInCode',
    `exports.show = (isKept) => {
      const row = Ti.UI.createTableViewRow();
      $.table.appendRow(row);
      if (isKept) Alloy.Globals.row = row;
    };`,
    '<Alloy><Window><TableView id="table"/></Window></Alloy>',
  ),
  ...screen(
    'spinner',
    `Alloy.Globals.spinner ??= Ti.UI.createActivityIndicator();
    $.spinner.add(Alloy.Globals.spinner);
    $.listenToOnce($.spinner, 'close', () => $.spinner.remove(Alloy.Globals.spinner));`,
  ),
  ...screen('broken', 'throw new Error("no such book");'),
});

const runProbe = (app, options) => app.until(app.require('ti-anneal/probe').probe(options), 600000);

describe.each(['ios', 'android'])('the probe on %s', (platform) => {
  let compiled, app;
  beforeAll(async () => (compiled = await compileProject(project, { platform })));
  afterAll(() => compiled.dispose());
  beforeEach(async () => (app = await launch(compiled)));
  afterEach(() => app.stop());

  test('tells screens that leak from those that do not, and counts what remains', async () => {
    const tapped = { controller: 'onTap', act: ($) => $.tap() };
    const screens = [
      'tidy',
      'part',
      'row',
      'tabs',
      'index',
      'broken',
      'listener',
      'latest',
      'onTap',
      tapped,
      'messy',
    ];
    const report = await runProbe(app, { screens, cycles: 2 });
    const clean = {
      status: 'clean',
      retained: 0,
      controllers: 0,
      subscriptions: 0,
      timers: 0,
      requests: 0,
    };
    expect(report).toEqual({
      status: 'leaked',
      platform,
      cycles: 2,
      screens: [
        ...['tidy', 'part', 'row', 'tabs', 'index'].map((controller) => ({ ...clean, controller })),
        { ...clean, controller: 'broken', status: 'error', reason: 'no such book' },
        { ...clean, controller: 'listener', status: 'leaked', retained: 2, controllers: 4 },
        { ...clean, controller: 'latest', status: 'leaked', retained: 1, controllers: 1 },
        { ...clean, controller: 'onTap' },
        { ...clean, controller: 'onTap', status: 'leaked', retained: 2, controllers: 2, timers: 2 },
        {
          controller: 'messy',
          status: 'leaked',
          retained: 2,
          controllers: 2,
          subscriptions: 6,
          timers: 2,
          requests: 1,
        },
      ],
    });
    expect(app.windows).toHaveLength(1);
    expect(app.logs.filter(({ level }) => level === 'info').map(({ message }) => message)).toEqual([
      `<anneal-probe 1/1>${JSON.stringify(report)}</anneal-probe>`,
    ]);
  });

  test('sees a view that outlives its controller, unless the app shares it', async () => {
    const madeInCode = (isKept) => ({ controller: 'madeInCode', act: ($) => $.show(isKept) });
    const { screens } = await runProbe(app, {
      screens: ['label', madeInCode(true), madeInCode(false), 'spinner'],
      cycles: 2,
    });
    expect(screens).toMatchObject([
      { status: 'leaked', retained: 2, controllers: 0, views: 2 },
      { status: 'leaked', retained: 1, controllers: 0, views: expect.any(Number) },
      { status: 'clean', retained: 0 },
      { status: 'clean', retained: 0 },
    ]);
  });

  test('passes arguments, reports progress, and puts back what it wrapped', async () => {
    const wrapped = () => [
      app.global.setTimeout,
      app.global.clearInterval,
      app.require('ti-anneal').Record.prototype.save,
      app.require('/alloy/controllers/BaseController').apply,
    ];
    const before = wrapped();
    const steps = [];
    const screens = [{ controller: 'tidy', args: () => ({ id: steps.length }) }];
    const report = await runProbe(app, { screens, onProgress: (text) => steps.push(text) });
    expect(report.status).toBe('clean');
    expect(app.global.Alloy.Globals.args).toBe('{"id":3}');
    expect(steps).toEqual([
      'Visiting tidy (1 of 3)',
      'Visiting tidy (2 of 3)',
      'Visiting tidy (3 of 3)',
      'Waiting for a garbage collection',
    ]);
    expect(wrapped()).toEqual(before);
  });

  if (platform === 'android') return;

  test.each([
    ['latest', 'clean'],
    ['tidy', 'error'],
  ])('with %s as the control, the run is %s', async (controller, status) => {
    expect(
      await runProbe(app, { screens: [{ controller, expectLeak: true }], cycles: 1 }),
    ).toMatchObject({ status, screens: [{ expected: true }] });
  });

  test('counts the views of every screen when asked to', async () => {
    const { screens } = await runProbe(app, {
      screens: ['tidy', 'listener', 'spinner'],
      cycles: 1,
      countViews: true,
    });
    expect(screens).toMatchObject([
      { status: 'clean', views: 0 },
      { status: 'leaked', views: 2 },
      { status: 'inconclusive', views: 1, reason: expect.stringContaining('may share') },
    ]);
  });

  test('says "inconclusive", never "clean", when nothing is collected', async () => {
    app.evaluate(() => {
      globalThis.WeakRef = class {
        constructor(target) {
          this.deref = () => target;
        }
      };
    });
    expect(await runProbe(app, { screens: ['tidy'], cycles: 1 })).toMatchObject({
      status: 'inconclusive',
      screens: [{ status: 'inconclusive', reason: 'No garbage collection happened.' }],
    });
  });

  test('blames a screen for controllers made after its constructor only if that happens again', async () => {
    const kept = [];
    const keepRow = () => void kept.push(app.global.Alloy.createController('row'));
    const acts = [() => kept.length > 0 || keepRow(), keepRow];
    const { screens } = await runProbe(app, {
      screens: acts.map((act) => ({ controller: 'tidy', act })),
    });
    expect(screens).toMatchObject([
      { status: 'inconclusive', retained: 1 },
      { status: 'leaked', retained: 3 },
    ]);
  });

  test('closes a screen whose act() fails or hangs, and goes on', async () => {
    const acts = [
      () => Promise.reject(new Error('no button')),
      () => new Promise(() => {}),
      undefined,
    ];
    const { status, screens } = await runProbe(app, {
      screens: [...acts.map((act) => ({ controller: 'tidy', act })), 'missing'],
      cycles: 1,
    });
    expect(status).toBe('error');
    expect(screens.map(({ reason }) => reason)).toEqual([
      'no button',
      'act() did not finish within 10 s.',
      undefined,
      expect.stringContaining('missing'),
    ]);
    expect(app.windows).toHaveLength(1);
  });

  test.each([
    [undefined, '"screens"'],
    [{ screens: [] }, 'at least one'],
    [{ screens: [7] }, 'name of a controller'],
    [{ screens: ['tidy'], cycles: 0 }, '"cycles"'],
    [{ screens: ['tidy'], dwell: '1s' }, '"dwell"'],
    [{ screens: ['tidy'], cycle: 2 }, 'no option "cycle"'],
    [{ screens: [{ controller: 'tidy', arg: {} }] }, 'no screen option "arg"'],
  ])('refuses %j', (options, message) => expect(runProbe(app, options)).rejects.toThrow(message));

  test('refuses a second run at the same time', async () => {
    app.require('ti-anneal/probe').probe({ screens: ['tidy'] });
    await expect(runProbe(app, { screens: ['tidy'] })).rejects.toThrow('already running');
  });
});

test('a production build has the kit and no probe', async () => {
  const app = await launch(makeProject(), { deployType: 'production' });
  expect(app.require('ti-anneal').Scope).toBeDefined();
  expect(() => app.require('ti-anneal/probe')).toThrow('not found');
  app.stop();
});
