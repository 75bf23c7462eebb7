// The engines that stand in for phones, and the sums that the benchmarks share.
const { spawnSync } = require('node:child_process');

const JSC = 'jsc --useJIT=false';

// The clock of jsc's $vm counts one thread, so the collector has to run on that thread.
const JSC_FLAGS = [
  '--useJIT=false',
  '--useDollarVM=true',
  '--useConcurrentGC=false',
  '--numberOfGCMarkers=1',
];

const hasJsc = !spawnSync('jsc', ['-e', '0']).error;
const engines = hasJsc ? ['Node', JSC] : ['Node'];

/** The command and arguments that run a script with a job. */
function commandFor(engine, script, job) {
  const text = JSON.stringify(job);
  if (engine === JSC) return ['jsc', [...JSC_FLAGS, script, '--', text]];
  return [process.execPath, ['--expose-gc', script, text]];
}

const median = (values) => [...values].sort((a, b) => a - b)[values.length >> 1];

/** The median of the rounds' ratios, then the lowest and the highest: '2.4x (2.3-2.6)'. */
function withSpread(ratios, digits = 1) {
  const sorted = [median(ratios), Math.min(...ratios), Math.max(...ratios)];
  const [middle, lowest, highest] = sorted.map((ratio) => ratio.toFixed(digits));
  return `${middle}x (${lowest}-${highest})`;
}

module.exports = { JSC, commandFor, engines, hasJsc, median, withSpread };
