const job = JSON.parse(process.argv[2]);
const load = (name) => require(job.files[name]);

function bytesPerRecord() {
  const { Books } = require('./libraries')[job.library](load);
  const rows = require('./rows').bookRows(100000);
  const heapUsed = () => {
    for (let round = 0; round < 3; round++) global.gc();
    return process.memoryUsage().heapUsed;
  };
  new Books(rows.slice(0, 100));
  const before = heapUsed();
  const books = new Books(rows);
  return (heapUsed() - before) / Math.min(books.length, rows.length);
}

console.log(
  JSON.stringify(
    job.suite === 'memory'
      ? bytesPerRecord()
      : require('./measure')(job, { load, now: () => performance.now() }),
  ),
);
