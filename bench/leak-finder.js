// Runs `anneal leaks` on generated apps, in which every fifth screen leaks, and reports time and peak memory.
const { execFile, spawn } = require('node:child_process');
const { once } = require('node:events');
const path = require('node:path');
const { json } = require('node:stream/consumers');
const { promisify } = require('node:util');
const { makeProject } = require('../spec/support/project');
const { printTable } = require('./table');

const CLI = path.join(__dirname, '..', 'lib', 'cli.js');
const SIZES = [20, 200];
const LEAK_EVERY = 5;
const SAMPLE_INTERVAL = 250;

const VIEW = `<Alloy>
  <Window id="win">
    <Require src="header"/>
    <TextField id="search" onChange="filter"/>
    <TableView dataCollection="books"><TableViewRow><Label text="{title}"/></TableViewRow></TableView>
    <Button title="Close" onClick="close"/>
  </Window>
</Alloy>`;

const controller = (leaks) => `function filter() { $.win.title = $.search.value; }
function close() { $.win.close(); }
Ti.App.addEventListener('resumed', filter);
$.win.addEventListener('close', () => {
  $.destroy();
  ${leaks ? '' : "Ti.App.removeEventListener('resumed', filter);"}
});
Alloy.Collections.books.trigger('change');
`;

/** With index, it has `size` screens. */
function appOf(size) {
  const files = {
    'app/alloy.js':
      "Alloy.Collections.books = new Backbone.Collection(_.range(20).map((id) => ({ id, title: 'Book ' + id })));",
    'app/views/header.xml': '<Alloy><View><ImageView/><Label text="Books"/></View></Alloy>',
  };
  for (let number = 1; number < size; number++) {
    files[`app/views/screen${number}.xml`] = VIEW;
    files[`app/controllers/screen${number}.js`] = controller(number % LEAK_EVERY === 1);
  }
  return makeProject(files);
}

/** The resident kilobytes of a process and all below it. */
async function memoryOf(root) {
  const { stdout } = await promisify(execFile)('ps', ['-A', '-o', 'pid=,ppid=,rss=']);
  const processes = stdout
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/\s+/).map(Number));
  const total = (id) =>
    processes.reduce(
      (sum, [pid, parent, rss]) => sum + (pid === id ? rss : parent === id ? total(pid) : 0),
      0,
    );
  return total(root);
}

async function measure(size) {
  const project = appOf(size);
  const start = performance.now();
  const child = spawn(process.execPath, [CLI, 'leaks', project, '--json'], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  let peak = 0;
  const sampler = setInterval(async () => {
    const memory = await memoryOf(child.pid);
    peak = Math.max(peak, memory);
  }, SAMPLE_INTERVAL);
  const [{ screens }] = await Promise.all([json(child.stdout), once(child, 'close')]).finally(() =>
    clearInterval(sampler),
  );
  const seconds = (performance.now() - start) / 1000;
  const [leaked, clean] = ['leaked', 'clean'].map(
    (status) => screens.filter((screen) => screen.status === status).length,
  );
  if (leaked !== size / LEAK_EVERY || leaked + clean !== size)
    throw new Error(`Of ${size} screens, ${leaked} leaked and ${clean} were clean.`);
  return { size, leaked, seconds, peak };
}

async function main() {
  const results = [];
  for (const size of SIZES) results.push(await measure(size));
  printTable(
    'anneal leaks: one platform, 10 visits to each screen, compilation included. Memory is the peak of all its processes together.',
    ['Screens', 'Leaking', 'Seconds', 'Relative time', 'Peak MB'],
    results.map(({ size, leaked, seconds, peak }) => [
      size,
      leaked,
      seconds.toFixed(1),
      (seconds / results[0].seconds).toFixed(1),
      Math.round(peak / 1024),
    ]),
  );
}

main();
