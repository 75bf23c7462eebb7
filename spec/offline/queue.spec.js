// Storing writes, and when they are sent.
const { EXAMPLE_PLATFORMS, notesPhone, plain } = require('./support/notes-phone');

describe.each(EXAMPLE_PLATFORMS)('the queue on %s', (platform) => {
  async function offlinePhone(options) {
    const phone = await notesPhone(platform, options);
    phone.server.network = 'down';
    return phone;
  }

  it('sends a write at once, and then runs no timer', async () => {
    const phone = await notesPhone(platform);
    const note = await phone.create({ text: 'milk' });
    expect(phone.server.received[0].json).toEqual({ text: 'milk', done: false });
    expect(note.id).toBe(1);
    expect(phone.endpoint.pending).toBe(0);
    expect(phone.timers.size).toBe(0);
    expect(phone.events).toEqual([
      { name: 'sent', id: 1, action: 'create', temporaryId: expect.any(Number) },
    ]);
  });

  it('resolves with no connection, and sends all in order at the next launch', async () => {
    const phone = await offlinePhone({ seed: ['old'] });
    const note = await phone.create({ text: 'milk' });
    await phone.run(phone.notes.get(1).destroy());
    await phone.run(note.save({ text: 'oat milk' }));
    await phone.run(note.save({ done: true }, { patch: true }));
    expect(note.isUnsaved()).toBe(false);
    expect(phone.storedTexts).toEqual(['oat milk']);
    expect(phone.endpoint.pending).toBe(4);

    phone.server.network = 'up';
    await phone.restart();
    const { writes, received, notes } = phone.server;
    expect(writes).toEqual(['POST /notes', 'DELETE /notes/1', 'PUT /notes/2', 'PATCH /notes/2']);
    expect(received.at(-2).json).toEqual({ id: 2, text: 'oat milk', done: false });
    expect(received.at(-1).json).toEqual({ done: true });
    expect([...notes.values()]).toEqual([{ id: 2, text: 'oat milk', done: true }]);
    expect(phone.sql('SELECT id FROM notes')).toEqual([{ id: 2 }]);
    expect(phone.endpoint.pending).toBe(0);
  });

  it.each(['INTO "notes"', 'INTO anneal_queue', 'COMMIT'])(
    'stores neither row nor write if %s fails',
    async (statement) => {
      const phone = await offlinePhone({ seed: ['old'] });
      let isWriting = false;
      phone.beforeStatement = (sql) => {
        isWriting ||= sql.startsWith('INSERT');
        if (isWriting && sql.includes(statement)) throw new Error('the disk is full');
      };
      await expect(phone.create({ text: 'milk' })).rejects.toMatchObject({ name: 'StorageError' });
      expect(phone.storedTexts).toEqual(['old']);
      expect(phone.sql('SELECT * FROM anneal_queue')).toEqual([]);
      expect(phone.endpoint.pending).toBe(0);
    },
  );

  it('stores a whole collection in one transaction', async () => {
    const phone = await offlinePhone({ seed: ['old'] });
    phone.notes.add([{ text: 'a' }, { text: 'b' }]);
    await phone.run(phone.notes.save());
    expect(phone.endpoint.pending).toBe(3);
    await phone.reconnect();
    expect(plain(phone.notes.pluck('id'))).toEqual([1, 2, 3]);
    expect(phone.server.texts).toEqual(['old', 'a', 'b']);
  });

  it('queues a destroy for each member of destroyAll()', async () => {
    const phone = await offlinePhone({ seed: ['a', 'b'] });
    await phone.run(phone.notes.destroyAll());
    expect(phone.storedTexts).toEqual([]);
    await phone.reconnect();
    expect(phone.server.writes).toEqual(['DELETE /notes/1', 'DELETE /notes/2']);
  });

  it("honours restIO's envelope and its patch of what has changed, also at launch", async () => {
    const phone = await notesPhone(platform, { rest: { envelope: 'data', patch: true } });
    phone.server.intercept = () => ({ json: { data: [{ id: 1, text: 'a', done: false }] } });
    await phone.fetch();
    phone.server.network = 'down';
    await phone.run(phone.notes.get(1).save({ text: 'b' }));
    await phone.run(phone.notes.get(1).save({ done: true }));
    await phone.run(phone.notes.get(1).save(null, { patch: false }));
    Object.assign(phone.server, { network: 'up', intercept: () => ({ status: 204 }) });
    await phone.restart();
    expect(phone.server.received.slice(1).map(({ method, json }) => [method, json])).toEqual([
      ['PATCH', { data: { text: 'b' } }],
      ['PATCH', { data: { done: true } }],
      ['PUT', { data: { id: 1, text: 'b', done: true } }],
    ]);
  });

  it('tries again with growing pauses, up to five minutes', async () => {
    const phone = await notesPhone(platform);
    const times = [];
    phone.server.intercept = () => {
      times.push(phone.app.evaluate('Date.now()'));
      return { status: 503 };
    };
    await phone.create({ text: 'milk' });
    await phone.app.wait(1500000);
    const pauses = times.slice(1).map((time, index) => time - times[index]);
    expect(pauses.length).toBeGreaterThan(10);
    pauses.forEach((pause, index) => {
      const shortest = Math.min(1000 * 2 ** index, 300000);
      expect(pause).toBeGreaterThanOrEqual(shortest);
      expect(pause).toBeLessThanOrEqual(shortest * 1.25);
    });
  });

  it.each([
    ['on resume', ({ app, Ti }) => app.emit(Ti.App, 'resumed')],
    ['when the network returns', ({ app, Ti }) => app.emit(Ti.Network, 'change', { online: true })],
    ['on flush()', (phone) => phone.run(phone.endpoint.flush())],
  ])('tries again %s', async (_, occasion) => {
    const phone = await offlinePhone();
    await phone.create({ text: 'milk' });
    expect(phone.endpoint.isOffline).toBe(true);
    expect(phone.endpoint.lastError.name).toBe('NetworkError');
    phone.server.network = 'up';
    await occasion(phone);
    expect(phone.server.texts).toEqual(['milk']);
    expect(phone.endpoint.isOffline).toBe(false);
    expect(phone.endpoint.lastError).toBeUndefined();
    expect(phone.timers.size).toBe(0);
  });

  it('resolves flush() with the number that still wait, and sends nothing twice', async () => {
    const phone = await offlinePhone();
    await phone.create({ text: 'milk' });
    expect(await phone.run(phone.endpoint.flush())).toBe(1);
    Object.assign(phone.server, { network: 'up', delay: 100 });
    const first = phone.endpoint.flush();
    await phone.app.wait(50);
    expect(await phone.run(Promise.all([first, phone.endpoint.flush()]))).toEqual([0, 0]);
    expect(phone.server.writes).toEqual(['POST /notes']);
  });

  it('waits as long as Retry-After says, whatever happens meanwhile', async () => {
    const phone = await notesPhone(platform);
    phone.server.intercept = () => ({ status: 429, headers: { 'Retry-After': '60' } });
    await phone.create({ text: 'a' });
    phone.server.intercept = () => undefined;
    await phone.create({ text: 'b' });
    await phone.app.emit(phone.Ti.App, 'resumed');
    await phone.app.wait(59999);
    expect(phone.server.writes).toHaveLength(1);
    await phone.app.wait(1);
    expect(phone.server.texts).toEqual(['a', 'b']);
  });

  it.each([
    ['500', { status: 500 }],
    ['504', { status: 504 }],
    ['no reply', { delay: Infinity }],
  ])('lets other records pass a write that always gets %s', async (_, reply) => {
    const phone = await offlinePhone();
    phone.server.intercept = ({ json }) => (json.text === 'poison' ? reply : undefined);
    for (const text of ['poison', 'fine']) await phone.create({ text });
    phone.server.network = 'up';
    await phone.app.wait(200000);
    expect(phone.server.texts).toEqual(['fine']);
    expect(phone.endpoint.pending).toBe(1);
  });

  it('makes one request for each save while the server fails, not one for each write', async () => {
    const phone = await notesPhone(platform);
    phone.server.intercept = () => ({ status: 500 });
    for (const text of 'abcdef') await phone.create({ text });
    expect(phone.server.writes).toHaveLength(6);
  });

  it("does not take a Wi-Fi login page for the server's answer", async () => {
    const phone = await notesPhone(platform, { seed: ['old'] });
    phone.server.intercept = () => ({ body: '<html><body>Log in</body></html>' });
    await phone.run(phone.notes.get(1).save({ text: 'new' }));
    expect(phone.endpoint.pending).toBe(1);
    expect(phone.endpoint.refusals).toHaveLength(0);
    expect((await phone.fetch()).isLocal).toBe(true);
  });

  it('counts a destroy as done when the server no longer has the record', async () => {
    const phone = await notesPhone(platform, { seed: ['old'] });
    phone.server.network = 'losing replies';
    await phone.run(phone.notes.get(1).destroy());
    expect(await phone.reconnect()).toBe(0);
  });

  it("keeps a save's headers, params and URL through a restart, and reads the token anew", async () => {
    let token = 'old';
    const phone = await offlinePhone({
      url: (note) => `https://example.com/lists/${note.collection.listId}/notes`,
      rest: { headers: () => ({ Authorization: token }) },
    });
    phone.notes.listId = 7;
    await phone.create({ text: 'a' }, { headers: { 'X-Reason': 'tap' }, params: { notify: 1 } });
    token = 'new';
    phone.server.network = 'up';
    await phone.restart();
    expect(phone.app.requests.at(-1).url).toBe('https://example.com/lists/7/notes?notify=1');
    expect(phone.server.received[0].headers).toMatchObject({
      authorization: 'new',
      'x-reason': 'tap',
    });
  });

  it('says which records wait, and triggers change as that changes', async () => {
    const phone = await offlinePhone({ seed: ['old'] });
    const { endpoint } = phone;
    const note = new phone.Note({ text: 'milk' });
    const seen = new Set();
    endpoint.on('change', () => seen.add(`${endpoint.pending} ${endpoint.isPending(note)}`));
    expect(endpoint.isPending(note)).toBe(false);
    await phone.run(note.save());
    expect(endpoint.isPending(note.id)).toBe(true);
    expect(endpoint.isPending(phone.notes.get(1))).toBe(false);
    await phone.reconnect();
    expect([...seen]).toEqual(['1 true', '0 false']);
  });

  it('goes on when a handler throws', async () => {
    const phone = await offlinePhone();
    for (const text of 'ab') await phone.create({ text });
    const fail = () => {
      throw new Error('a bug in the app');
    };
    phone.endpoint.on('sent', fail);
    phone.notes.on('change', fail);
    expect(await phone.reconnect()).toBe(0);
    expect(new Set(phone.logged)).toEqual(new Set(['handler-failed']));
  });

  it('does not send a write again whose answer could not be stored at first', async () => {
    const phone = await offlinePhone();
    phone.server.honoursKeys = false;
    const note = await phone.create({ text: 'milk' });
    phone.beforeStatement = (sql) => {
      if (/^(UPDATE|DELETE)/.test(sql)) throw new Error('the disk is full');
    };
    expect(await phone.reconnect()).toBe(1);
    expect(phone.logged).toEqual(['offline-failed']);
    phone.beforeStatement = () => {};
    await phone.app.wait(2000);
    expect(note.id).toBe(1);
    expect(phone.server.writes).toEqual(['POST /notes']);
  });

  describe('clear()', () => {
    it('deletes the rows, the queue and the members, and sends nothing more', async () => {
      const phone = await offlinePhone({ seed: ['old'] });
      await phone.create({ text: 'secret' });
      await phone.run(phone.endpoint.clear());
      expect(phone.texts).toEqual([]);
      expect(phone.storedTexts).toEqual([]);
      expect(phone.timers.size).toBe(0);
      phone.server.network = 'up';
      await phone.restart();
      expect(phone.server.writes).toEqual([]);
    });

    it('keeps out the replies that were on their way', async () => {
      const phone = await notesPhone(platform, { seed: ['old'] });
      phone.server.delay = 100;
      await phone.create({ text: 'secret' });
      const fetching = phone.notes.fetch();
      await phone.run(phone.endpoint.clear());
      await phone.run(fetching);
      await phone.app.wait(100);
      expect(phone.texts).toEqual([]);
      expect(phone.storedTexts).toEqual([]);
      expect(phone.sql('SELECT * FROM anneal_ids')).toEqual([]);
      await phone.create({ text: 'next user' });
      await phone.app.wait(100);
      expect(phone.endpoint.pending).toBe(0);
    });

    it('works before the class or its table exists', async () => {
      const phone = await notesPhone(platform);
      await phone.run(phone.endpoint.clear());
      expect(phone.endpoint.pending).toBe(0);
    });
  });
});

describe('mistakes', () => {
  it('names what is wrong with the options', async () => {
    const { offlineIO, memoryIO, restIO, sqliteIO } = (await notesPhone('ios')).kit;
    const local = sqliteIO('other');
    const remote = restIO('https://example.com/other');
    expect(() => offlineIO()).toThrow('offlineIO needs an object of options');
    expect(() => offlineIO({ local: memoryIO(), remote })).toThrow('needs a sqliteIO as "local"');
    expect(() => offlineIO({ local })).toThrow('needs an endpoint as "remote"');
    expect(() => offlineIO({ local, remote, conflict() {} })).toThrow('no option "conflict"');
    expect(() => offlineIO({ local, remote, onConflict: 'mine' })).toThrow('of type function');
  });

  it('refuses a save that could never be sent, and stores nothing', async () => {
    const phone = await notesPhone('ios', { base: ({ Record }) => Record });
    const photo = phone.Ti.Filesystem.getFile(phone.Ti.Filesystem.tempDirectory, 'gone.png');
    await expect(phone.create({ photo })).rejects.toThrow('it does not exist');
    await expect(phone.create({}, { url: '/x' })).rejects.toThrow('"url" is not an option here');
    await expect(phone.create({}, { local: true })).rejects.toThrow('"local" is not an option');
    expect(phone.endpoint.pending).toBe(0);
  });

  it('does not take discard(undefined) for "discard all"', async () => {
    const { endpoint } = await notesPhone('ios');
    await expect(endpoint.discard(undefined)).rejects.toThrow('discard needs a record');
  });

  it('lets a second endpoint on one table replace the first, with a warning', async () => {
    const phone = await notesPhone('ios');
    const { offlineIO, restIO, sqliteIO } = phone.kit;
    phone.server.network = 'down';
    await phone.create({ text: 'milk' });
    phone.server.network = 'up';
    offlineIO({ local: sqliteIO('Notes'), remote: restIO('https://example.com/notes') });
    await phone.app.wait(5000);
    expect(phone.server.writes).toEqual(['POST /notes']);
    expect(phone.logged).toEqual(['offline-replaced']);
    await expect(phone.create({ text: 'tea' })).rejects.toThrow('replaced by a newer one');
  });
});
