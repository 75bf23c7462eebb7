// A headless phone with two related offline classes, Project and Task, and a server for them.
const { BoardServer } = require('./board-server');
const { instrument, NotesPhone, startApp } = require('./notes-phone');

const HOST = 'https://example.com';

class BoardPhone extends NotesPhone {
  boot() {
    const { app, options } = this;
    this.Ti = app.Ti;
    instrument(this);
    const entries = ['ti-anneal', 'ti-anneal/io', 'ti-anneal/offline'];
    this.kit = Object.assign({}, ...entries.map((entry) => app.require(entry)));
    this.Project = this.define('projects', { name: '' }, options.projects);
    this.projects = new this.Project.Collection();
    if (!options.hasNoTasks) this.defineTasks();
  }

  defineTasks() {
    this.Task = this.define('tasks', { title: '', projectId: null }, this.options.tasks);
    this.tasks = new this.Task.Collection();
    this.endpoint = this.Task.endpoint;
  }

  define(table, usual, { specs = usual, base, url, sqlite, rest, offline } = {}) {
    const { attributes, offlineIO, restIO, sqliteIO } = this.kit;
    const Model = class extends (base?.(this.kit) ?? attributes(specs)) {};
    Model.endpoint = offlineIO({
      local: sqliteIO(table, sqlite),
      remote: restIO(url ?? `${HOST}/${table}`, rest),
      ...offline,
    });
    return Model;
  }

  async add(collection, values, options) {
    const [record] = await this.run(collection.create(values, options));
    return record;
  }

  async load(options) {
    await this.run(this.projects.fetch(options));
    if (this.tasks) await this.run(this.tasks.fetch(options));
  }

  /** The network comes back, and the app flushes one of its endpoints. */
  async reconnect() {
    this.server.network = 'up';
    const { endpoint } = this.Project;
    await this.run((endpoint.pending > 0 ? endpoint : this.endpoint).flush());
    return this.pending;
  }

  get pending() {
    return this.Project.endpoint.pending + (this.endpoint?.pending ?? 0);
  }

  get storedTitles() {
    return this.sql('SELECT title FROM tasks ORDER BY title').map(({ title }) => title);
  }

  get titles() {
    return [...this.tasks.pluck('title')];
  }
}

/**
 * The server has projects 1 and 2, and the tasks a, b and c in project 1, unless `isEmpty`.
 * `projects` and `tasks` each take `{ specs, base, url, sqlite, rest, offline }`.
 */
async function boardPhone(options = {}) {
  const { platform = 'android', server = new BoardServer(), isEmpty } = options;
  const phone = new BoardPhone(await startApp(platform, server), server, options);
  phone.boot();
  if (isEmpty) return phone;
  for (const name of ['first', 'second']) server.put('projects', { name });
  for (const title of 'abc') server.put('tasks', { title, projectId: 1, ...options.values });
  await phone.load();
  server.received.length = 0;
  return phone;
}

module.exports = { boardPhone, HOST };
