const { compileProject, launch } = require('ti-anneal/testing');
const { routes } = require('../../anneal.config');
const { scripts } = require('../../package.json');
const { KIT_DIR, node } = require('../support/cli');
const { heapGrowthPerRun } = require('../support/heap');
const { repeats } = require('../support/sweep');

jest.setTimeout(300000);

it('`npm start` finds nothing left of any screen but the control', () => {
  // Not through npm, whose `prestart` might build lib/ again under other specs.
  const [, ...args] = scripts.start.split(' ');
  const { status, stdout } = node([...args, '--json'], KIT_DIR);
  const { screens } = JSON.parse(stdout);
  const verdicts = screens.map(
    (screen) => `${screen.controller} ${screen.status} ${screen.retained}`,
  );
  const expected = [
    ...[
      'book',
      'discover',
      'edit',
      'index',
      'library',
      'memory',
      'note',
      'notes',
      'reading',
      'related',
    ].map((name) => `${name} clean 0`),
    'leaky leaked 10',
  ];
  expect(verdicts.sort()).toEqual([...expected, ...expected].sort());
  // That row needs two books by one author.
  const direct = screens.filter(({ reached }) => reached === 'directly');
  expect(direct.map(({ controller }) => controller)).toEqual(['related', 'related']);
  expect(status).toBe(0);
});

it.each(repeats(['ios', 'android'], ['android']))(
  '1,000 visits to the heaviest screen leave the heap flat on %s, and visits to the control do not',
  async (platform) => {
    const compiled = await compileProject(KIT_DIR, { platform });
    const app = await launch(compiled, { routes, traceLeaks: false });
    try {
      const books = app.global.Alloy.Collections.library;
      await app.until(books.create({ title: 'Emma', author: 'Jane Austen', pages: 400 }));
      await app.settle();
      const read = async () => {
        for (const button of ['Emma', 'Read now']) await app.tap(button);
        await app.wait(1000);
        await app.back();
        await app.tap('Close');
      };
      // The engine's records of hot code grow at first.
      for (let visit = 0; visit < 1000; visit++) await read();
      expect(await heapGrowthPerRun(read, 1000)).toBeLessThan(1000);
      expect(
        await heapGrowthPerRun(async () => (await app.open('leaky')).close(), 100),
      ).toBeGreaterThan(5000);
    } finally {
      app.stop();
      compiled.dispose();
    }
  },
);
