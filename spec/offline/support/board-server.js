// A server of projects and their tasks. It deletes a project's tasks with it, refuses a task whose
// project it does not have, follows the Idempotency-Key draft, and gives lists in pages.

const NO_CONNECTION = { error: 'The Internet connection appears to be offline.' };
const RESET = { error: 'The network connection was lost.' };

class BoardServer {
  projects = new Map();
  tasks = new Map();
  /** Each request that reached the server, as `{ method, path, query, headers, body, json }`. */
  received = [];
  /** 'up', 'down', or 'losing replies', in which a request is carried out and no reply arrives. */
  network = 'up';
  delay = 0;
  /** Gets each request first. A reply that it gives is sent, and the request is not carried out. */
  intercept = () => undefined;
  /** Gets each reply to a request that was carried out, and may give another. */
  rewrite = () => undefined;
  honoursKeys = true;
  takesBareKeys = false;
  #lastIds = { projects: 0, tasks: 0 };
  #byKey = new Map();
  /** The ids of the tasks that have changed, in order. A cursor is a place in this list. */
  #log = [];

  /** With no id, a record gets the next of its table, so that tasks and projects share ids. */
  put(table, values) {
    const record = { ...values, id: values.id ?? ++this.#lastIds[table] };
    this[table].set(`${record.id}`, record);
    if (table === 'tasks') this.#log.push(record.id);
    return record;
  }

  delete(table, id) {
    const record = this[table].get(`${id}`);
    this[table].delete(`${id}`);
    if (table === 'tasks') return void this.#log.push(record.id);
    for (const task of this.tasks.values())
      if (`${task.projectId}` === `${id}`) this.delete('tasks', task.id);
  }

  get titles() {
    return [...this.tasks.values()].map(({ title }) => title);
  }

  /** The writes that it has received, as "PUT /tasks/1". */
  get writes() {
    const writes = this.received.filter(({ method }) => method !== 'GET');
    return writes.map(({ method, path }) => `${method} ${path}`);
  }

  route = ({ method, url, headers, body }) => {
    if (this.network === 'down') return NO_CONNECTION;
    const { pathname: path, searchParams } = new URL(url);
    const json = body?.startsWith('{') ? JSON.parse(body) : undefined;
    const request = { method, path, query: Object.fromEntries(searchParams), headers, body, json };
    this.received.push(request);
    let reply = this.intercept(request);
    if (!reply) {
      reply = structuredClone(this.#carryOut(request));
      reply = this.rewrite(request, reply) ?? reply;
    }
    return { delay: this.delay, ...(this.network === 'losing replies' ? RESET : reply) };
  };

  #carryOut(request) {
    const { method, path, json } = request;
    const [, projectId, table, id] = /^(?:\/projects\/([^/]+))?\/(projects|tasks)(?:\/(.+))?$/.exec(
      path,
    );
    if (method === 'POST') return this.#create(table, request);
    if (!id) return { json: this.#list(table, { ...request.query, projectId }) };
    const record = this[table].get(id);
    if (method === 'PUT' || (method === 'PATCH' && record))
      return this.#save(table, { ...record, ...json, id: record?.id ?? json.id }, !record);
    if (!record) return { status: 404, json: { error: 'Not found' } };
    if (method === 'GET') return { json: record };
    this.delete(table, id);
    return { status: 204 };
  }

  /** A PUT creates a record only under an id that is text, which the app has chosen. */
  #save(table, values, isUnknown) {
    if (isUnknown && typeof values.id !== 'string') return { status: 404, json: {} };
    if (values.projectId && !this.projects.has(`${values.projectId}`))
      return { status: 422, json: { error: 'No such project' } };
    return { json: this.put(table, values) };
  }

  #create(table, { headers, body, json }) {
    const key = headers['idempotency-key'];
    if (key && !this.takesBareKeys && !/^".+"$/.test(key))
      return { status: 400, json: { error: 'Not a string' } };
    const earlier = this.honoursKeys && key && this.#byKey.get(key);
    if (earlier && earlier.body !== body) return { status: 422, json: { error: 'Key is in use' } };
    if (earlier) return earlier.reply;
    if (this[table].has(`${json?.id}`)) return { status: 500, json: { error: 'Duplicate id' } };
    const reply = structuredClone(this.#save(table, json ?? {}));
    if (!reply.status) this.#byKey.set(key, { body, reply });
    return reply;
  }

  #list(table, { projectId, offset, since, limit = 2 }) {
    const all = [...this[table].values()];
    if (projectId) return all.filter((task) => `${task.projectId}` === projectId);
    if (offset) {
      const end = Number(offset) + Number(limit);
      return { data: all.slice(Number(offset), end), next: end < all.length ? end : null };
    }
    if (!since) return all;
    const end = Math.min(Number(since) + Number(limit), this.#log.length);
    const ids = [...new Set(this.#log.slice(Number(since), end))];
    return {
      changed: ids.flatMap((id) => this.tasks.get(`${id}`) ?? []),
      deleted: ids.filter((id) => !this.tasks.has(`${id}`)),
      cursor: end,
      hasMore: end < this.#log.length,
    };
  }
}

/** The options of `pull` for this server's two ways of paging. */
const BY_OFFSET = {
  params: (offset = 0) => ({ offset }),
  page: ({ data, next }) => ({ items: data, next }),
};
const BY_CHANGES = {
  params: (since = 0) => ({ since }),
  page: ({ changed, deleted, cursor, hasMore }) => ({
    items: changed,
    deleted,
    next: hasMore && cursor,
    cursor,
  }),
};

module.exports = { BoardServer, BY_CHANGES, BY_OFFSET, NO_CONNECTION, RESET };
