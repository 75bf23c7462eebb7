// How the offline endpoint's cost grows, on the headless Titanium's SQLite and HTTP client.
// After a warm-up, the large run is made between two small ones, and compared with their mean.
const assert = require('node:assert');
const { launchEmpty } = require('ti-anneal/testing');
const { printTable } = require('./table');

const WARM_UP = 300;
const SMALL = 1000;
const LARGE = 10000;
const A_DAY = 86400000;

/** A phone with the Note class, and a server that numbers new notes and counts their versions. */
async function start(size) {
  const server = { isUp: false, writes: 0, list: [] };
  function route({ method, body }) {
    if (!server.isUp) return { error: 'offline' };
    if (method === 'GET') return { json: server.list };
    server.writes++;
    const { id = server.writes, version } = JSON.parse(body);
    return { json: { id, version: version + 1 } };
  }
  const app = await launchEmpty({ platform: 'android', routes: { '*': route } });
  const phone = { app, server, size };
  boot(phone);
  return phone;
}

function boot(phone) {
  const { attributes } = phone.app.require('ti-anneal');
  const { restIO, sqliteIO } = phone.app.require('ti-anneal/io');
  const { offlineIO } = phone.app.require('ti-anneal/offline');
  class Note extends attributes({ id: Number, text: '', done: false, version: 0 }) {
    static endpoint = offlineIO({
      local: sqliteIO('notes', { keepOpen: true }),
      remote: restIO('https://example.com/notes'),
    });
  }
  phone.endpoint = Note.endpoint;
  phone.notes = new Note.Collection();
}

const run = ({ app }, promise) => app.until(promise, A_DAY);

async function repeat(count, action) {
  for (let index = 0; index < count; index++) await action(index);
}

async function fetchList(phone, options) {
  await run(phone, phone.notes.fetch(options));
  assert.equal(phone.notes.length, phone.size);
}

// Each story runs on a phone of its own, and each of its steps is timed.
const STORIES = [
  {
    async 'Queue the writes, one by one, with no connection'(phone) {
      const [busy] = phone.notes.add([{}]);
      // Half of the writes make a new record, and half edit the same one.
      function write(index) {
        const values = { text: `note ${index}` };
        return index % 2 ? phone.notes.create(values) : busy.save(values);
      }
      await run(phone, repeat(phone.size, write));
    },
    async 'Restart, and read the queue and the rows'(phone) {
      await phone.app.restart();
      boot(phone);
      await run(phone, phone.notes.fetch({ local: true }));
      assert.equal(phone.endpoint.pending, phone.size);
    },
    async 'Send them'(phone) {
      phone.server.isUp = true;
      assert.equal(await run(phone, phone.endpoint.flush()), 0);
      assert.equal(phone.server.writes, phone.size);
    },
  },
  {
    async 'Fetch and store a list'(phone) {
      const list = Array.from({ length: phone.size }, (_, at) => ({
        id: at + 1,
        text: `note ${at}`,
      }));
      Object.assign(phone.server, { isUp: true, list });
      await fetchList(phone);
    },
    async 'Fetch it with half of the rows replaced'(phone) {
      for (const note of phone.server.list) if (note.id % 2) note.id += phone.size;
      await fetchList(phone);
    },
    async 'Fetch it with no connection'(phone) {
      phone.server.isUp = false;
      await fetchList(phone, { reset: true });
    },
  },
];

function cpuTime() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** The milliseconds of CPU time that each step takes. */
async function measure(story, size) {
  const phone = await start(size);
  const times = [];
  for (const step of Object.values(story)) {
    const before = cpuTime();
    await step(phone);
    times.push(cpuTime() - before);
  }
  phone.app.stop();
  return times;
}

async function main() {
  const rows = [];
  for (const story of STORIES) {
    await measure(story, WARM_UP);
    const before = await measure(story, SMALL);
    const large = await measure(story, LARGE);
    const after = await measure(story, SMALL);
    Object.keys(story).forEach((name, step) => {
      const typical = (before[step] + after[step]) / 2;
      const ratio = `${(large[step] / typical).toFixed(1)}x`;
      rows.push([name, Math.round(typical), Math.round(large[step]), ratio]);
    });
  }
  printTable('Offline endpoint: CPU time in ms', ['Step', '1,000', '10,000', 'Ratio'], rows);
}

main();
