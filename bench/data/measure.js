// Runs inside Node or jsc, for one library.
const libraries = require('./libraries');

const median = (values) => [...values].sort((a, b) => a - b)[values.length >> 1];

function digest(result) {
  const text = JSON.stringify(result, (key, value) =>
    value && typeof value === 'object' && !Array.isArray(value)
      ? Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))
      : value,
  );
  let hash = 0;
  for (let index = 0; index < text.length; index++)
    hash = (Math.imul(hash, 31) + text.charCodeAt(index)) | 0;
  return `${text.length}:${hash}`;
}

// The first third of the samples warms the engine up and is dropped.
function time(prepare, now) {
  const samples = [];
  const started = now();
  let last;
  while (samples.length < 6 || (samples.length < 60 && now() - started < 700)) {
    last = prepare();
    if (!last) return null;
    const before = now();
    last.run();
    samples.push(now() - before);
  }
  return {
    ms: median(samples.slice(Math.floor(samples.length / 3))),
    digest: digest(last.result()),
  };
}

module.exports = function measure({ library, suite, only }, { load, now }) {
  const adapter = libraries[library](load);
  const workloads = Object.entries(require(`./${suite}`)).filter(
    ([name]) => !only || name.includes(only),
  );
  return Object.fromEntries(
    workloads.map(([name, workload]) => [name, time(() => workload(adapter), now)]),
  );
};
