// A server of notes for the offline specs. It honours Idempotency-Key, and can be made to fail.

const NO_CONNECTION = { error: 'The Internet connection appears to be offline.' };

class NotesServer {
  /** By id. */
  notes = new Map();
  /** Each request that reached the server, as `{ method, path, headers, json }`. */
  received = [];
  /** 'up', 'down', or 'losing replies', in which a request is carried out and no reply arrives. */
  network = 'up';
  /** Milliseconds that a reply takes. */
  delay = 0;
  /** Gets each request first. A reply that it gives is sent, and the request is not carried out. */
  intercept = () => undefined;
  /** Whether a note has a `version`, which an update has to match. */
  hasVersions = false;
  honoursKeys = true;
  #lastId = 0;
  #repliesByKey = new Map();

  add(values) {
    const note = { ...values, id: ++this.#lastId };
    if (this.hasVersions) note.version = 1;
    this.notes.set(note.id, note);
    return note;
  }

  /** An edit by someone else. */
  edit(id, values) {
    const note = { ...this.notes.get(id), ...values, id };
    if (this.hasVersions) note.version = this.notes.get(id).version + 1;
    this.notes.set(id, note);
    return note;
  }

  get texts() {
    return [...this.notes.values()].map(({ text }) => text);
  }

  /** The writes that it has received, as "PUT /notes/1". */
  get writes() {
    const writes = this.received.filter(({ method }) => method !== 'GET');
    return writes.map(({ method, path }) => `${method} ${path}`);
  }

  /** Takes a request and gives a reply, both as the routes of the headless Titanium have them. */
  route = ({ method, url, headers, body }) => {
    if (this.network === 'down') return NO_CONNECTION;
    const { pathname: path, searchParams } = new URL(url, 'http://localhost');
    const lowerCased = Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]);
    const json = body ? JSON.parse(body) : undefined;
    const request = { method, path, headers: Object.fromEntries(lowerCased), json };
    this.received.push(request);
    const reply = this.intercept(request) ?? this.#carryOut(request, searchParams);
    const sent = this.network === 'losing replies' ? NO_CONNECTION : structuredClone(reply);
    return { delay: this.delay, ...sent };
  };

  #carryOut({ method, path, headers, json }, query) {
    const [, id] = /\/(-?\d+)$/.exec(path) ?? [];
    if (!id) return method === 'GET' ? this.#list(query) : this.#create(json, headers);
    const note = this.notes.get(Number(id));
    if (!note) return { status: 404, json: { error: 'Not found' } };
    if (method === 'GET') return { json: note };
    if (method === 'DELETE') {
      this.notes.delete(note.id);
      return { status: 204 };
    }
    const isStale = this.hasVersions && 'version' in json && json.version !== note.version;
    if (isStale) return { status: 409, json: { error: 'Changed meanwhile' } };
    return { json: this.edit(note.id, json) };
  }

  #list(query) {
    const matches = (note) => [...query].every(([name, value]) => `${note[name]}` === value);
    return { json: [...this.notes.values()].filter(matches) };
  }

  #create(json, headers) {
    const key = headers['idempotency-key'];
    if (!this.honoursKeys || !this.#repliesByKey.has(key))
      this.#repliesByKey.set(key, { status: 201, json: this.add(json) });
    return this.#repliesByKey.get(key);
  }
}

module.exports = { NotesServer };
