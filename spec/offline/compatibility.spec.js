// The offline endpoint with the rest of the kit, with older tables, and with another's server.
const { serveJson } = require('../io/support/servers');
const { EXAMPLE_PLATFORMS, notesPhone, plain } = require('./support/notes-phone');

const jsonServer = serveJson({ notes: [{ id: 1, text: 'old', done: false }] });

describe.each(EXAMPLE_PLATFORMS)('on %s', (platform) => {
  /** Saves with no connection, is killed, sends at launch, and reads what it has stored. */
  async function roundTrip(phone, values) {
    phone.server.network = 'down';
    await phone.create(values);
    phone.server.network = 'up';
    await phone.restart();
    await phone.fetch({ local: true });
    return plain(phone.notes.at(-1));
  }

  it('works against json-server', async () => {
    const launch = { routes: {}, allowHosts: [jsonServer.host] };
    const phone = await notesPhone(platform, { url: `${jsonServer.url}/notes`, launch });
    await phone.fetch();
    const note = await phone.create({ text: 'new' });
    await phone.run(note.save({ done: true }, { patch: true }));
    await phone.run(phone.notes.get(1).destroy());
    await phone.fetch();
    expect(jsonServer.data().notes).toEqual([{ id: 2, text: 'new', done: true }]);
    expect(plain(phone.notes)).toEqual(jsonServer.data().notes);
  });

  it('works with a remote that answers within the same tick', async () => {
    const phone = await notesPhone(platform, { remote: ({ memoryIO }) => memoryIO() });
    const { notes } = phone;
    const requests = [...'abc'].flatMap((text) => [notes.create({ text }), notes.fetch()]);
    await phone.run(Promise.all([...requests, notes.at(0).save({ done: true })]));
    const expected = [
      { id: 1, text: 'a', done: true },
      { id: 2, text: 'b', done: false },
      { id: 3, text: 'c', done: false },
    ];
    expect(plain(notes)).toEqual(expected);
    await phone.fetch({ reset: true });
    expect(plain(notes)).toEqual(expected);
  });

  it('keeps awkward values of an open record', async () => {
    const phone = await notesPhone(platform, { base: ({ Record }) => Record });
    const values = {
      'a "key"': "it's 😀\u2028",
      code: '007',
      json: '{"a":1}',
      on: true,
      list: [null],
    };
    expect(await roundTrip(phone, values)).toEqual({ ...values, id: 1 });
    expect(phone.server.notes.get(1)).toEqual({ ...values, id: 1 });
  });

  it('keeps dates in their declared form, and nested collections', async () => {
    const phone = await notesPhone(platform, {
      base: ({ attributes, type }) =>
        attributes({
          day: type(Date).storedAs('day'),
          at: type(Date).storedAs('seconds'),
          steps: attributes({ name: '' }).Collection,
        }),
    });
    const values = { day: '1990-05-17', at: 1700000000, steps: [{ name: 'boil' }] };
    expect(await roundTrip(phone, values)).toEqual({ ...values, id: 1 });
    expect(phone.server.notes.get(1)).toEqual({ ...values, id: 1 });
  });

  it("uses a table of Alloy's adapter", async () => {
    const phone = await notesPhone(platform);
    phone.sql('CREATE TABLE notes (text TEXT, done TEXT, other TEXT, alloy_id TEXT UNIQUE)');
    expect(await roundTrip(phone, { text: 'a' })).toEqual({ id: '1', text: 'a', done: false });
    await phone.fetch();
    expect(phone.sql('SELECT alloy_id FROM notes')).toEqual([{ alloy_id: '1' }]);
  });

  it('sends a create at the launch that also has a migration to run', async () => {
    const phone = await notesPhone(platform);
    phone.server.network = 'down';
    await phone.create({ text: 'a' });
    phone.options.sqlite = { migrations: { 1: 'CREATE INDEX by_text ON notes (text)' } };
    Object.assign(phone.server, { network: 'up', honoursKeys: false });
    await phone.restart();
    await phone.fetch({ local: true });
    expect(plain(phone.notes)).toEqual([{ id: 1, text: 'a', done: false }]);
    expect(phone.server.texts).toEqual(['a']);
    expect(phone.timers.size).toBe(0);
    expect(phone.logged).toEqual([]);
  });

  it('follows a memberOf that was stored as a temporary id', async () => {
    let notes;
    const base = ({ attributes, memberOf }) =>
      attributes({ text: '', parent: memberOf(() => notes) });
    const phone = await notesPhone(platform, { base });
    notes = phone.notes;
    phone.server.network = 'down';
    const parent = await phone.create({ text: 'parent' });
    await phone.create({ text: 'child', parent });
    await phone.restart();
    notes = phone.notes;
    await phone.fetch();
    await phone.reconnect();
    expect(notes.get(2).parent).toBe(notes.get(1));
    expect(phone.server.notes.get(2).parent).toBe(1);
  });

  it('refuses a save that breaks a constraint of the table, and queues nothing', async () => {
    const phone = await notesPhone(platform, { seed: ['a'] });
    phone.sql('CREATE UNIQUE INDEX one_text ON notes (text)');
    await expect(phone.create({ text: 'a' })).rejects.toMatchObject({ name: 'StorageError' });
    expect(phone.endpoint.pending).toBe(0);
  });

  it('keeps an answer whose id the table cannot take, and does not create again', async () => {
    const base = ({ attributes }) => attributes({ id: Number, text: '' });
    const phone = await notesPhone(platform, { base });
    phone.server.intercept = () => ({ json: { id: 'abc' } });
    await phone.create({ text: 'a' });
    await phone.restart();
    await phone.fetch({ local: true });
    expect(phone.texts).toEqual(['a']);
    expect(phone.server.writes).toEqual(['POST /notes']);
    expect(phone.logged).toContain('offline-failed');
  });
});
