// Only the server's own answer to a write confirms or refuses it, and no answer makes a twin.
const { boardPhone, HOST } = require('./support/board-phone');

const MINUTES = 60000;

describe('a token refresh inside sync', () => {
  const refreshWith = (request, send) =>
    send({ ...request, method: 'POST', url: `${HOST}/token`, body: { user: 1 } });
  const on401 = (refresh) => (request, send) =>
    send(request).catch((error) =>
      error.status === 401 ? refresh(request, send) : Promise.reject(error),
    );
  const ownClient = () => Promise.reject(Object.assign(new Error('No token'), { status: 404 }));
  let isExpired;
  const SYNCS = [
    ['after a 401', on401((request, send) => refreshWith(request, send).then(() => send(request)))],
    [
      'before the request',
      (request, send) =>
        (isExpired ? refreshWith(request, send) : Promise.resolve()).then(() => send(request)),
    ],
    ['whose reply is passed on', on401(refreshWith)],
    ["with the app's own client", on401(ownClient)],
  ];

  describe.each(SYNCS)('%s', (_, sync) => {
    it.each([200, 404, 409, 422])(
      'leaves the writes waiting and the rows stored with %i',
      async (status) => {
        isExpired = false;
        const phone = await boardPhone({ tasks: { rest: { sync } } });
        isExpired = true;
        phone.server.intercept = ({ path }) =>
          path === '/token' ? { status, json: { id: 9 } } : { status: 401 };
        await phone.run(phone.tasks.get(1).destroy());
        await phone.add(phone.tasks, { title: 'new' });
        await phone.run(new phone.Task({ id: 2 }).fetch().catch(() => {}));
        await phone.app.wait(10 * MINUTES);
        expect([phone.pending, phone.endpoint.refusals.length]).toEqual([2, 0]);
        expect(phone.storedTitles).toEqual(expect.arrayContaining(['b', 'c', 'new']));

        isExpired = false;
        phone.server.intercept = () => undefined;
        await phone.reconnect();
        expect(phone.server.titles).toEqual(['b', 'c', 'new']);
      },
    );
  });
});

it.each([
  [
    'changes the host and adds a query',
    (request) => ({ ...request, url: `${request.url.replace('//', '//eu.')}?v=2` }),
  ],
  [
    'sends a POST to another path',
    (request) => ({ ...request, method: 'POST', url: `${HOST}/rpc`, body: { save: request.body } }),
  ],
])('a sync that %s still gets its write refused', async (_, change) => {
  const sync = (request, send) => send(request.method === 'GET' ? request : change(request));
  const phone = await boardPhone({ tasks: { rest: { sync } } });
  phone.server.intercept = () => ({ status: 422 });
  await phone.run(phone.tasks.get(1).save({ title: 'rude' }));
  expect(phone.endpoint.refusals).toHaveLength(1);
});

describe('an HTML page with status 404', () => {
  const PAGE = { status: 404, body: '<!DOCTYPE html><html>Not found</html>' };

  it('does not confirm a destroy while all requests get it', async () => {
    const phone = await boardPhone();
    phone.server.intercept = () => PAGE;
    await phone.run(phone.tasks.get(1).destroy());
    await phone.app.wait(60 * MINUTES);
    phone.server.intercept = () => undefined;
    await phone.reconnect();
    expect(phone.server.titles).toEqual([...'bc']);
  });

  it('does once the server answers others properly', async () => {
    const phone = await boardPhone();
    phone.server.intercept = ({ method }) => (method === 'DELETE' ? PAGE : undefined);
    await phone.run(phone.tasks.get(1).destroy());
    await phone.app.wait(MINUTES);
    await phone.load();
    await phone.app.wait(MINUTES);
    expect(phone.pending).toBe(0);
  });
});

describe('on a server that ignores Idempotency-Key', () => {
  async function answering(reply, options) {
    const phone = await boardPhone(options);
    phone.server.honoursKeys = false;
    phone.server.rewrite = ({ method }) => (method === 'POST' ? reply : undefined);
    return phone;
  }

  it.each([
    ['204', { status: 204 }],
    ['"OK"', { body: 'OK' }],
    ['an object with no id', { json: { success: true } }],
    ['JSON after a warning', { body: '<br /><b>Notice</b>: deprecated {"id":4}' }],
    ['half of its JSON', { status: 201, body: '{"id":4,"ti' }],
  ])('a create that is answered with %s and then edited makes one record', async (_, reply) => {
    const phone = await answering(reply);
    const task = await phone.add(phone.tasks, { title: 'one' });
    for (const title of ['two', 'three']) await phone.run(task.save({ title }));
    await phone.app.wait(MINUTES);
    expect(phone.server.titles).toEqual([...'abc', 'three']);
    expect([task.id, phone.pending]).toEqual([4, 0]);
  });

  it('waits for the id through edits and a restart, while no list has the record', async () => {
    const phone = await answering({ status: 204 });
    phone.server.intercept = ({ method }) => (method === 'GET' ? { status: 403 } : undefined);
    const task = await phone.add(phone.tasks, { title: 'one' });
    await phone.run(task.save({ title: 'two' }));
    await phone.restart();
    expect(phone.endpoint.refusals[0].error.name).toBe('ReplyError');
    phone.server.intercept = () => undefined;
    await phone.load();
    await phone.app.wait(MINUTES);
    expect(phone.server.titles).toEqual([...'abc', 'two']);
    expect(phone.titles).toEqual([...'abc', 'two']);
  });

  it('deletes such a record, and tells two equal ones apart', async () => {
    const phone = await answering({ status: 204 });
    phone.server.network = 'down';
    const first = await phone.add(phone.tasks, { title: 'same' });
    const second = await phone.add(phone.tasks, { title: 'same' });
    await phone.run(first.destroy());
    expect(await phone.reconnect()).toBe(0);
    expect([...phone.server.tasks.keys()]).toEqual(['1', '2', '3', `${second.id}`]);
  });

  it('sends it again on retry() only if the list does not have it', async () => {
    const phone = await answering(undefined);
    phone.server.intercept = ({ method }) => (method === 'POST' ? { json: {} } : undefined);
    await phone.add(phone.tasks, { title: 'new' });
    expect(phone.logged).toEqual(['write-refused']);
    phone.server.intercept = () => undefined;
    expect(await phone.run(phone.endpoint.retry())).toBe(0);
    expect(phone.server.titles).toEqual([...'abc', 'new']);
  });

  it.each([{ status: 500 }, { status: 404 }, { error: 'lost' }])(
    'a redirect to the new record confirms it, though reading that gives %j',
    async (reply) => {
      const phone = await answering({ status: 303, headers: { Location: '/tasks/4' } });
      phone.server.intercept = ({ method }) => (method === 'GET' ? reply : undefined);
      const task = await phone.add(phone.tasks, { title: 'new' });
      expect([`${task.id}`, phone.pending]).toEqual(['4', 0]);
    },
  );

  it.each([
    ['an edit', (task) => task.save({ title: 'newer' }), [...'abc', 'newer']],
    ['a destroy', (task) => task.destroy(), [...'abc']],
  ])('newId keeps a lost reply and %s from making a twin', async (_, act, titles) => {
    const phone = await answering(undefined, { tasks: { offline: { newId: () => 'mine' } } });
    phone.server.network = 'losing replies';
    const task = await phone.add(phone.tasks, { title: 'new' });
    expect(task.id).toBe('mine');
    await phone.run(act(task));
    phone.server.network = 'up';
    await phone.restart();
    expect(phone.server.titles).toEqual(titles);
    expect(phone.server.writes.filter((write) => write === 'POST /tasks')).toHaveLength(1);
    expect(phone.pending).toBe(0);
  });

  it('names a newId that gives no id', async () => {
    const phone = await answering(undefined, { tasks: { offline: { newId: () => {} } } });
    await expect(phone.add(phone.tasks, {})).rejects.toThrow('newId must give a new id');
  });
});

it('warns of an id that a Number cannot hold', async () => {
  const phone = await boardPhone({ tasks: { specs: { id: Number, title: '', projectId: 0 } } });
  phone.server.intercept = () => ({ body: '[{"id":9007199254740993,"title":"wide"}]' });
  await phone.run(phone.tasks.fetch());
  expect(phone.logged).toEqual(['wide-id']);
});
