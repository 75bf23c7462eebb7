const { anneal } = require('../../support/cli');
const { repeats } = require('../../support/sweep');
const { expectFound, PLANTED, plantedProject } = require('./planted');

const RUNS = ['0.9.2', '1.1.2', '1.3.3', '1.4.0', '1.6.0'].flatMap((backbone) => [
  [backbone, 'ios'],
  [backbone, 'android'],
]);

// These two keep their listeners each in its own way. planted-paths.slow.js runs the newest.
const USUAL_RUNS = [
  ['0.9.2', 'android'],
  ['1.1.2', 'ios'],
];

it.each(repeats(RUNS, USUAL_RUNS))(
  'finds every planted leak and flags no twin, with Backbone %s on %s',
  (backbone, platform) => {
    const { status, stdout } = anneal(
      ['leaks', '--json', '--cycles', '5', '--platform', platform],
      plantedProject({ backbone }),
    );
    const report = JSON.parse(stdout);
    for (const kind of PLANTED) expectFound(report, platform, kind);
    expect(report.screens.filter(({ passed }) => !passed)).toHaveLength(PLANTED.length);
    expect(status).toBe(1);
  },
  600000,
);
