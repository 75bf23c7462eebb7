// What the watcher adds to a screen's JavaScript time, on JavaScriptCore without a JIT. Titanium does
// no work here, so on a phone the share is smaller. A time is CPU time, garbage collection included.
const path = require('node:path');
const { bundleFor } = require('../../spec/probe/support/bare-app');
const { makeProject } = require('../../spec/support/project');
const { JSC, commandFor, hasJsc, median, withSpread } = require('../data/engines');
const { startProcess } = require('../process');
const { printTable } = require('../table');

const ROUNDS = 5;
const TURNS = 15;
const VISITS_PER_TURN = 200;

// The collector runs after each 4 MB, which is about one turn: a user's pauses bring collections
// sooner than that.
const HEAP_LIMIT = '--gcMaxHeapSize=4000000';

// The screen of bench/runtime.
const VIEW = `<Alloy><Window id="win">
  ${'<Label text="Label" onClick="onClick"/>'.repeat(10)}
  <Require id="part1" src="part"/><Require id="part2" src="part"/><Require id="part3" src="part"/>
</Window></Alloy>`;

const SCREENS = {
  markup: 'function onClick() {}',
  listening: `function onClick() {}
    Ti.App.addEventListener('resumed', onClick);
    const timer = setTimeout(onClick, 60000);
    $.win.addEventListener('close', () => {
      Ti.App.removeEventListener('resumed', onClick);
      clearTimeout(timer);
    });`,
};

const INSTALL = "if (globalThis.installs) require('ti-anneal/alloy').install();";
const WATCH = "Alloy.Globals.watcher = require('ti-anneal/probe').watch();";

function scriptOf(start) {
  const screens = Object.entries(SCREENS).flatMap(([name, code]) => [
    [`app/views/${name}.xml`, VIEW],
    [`app/controllers/${name}.js`, code],
  ]);
  const project = makeProject({
    ...Object.fromEntries(screens),
    'app/alloy.js': start,
    'app/views/part.xml': '<Alloy><View/></Alloy>',
  });
  return bundleFor(project, path.join(__dirname, 'visits.js'));
}

function startApp(script, job) {
  const [command, args] = commandFor(JSC, script, job);
  return startProcess(`The ${job.screen} screen`, command, [HEAP_LIMIT, ...args]);
}

/** Microseconds a visit, for each script. The first turn compiles the code, and does not count. */
async function timeRound(scripts, job) {
  const apps = scripts.map((script) => startApp(script, job));
  const totals = apps.map(() => 0);
  try {
    for (const app of apps) await app.ask(VISITS_PER_TURN);
    for (let turn = 0; turn < TURNS; turn++)
      for (const [index, app] of apps.entries()) totals[index] += await app.ask(VISITS_PER_TURN);
  } finally {
    for (const app of apps) app.stop();
  }
  return totals.map((seconds) => (seconds * 1e6) / (TURNS * VISITS_PER_TURN));
}

async function compare(scripts, job) {
  const rounds = [];
  while (rounds.length < ROUNDS) rounds.push(await timeRound(scripts, job));
  const times = scripts.map((_, index) => median(rounds.map((round) => round[index])).toFixed(1));
  const costs = rounds.map(([plain, watched]) => watched / plain);
  return [...times, withSpread(costs, 2)];
}

async function main() {
  if (!hasJsc) return console.log('This section needs jsc.');
  const scripts = [await scriptOf(INSTALL), await scriptOf(INSTALL + WATCH)];
  const rows = [];
  for (const screen of Object.keys(SCREENS)) {
    rows.push([screen, 'stock Alloy', ...(await compare(scripts, { screen }))]);
    rows.push([screen, 'with install()', ...(await compare(scripts, { screen, installs: true }))]);
  }
  printTable(
    'Opening and closing a screen on jsc --useJIT=false (microseconds of CPU time; in brackets, the lowest and highest round)',
    ['Screen', 'App', 'Without watch()', 'With watch()', 'Cost'],
    rows,
  );
}

main();
