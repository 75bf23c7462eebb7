// Compares the kit with Type-R and Backbone. Each library runs in a process of its own, and the
// processes take short turns, so that a slow spell of the machine falls on all of them.
const { printTable } = require('../table');
const { engines, hasJsc, median, withSpread } = require('./engines');
const { startWorker } = require('./worker');

const KIT = 'ti-anneal';
const PEERS = ['type-r', 'backbone'];
const LIBRARIES = [KIT, ...PEERS];

/** Each round has new processes, since a JIT does not make the same code every time. */
const ROUNDS = 3;
const TURNS = 5;
const TURN_MS = 25;
/** Only Node has a JIT to warm up. */
const WARM_UP_MS = 250;

// The peers search their lists here, which is so slow that it would dominate a mean.
const TEARDOWN = 'tear down';

const FILES = {
  ...Object.fromEntries(LIBRARIES.map((name) => [name, require.resolve(name)])),
  underscore: require.resolve('underscore/underscore-umd.js'),
  measure: require.resolve('./measure'),
};

const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

/** `action` gets a worker for each library. */
async function withWorkers(engine, libraries, suite, action) {
  const workers = libraries.map((library) => startWorker(engine, { files: FILES, library, suite }));
  try {
    return await action(workers);
  } finally {
    for (const worker of workers) worker.stop();
  }
}

async function namesIn(worker, only = '') {
  const names = (await worker.ask('names')).filter((name) => name.includes(only));
  if (names.length === 0) throw new Error(`No workload has "${only}" in its name.`);
  return names;
}

/** Takes pairs of a worker and a workload's name, and gives the milliseconds for each. */
async function timeInTurns(engine, entrants) {
  const times = entrants.map(() => []);
  if (engine === 'Node')
    for (const [worker, name] of entrants) await worker.ask('time', name, WARM_UP_MS);
  for (let turn = 0; turn < TURNS; turn++) {
    for (const [index, [worker, name]] of entrants.entries())
      times[index].push(await worker.ask('time', name, TURN_MS));
  }
  return times.map(median);
}

/** The milliseconds for each library, or undefined for one that cannot do the workload. */
async function timeWorkload(engine, workers, name) {
  const results = await Promise.all(workers.map((worker) => worker.ask('result', name)));
  if (new Set(results.filter(Boolean)).size !== 1)
    throw new Error(`The libraries gave different results for "${name}" on ${engine}.`);
  const able = workers.filter((_, index) => results[index]);
  const times = await timeInTurns(
    engine,
    able.map((worker) => [worker, name]),
  );
  return workers.map((worker) => times[able.indexOf(worker)]);
}

/** For each workload's name, what `timeWorkload` gives. */
function timeRound(engine, only) {
  return withWorkers(engine, LIBRARIES, 'workloads', async (workers) => {
    const round = {};
    for (const name of await namesIn(workers[0], only))
      round[name] = await timeWorkload(engine, workers, name);
    return round;
  });
}

/** For each peer, how many times faster the kit is over these workloads. */
function ratioCells(rounds, names) {
  return PEERS.map((peer) => {
    const column = LIBRARIES.indexOf(peer);
    const shared = names.filter((name) => rounds[0][name][column]);
    const ratioIn = (round) =>
      geometricMean(shared.map((name) => round[name][column] / round[name][0]));
    return shared.length > 0 ? withSpread(rounds.map(ratioIn)) : '';
  });
}

async function compareSpeed(engine, only) {
  const rounds = [];
  while (rounds.length < ROUNDS) rounds.push(await timeRound(engine, only));
  const names = Object.keys(rounds[0]);
  const timeCells = (name) =>
    LIBRARIES.map(
      (_, column) => median(rounds.map((round) => round[name][column]))?.toFixed(2) ?? '',
    );
  const meanRow = (label, chosen) => [label, '', '', '', ...ratioCells(rounds, chosen)];
  printTable(
    `Speed on ${engine} (ms of CPU time; in brackets, the lowest and highest round)`,
    ['Workload', ...LIBRARIES, ...PEERS.map((peer) => `vs ${peer}`)],
    [
      ...names.map((name) => [name, ...timeCells(name), ...ratioCells(rounds, [name])]),
      meanRow(
        'Geometric mean without the teardown',
        names.filter((name) => !name.startsWith(TEARDOWN)),
      ),
      meanRow('Geometric mean of all', names),
    ],
  );
}

async function speed(only) {
  if (!hasJsc) console.log('jsc is not installed, so only Node is measured.\n');
  for (const engine of engines) await compareSpeed(engine, only);
}

/** For each operation's name, its cell of the table. */
function timeScaling(engine, only) {
  return withWorkers(engine, [KIT], 'scaling', async ([worker]) => {
    const cells = {};
    for (const name of new Set((await namesIn(worker, only)).map((key) => key.split('@')[0]))) {
      const sizes = [10000, 100000].map((size) => [worker, `${name}@${size}`]);
      const [tenSmall, large] = await timeInTurns(engine, sizes);
      const small = tenSmall / 10;
      cells[name] = `${small.toFixed(2)} to ${large.toFixed(1)} (${(large / small).toFixed(1)}x)`;
    }
    return cells;
  });
}

async function scaling(only) {
  const columns = [];
  for (const engine of engines) columns.push(await timeScaling(engine, only));
  printTable(
    'From 10,000 to 100,000 records (ms of CPU time)',
    ['Operation', ...engines],
    Object.keys(columns[0]).map((name) => [name, ...columns.map((cells) => cells[name])]),
  );
}

async function footprint() {
  const bytes = await withWorkers('Node', LIBRARIES, undefined, (workers) =>
    Promise.all(workers.map((worker) => worker.ask('bytesPerRecord'))),
  );
  printTable(
    'Footprint',
    ['Library', 'Heap per record (bytes)'],
    LIBRARIES.map((library, index) => [library, bytes[index].toFixed(0)]),
  );
}

module.exports = { speed, scaling, footprint };
