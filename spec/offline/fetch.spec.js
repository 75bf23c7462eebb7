const { EXAMPLE_PLATFORMS, notesPhone, plain } = require('./support/notes-phone');

describe.each(EXAMPLE_PLATFORMS)('fetch on %s', (platform) => {
  const seeded = (options) => notesPhone(platform, { seed: ['a', 'b', 'c'], ...options });

  /** Reads go through, and writes stay in the queue. */
  function failWrites({ server }) {
    server.intercept = ({ method }) => (method === 'GET' ? undefined : { status: 503 });
  }

  it('stores the answer, gives it with no connection, and says which it was', async () => {
    const phone = await seeded();
    expect((await phone.fetch()).isLocal).toBe(false);
    phone.server.network = 'down';
    await phone.restart();
    const success = jest.fn();
    expect((await phone.fetch({ success })).isLocal).toBe(true);
    expect(success.mock.calls[0][2].isLocal).toBe(true);
    expect(phone.texts).toEqual(['a', 'b', 'c']);
    expect(phone.notes.get(1).done).toBe(false);
  });

  it('gives the stored rows first, with new records last and in order', async () => {
    const phone = await seeded({
      base: (kit) => kit.attributes({ id: Number, text: '', done: false }),
    });
    failWrites(phone);
    for (const text of 'zyxw') await phone.create({ text });
    await phone.restart();
    phone.server.delay = 100;
    phone.server.edit(1, { text: 'A' });
    const fetching = phone.notes.fetch();
    await phone.fetch({ local: true });
    expect(phone.texts).toEqual([...'abczyxw']);
    await phone.run(fetching);
    expect(phone.texts).toEqual([...'Abczyxw']);
  });

  it('removes the rows that a full list lacks', async () => {
    const phone = await seeded();
    phone.server.notes.delete(2);
    await phone.fetch({ reset: true, params: { since: null } });
    expect(phone.storedTexts).toEqual(['a', 'c']);
  });

  const ONLY_A = [{ id: 1, text: 'a' }];

  it.each([
    ['params', { params: { page: 1 } }, {}],
    ['remove: false', { remove: false }, {}],
    ['where', { where: { done: false } }, {}],
    ['limit', { limit: 1 }, {}],
    ['complete: false', { complete: false }, {}],
    ['a Link header', {}, { headers: { Link: '</notes?page=2>; rel="next"' } }],
    ['a total in a header', {}, { headers: { 'X-Total-Count': '3' } }],
    ['a next page in the body', {}, { json: { results: ONLY_A, next: '/notes?page=2' } }],
    ['a total in the body', {}, { json: { results: ONLY_A, meta: { total: 3 } } }],
    ['an empty reply', {}, { status: 204, json: undefined }],
  ])('removes none with %s', async (_, options, reply) => {
    const phone = await seeded();
    phone.notes.parse = (json) => json.results ?? json;
    phone.server.intercept = () => ({ json: ONLY_A, ...reply });
    await phone.fetch(options);
    expect(phone.storedTexts).toEqual(['a', 'b', 'c']);
  });

  it('removes none when the URL depends on the collection, unless told that it is complete', async () => {
    const phone = await seeded({ url: (target) => `https://example.com/${target.cid}/notes` });
    phone.server.notes.clear();
    await phone.fetch();
    expect(phone.storedTexts).toEqual(['a', 'b', 'c']);
    await phone.fetch({ complete: true });
    expect(phone.storedTexts).toEqual([]);
  });

  it('sends params to the server, and chooses among stored rows with where', async () => {
    const phone = await seeded();
    failWrites(phone);
    phone.server.edit(2, { done: true });
    await phone.create({ text: 'new and done', done: true });
    await phone.create({ text: 'new' });
    const options = { params: { done: true }, where: { done: true } };
    await phone.fetch(options);
    expect(phone.texts).toEqual(['b', 'new and done']);
    phone.server.network = 'down';
    await phone.restart();
    await phone.fetch(options);
    expect(phone.texts).toEqual(['b', 'new and done']);
  });

  it('undoes no write that is waiting', async () => {
    const phone = await seeded();
    failWrites(phone);
    await phone.run(phone.notes.get(1).save({ text: 'edited' }));
    await phone.run(phone.notes.get(2).destroy());
    await phone.run(phone.notes.get(3).save({ text: 'gone from the server' }));
    await phone.create({ text: 'new' });
    phone.server.notes.delete(3);
    await phone.restart();
    await phone.fetch();
    expect(phone.texts).toEqual(['edited', 'gone from the server', 'new']);
    expect(phone.storedTexts).toEqual(phone.texts);
    const [note] = await phone.run(new phone.Note({ id: 1 }).fetch());
    expect(note.text).toBe('edited');
    await expect(phone.run(new phone.Note({ id: 2 }).fetch())).rejects.toMatchObject({
      status: 404,
    });
  });

  it('undoes no write that was sent while the list was on its way', async () => {
    const phone = await seeded();
    phone.server.delay = 1000;
    const other = new phone.Note.Collection();
    const fetching = other.fetch();
    await phone.app.settle();
    phone.server.delay = 0;
    await phone.run(phone.notes.get(1).save({ text: 'edited' }));
    await phone.run(phone.notes.get(2).destroy());
    await phone.create({ text: 'new' });
    expect(phone.endpoint.pending).toBe(0);
    await phone.run(fetching);
    expect(plain(other.pluck('text'))).toEqual(['edited', 'c', 'new']);
    expect(phone.storedTexts).toEqual(['c', 'edited', 'new']);
  });

  it('does not let an older list overwrite a newer one', async () => {
    const phone = await seeded();
    phone.server.delay = 1000;
    const older = new phone.Note.Collection().fetch();
    await phone.app.settle();
    phone.server.delay = 0;
    phone.server.notes.delete(1);
    phone.server.edit(2, { text: 'newer' });
    await phone.fetch();
    await phone.run(older);
    expect(phone.storedTexts).toEqual(['c', 'newer']);
  });

  it.each([
    ['a server error', { status: 500 }, '500'],
    ['an object', { json: { total: 0 } }, 'needs a list in the reply'],
    ['null', { json: null }, 'list'],
    ['an item with no id', { json: [{ id: 1, text: 'x' }, { text: 'y' }] }, '[1] needs its "id"'],
    ['an item that is text', { json: ['x'] }, '[0] needs an object'],
  ])('rejects %s, and stores nothing', async (_, reply, message) => {
    const phone = await seeded();
    phone.server.intercept = () => reply;
    await expect(phone.fetch()).rejects.toThrow(message);
    expect(phone.storedTexts).toEqual(['a', 'b', 'c']);
  });

  it('stores nothing once it is aborted', async () => {
    const phone = await seeded();
    phone.server.notes.clear();
    phone.server.delay = 100;
    phone.notes.fetch().abort();
    await phone.app.wait(100);
    expect(phone.storedTexts).toEqual(['a', 'b', 'c']);
  });

  it('reads one record from the server, or else from the table', async () => {
    const phone = await seeded();
    const read = async (id) => (await phone.run(new phone.Note({ id }).fetch()))[0];
    phone.server.edit(1, { text: 'newer' });
    phone.server.notes.delete(2);
    await read(1);
    await expect(read(2)).rejects.toMatchObject({ status: 404 });
    expect(phone.storedTexts).toEqual(['c', 'newer']);
    phone.server.network = 'down';
    expect((await read(1)).text).toBe('newer');
    await expect(read(9)).rejects.toMatchObject({ name: 'NetworkError' });
  });

  it('keeps what a short item lacks, and gives back dates, nested data and hooks as they were', async () => {
    const phone = await notesPhone(platform, {
      base: ({ attributes, type }) =>
        attributes({
          text: '',
          at: Date,
          author: attributes({ name: '' }),
          cents: type(Number)
            .parse((euros) => euros * 100)
            .toJSON((cents) => cents / 100),
        }),
    });
    const note = {
      id: 1,
      text: 'a',
      at: '2024-02-29T12:00:00.000Z',
      author: { name: 'Ada' },
      cents: 2,
    };
    phone.notes.parse = ({ data }) => data;
    phone.server.intercept = () => ({ json: { data: [note] } });
    await phone.fetch();
    phone.server.intercept = () => ({ json: { data: [{ id: 1, text: 'b' }] } });
    await phone.fetch();
    phone.server.network = 'down';
    await phone.fetch({ reset: true });
    expect(plain(phone.notes)).toEqual([{ ...note, text: 'b' }]);
    expect(phone.notes.get(1).cents).toBe(200);
  });
});
