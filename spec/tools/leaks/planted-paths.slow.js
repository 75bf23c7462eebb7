const { anneal } = require('../../support/cli');
const { expectFound, PLANTED, plantedProject } = require('./planted');

describe('anneal leaks on planted leaks', () => {
  let run, report;

  beforeAll(() => {
    run = anneal(
      ['leaks', '--json', '--cycles', '4', '--platform', 'ios'],
      plantedProject({ backbone: '1.6.0' }),
    );
    report = JSON.parse(run.stdout);
  }, 300000);

  it('exits with 1', () => {
    expect(run).toMatchObject({ status: 1, stderr: '' });
  });

  it.each(PLANTED)('names the line and holder of $name, and passes its twin', (kind) => {
    expectFound(report, 'ios', kind);
  });

  const screen = (name) => report.screens.find(({ controller }) => controller === name);

  it('gives the path from the holder through the closure to the controller', () => {
    expect(screen('app-listener').leaks[0]).toMatchObject({
      path: [
        "Ti.App 'resumed' listener",
        'function show (app/controllers/app-listener.js:1)',
        'controller app-listener, as $',
      ],
      code: "Ti.App.addEventListener('resumed', show); // LEAK",
      fix: expect.stringContaining('removeEventListener'),
      objectsPerVisit: 3,
    });
  });

  it('gives the callers of a line in a library', () => {
    expect(screen('module-cache').leaks[0].stack).toEqual([
      { file: 'app/lib/module-cache.js', line: 3 },
      { file: 'app/controllers/module-cache.js', line: 2 },
    ]);
  });

  it('counts what is in memory after each visit', () => {
    expect(screen('globals-array').objectsAfterVisit).toEqual([3, 6, 9, 12]);
    expect(screen('latest-only').objectsAfterVisit).toEqual([3, 3, 3, 3]);
    expect(screen('last-two').objectsAfterVisit).toEqual([3, 6, 6, 6]);
  });

  it('judges a child without a window by the screen that cleans up after it', () => {
    expect(screen('widget-repaired/widget')).toBeUndefined();
    expect(report.parts).toContainEqual({
      controller: 'widget-repaired/widget',
      platform: 'ios',
      partOf: ['widget-repaired'],
    });
  });
});
