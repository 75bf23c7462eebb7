// One run of `anneal fix` without the kit and one with it, and what the repaired app then does.
const fs = require('node:fs');
const path = require('node:path');
const { launch } = require('../../../lib/testing');
const { anneal } = require('../../support/cli');
const { appWith, filesOf, fix } = require('./apps');

const SCREENS = {
  listening: `function show() { $.label.text = 'from ' + this.apiName; }
Ti.App.addEventListener('news', show);
$.label.addEventListener('longpress', () => Ti.App.removeEventListener('news', show));`,
  ticking: `let ticks = 0;
const timer = setInterval(() => { $.label.text = 'tick ' + ++ticks; }, 1000);
$.label.addEventListener('longpress', () => clearInterval(timer));`,
  saving: `$.win.addEventListener('close', () => {
  setTimeout(() => Ti.App.Properties.setString('draft', $.label.id), 500);
});`,
  cached: {
    view: '<Alloy><Window modal="true"><Label id="label" text="Tap" onClick="answer"/></Window></Alloy>',
    code: "function answer() { $.label.text += '!'; }",
    open: "Alloy.Globals.cached = Alloy.Globals.cached || Alloy.createController('cached'); Alloy.Globals.cached.getView().open();",
  },
  editor: {
    code: `Ti.App.addEventListener('typed', () => { $.label.text = 'new'; });
$.win.addEventListener('close', () => setTimeout(() => $.trigger('saved'), 300));`,
    open: "Alloy.createController('editor').on('saved', () => { $.status.text = 'Saved'; }).getView().open();",
  },
  writing: `Ti.App.addEventListener('sync', () => {
  Ti.App.Properties.setString('synced', $.label.id);
});`,
};

describe.each([
  ['without the kit', []],
  ['with --kit', ['--kit']],
])('%s', (_, flags) => {
  const hasKit = flags.length > 0;
  let dir;
  let result;
  let app;

  beforeAll(() => {
    dir = appWith(SCREENS);
    result = fix(dir, ...flags);
  }, 300000);

  const read = (file) => fs.readFileSync(path.join(dir, file), 'utf8');

  it('repairs what it can, and exits with 1 for the rest', () => {
    expect(filesOf(result.repaired)).toEqual([
      'app/controllers/editor.js',
      'app/controllers/listening.js',
      'app/controllers/ticking.js',
    ]);
    expect(result.status).toBe(1);
  });

  it('leaves a handler that writes, and says why and what to write', () => {
    expect(result.left).toContainEqual(
      expect.objectContaining({
        file: 'app/controllers/writing.js',
        line: 1,
        refusal: 'does-work',
        reason: expect.stringContaining('stores a property'),
        fix: expect.stringContaining('Move that work'),
      }),
    );
    expect(read('app/controllers/writing.js')).toBe(`${SCREENS.writing}\n`);
  });

  it('sets the kit up as init does, or changes only the files that leak', () => {
    if (hasKit) expect(anneal(['init', '--dry-run'], dir).stdout).toMatch(/^Already set up/);
    else expect(result.files).toEqual(filesOf(result.repaired));
  });

  it('keeps alive, for the kit, what is opened again or reports after its close', () => {
    for (const name of ['cached', 'editor'])
      expect(read(`app/controllers/${name}.js`).startsWith('$.keepAlive();')).toBe(hasKit);
  });

  it('says how much of the code ran', () => {
    const { lines, ran } = result.coverage;
    expect(ran).toBeGreaterThan(lines / 2);
    expect(ran).toBeLessThanOrEqual(lines);
  });

  describe('the repaired app', () => {
    beforeAll(async () => {
      app = await launch(dir);
    }, 120000);
    afterAll(() => app.stop());
    afterEach(() => app.back());

    it('calls a handler with the same `this`, and can still remove it', async () => {
      await app.tap('listening');
      await app.emit(app.Ti.App, 'news');
      expect(app.find('#label').text).toBe('from Ti.App');
      app.find('#label').text = 'quiet';
      await app.emit('#label', 'longpress');
      await app.emit(app.Ti.App, 'news');
      expect(app.find('#label').text).toBe('quiet');
    });

    it('can still clear its interval', async () => {
      await app.tap('ticking');
      await app.wait(2000);
      await app.emit('#label', 'longpress');
      await app.wait(2000);
      expect(app.find('#label').text).toBe('tick 2');
    });

    it('finishes a save after the close', async () => {
      await app.tap('saving');
      await app.back();
      await app.wait(500);
      expect(app.Ti.App.Properties.getString('draft')).toBe('label');
      await app.tap('saving');
    });

    it('keeps a window working that it opens again', async () => {
      await app.tap('cached');
      await app.back();
      await app.wait(2000);
      await app.tap('cached');
      await app.tap('#label');
      expect(app.find('#label').text).toBe('Tap!');
    });
  });
});
