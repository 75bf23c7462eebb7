const { boardPhone } = require('./support/board-phone');
const { BY_CHANGES, BY_OFFSET, RESET } = require('./support/board-server');
const { plain } = require('./support/notes-phone');

const pull = (phone, options) => phone.run(phone.endpoint.pull(phone.tasks, options));

/** The reads since the last call, each as its query or its path. */
const reads = ({ server }) =>
  server.received.splice(0).map(({ path, query }) => `${new URLSearchParams(query)}` || path);

async function fiveTasks() {
  const phone = await boardPhone();
  for (const title of 'de') phone.server.put('tasks', { title });
  return phone;
}

describe('a whole list, page by page', () => {
  it('stores all pages, and removes a row that the server no longer has', async () => {
    const phone = await fiveTasks();
    phone.server.delete('tasks', 2);
    expect(await pull(phone, BY_OFFSET)).toBe(true);
    expect(reads(phone)).toEqual(['offset=0', 'offset=2', '/tasks/2']);
    expect([phone.titles, phone.storedTitles]).toEqual([[...'acde'], [...'acde']]);
  });

  it('keeps a row that slips between two pages', async () => {
    const phone = await fiveTasks();
    phone.server.rewrite = ({ query }) =>
      void (query.offset === '0' && phone.server.delete('tasks', 1));
    await pull(phone, BY_OFFSET);
    expect(phone.storedTitles).toEqual([...'abcde']);
  });

  it('goes on at the next page after a restart, and removes nothing before its end', async () => {
    const phone = await fiveTasks();
    phone.server.delete('tasks', 1);
    phone.server.intercept = ({ query }) => (query.offset === '2' ? RESET : undefined);
    expect(await pull(phone, BY_OFFSET)).toBe(false);
    expect(phone.titles).toEqual([...'abc']);
    phone.server.intercept = () => undefined;
    await phone.restart();
    reads(phone);
    await pull(phone, BY_OFFSET);
    expect(reads(phone)).toEqual(['offset=2', '/tasks/1']);
    expect(phone.titles).toEqual([...'bcde']);
  });

  it('leaves the other rows alone with complete: false, and fills the collection by where', async () => {
    const phone = await fiveTasks();
    phone.server.delete('tasks', 2);
    await pull(phone, { ...BY_OFFSET, complete: false, where: { projectId: 1 } });
    expect([phone.titles, phone.storedTitles]).toEqual([[...'abc'], [...'abcde']]);
  });

  it("reads a page through restIO's envelope, and finds the next in a header", async () => {
    const phone = await boardPhone({ isEmpty: true, tasks: { rest: { envelope: 'data' } } });
    for (const title of 'abc') phone.server.put('tasks', { title });
    phone.server.rewrite = (_, { json }) => ({ json, headers: { Next: `${json.next ?? ''}` } });
    await pull(phone, {
      ...BY_OFFSET,
      page: (body, cursor, { headers }) => ({ next: headers.next }),
    });
    expect(phone.titles).toEqual([...'abc']);
  });
});

describe('changes', () => {
  it('are asked for from the stored cursor, with the deletions that the server names', async () => {
    const phone = await fiveTasks();
    await pull(phone, BY_CHANGES);
    expect(reads(phone)).toEqual(['since=0', 'since=2', 'since=4']);
    phone.server.put('tasks', { id: 1, title: 'A' });
    phone.server.delete('tasks', 4);
    await phone.restart();
    await pull(phone, BY_CHANGES);
    expect(reads(phone)).toEqual(['since=5']);
    expect(phone.titles).toEqual([...'Abce']);
  });

  it('have a cursor for each name, which restart and clear() forget', async () => {
    const phone = await boardPhone();
    const firstRead = async (options) =>
      (await pull(phone, { ...BY_CHANGES, ...options })) && reads(phone)[0];
    expect([await firstRead(), await firstRead({ name: 'other' }), await firstRead()]).toEqual([
      'since=0',
      'since=0',
      'since=3',
    ]);
    expect(await firstRead({ restart: true })).toBe('since=0');
    await phone.run(phone.endpoint.clear());
    expect(await firstRead()).toBe('since=0');
  });

  it('move the cursor only together with the rows', async () => {
    const phone = await fiveTasks();
    phone.beforeStatement = (sql) => {
      if (sql.includes('INTO "tasks"')) throw new Error('the disk is full');
    };
    await expect(pull(phone, BY_CHANGES)).rejects.toThrow('the disk is full');
    phone.beforeStatement = () => {};
    await pull(phone, BY_CHANGES);
    expect(phone.titles).toEqual([...'abcde']);
  });

  it('undo no write, and are there when that is discarded', async () => {
    const phone = await boardPhone();
    await pull(phone, BY_CHANGES);
    phone.server.intercept = ({ method }) => (method === 'GET' ? undefined : { status: 403 });
    await phone.run(phone.tasks.get(1).save({ title: 'mine' }));
    phone.server.put('tasks', { id: 1, title: 'theirs' });
    await pull(phone, BY_CHANGES);
    expect(phone.titles).toEqual(['mine', 'b', 'c']);
    await phone.run(phone.endpoint.discard());
    expect(phone.titles).toEqual(['theirs', 'b', 'c']);
  });

  it('are not stored once the endpoint is cleared', async () => {
    const phone = await fiveTasks();
    phone.server.delay = 100;
    const pulling = phone.endpoint.pull(phone.tasks, BY_CHANGES);
    await phone.app.wait(150);
    await phone.run(phone.endpoint.clear());
    expect(await phone.run(pulling)).toBe(false);
    expect([phone.storedTitles, phone.sql('SELECT * FROM anneal_state')]).toEqual([[], []]);
  });
});

it('names what is wrong with a pull, and removes nothing', async () => {
  const phone = await boardPhone();
  const mistakes = [
    [{ page: undefined }, 'pull needs "page"'],
    [{ page: () => {} }, 'The result of page() needs an object'],
    [{ page: ({ data }) => ({ items: data, more: true }) }, 'has no option "more"'],
    [{ page: () => ({ items: [], deleted: [{ id: 1 }] }) }, 'a list of ids as "deleted"'],
    [{ page: () => ({ items: [{ title: 'x' }] }) }, 'needs its "id"'],
    [{ page: () => ({ items: [], next: 2 }) }, 'must give another "next"'],
  ];
  for (const [options, message] of mistakes)
    await expect(pull(phone, { ...BY_OFFSET, ...options })).rejects.toThrow(message);
  await expect(phone.endpoint.pull(BY_OFFSET)).rejects.toThrow('pull needs a collection');
  expect(phone.storedTitles).toEqual([...'abc']);
});

describe('receive', () => {
  it('stores and removes records, shows them, and sends nothing', async () => {
    const phone = await boardPhone();
    const items = [
      { id: 1, title: 'A' },
      { id: 9, title: 'z' },
    ];
    await phone.run(phone.endpoint.receive(phone.tasks, { items, deleted: [2] }));
    expect([phone.titles, phone.storedTitles]).toEqual([[...'Acz'], [...'Acz']]);
    expect(phone.tasks.get(1).projectId).toBe(1);
    expect(phone.server.received).toEqual([]);
  });

  it('undoes no waiting write, and is not undone by an older list', async () => {
    const phone = await boardPhone();
    phone.server.delay = 100;
    const fetching = phone.tasks.fetch();
    await phone.run(phone.tasks.get(3).save({ title: 'mine' }));
    const items = [1, 3].map((id) => ({ id, title: 'pushed' }));
    await phone.run(phone.endpoint.receive(phone.tasks, { items, deleted: [2] }));
    await phone.run(fetching);
    expect(plain(phone.titles)).toEqual(['pushed', 'mine']);
  });
});
