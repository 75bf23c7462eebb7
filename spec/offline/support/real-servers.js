// Feathers and express-pouchdb, from fixtures/servers, which is installed on first use.
const { fork } = require('node:child_process');
const { createHash } = require('node:crypto');
const { once } = require('node:events');
const fs = require('node:fs');
const path = require('node:path');
const { npm, packageDir } = require('../../package/support');

const SOURCE = path.join(__dirname, '..', 'fixtures', 'servers');

function installed() {
  const lock = fs.readFileSync(path.join(SOURCE, 'package-lock.json'));
  const hash = createHash('sha1').update(lock).digest('hex').slice(0, 8);
  const dir = path.join(packageDir('.cache'), `servers-${hash}`);
  if (!fs.existsSync(dir)) {
    // Beside it at first, so that an install that breaks off is not taken for a whole one.
    const draft = `${dir}-${process.pid}`;
    fs.cpSync(SOURCE, draft, { recursive: true });
    npm(['ci', '--prefer-offline', '--ignore-scripts'], draft);
    fs.renameSync(draft, dir);
  }
  fs.copyFileSync(path.join(SOURCE, 'start.js'), path.join(dir, 'start.js'));
  return dir;
}

/** Gives `{ feathers, couch }`, each with its `host` for as long as the spec file runs. */
function serveReal() {
  const servers = { feathers: {}, couch: {} };
  let child;
  beforeAll(async () => {
    const dir = installed();
    child = fork(path.join(dir, 'start.js'), { cwd: dir, execArgv: [] });
    const ended = once(child, 'exit').then(([code]) => [{ code }]);
    const [ports] = await Promise.race([once(child, 'message'), ended]);
    if ('code' in ports) throw new Error(`The servers have ended with code ${ports.code}.`);
    for (const name of Object.keys(servers)) servers[name].host = `127.0.0.1:${ports[name]}`;
  }, 600000);
  afterAll(() => child?.kill());
  return servers;
}

module.exports = { serveReal };
