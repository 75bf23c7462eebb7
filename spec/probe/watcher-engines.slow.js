// The built watcher on real engines with real time, where nothing can force a collection. The app is
// compiled by Alloy, with marks, and runs on a Titanium that only keeps listeners.
const { execFileSync } = require('node:child_process');
const path = require('node:path');
const { hasJsc } = require('../jsc/run-in-jsc');
const { makeProject } = require('../support/project');
const { bundleFor } = require('./support/bare-app');

const WINDOW = '<Alloy><Window id="win"><Label id="label"/></Window></Alloy>';
const SHOW = 'const show = () => $.label.show();';
const LISTEN = `${SHOW}\nTi.App.addEventListener('news', show);`;

const SCREENS = {
  listener: LISTEN,
  repaired: `${LISTEN}\n$.win.addEventListener('close', () => Ti.App.removeEventListener('news', show));`,
  timer: `${SHOW}\nconst timer = setTimeout(show, 1e6);`,
  cleared: `${SHOW}\nconst timer = setTimeout(show, 1e6);\n$.win.addEventListener('close', () => clearTimeout(timer));`,
  stored: 'Alloy.Globals.labels.push($.label);',
  unowned: "Ti.App.addEventListener('news', () => {});",
};

const LEAKS = ['listener ×3 line 2', 'timer ×3 line 2', 'stored ×3'];

let script;

beforeAll(async () => {
  const files = Object.entries(SCREENS).flatMap(([name, code]) => [
    [`app/controllers/${name}.js`, code],
    [`app/views/${name}.xml`, WINDOW],
  ]);
  const project = makeProject({
    ...Object.fromEntries(files),
    'app/alloy.js': `Alloy.Globals.labels = [];
      Alloy.Globals.watcher = require('ti-anneal/probe').watch({ grace: 10, notice: false });`,
  });
  script = await bundleFor(project, path.join(__dirname, 'fixtures/watched.js'));
}, 120000);

describe.each([
  ['V8', process.execPath, []],
  ...(hasJsc ? [['JavaScriptCore without a JIT', 'jsc', ['--useJIT=false']]] : []),
])('the watcher on %s', (engine, command, flags) => {
  let outcomes;

  beforeAll(() => {
    outcomes = JSON.parse(execFileSync(command, [...flags, script], { timeout: 110000 }));
  }, 120000);

  test("finds the leaks after the engine's own collections, and causes none in a busy app", () => {
    expect(outcomes.whileBusy).toEqual({ leaks: LEAKS, pressure: 0 });
  });

  test('finds them in an idle app too, by causing collections', () => {
    expect(outcomes.whileIdle.leaks).toEqual(LEAKS.map((leak) => leak.replace('3', '6')));
    expect(outcomes.whileIdle.pressure).toBeGreaterThan(0);
  });
});
