// What the watcher adds to a screen's JavaScript time, on JavaScriptCore without a JIT. Titanium does
// no work here, so on a phone the share is smaller. The time is the process's CPU time, garbage
// collection included.
const { execFileSync, spawnSync } = require('node:child_process');
const path = require('node:path');
const { bundleFor } = require('../../spec/probe/support/bare-app');
const { makeProject } = require('../../spec/support/project');
const { printTable } = require('../table');

const VISITS = 3000;
const ROUNDS = 5;

// The collector works on the main thread, so that no thread spins while it waits for a core. It runs
// after each 4 MB, which is some hundred visits: a user's pauses bring collections sooner than that.
const JSC =
  'jsc --useJIT=false --useConcurrentGC=false --numberOfGCMarkers=1 --gcMaxHeapSize=4000000';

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

/** The second line of the shell's `times` has the user and system time of its children. */
function cpuSeconds(script, job) {
  const args = ['-c', `${JSC} "$0" -- "$1" && times`, script, JSON.stringify(job)];
  const output = execFileSync('bash', args, { encoding: 'utf8' });
  const times = [...output.matchAll(/(\d+)m([\d.,]+)s/g)].slice(-2);
  return times.reduce((sum, [, m, s]) => sum + m * 60 + Number(s.replace(',', '.')), 0);
}

// Rounds alternate between the two. A busy machine only ever adds time, so the best round counts.
function compare(scripts, job) {
  const bestOf = (visits) => {
    const rounds = Array.from({ length: ROUNDS }, () =>
      scripts.map((script) => cpuSeconds(script, { ...job, visits })),
    );
    return scripts.map((_, index) => Math.min(...rounds.map((round) => round[index])));
  };
  const starts = bestOf(0);
  const [plain, watched] = bestOf(VISITS).map(
    (seconds, index) => ((seconds - starts[index]) / VISITS) * 1e6,
  );
  return [plain.toFixed(1), watched.toFixed(1), `${(watched / plain).toFixed(2)}x`];
}

async function main() {
  if (spawnSync('jsc', ['-e', '0']).error) return console.log('This section needs jsc.');
  const scripts = [await scriptOf(INSTALL), await scriptOf(INSTALL + WATCH)];
  const rows = Object.keys(SCREENS).flatMap((screen) => [
    [screen, 'stock Alloy', ...compare(scripts, { screen })],
    [screen, 'with install()', ...compare(scripts, { screen, installs: true })],
  ]);
  printTable(
    'Opening and closing a screen on jsc --useJIT=false (microseconds of CPU time)',
    ['Screen', 'App', 'Without watch()', 'With watch()', 'Cost'],
    rows,
  );
}

main();
