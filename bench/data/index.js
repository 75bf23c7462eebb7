// Compares the kit with Type-R and Backbone. Each library runs in a process of its own.
const { execFileSync, spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { minify_sync: minify } = require('terser');
const { printTable } = require('../table');

const KIT = 'ti-anneal';
const LIBRARIES = [KIT, 'type-r', 'backbone'];
const ROUNDS = 3;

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
  const means = [0, 1].map((peer) =>
    geometricMean(rows.map(({ ratios }) => ratios[peer]).filter(Boolean)),
  );
  printTable(
    `Speed on ${engine} (ms)`,
    ['Workload', ...LIBRARIES, 'vs type-r', 'vs backbone'],
    [
      ...rows.map(({ name, ms, ratios }) => [
        name,
        ...ms.map((each) => each?.toFixed(2) ?? ''),
        ...ratios.map(times),
      ]),
      ['Geometric mean', '', '', '', ...means.map(times)],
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
        const [small, large] = [result[`${name}@10000`].ms / 10, result[`${name}@100000`].ms];
        return `${small.toFixed(2)} to ${large.toFixed(1)} (${times(large / small)})`;
      }),
    ]),
  );
}

/** The file, and the files beside it that loading it requires. */
function loadedFiles(file) {
  require(file);
  return [file, ...require.cache[file].children.flatMap((child) => loadedFiles(child.filename))];
}

function footprint() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'anneal-bench-'));
  const minified = LIBRARIES.slice(0, 2).map((library) => {
    let bytes = 0;
    fs.mkdirSync(path.join(folder, library));
    for (const file of new Set(loadedFiles(FILES[library]))) {
      const { code } = minify(fs.readFileSync(file, 'utf8'), { toplevel: true });
      fs.writeFileSync(path.join(folder, library, path.basename(file)), code);
      bytes += Buffer.byteLength(code);
    }
    const job = {
      library,
      suite: 'load',
      files: { [library]: path.join(folder, library, path.basename(FILES[library])) },
    };
    return { bytes, job };
  });
  const rounds = Array.from({ length: hasJsc ? 101 : 0 }, () =>
    minified.map(({ job }) => ask(engines[1], job)),
  );
  const rows = minified.map(({ bytes }, index) => [
    (bytes / 1000).toFixed(1),
    median(rounds.map((round) => round[index]))?.toFixed(2) ?? '',
  ]);
  fs.rmSync(folder, { recursive: true });
  printTable(
    'Footprint',
    ['Library', 'Heap per record (bytes)', 'Minified (KB)', 'Load on jsc (ms)'],
    LIBRARIES.map((library, index) => [
      library,
      ask('Node', { library, suite: 'memory' }).toFixed(0),
      ...(rows[index] ?? ['', '']),
    ]),
  );
}

module.exports = { speed, scaling, footprint };
