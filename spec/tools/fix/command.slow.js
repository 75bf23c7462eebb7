// One run of `anneal fix` without the kit and one with it, and what the repaired app then does.
const fs = require('node:fs');
const path = require('node:path');
const { launch } = require('../../../lib/testing');
const { anneal } = require('../../support/cli');
const { makeFolder, snapshot } = require('../../support/project');
const { appOf, applyDiff, filesOf, fix, leakingIn } = require('./apps');
const { EVERYDAY, FAR, PAGES, STRAY, TABS, TWELVE } = require('./screens');

const scriptsOf = (...names) => names.map((name) => `app/controllers/${name}.js`);

describe.each([
  ['on iOS, without the kit', [], [EVERYDAY, FAR, TABS, PAGES, STRAY], '0.9.2'],
  ['on Android, with --kit', ['--platform', 'android', '--kit'], [EVERYDAY, FAR, TWELVE], '1.6.0'],
])('%s', (_, flags, groups, backbone) => {
  const hasKit = flags.includes('--kit');
  let dir;
  let original;
  let result;
  let app;

  beforeAll(() => {
    dir = appOf(groups, { backbone });
    original = snapshot(dir);
    result = fix(dir, ...flags);
  }, 600000);

  const read = (file) => fs.readFileSync(path.join(dir, file), 'utf8');
  const expectRepaired = (files) =>
    expect(filesOf(result.repaired)).toEqual(expect.arrayContaining(files));

  it('repairs what it can, and exits with 1 for the rest', () => {
    expectRepaired(scriptsOf('editor', 'listening', 'ticking'));
    expect(filesOf(result.left)).toEqual(scriptsOf('writing'));
    expect(result.status).toBe(1);
  });

  it('repairs lines that have no window in reach', () => {
    expectRepaired(scriptsOf('badge', 'framed', 'passedOn', 'selfFramed', 'undeclared', 'wrapped'));
    expectRepaired(['app/lib/clock.js']);
  });

  it('gives a diff that does what it has written', () => {
    const copy = makeFolder(original);
    applyDiff(copy, result.diff);
    expect(snapshot(copy)).toEqual(snapshot(dir));
  });

  if (hasKit) {
    it('takes the twelve stock screens from 12 leaking to 0', () => {
      expect(leakingIn(result.before)).toEqual(expect.arrayContaining(TWELVE.names));
      expect(leakingIn(result.after)).toEqual(['writing']);
    });
  } else {
    it('disposes pages where the app swaps or pops them, in a window that stays open', () => {
      expectRepaired(scriptsOf('detail', 'inbox', 'outbox'));
      expect(read('app/controllers/index.js')).toMatch(
        /currentPage\.dispose\(\)[^]*top\.dispose\(\)/,
      );
    });

    it('repairs the first window of a tab through its TabGroup', () => {
      expectRepaired(scriptsOf('home'));
      expect(read('app/controllers/tabs.js')).toContain('.dispose()');
    });

    it('has a window above that one listen to its TabGroup, since its own close does not come', () => {
      expectRepaired(scriptsOf('account'));
      expect(read('app/controllers/account.js')).toContain('$.win.tabGroup');
    });

    it('names a repaired controller that only the finder was seen to dispose', () => {
      expect(result.notes).toContainEqual(
        expect.stringContaining('and they have no window: stray. '),
      );
    });
  }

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
    expect(read('app/controllers/writing.js')).toBe(`${EVERYDAY.screens.writing}\n`);
  });

  it('sets the kit up as init does, or changes only the files that leak and their openers', () => {
    if (hasKit) expect(anneal(['init', '--dry-run'], dir).stdout).toMatch(/^Already set up/);
    else {
      const others = result.files.filter((file) => !filesOf(result.repaired).includes(file));
      expect(others).toEqual([
        ...scriptsOf('decorated', 'index', 'owner', 'tabs', 'watched'),
        'app/lib/news.js',
        'app/lib/parts.js',
        'app/views/tabs.xml',
      ]);
    }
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
