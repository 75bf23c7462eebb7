const { anneal } = require('../../support/cli');
const { makeProject } = require('../../support/project');
const projectSuite = require('./project-suite');
const { leaks } = require('./support');

const { LISTEN, screens } = projectSuite;
const LONG = 300000;

projectSuite({ isExploring: true });
projectSuite({ isExploring: false });

describe('the text report', () => {
  it(
    'gives the counts on both platforms and one diagnosis, and exits with 0 for an expected leak',
    () => {
      const project = makeProject({
        'anneal.config.js':
          "export default { platforms: ['ios', 'android'], cycles: 2, screens: { control: { expectLeak: true } } };",
        ...screens({ control: LISTEN, other: 'throw new Error();' }),
      });
      const { status, stdout } = anneal(['leaks', '--only', 'ind*,control'], project);
      expect(stdout.replace(/[\d.]+ kB/, '9 kB'))
        .toBe(`What survives 2 visits to each screen and a garbage collection:

app/controllers/control.js:1
  | ${LISTEN}
  Ti.App 'resumed' listener
    → closure (app/controllers/control.js:1)
    → controller control, as $
  Screens: control (ios, android)
  Steps: open control directly → close the window
  Grows with every visit, by 5 controllers and views, 9 kB.
  Fix: Call removeEventListener with this same function when the window closes, or subscribe with ti-anneal's $.listenTo(source, name, handler).

Screen   Platform  Controllers  Views  Status
control  ios                 2      8  leaked, as expected
control  android             2      8  leaked, as expected

2 clean, 2 leaked as expected.
`);
      expect(status).toBe(0);
    },
    LONG,
  );
});

describe('a broken app', () => {
  it(
    'has no clean screen if alloy.js throws, even after it has created a controller',
    () => {
      const { status, report } = leaks(
        makeProject({
          'app/alloy.js': "Alloy.createController('other');\nmissing();",
          ...screens({ other: '' }),
        }),
      );
      const error = { status: 'error', file: 'app/alloy.js', line: 2 };
      expect(report.screens).toMatchObject([error, error]);
      expect(status).toBe(2);
    },
    LONG,
  );

  it(
    'has the line of an endless loop named, and its other screens checked through the general open()',
    () => {
      const { status, screen } = leaks(
        makeProject({
          'anneal.config.js': `module.exports = {
        timeout: 5000,
        open: (app, name) => app.global.Alloy.createController(name, { title: name }).getView().open(),
      };`,
          ...screens({ loops: '\n\nfor (;;) { Math.random(); }', other: '$.args.title.trim();' }),
        }),
        '--only',
        'loops,other',
      );
      expect(screen('loops')).toMatchObject({
        status: 'error',
        file: 'app/controllers/loops.js',
        line: 3,
        reason: expect.stringContaining('hangs'),
      });
      expect(screen('other').status).toBe('clean');
      expect(status).toBe(2);
    },
    LONG,
  );
});
