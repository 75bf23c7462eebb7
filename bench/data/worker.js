// A process that holds one library on one engine, and answers each request with a line of JSON.
const { spawn } = require('node:child_process');
const path = require('node:path');
const readline = require('node:readline');
const { JSC, commandFor } = require('./engines');

function startWorker(engine, job) {
  const script = path.join(__dirname, engine === JSC ? 'in-jsc.js' : 'in-node.js');
  const child = spawn(...commandFor(engine, script, job), { stdio: ['pipe', 'pipe', 'inherit'] });
  const lines = readline.createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  return {
    /** Calls a function of measure.js. */
    async ask(...request) {
      child.stdin.write(`${JSON.stringify(request)}\n`);
      const { value, done } = await lines.next();
      if (done || !value.startsWith('{'))
        throw new Error(`${job.library} failed on ${engine}. ${value ?? ''}`);
      return JSON.parse(value).answer;
    },
    stop: () => child.stdin.end(),
  };
}

module.exports = { startWorker };
