// A client and a server between which every request can be handled, answered or failed at any
// moment.
const assert = require('node:assert/strict');
const fc = require('fast-check');
const { attributes } = require('ti-anneal');
const { drain } = require('./manual-endpoint');

const FIELDS = ['a', 'b'];
const clone = (json) => json && JSON.parse(JSON.stringify(json));

class Server {
  rows = new Map([1, 2].map((id) => [id, { id, key: `seed${id}`, a: 0, b: 0, revision: 1 }]));
  flights = [];
  problems = [];
  lastId = 2;

  endpoint = {
    list: () => this.receive(null, () => [...this.rows.values()]),
    read: (id) => this.receive(null, () => this.row(id)),
    create: (json, _options, record) =>
      this.receive(record, () => {
        if ([...this.rows.values()].some(({ key }) => key === json.key))
          this.problems.push(`${json.key} was created twice`);
        return this.insert(json);
      }),
    update: (id, json, _options, record) =>
      this.receive(
        record,
        () => Object.assign(this.row(id), json, { revision: this.row(id).revision + 1 }),
        true,
      ),
    destroy: (id, _options, record) => this.receive(record, () => void this.rows.delete(id)),
  };

  hasStored(value) {
    return [...this.rows.values()].some((row) => FIELDS.some((field) => row[field] === value));
  }

  row(id) {
    if (!this.rows.has(id)) throw new Error('not found');
    return this.rows.get(id);
  }

  insert(json) {
    const id = ++this.lastId;
    return this.rows.set(id, { ...json, id, revision: 1 }).get(id);
  }

  receive(writer, handle, isRepeatable = !writer) {
    if (writer && this.flights.some((flight) => flight.writer === writer))
      this.problems.push(`two writes of ${writer.key} at once`);
    return new Promise((resolve, reject) =>
      this.flights.push({ writer, handle, isRepeatable, resolve, reject }),
    );
  }

  /** The first step handles a request, and the second delivers its reply. */
  advance(index, fails) {
    const flight = this.flights[index % this.flights.length];
    if (!flight) return;
    // No client can tell what became of a create or destroy whose reply was lost.
    const isLost = fails && (!flight.deliver || flight.isRepeatable);
    if (!flight.deliver && !isLost) {
      try {
        const json = clone(flight.handle());
        flight.deliver = () => flight.resolve(json);
      } catch (error) {
        flight.deliver = () => flight.reject(error);
      }
      return;
    }
    this.flights.splice(this.flights.indexOf(flight), 1);
    if (isLost) flight.reject(new Error('offline'));
    else flight.deliver();
  }
}

class Item extends attributes({ key: '', a: 0, b: 0, revision: 0 }) {}

class Client {
  items = new Item.Collection();
  /** What is expected of each record that the app has had in hand, by key. */
  known = new Map();
  requests = [];
  /** The values of saves with `wait` that have not succeeded, and the record of each. */
  unconfirmed = new Map();
  counter = 0;

  constructor(server) {
    this.server = server;
    Item.endpoint = server.endpoint;
    this.items.set(clone([...server.rows.values()]));
  }

  /** A reset may replace a record that has no edits, so the instance is looked up each time. */
  withRecord(index, action) {
    const record = this.items.at(index % this.items.length);
    if (!record) return;
    if (!this.known.has(record.key))
      this.known.set(record.key, { edits: new Map(), revision: 0, isPresent: true });
    action(record, this.known.get(record.key));
  }

  track(start, onSuccess, onFailure) {
    const request = { callbacks: 0, isSettled: false };
    this.requests.push(request);
    const callback = (then) => (target, outcome) => {
      request.callbacks++;
      then?.(target, outcome);
    };
    start({ success: callback(onSuccess), error: callback(onFailure) })
      .catch(() => {})
      .then(() => (request.isSettled = true));
  }

  /** A request that begins after an edit may replace it, unless the edit has been given to save. */
  expose(expected) {
    for (const [field, { isSaved }] of expected.edits) if (!isSaved) expected.edits.delete(field);
  }

  fetch({ flag }) {
    this.known.forEach((expected) => this.expose(expected));
    this.track((options) => this.items.fetch({ ...options, reset: flag }));
  }

  fetchOne({ index }) {
    this.withRecord(index, (record, expected) => {
      if (record.isNew()) return;
      this.expose(expected);
      // Its removal aborts the read, which calls neither callback.
      this.track((options) => record.fetch(options));
      this.requests.at(-1).mayAbort = true;
    });
  }

  edit({ index, flag }) {
    this.withRecord(index, (record, expected) => {
      record[FIELDS[+flag]] = this.noteEdit(expected, FIELDS[+flag], false);
    });
  }

  /** Gives a value that nothing has had before. */
  noteEdit(expected, field, isSaved) {
    const value = ++this.counter;
    expected.edits.set(field, { value, isSaved });
    expected.lastEdits = { ...expected.lastEdits, [field]: value };
    return value;
  }

  write(record, expected, values, patch) {
    expected.lastSave = undefined;
    this.track(
      (options) => record.save(values, { ...options, patch }),
      (_record, { revision }) => {
        // The reply to a patch gives way to a whole save that is waiting.
        if (!patch || !record.hasPendingIO()) expected.revision = revision;
      },
    );
  }

  save({ index }) {
    this.withRecord(index, (record, expected) => {
      for (const edit of expected.edits.values()) edit.isSaved = true;
      this.write(record, expected, null, false);
    });
  }

  patch({ index, flag }) {
    this.withRecord(index, (record, expected) => {
      this.expose(expected);
      const value = this.noteEdit(expected, FIELDS[+flag], true);
      this.write(record, expected, { [FIELDS[+flag]]: value }, true);
    });
  }

  /** The value must not show before the save succeeds, and must show then unless it was edited. */
  saveAndWait({ index, flag, isPatch }) {
    this.withRecord(index, (record, expected) => {
      const field = FIELDS[+flag];
      const value = ++this.counter;
      const wasUnsaved = record.isUnsaved();
      this.expose(expected);
      this.unconfirmed.set(value, record);
      const onSuccess = () => {
        this.unconfirmed.delete(value);
        const isEditedSince = expected.lastEdits?.[field] > value;
        if (!isEditedSince) expected.edits.set(field, { value, isSaved: true });
      };
      const onFailure = () => {
        if (this.server.hasStored(value)) {
          // Its reply was lost, and any fetch may bring it.
          this.unconfirmed.delete(value);
          if (!(expected.lastEdits?.[field] > value)) expected.edits.delete(field);
        }
        if (
          !wasUnsaved &&
          expected.lastSave === value &&
          record.isUnsaved() &&
          !record.hasPendingIO()
        )
          this.server.problems.push(`a failed save with wait left ${record.key} unsaved`);
      };
      expected.lastSave = value;
      this.track(
        (options) => record.save({ [field]: value }, { ...options, wait: true, patch: isPatch }),
        onSuccess,
        onFailure,
      );
    });
  }

  create({ flag }) {
    const key = `new${++this.counter}`;
    const expected = { edits: new Map(), revision: 0, isPresent: !flag };
    const record = new Item({ key });
    this.known.set(key, expected);
    this.track(
      (options) => this.items.create(record, { ...options, wait: flag }),
      () => flag && (expected.isPresent = true),
      () => {
        if (!record.hasPendingIO()) expected.isPresent = false;
      },
    );
  }

  destroy({ index, flag }) {
    this.withRecord(index, (record, expected) => {
      if (expected.isDestroying) return;
      Object.assign(expected, { isDestroying: true, isPresent: flag });
      this.track(
        (options) => record.destroy({ ...options, wait: flag }),
        () => (expected.isPresent = false),
        () => {
          Object.assign(expected, { isDestroying: false, isPresent: true });
        },
      );
    });
  }

  otherClientCreates() {
    this.server.insert({ key: `other${++this.counter}`, a: 0, b: 0 });
  }

  advance({ index }) {
    this.server.advance(index, false);
  }

  fail({ index }) {
    this.server.advance(index, true);
  }

  check() {
    assert.deepEqual(this.server.problems, []);
    for (const [value, record] of this.unconfirmed)
      for (const field of FIELDS)
        assert.notEqual(record[field], value, `${record.key} did not wait`);
    const keys = this.items.pluck('key');
    assert.equal(new Set(keys).size, keys.length, `a record is duplicated: ${keys}`);
    for (const [key, { isPresent, edits, revision }] of this.known) {
      const record = this.items.find({ key });
      // A server may handle a later fetch first, so the newest reply need not have what another
      // client created.
      if (!record && key.startsWith('other')) this.known.delete(key);
      else assert.equal(!!record, isPresent, `${key} is ${isPresent ? 'lost' : 'back'}`);
      if (!record) continue;
      for (const [field, { value }] of edits)
        assert.equal(record[field], value, `the edit of ${key}.${field} is lost`);
      if (!record.hasPendingIO())
        assert.ok(record.revision >= revision, `${key} is older than its last save`);
    }
  }

  async finishRequests() {
    while (this.server.flights.length > 0) {
      this.server.advance(this.server.flights.length - 1, false);
      await drain();
      this.check();
    }
  }
}

const WEIGHTS = {
  fetch: 3,
  fetchOne: 1,
  edit: 3,
  save: 2,
  patch: 2,
  saveAndWait: 3,
  create: 2,
  destroy: 1,
  otherClientCreates: 1,
  advance: 16,
  fail: 3,
};

const steps = fc.array(
  fc.record({
    action: fc.oneof(
      ...Object.entries(WEIGHTS).map(([action, weight]) => ({
        arbitrary: fc.constant(action),
        weight,
      })),
    ),
    index: fc.nat(5),
    flag: fc.boolean(),
    isPatch: fc.boolean(),
  }),
  { maxLength: 60, size: 'max' },
);

async function play(script) {
  const server = new Server();
  const client = new Client(server);
  for (const step of script) {
    client[step.action](step);
    await drain();
    client.check();
  }
  await client.finishRequests();
  client.items.forEach((record, index) => record.isUnsaved() && client.save({ index }));
  await client.finishRequests();
  client.fetch({ flag: false });
  await client.finishRequests();

  const byId = (rows) => clone(rows).sort((a, b) => a.id - b.id);
  assert.deepEqual(byId(client.items), byId([...server.rows.values()]));
  assert.equal(client.items.hasPendingIO(), false);
  for (const { isSettled, callbacks, mayAbort } of client.requests)
    assert.ok(isSettled && (callbacks === 1 || (mayAbort && callbacks === 0)));
}

const checkInterleavings = (seed, numRuns) =>
  fc.assert(fc.asyncProperty(steps, play), { seed, numRuns });

module.exports = { checkInterleavings };
