// Answers requests in Node.
const readline = require('node:readline');

const job = JSON.parse(process.argv[2]);
const load = (name) => require(job.files[name]);

function now() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

function heapUsed() {
  for (let round = 0; round < 3; round++) global.gc();
  return process.memoryUsage().heapUsed;
}

const answer = require('./measure')(job, { load, now, heapUsed });

readline.createInterface({ input: process.stdin }).on('line', (line) => console.log(answer(line)));
