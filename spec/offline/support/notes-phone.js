// A headless phone with a Note class that works offline, and a server for it.
const { launchEmpty } = require('ti-anneal/testing');
const { NotesServer } = require('./notes-server');

const PLATFORMS = ['ios', 'android'];
/** Where the example specs run. examples-ios.slow.js runs them on the other platform. */
const EXAMPLE_PLATFORMS = ['android'];
const NOTES_URL = 'https://example.com/notes';
const started = [];

function stopPhones() {
  for (const app of started.splice(0)) app.stop();
}

afterEach(stopPhones);

/** A copy that jest can compare, since the app's objects are of another realm. */
const plain = (value) => JSON.parse(JSON.stringify(value));

/** The app's timers, and a database that can fail, in place of its own globals. */
function instrument(phone) {
  const { global, Ti } = phone.app;
  const { setTimeout, clearTimeout } = global;
  const timers = new Set();
  phone.timers = timers;
  global.setTimeout = (callback, delay) => {
    const timer = setTimeout(() => {
      timers.delete(timer);
      callback();
    }, delay);
    timers.add(timer);
    return timer;
  };
  global.clearTimeout = (timer) => {
    timers.delete(timer);
    clearTimeout(timer);
  };

  function open(name) {
    const database = Ti.Database.open(name);
    return {
      execute(sql, ...values) {
        phone.beforeStatement(sql);
        return database.execute(sql, ...values);
      },
      close: () => database.close(),
      get rowsAffected() {
        return database.rowsAffected;
      },
    };
  }
  const { App, Network, Platform, Filesystem } = Ti;
  global.Ti = { App, Network, Platform, Filesystem, Database: { open } };
}

class NotesPhone {
  /** Runs before each SQL statement of the app's. It can throw, as a failing database does. */
  beforeStatement = () => {};

  constructor(app, server, options) {
    this.app = app;
    this.server = server;
    this.options = options;
  }

  /** What the app does at launch. It makes no record, so the endpoint does not learn its class. */
  boot() {
    const { app, options } = this;
    this.Ti = app.Ti;
    instrument(this);
    const kit = { ...app.require('ti-anneal'), ...app.require('ti-anneal/io') };
    const { offlineIO } = app.require('ti-anneal/offline');
    this.kit = { ...kit, offlineIO };
    this.endpoint = offlineIO({
      local: kit.sqliteIO('notes', options.sqlite),
      remote: options.remote?.(kit) ?? kit.restIO(options.url ?? NOTES_URL, options.rest),
      onConflict: options.onConflict,
      ...options.offline,
    });
    const Base = options.base?.(this.kit) ?? kit.attributes({ text: '', done: false });
    this.Note = class Note extends Base {};
    this.Note.endpoint = this.endpoint;
    this.notes = new this.Note.Collection();
    this.events = [];
    for (const name of ['sent', 'refused', 'paused'])
      this.endpoint.on(name, (detail) => this.events.push({ name, ...detail }));
  }

  async restart() {
    await this.app.restart();
    this.boot();
    await this.app.settle();
  }

  /** Awaits one of the app's promises, and then whatever is due at once. */
  async run(promise) {
    const result = await this.app.until(promise, 600000);
    await this.app.settle();
    return result;
  }

  async create(values, options) {
    const [note] = await this.run(this.notes.create(values, options));
    return note;
  }

  /** Gives the response. */
  async fetch(options) {
    const [, response] = await this.run(this.notes.fetch(options));
    return response;
  }

  /** The network comes back, and the app flushes. */
  reconnect() {
    this.server.network = 'up';
    return this.run(this.endpoint.flush());
  }

  get texts() {
    return [...this.notes.pluck('text')];
  }

  /** The rows that some SQL gives, as objects. */
  sql(text) {
    const database = this.Ti.Database.open('_alloy_');
    const result = database.execute(text);
    const rows = [];
    for (; result?.isValidRow(); result.next()) {
      const indexes = [...Array(result.fieldCount).keys()];
      rows.push(Object.fromEntries(indexes.map((at) => [result.fieldName(at), result.field(at)])));
    }
    result?.close();
    database.close();
    return rows;
  }

  get storedTexts() {
    return this.sql('SELECT text FROM notes ORDER BY text').map(({ text }) => text);
  }

  /** The codes that the kit has logged. */
  get logged() {
    return this.app.logs.map(({ message }) => /\(([\w-]+)\)$/.exec(message)?.[1] ?? message);
  }
}

async function startApp(platform, server, launch) {
  const app = await launchEmpty({ platform, routes: { '*': server.route }, ...launch });
  started.push(app);
  return app;
}

/**
 * `base(kit)` gives the class that Note extends, `seed` lists the texts that the server has and
 * the phone has fetched, and `remote(kit)` can give another remote endpoint. `sqlite`, `rest`,
 * `offline` and `launch` are the options of sqliteIO, restIO, offlineIO and launchEmpty.
 */
async function notesPhone(platform, options = {}) {
  const { server = new NotesServer(), seed = [], launch } = options;
  const app = await startApp(platform, server, launch);
  const phone = new NotesPhone(app, server, options);
  phone.boot();
  for (const text of seed) server.add({ text, done: false });
  if (seed.length > 0) await phone.fetch();
  return phone;
}

module.exports = {
  EXAMPLE_PLATFORMS,
  instrument,
  NotesPhone,
  notesPhone,
  startApp,
  plain,
  PLATFORMS,
  stopPhones,
};
