// Compares the kit with Type-R and Backbone. Each library runs in a process of its own.
const { execFileSync, spawnSync } = require('node:child_process');
const path = require('node:path');
const { printTable } = require('../table');

const KIT = 'ti-anneal';
const LIBRARIES = [KIT, 'type-r', 'backbone'];
const ROUNDS = 3;
// The peers search their lists here, which is so slow that it would dominate a mean.
const TEARDOWN = 'tear down';

const FILES = {
  ...Object.fromEntries(LIBRARIES.map((name) => [name, require.resolve(name)])),
  underscore: require.resolve('underscore/underscore-umd.js'),
  measure: require.resolve('./measure'),
};

const ENGINES = {
  Node: (job) =>
    execFileSync(process.execPath, ['--expose-gc', path.join(__dirname, 'in-node.js'), job]),
  'jsc --useJIT=false': (job) =>
    execFileSync('jsc', ['--useJIT=false', path.join(__dirname, 'in-jsc.js'), '--', job]),
};

const hasJsc = !spawnSync('jsc', ['-e', '0']).error;
const engines = Object.keys(ENGINES).filter((engine) => engine === 'Node' || hasJsc);

const ask = (engine, job) => JSON.parse(ENGINES[engine](JSON.stringify({ files: FILES, ...job })));
const median = (values) => [...values].sort((a, b) => a - b)[values.length >> 1];
const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
const times = (ratio) => (ratio ? `${ratio.toFixed(1)}x` : '');

function meanRow(label, rows) {
  const meanAgainst = (peer) =>
    geometricMean(rows.map(({ ratios }) => ratios[peer]).filter(Boolean));
  return [label, '', '', '', times(meanAgainst(0)), times(meanAgainst(1))];
}

// Rounds alternate between the libraries, so that a slow spell of the machine falls on all of them.
function compareSpeed(engine, only) {
  const rounds = Array.from({ length: ROUNDS }, () =>
    LIBRARIES.map((library) => ask(engine, { library, suite: 'workloads', only })),
  );
  const rows = Object.keys(rounds[0][0]).map((name) => {
    const digests = new Set(
      rounds
        .flat()
        .map((results) => results[name]?.digest)
        .filter(Boolean),
    );
    if (digests.size !== 1)
      throw new Error(`The libraries gave different results for "${name}" on ${engine}.`);
    const ms = LIBRARIES.map((_, index) => median(rounds.map((round) => round[index][name]?.ms)));
    return { name, ms, ratios: ms.slice(1).map((peer) => peer / ms[0]) };
  });
  printTable(
    `Speed on ${engine} (ms)`,
    ['Workload', ...LIBRARIES, 'vs type-r', 'vs backbone'],
    [
      ...rows.map(({ name, ms, ratios }) => [
        name,
        ...ms.map((each) => each?.toFixed(2) ?? ''),
        ...ratios.map(times),
      ]),
      meanRow(
        'Geometric mean without the teardown',
        rows.filter(({ name }) => !name.startsWith(TEARDOWN)),
      ),
      meanRow('Geometric mean of all', rows),
    ],
  );
}

function speed(only) {
  if (!hasJsc) console.log('jsc is not installed, so only Node is measured.\n');
  for (const engine of engines) compareSpeed(engine, only);
}

function scaling(only) {
  const results = engines.map((engine) => ask(engine, { library: KIT, suite: 'scaling', only }));
  const names = [...new Set(Object.keys(results[0]).map((key) => key.split('@')[0]))];
  printTable(
    'From 10,000 to 100,000 records (ms)',
    ['Operation', ...engines],
    names.map((name) => [
      name,
      ...results.map((result) => {
        const small = result[`${name}@10000`].ms / 10;
        const large = result[`${name}@100000`].ms;
        return `${small.toFixed(2)} to ${large.toFixed(1)} (${times(large / small)})`;
      }),
    ]),
  );
}

function footprint() {
  printTable(
    'Footprint',
    ['Library', 'Heap per record (bytes)'],
    LIBRARIES.map((library) => [library, ask('Node', { library, suite: 'memory' }).toFixed(0)]),
  );
}

module.exports = { speed, scaling, footprint };
