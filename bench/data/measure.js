// Runs inside Node or jsc, for one library.
const libraries = require('./libraries');
const { bookRows } = require('./rows');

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

/** `now` gives CPU time in milliseconds. Returns a function that answers one line of JSON. */
module.exports = function measure({ library, suite }, { load, now, heapUsed }) {
  const adapter = libraries[library](load);
  const workloads = suite ? require(`./${suite}`) : {};

  const requests = {
    names: () => Object.keys(workloads),

    /** What a workload gives, in short. Nothing if the library cannot do it. */
    result(name) {
      const sample = workloads[name](adapter);
      sample?.run();
      return sample && digest(sample.result());
    },

    /** Repeats a workload for about `budget` milliseconds. The mean includes garbage collection. */
    time(name, budget) {
      const started = now();
      let total = 0;
      let count = 0;
      while (count === 0 || now() - started < budget) {
        const { run } = workloads[name](adapter);
        const before = now();
        run();
        total += now() - before;
        count++;
      }
      return total / count;
    },

    bytesPerRecord() {
      const rows = bookRows(100000);
      new adapter.Books(rows.slice(0, 100));
      const before = heapUsed();
      const books = new adapter.Books(rows);
      return (heapUsed() - before) / Math.min(books.length, rows.length);
    },
  };

  return (line) => {
    const [request, ...args] = JSON.parse(line);
    return JSON.stringify({ answer: requests[request](...args) });
  };
};
