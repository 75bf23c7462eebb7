const { compileProject, launch } = require('ti-anneal/testing');
const { routes, setup } = require('../../anneal.config');
const { anneal, KIT_DIR } = require('../support/cli');
const { heapGrowthPerRun } = require('../support/heap');

jest.setTimeout(300000);

it('`npm start` finds nothing left of any screen but the control', () => {
  const { status, stdout } = anneal(['leaks', '--json'], KIT_DIR);
  const verdicts = JSON.parse(stdout).screens.map(
    (screen) => `${screen.controller} ${screen.status} ${screen.retained}`,
  );
  const expected = [
    ...['book', 'discover', 'edit', 'index', 'library', 'memory', 'reading'].map(
      (name) => `${name} clean 0`,
    ),
    'leaky leaked 20',
  ];
  expect(verdicts.sort()).toEqual([...expected, ...expected].sort());
  expect(status).toBe(0);
});

it.each(['ios', 'android'])(
  '1,000 visits to the heaviest screen leave the heap flat on %s, and visits to the control do not',
  async (platform) => {
    const compiled = await compileProject(KIT_DIR, { platform });
    const app = await launch(compiled, { routes, traceLeaks: false });
    try {
      await setup(app);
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
