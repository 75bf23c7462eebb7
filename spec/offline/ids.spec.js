// Temporary ids, the server's ids, and what else a reply to a write brings.
const { EXAMPLE_PLATFORMS, notesPhone, plain } = require('./support/notes-phone');

describe.each(EXAMPLE_PLATFORMS)('on %s', (platform) => {
  async function offlinePhone(options) {
    const phone = await notesPhone(platform, options);
    phone.server.network = 'down';
    return phone;
  }

  describe('a create', () => {
    it('keeps its Idempotency-Key through retries and restarts', async () => {
      const phone = await notesPhone(platform);
      phone.server.network = 'losing replies';
      await phone.create({ text: 'milk' });
      await phone.app.wait(2000);
      await phone.restart();
      await phone.reconnect();
      await phone.create({ text: 'milk' });
      const keys = phone.server.received.map(({ headers }) => headers['idempotency-key']);
      expect(keys).toEqual([keys[0], keys[0], keys[0], keys[0], keys[4]]);
      expect(keys[4]).not.toBe(keys[0]);
      expect(phone.server.texts).toEqual(['milk', 'milk']);
    });

    it.each([
      ['undeclared', {}, 7],
      ['a Number', { id: Number }, 7],
      ['a String', { id: String }, 'a/b'],
      ['a String of 64 bits', { id: String }, '9007199254740993'],
    ])("takes the server's id where that is %s", async (_, specs, id) => {
      const phone = await offlinePhone({ base: (kit) => kit.attributes({ ...specs, text: '' }) });
      const note = await phone.create({ text: 'milk' });
      const temporaryId = note.id;
      await phone.run(note.save({ text: 'tea' }));
      const other = new phone.Note.Collection();
      await phone.run(other.fetch({ local: true }));

      phone.server.intercept = ({ method }) =>
        method === 'POST' ? { json: { id } } : { status: 503 };
      await phone.reconnect();
      expect(note.id).toBe(id);
      expect(phone.notes.get(id)).toBe(note);
      expect(other.at(0).id).toBe(id);
      expect(phone.sql('SELECT id FROM notes')).toEqual([{ id }]);
      expect(JSON.stringify(phone.sql('SELECT * FROM anneal_queue'))).not.toContain(
        `${temporaryId}`,
      );
      expect(phone.server.writes.at(-1)).toBe(`PUT /notes/${encodeURIComponent(id)}`);
      await phone.restart();
      expect(phone.endpoint.currentId(temporaryId)).toBe(id);
    });

    it('works with another idAttribute and an id in the Location header', async () => {
      const phone = await offlinePhone({
        base: ({ attributes }) =>
          Object.assign(attributes({ key: Number, text: '' }), { idAttribute: 'key' }),
      });
      await phone.create({ text: 'milk' });
      phone.server.intercept = () => ({ status: 201, headers: { Location: '/notes/9' } });
      phone.server.network = 'up';
      await phone.restart();
      await phone.fetch({ local: true });
      expect(plain(phone.notes)).toEqual([{ key: 9, text: 'milk' }]);
    });

    it('is not repeated by a copy that still has the temporary id', async () => {
      const phone = await offlinePhone();
      const copy = (await phone.create({ text: 'milk' })).clone();
      await phone.reconnect();
      await phone.run(copy.save({ text: 'tea' }));
      expect(copy.id).toBe(1);
      expect(phone.server.received.at(-1).json).toEqual({ id: 1, text: 'tea', done: false });
      expect(phone.server.texts).toEqual(['tea']);
      expect(phone.logged).toEqual([]);
    });

    it('shows once in a list that has it before its reply has come', async () => {
      const phone = await notesPhone(platform);
      phone.server.network = 'losing replies';
      const note = await phone.create({ text: 'milk' });
      phone.server.network = 'up';
      await phone.fetch();
      expect(phone.texts).toEqual(['milk']);
      await phone.reconnect();
      expect(phone.notes.get(1)).toBe(note);
    });

    it('becomes one with a twin that the server has changed, and keeps the edits of both', async () => {
      const phone = await notesPhone(platform);
      phone.server.network = 'losing replies';
      const note = await phone.create({ text: 'milk' });
      phone.server.edit(1, { text: 'MILK' });
      phone.server.network = 'up';
      await phone.fetch();
      phone.server.network = 'down';
      await phone.run(phone.notes.get(1).save({ done: true }));
      await phone.run(note.save({ text: 'tea' }));
      await phone.reconnect();
      const expected = [{ id: 1, text: 'tea', done: true }];
      expect([...phone.server.notes.values()]).toEqual(expected);
      expect(plain(phone.notes)).toEqual(expected);
      expect(phone.sql('SELECT * FROM notes')).toEqual([{ id: 1, text: 'tea', done: 1 }]);
    });

    it('is refused, not repeated, when the reply names no id', async () => {
      const phone = await notesPhone(platform);
      phone.server.intercept = () => ({ status: 204 });
      await phone.create({ text: 'milk' });
      await phone.app.wait(60000);
      expect(phone.server.writes).toHaveLength(1);
      expect(phone.endpoint.refusals[0].error.name).toBe('ReplyError');
    });
  });

  describe("the server's own changes", () => {
    const base = ({ attributes, type }) =>
      attributes({ text: '', done: false, version: 0, views: type(Number).toJSON(false) });

    it('reach the record, the row and the next write, and undo no edit', async () => {
      const phone = await offlinePhone({ base });
      phone.server.hasVersions = true;
      const note = await phone.create({ text: 'a' });
      for (const text of 'bc') await phone.run(note.save({ text }));
      note.done = true;
      await phone.reconnect();
      expect(plain(note)).toEqual({ id: 1, text: 'c', done: true, version: 3 });
      expect(phone.sql('SELECT * FROM notes')).toEqual([{ id: 1, text: 'c', done: 0, version: 3 }]);
    });

    it('are kept when they come before the class is in use', async () => {
      const phone = await offlinePhone({ base });
      phone.server.hasVersions = true;
      const note = await phone.create({ text: 'a' });
      await phone.run(note.save({ text: 'b' }));
      phone.server.network = 'up';
      await phone.restart();
      expect(phone.endpoint.pending).toBe(0);
      await phone.restart();
      await phone.fetch({ local: true });
      expect(plain(phone.notes)).toEqual([{ id: 1, text: 'b', done: false, version: 2 }]);
    });

    it('are there for a handler that saves when the id changes', async () => {
      const phone = await offlinePhone({ base });
      phone.server.hasVersions = true;
      const note = await phone.create({ text: 'a' });
      note.once('change:id', () => note.save({ text: 'b' }));
      await phone.reconnect();
      expect(phone.server.notes.get(1)).toEqual({ id: 1, text: 'b', done: false, version: 2 });
    });

    it("bring each next write's If-Match up to date", async () => {
      const phone = await offlinePhone({ seed: ['old'] });
      const options = { headers: { 'If-Match': '"1"' } };
      for (const text of 'abc') await phone.run(phone.notes.get(1).save({ text }, options));
      let version = 1;
      phone.server.intercept = () => ({ status: 204, headers: { ETag: `"${++version}"` } });
      await phone.reconnect();
      const sent = phone.server.received.slice(1).map(({ headers }) => headers['if-match']);
      expect(sent).toEqual(['"1"', '"2"', '"3"']);
    });

    it('include attributes that are never saved', async () => {
      const phone = await notesPhone(platform, { base });
      phone.server.intercept = () => ({ json: { id: 1, views: 5 } });
      expect((await phone.create({ text: 'a' })).views).toBe(5);
    });

    it('do not hold up the queue when the table cannot take them', async () => {
      const phone = await notesPhone(platform);
      phone.server.intercept = () => ({ json: { id: 1, text: 'a\0b' } });
      expect((await phone.create({ text: 'a' })).id).toBe(1);
      expect(phone.endpoint.pending).toBe(0);
      expect(phone.logged).toEqual(['offline-failed']);
    });
  });

  describe('a class with its own parse and toJSON', () => {
    const base = ({ attributes }) =>
      class extends attributes({ text: '', version: 0 }) {
        parse({ note }) {
          return { id: note.pk, text: note.body, version: note.v };
        }

        toJSON() {
          return { note: { pk: this.id, body: this.text, v: this.version } };
        }
      };

    it('is sent at launch, and goes on once the class is in use', async () => {
      const phone = await offlinePhone({ base });
      const note = await phone.create({ text: 'a' });
      await phone.run(note.save({ text: 'b' }));
      phone.server.intercept = ({ json: { note: sent } }) => ({
        json: { note: { ...sent, pk: 4, v: sent.v + 1 } },
      });
      phone.server.network = 'up';
      await phone.restart();
      expect(phone.server.writes).toEqual(['POST /notes']);
      await phone.fetch({ local: true });
      expect(phone.server.received.map(({ json }) => json)).toEqual([
        { note: { body: 'a', v: 0 } },
        { note: { pk: 4, body: 'b', v: 1 } },
      ]);
      expect(phone.sql('SELECT * FROM notes')).toEqual([{ id: 4, text: 'b', version: 2 }]);
      expect(phone.notes.get(4).version).toBe(2);
    });
  });

  describe('a reference to a new record', () => {
    const base = ({ attributes }) => attributes({ text: '', listId: 0, seeAlso: [] });

    /** A second offline class, whose server can be down by itself. */
    function addLists(phone, database) {
      const { attributes, offlineIO, restIO, sqliteIO } = phone.kit;
      class List extends attributes({ name: '' }) {}
      List.endpoint = offlineIO({
        local: sqliteIO('lists', { database }),
        remote: restIO('https://example.com/lists'),
      });
      return List;
    }

    async function noteInNewList(listReply, database) {
      const phone = await notesPhone(platform, { base });
      phone.listReply = listReply;
      phone.server.intercept = ({ path }) => (path === '/lists' ? phone.listReply : undefined);
      const List = addLists(phone, database);
      const [list] = await phone.run(new List({ name: 'shopping' }).save());
      const note = await phone.create({
        text: 'milk',
        listId: list.id,
        seeAlso: [{ list: list.id }],
      });
      return { phone, List, list, note };
    }

    it.each([undefined, 'other'])(
      'holds its write back, and is replaced (database: %s)',
      async (name) => {
        const { phone, List, note } = await noteInNewList({ status: 503 }, name);
        expect(phone.server.writes).toEqual(['POST /lists']);
        phone.listReply = { json: { id: 70 } };
        await phone.run(List.endpoint.flush());
        const expected = { id: 1, text: 'milk', listId: 70, seeAlso: [{ list: 70 }] };
        expect(phone.server.notes.get(1)).toEqual(expected);
        expect(plain(note)).toEqual(expected);
        expect(phone.sql('SELECT listId FROM notes')).toEqual([{ listId: 70 }]);
      },
    );

    it('waits after a restart until the other endpoint is there', async () => {
      const { phone } = await noteInNewList({ status: 503 });
      phone.listReply = { json: { id: 70 } };
      await phone.restart();
      expect(phone.server.notes.size).toBe(0);
      addLists(phone);
      await phone.app.settle();
      expect(phone.server.notes.get(1).listId).toBe(70);
      await phone.fetch({ local: true });
      expect(phone.notes.get(1).listId).toBe(70);
    });

    it('is refused when that record is discarded', async () => {
      const { phone, List, list, note } = await noteInNewList({ status: 422 });
      await phone.run(List.endpoint.discard(list));
      expect(phone.endpoint.refusals[0].error.name).toBe('ReferenceError');
      await phone.run(note.save({ listId: 3, seeAlso: [] }));
      expect(phone.server.notes.get(1).listId).toBe(3);
    });

    it('is replaced in a URL', async () => {
      const url = (note) => `https://example.com/under/${note.listId}/notes`;
      const phone = await offlinePhone({ base, url });
      const parent = await phone.create({ text: 'parent' });
      await phone.create({ text: 'child', listId: parent.id });
      await phone.reconnect();
      expect(phone.server.writes).toEqual(['POST /under/0/notes', 'POST /under/1/notes']);
    });

    it('does not leave two new records waiting for each other', async () => {
      const phone = await notesPhone(platform, { base });
      phone.server.intercept = ({ json }) => (json.text ? undefined : { status: 422 });
      const first = await phone.create({ text: '' });
      const second = await phone.create({ text: 'second', listId: first.id });
      await phone.run(first.save({ text: 'first', listId: second.id }));
      expect([...phone.server.notes.values()].map(({ listId }) => listId)).toEqual([2, 1]);
      expect(JSON.stringify(phone.server.received.map(({ json }) => json))).not.toContain('-738');
    });

    it('is not seen in a number that only looks like a temporary id', async () => {
      const phone = await notesPhone(platform, { base });
      await phone.create({ listId: -738000000000001 });
      expect(phone.server.notes.get(1).listId).toBe(-738000000000001);
    });
  });
});
