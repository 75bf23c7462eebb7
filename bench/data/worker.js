// A process that holds one library on one engine. Its `ask` calls a function of measure.js.
const path = require('node:path');
const { startProcess } = require('../process');
const { JSC, commandFor } = require('./engines');

function startWorker(engine, job) {
  const script = path.join(__dirname, engine === JSC ? 'in-jsc.js' : 'in-node.js');
  return startProcess(`${job.library} on ${engine}`, ...commandFor(engine, script, job));
}

module.exports = { startWorker };
