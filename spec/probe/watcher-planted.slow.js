// Every kind of leak that the finder is tested on, and its repaired twin, with no forced collection.
const { compileProject } = require('ti-anneal/testing');
const { PLANTED, plantedProject } = require('../tools/leaks/planted');
const { addWatcher, launchWatched } = require('./support/watched');

const VISITS = 3;
const COPIES = { grows: VISITS, latest: 1, bounded: 2 };

/** The watcher names listeners, timers and requests. Other holders are variables and promises. */
const hasLine = ({ holder, name }) =>
  /listener|setInterval|setTimeout|animation|request/.test(holder) || name === 'own-emitter';

describe.each([
  ['ios', '1.6.0'],
  ['android', '0.9.2'],
])('on %s, with Backbone %s', (platform, backbone) => {
  let leaks, warnings;

  beforeAll(async () => {
    const compiled = await compileProject(addWatcher(plantedProject({ backbone })), { platform });
    const app = await launchWatched(compiled, { routes: { '/slow': { delay: Infinity } } });
    try {
      // Some twins empty a variable that the leaking screen fills, so the twins go first.
      for (const { twin } of PLANTED) await app.visit(twin, VISITS);
      for (const { name } of PLANTED) await app.visit(name, VISITS);
      await app.rest();
      leaks = app.leaks();
      warnings = app.warnings().filter((text) => text.startsWith('[ti-anneal]'));
    } finally {
      app.stop();
      compiled.dispose();
    }
  }, 200000);

  test.each(PLANTED)('$name is reported, and its twin is not', (kind) => {
    const { name, twin, growth, file, line } = kind;
    expect(leaks.find(({ controller }) => controller === name)).toMatchObject({
      copies: COPIES[growth],
      lines: hasLine(kind) ? [{ file, line }] : [],
    });
    expect(leaks.find(({ controller }) => controller === twin)).toBeUndefined();
  });

  test('each cause is logged once', () => {
    expect(warnings).toHaveLength(PLANTED.length);
  });
});
