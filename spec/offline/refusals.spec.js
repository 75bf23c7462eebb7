// Writes that the server does not take: refusals, a 401, and conflicts.
const { EXAMPLE_PLATFORMS, notesPhone, plain } = require('./support/notes-phone');
const { NotesServer } = require('./support/notes-server');

describe.each(EXAMPLE_PLATFORMS)('on %s', (platform) => {
  describe('a refused write', () => {
    const TOO_RUDE = { status: 422, json: { text: 'is rude' } };

    async function strictPhone() {
      const phone = await notesPhone(platform, { seed: ['old'] });
      phone.server.intercept = ({ json }) => (json?.text === 'rude' ? TOO_RUDE : undefined);
      return phone;
    }

    it('stays, is not repeated, blocks no other record, and is announced', async () => {
      const phone = await strictPhone();
      const [note] = await phone.run(phone.notes.get(1).save({ text: 'rude' }));
      await phone.create({ text: 'fine' });
      await phone.fetch();
      expect(phone.texts).toEqual(['rude', 'fine']);
      expect(phone.events[0]).toMatchObject({ name: 'refused', id: 1, action: 'update' });
      expect(phone.events[0].record).toBe(note);
      expect(phone.logged).toEqual(['write-refused']);
      expect(phone.timers.size).toBe(0);

      await phone.restart();
      expect(await phone.reconnect()).toBe(1);
      expect(phone.server.writes).toEqual(['PUT /notes/1', 'POST /notes']);
      expect(plain(phone.endpoint.refusals)).toMatchObject([
        { id: 1, values: { text: 'rude' }, error: { status: 422, body: TOO_RUDE.json } },
      ]);
    });

    it.each([{ json: { success: false } }, { body: 'Access denied.' }])(
      'is also one that gets status 200 and %j',
      async (reply) => {
        const phone = await strictPhone();
        phone.server.intercept = () => reply;
        await phone.run(phone.notes.get(1).save({ text: 'new' }));
        expect(phone.endpoint.refusals).toHaveLength(1);
      },
    );

    it('is sent again by retry(), with the edits that waited behind it', async () => {
      const phone = await strictPhone();
      const note = phone.notes.get(1);
      phone.server.network = 'down';
      await phone.run(note.save({ text: 'rude', done: true }, { patch: true }));
      await phone.run(note.save({ text: 'polite' }, { patch: true }));
      expect(await phone.reconnect()).toBe(2);
      expect(await phone.run(phone.endpoint.retry(note))).toBe(0);
      expect(phone.server.received.at(-1).json).toEqual({ text: 'polite', done: true });
    });

    it('is replaced by the next save', async () => {
      const phone = await strictPhone();
      const note = await phone.create({ text: 'rude' });
      await phone.run(note.save({ text: 'polite' }));
      expect(phone.server.writes).toEqual(['POST /notes', 'POST /notes']);
      expect(phone.server.texts).toEqual(['old', 'polite']);
      expect(phone.endpoint.pending).toBe(0);
    });

    it('gets a new key when the server holds the old one against it', async () => {
      const phone = await strictPhone();
      const note = await phone.create({ text: 'rude' });
      const spentKey = phone.server.received.at(-1).headers['idempotency-key'];
      phone.server.intercept = ({ headers }) =>
        headers['idempotency-key'] === spentKey ? TOO_RUDE : undefined;
      await phone.run(note.save({ text: 'polite' }));
      expect(phone.server.texts).toEqual(['old', 'polite']);
    });

    it('makes no twin and loses no edit when an earlier try had got through', async () => {
      const phone = await notesPhone(platform);
      phone.server.network = 'losing replies';
      const note = await phone.create({ text: 'first' });
      phone.server.intercept = () => ({ status: 403 });
      await phone.reconnect();
      phone.server.intercept = () => undefined;
      await phone.run(note.save({ text: 'second' }));
      expect(phone.server.texts).toEqual(['second']);
      expect(note.text).toBe('second');
    });

    it("is taken back to the server's values by discard()", async () => {
      const phone = await strictPhone();
      const note = phone.notes.get(1);
      phone.server.network = 'down';
      await phone.run(note.save({ text: 'accepted' }));
      await phone.run(note.save({ text: 'rude', done: true }));
      await phone.create({ text: 'rude' });
      await phone.reconnect();
      phone.server.network = 'down';
      await phone.run(phone.endpoint.discard());
      expect(plain(phone.notes)).toEqual([{ id: 1, text: 'accepted', done: false }]);
      expect(phone.storedTexts).toEqual(['accepted']);
      expect(phone.endpoint.pending).toBe(0);
    });

    it('can be discarded before the class is in use', async () => {
      const phone = await strictPhone();
      await phone.run(phone.notes.get(1).save({ text: 'rude' }));
      await phone.create({ text: 'rude' });
      await phone.restart();
      for (const refusal of phone.endpoint.refusals)
        await phone.run(phone.endpoint.discard(refusal));
      await phone.fetch({ local: true });
      expect(phone.texts).toEqual(['old']);
    });

    it('comes back when it was a destroy and is discarded', async () => {
      const phone = await strictPhone();
      phone.server.intercept = () => ({ status: 403 });
      await phone.run(phone.notes.get(1).destroy());
      await phone.run(phone.endpoint.discard(1));
      expect(phone.texts).toEqual(['old']);
      expect(phone.storedTexts).toEqual(['old']);
    });

    it('goes with its record when the server no longer has that', async () => {
      const phone = await strictPhone();
      phone.server.notes.clear();
      await phone.run(phone.notes.get(1).save({ text: 'late' }));
      await phone.run(phone.endpoint.discard(1));
      expect(phone.texts).toEqual([]);
      expect(phone.storedTexts).toEqual([]);
    });

    it('is dropped when the user has deleted the record anyway', async () => {
      const phone = await strictPhone();
      phone.server.network = 'down';
      await phone.run((await phone.create({ text: 'rude' })).destroy());
      expect(await phone.reconnect()).toBe(0);
      expect(phone.events).toEqual([]);
    });
  });

  it('discard() waits for a request that is under way', async () => {
    const phone = await notesPhone(platform);
    phone.server.delay = 100;
    const note = await phone.create({ text: 'sent' });
    await phone.run(note.save({ text: 'not sent' }));
    await phone.run(phone.endpoint.discard(note));
    expect(plain(note)).toEqual({ id: 1, text: 'sent', done: false });
    expect(phone.server.writes).toEqual(['POST /notes']);
  });

  it('a 401 pauses the queue until flush()', async () => {
    const phone = await notesPhone(platform);
    phone.server.intercept = () => ({ status: 401 });
    for (const text of 'ab') await phone.create({ text });
    await phone.app.emit(phone.Ti.App, 'resumed');
    await phone.app.emit(phone.Ti.Network, 'change', { online: true });
    expect(phone.timers.size).toBe(0);
    expect(phone.server.writes).toHaveLength(1);
    expect(phone.endpoint.isPaused).toBe(true);
    expect(phone.events).toMatchObject([{ status: 401 }]);
    phone.server.intercept = () => undefined;
    expect(await phone.reconnect()).toBe(0);
    expect(phone.endpoint.isPaused).toBe(false);
    expect(phone.server.texts).toEqual(['a', 'b']);
  });

  describe('a conflict', () => {
    const MINE = { id: 1, text: 'mine', done: false, version: 1 };
    const THEIRS = { id: 1, text: 'old', done: true, version: 2 };

    function versionedPhone(onConflict) {
      const server = Object.assign(new NotesServer(), { hasVersions: true });
      const base = ({ attributes }) => attributes({ text: '', done: false, version: 0 });
      return notesPhone(platform, { server, base, seed: ['old'], onConflict });
    }

    async function conflicted(onConflict) {
      const phone = await versionedPhone(onConflict);
      phone.server.edit(1, { done: true });
      await phone.run(phone.notes.get(1).save({ text: 'mine' }));
      return phone;
    }

    function expectEverywhere(phone, note) {
      expect(phone.server.notes.get(1)).toEqual(note);
      expect(plain(phone.notes)).toEqual([note]);
      expect(phone.sql('SELECT * FROM notes')).toEqual([{ ...note, done: Number(note.done) }]);
      expect(phone.endpoint.pending).toBe(0);
    }

    it('goes to onConflict with both versions, and what that gives is sent', async () => {
      const onConflict = jest.fn((local, remote) => ({ ...remote, text: local.text }));
      const phone = await conflicted(onConflict);
      expect(plain(onConflict.mock.calls)).toMatchObject([
        [MINE, THEIRS, { id: 1, action: 'update', base: { text: 'old' }, error: { status: 409 } }],
      ]);
      expectEverywhere(phone, { id: 1, text: 'mine', done: true, version: 3 });
    });

    it("ends with the server's version, and no request, when that is chosen", async () => {
      const phone = await conflicted(async (local, remote) => remote);
      expectEverywhere(phone, THEIRS);
      expect(phone.server.writes).toHaveLength(1);
    });

    it.each([
      ['there is no function', undefined, 1],
      ['the function gives nothing', () => {}, 1],
      ['the function throws', () => Promise.reject(new Error('a bug')), 1],
      ['the function gives a word', () => 'mine', 1],
      ['three decisions have not helped', (local) => local, 4],
    ])('is a refusal when %s', async (_, onConflict, requests) => {
      const phone = await conflicted(onConflict);
      expect(phone.endpoint.refusals[0].error.status).toBe(409);
      expect(phone.texts).toEqual(['mine']);
      expect(phone.server.writes).toHaveLength(requests);
    });

    it('is a refusal with no function, also when the record cannot be read', async () => {
      const phone = await versionedPhone();
      phone.server.intercept = ({ method }) => ({ status: method === 'GET' ? 500 : 409 });
      await phone.run(phone.notes.get(1).save({ text: 'mine' }));
      expect(phone.endpoint.refusals).toHaveLength(1);
    });

    it('holds up no other record while the app decides, and asks again after a new edit', async () => {
      const answers = [];
      const phone = await conflicted(
        (local, remote) =>
          new Promise((resolve) => answers.push(() => resolve({ ...remote, text: local.text }))),
      );
      await phone.create({ text: 'other' });
      expect(phone.server.texts).toEqual(['old', 'other']);
      await phone.run(phone.notes.get(1).save({ text: 'newer' }));
      for (const index of [0, 1]) {
        answers[index]();
        await phone.app.settle();
      }
      expect(phone.server.texts).toEqual(['newer', 'other']);
    });

    it('is not raised by a write whose own reply was lost', async () => {
      const phone = await versionedPhone();
      phone.server.network = 'losing replies';
      await phone.run(phone.notes.get(1).save({ text: 'mine' }));
      await phone.reconnect();
      expectEverywhere(phone, { ...MINE, version: 2 });
    });

    it('takes the version from the reply when the record cannot be read', async () => {
      const phone = await versionedPhone((local, remote) => remote);
      phone.server.intercept = ({ method }) =>
        method === 'GET' ? { status: 405 } : { status: 409, json: THEIRS };
      await phone.run(phone.notes.get(1).save({ text: 'mine' }));
      expect(plain(phone.notes)).toEqual([THEIRS]);
    });

    it("sends a 412's decision with the server's ETag", async () => {
      const phone = await versionedPhone((local) => local);
      phone.server.intercept = ({ method, headers }) => {
        if (method === 'GET') return { json: THEIRS, headers: { ETag: '"2"' } };
        return { status: headers['if-match'] === '"2"' ? 204 : 412 };
      };
      await phone.run(
        phone.notes.get(1).save({ text: 'mine' }, { headers: { 'if-match': '"1"' } }),
      );
      expect(phone.server.writes).toHaveLength(2);
      expect(phone.endpoint.pending).toBe(0);
    });

    it("over a destroy can bring the server's record back", async () => {
      const onConflict = jest.fn((local, remote) => remote);
      const phone = await versionedPhone(onConflict);
      phone.server.edit(1, { done: true });
      phone.server.intercept = ({ method }) => (method === 'DELETE' ? { status: 409 } : undefined);
      await phone.run(phone.notes.get(1).destroy());
      expect(onConflict.mock.calls[0][0]).toBeNull();
      expectEverywhere(phone, THEIRS);
    });

    it.each([
      ['takes', (local, remote) => remote, THEIRS],
      [
        'updates',
        (local, remote) => ({ ...remote, text: local.text }),
        { ...THEIRS, text: 'mine', version: 3 },
      ],
    ])('over a create %s the record that the server has', async (_, onConflict, expected) => {
      const phone = await versionedPhone(onConflict);
      phone.notes.reset([]);
      phone.server.edit(1, { done: true });
      phone.server.intercept = ({ method }) =>
        method === 'POST' ? { status: 409, json: THEIRS } : undefined;
      await phone.create({ text: 'mine' });
      expectEverywhere(phone, expected);
    });
  });
});
