// A process that stays alive, and answers each line of JSON with one. Several can take short turns,
// so that a slow spell of the machine falls on all of them.
const { spawn } = require('node:child_process');
const readline = require('node:readline');

/** `name` is what an error calls the process. */
function startProcess(name, command, args) {
  const child = spawn(command, args, { stdio: ['pipe', 'pipe', 'inherit'] });
  const lines = readline.createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  return {
    async ask(...request) {
      child.stdin.write(`${JSON.stringify(request)}\n`);
      const { value, done } = await lines.next();
      if (done || !value.startsWith('{')) throw new Error(`${name} failed. ${value ?? ''}`);
      return JSON.parse(value).answer;
    },
    stop: () => child.stdin.end(),
  };
}

module.exports = { startProcess };
