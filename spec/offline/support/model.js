// Random days in the life of an app: edits, outages, lost replies and kills, in any order.
//
// The model is a Map of what the user was told is saved. A kill can come before any SQL statement:
// from then on no statement runs and no request gets out, until the app is started again.
const fc = require('fast-check');
const { notesPhone, plain, stopPhones } = require('./notes-phone');
const { NotesServer } = require('./notes-server');

const REFUSED_TEXT = 'refuse me';

const step = (kind, fields) => fc.record({ kind: fc.constant(kind), ...fields });
const which = fc.nat(20);
const edit = {
  which,
  attribute: fc.constantFrom('text', 'colour'),
  patch: fc.boolean(),
  wait: fc.boolean(),
};

const STEP = fc.oneof(
  { weight: 4, arbitrary: step('create', { wait: fc.boolean() }) },
  { weight: 6, arbitrary: step('edit', edit) },
  { weight: 1, arbitrary: step('badEdit', { which }) },
  { weight: 2, arbitrary: step('destroy', { which }) },
  { weight: 1, arbitrary: step('saveAll') },
  { weight: 1, arbitrary: step('createElsewhere') },
  {
    weight: 5,
    arbitrary: step('network', {
      network: fc.constantFrom('up', 'up', 'down', 'losing replies'),
      status: fc.constantFrom(0, 0, 0, 0, 401, 500, 503),
      delay: fc.constantFrom(0, 40, 900),
    }),
  },
  { weight: 3, arbitrary: step('wait', { time: fc.constantFrom(20, 500, 3000) }) },
  { weight: 3, arbitrary: step('fetch') },
  { weight: 1, arbitrary: step('flush') },
  { weight: 1, arbitrary: step('restart') },
  { weight: 3, arbitrary: step('killSoon', { statements: fc.nat(30) }) },
);

const byTag = (notes) =>
  plain(notes)
    .map(({ tag, text, colour }) => ({ tag, text, colour }))
    .sort((a, b) => a.tag - b.tag);

class Day {
  /** By tag, which names a note whatever its id. */
  saved = new Map();
  counter = 0;
  statementsLeft = Infinity;
  isDead = false;
  status = 0;

  constructor(phone) {
    this.phone = phone;
    phone.beforeStatement = () => {
      if (this.statementsLeft-- <= 0) this.isDead = true;
      if (this.isDead) throw new Error('killed');
    };
    phone.server.intercept = ({ json }) => {
      if (this.isDead) return { error: 'killed' };
      if (this.status) return { status: this.status };
      return json?.text === REFUSED_TEXT ? { status: 422 } : undefined;
    };
  }

  async take(step) {
    await this[step.kind](step);
    await this.phone.app.settle();
    if (this.isDead) await this.restart();
    // At no moment does a screen show a note twice, or without its last edit.
    const shown = byTag(this.phone.notes);
    const tags = new Set(shown.map(({ tag }) => tag));
    const expected = [...this.saved.values()].filter(({ tag }) => tags.has(tag) || tag > 0);
    expect(shown).toEqual(byTag(expected));
  }

  /** Runs `onSaved` if the app is told that its write is stored. Only a kill may fail one. */
  async write(promise, onSaved) {
    try {
      await this.phone.app.until(promise);
    } catch (error) {
      if (!this.isDead) throw error;
      return;
    }
    onSaved();
  }

  noteAt(index) {
    const { notes } = this.phone;
    return notes.length > 0 ? notes.at(index % notes.length) : undefined;
  }

  create({ wait }) {
    const values = { tag: ++this.counter, text: 'new', colour: 'white' };
    return this.write(this.phone.notes.create(values, { wait }), () =>
      this.saved.set(values.tag, values),
    );
  }

  async save(note, values, options) {
    if (!note) return;
    await this.write(note.save(values, options), () =>
      Object.assign(this.saved.get(note.tag), values),
    );
  }

  edit({ which, attribute, patch, wait }) {
    return this.save(this.noteAt(which), { [attribute]: `${++this.counter}` }, { patch, wait });
  }

  badEdit({ which }) {
    return this.save(this.noteAt(which), { text: REFUSED_TEXT });
  }

  async destroy({ which }) {
    const note = this.noteAt(which);
    if (note) await this.write(note.destroy(), () => this.saved.delete(note.tag));
  }

  saveAll() {
    const { notes } = this.phone;
    const colour = `${++this.counter}`;
    const tags = notes.pluck('tag');
    notes.forEach((note) => note.set({ colour }));
    return this.write(notes.save(), () => {
      for (const tag of tags) this.saved.get(tag).colour = colour;
    });
  }

  /** Such a note has a negative tag. It shows only once a fetch has brought it. */
  createElsewhere() {
    const values = { tag: -++this.counter, text: 'from elsewhere', colour: 'grey' };
    this.phone.server.add(values);
    this.saved.set(values.tag, values);
  }

  network({ network, status, delay }) {
    Object.assign(this.phone.server, { network, delay });
    this.status = status;
  }

  wait({ time }) {
    return this.phone.app.wait(time);
  }

  // Neither is awaited, so that they overlap with the next steps.
  fetch() {
    this.phone.notes.fetch().catch(() => {});
  }

  flush() {
    this.phone.endpoint.flush().catch(() => {});
  }

  killSoon({ statements }) {
    this.statementsLeft = statements;
  }

  async restart() {
    await this.phone.app.restart();
    this.statementsLeft = Infinity;
    this.isDead = false;
    this.phone.boot();
    // The queue gets a moment by itself, before anything tells the endpoint its class.
    await this.phone.app.wait(50);
    await this.phone.fetch({ local: true });
  }

  async end() {
    const { phone } = this;
    this.statementsLeft = Infinity;
    this.network({ network: 'up', status: 0, delay: 0 });
    await phone.app.wait(1000);
    for (const note of phone.notes.filter({ text: REFUSED_TEXT }))
      await this.save(note, { text: 'corrected' });
    await phone.run(phone.endpoint.flush());
    expect(await phone.run(phone.endpoint.retry())).toBe(0);

    const expected = byTag([...this.saved.values()]);
    const onServer = [...phone.server.notes.values()];
    expect(byTag(onServer)).toEqual(expected);
    // Before any fetch could set it right, each record and row has the server's id.
    const idsByTag = new Map(onServer.map(({ tag, id }) => [tag, id]));
    for (const { tag, id } of [...phone.notes.models, ...phone.sql('SELECT * FROM notes')])
      expect({ tag, id }).toEqual({ tag, id: idsByTag.get(tag) });

    await phone.fetch();
    expect(byTag(phone.notes)).toEqual(expected);
    expect(byTag(phone.sql('SELECT * FROM notes'))).toEqual(expected);
    expect(phone.sql('SELECT * FROM anneal_queue')).toEqual([]);
    expect(phone.timers.size).toBe(0);
  }
}

/** Plays the steps on a new phone, and throws if anything is lost, doubled or out of step. */
async function playDay(platform, steps, { server = new NotesServer(), ...options } = {}) {
  server.hasVersions = true;
  const phone = await notesPhone(platform, {
    base: ({ attributes }) => attributes({ tag: 0, text: '', colour: '', version: 0 }),
    onConflict: (local, remote) => local && { ...local, version: remote.version },
    server,
    ...options,
  });
  try {
    const day = new Day(phone);
    await phone.fetch({ local: true });
    for (const each of steps) await day.take(each);
    await day.end();
  } finally {
    stopPhones();
  }
}

/** `optionsForDay` gives the options of `playDay` for each run. */
function checkDays(platform, { seed, numRuns }, optionsForDay = () => ({})) {
  const days = fc.array(STEP, { minLength: 15, maxLength: 40 });
  const property = fc.asyncProperty(days, (steps) => playDay(platform, steps, optionsForDay()));
  // Shrinking plays hundreds of days, so it is asked for by hand.
  return fc.assert(property, { seed, numRuns, endOnFailure: !process.env.SHRINK });
}

module.exports = { checkDays, Day, playDay, step, which };
