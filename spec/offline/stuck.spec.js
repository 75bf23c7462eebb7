// No write is stuck for ever, and none blocks the others for ever.
const { boardPhone } = require('./support/board-phone');
const { NO_CONNECTION, RESET } = require('./support/board-server');
const { plain } = require('./support/notes-phone');

const MINUTES = 60000;

const FAILURES = [
  ['500', { status: 500 }],
  ['503', { status: 503 }],
  ['504', { status: 504 }],
  ['429', { status: 429 }],
  ['Retry-After', { status: 500, headers: { 'Retry-After': '30' } }],
  ['a reset', RESET],
  ['"offline"', NO_CONNECTION],
  ['no reply', { delay: Infinity }],
  ['an HTML page', { body: '<html>Oops</html>' }],
];

async function poisoned(reply, options) {
  const phone = await boardPhone(options);
  phone.server.intercept = ({ json }) => (json?.title === 'poison' ? reply : undefined);
  return phone;
}

describe.each(FAILURES)('a value that always gets %s', (_, reply) => {
  it('lets the others pass, is listed, and gives way to a correction or a destroy', async () => {
    const phone = await poisoned(reply);
    const edited = phone.tasks.get(1);
    await phone.run(edited.save({ title: 'poison' }));
    const corrected = await phone.add(phone.tasks, { title: 'poison' });
    const destroyed = await phone.add(phone.tasks, { title: 'poison' });
    await phone.add(phone.tasks, { title: 'fine' });
    await phone.add(phone.projects, { name: 'fine' });
    await phone.app.wait(60 * MINUTES);
    expect(phone.server.titles).toEqual([...'abc', 'fine']);
    expect(phone.server.projects.size).toBe(3);
    const { waiting } = phone.endpoint;
    expect(waiting.map(({ record }) => record)).toEqual([edited, corrected, destroyed]);
    expect(plain(waiting)).toMatchObject(Array(3).fill({ state: 'failing', error: {} }));

    await phone.run(edited.save({ title: 'A' }));
    await phone.run(corrected.save({ title: 'new' }));
    await phone.run(destroyed.destroy());
    await phone.app.wait(10 * MINUTES);
    await phone.load();
    await phone.app.wait(10 * MINUTES);
    expect(phone.server.titles).toEqual([...'Abc', 'fine', 'new']);
    expect(phone.pending).toBe(0);
    expect(phone.timers.size).toBe(0);
  });

  it('is replaced at once by retry(record)', async () => {
    const phone = await poisoned(reply);
    const task = phone.tasks.get(1);
    phone.server.network = 'down';
    for (const title of ['poison', 'A']) await phone.run(task.save({ title }));
    expect(await phone.reconnect()).toBe(2);
    expect(await phone.run(phone.endpoint.retry(task))).toBe(0);
    expect(phone.server.titles).toEqual([...'Abc']);
  });
});

it.each([
  ['a correction', (task) => task.save({ title: 'new' }), [...'abc', 'new']],
  ['a destroy', (task) => task.destroy(), [...'abc']],
])('lets %s replace a create that gets 500, also after a restart', async (_, act, titles) => {
  const phone = await poisoned({ status: 500 });
  phone.server.network = 'down';
  await phone.run(act(await phone.add(phone.tasks, { title: 'poison' })));
  phone.server.network = 'up';
  await phone.restart();
  await phone.app.wait(3 * MINUTES);
  expect(phone.pending).toBe(0);
  expect(phone.server.titles).toEqual(titles);
});

it('makes at most two requests in a round while nothing gets through', async () => {
  const phone = await boardPhone();
  phone.server.intercept = () => RESET;
  for (const title of 'uvwxyz') await phone.add(phone.tasks, { title });
  await phone.app.wait(60 * MINUTES);
  phone.server.received.length = 0;
  await phone.reconnect();
  expect(phone.server.writes).toHaveLength(2);
});

it('does not drop a create that got through, when the server is down after its destroy', async () => {
  const phone = await boardPhone();
  phone.server.network = 'losing replies';
  await phone.run((await phone.add(phone.tasks, { title: 'draft' })).destroy());
  Object.assign(phone.server, { network: 'up', intercept: () => ({ status: 503 }) });
  await phone.app.wait(120 * MINUTES);
  phone.server.intercept = () => undefined;
  await phone.reconnect();
  expect(phone.server.titles).toEqual([...'abc']);
});

it('sends a correction that goes back to the old value, though only changes are sent', async () => {
  const phone = await boardPhone({ tasks: { rest: { patch: true } } });
  phone.server.rewrite = ({ json }) => (json?.title === 'A' ? { status: 500 } : undefined);
  for (const title of 'Aa') await phone.run(phone.tasks.get(1).save({ title }));
  expect(phone.server.titles).toEqual([...'abc']);
});

describe('the Idempotency-Key', () => {
  const keysOf = ({ server }) => server.received.map(({ headers }) => headers['idempotency-key']);

  it('is in quotes, and stays while a 409 says that the first try is still running', async () => {
    const phone = await boardPhone();
    phone.server.rewrite = () => ({ delay: Infinity });
    const task = await phone.add(phone.tasks, { title: 'new' });
    phone.server.intercept = () => ({ status: 409, json: { title: 'Outstanding' } });
    await phone.app.wait(90000);
    await phone.run(task.save({ title: 'newer' }));
    expect(phone.endpoint.refusals).toHaveLength(0);
    phone.server.intercept = phone.server.rewrite = () => undefined;
    expect(await phone.reconnect()).toBe(0);
    expect(phone.server.titles).toEqual([...'abc', 'newer']);
    expect([...new Set(keysOf(phone))]).toEqual([
      expect.stringMatching(/^"[\da-f-]{36}"$/),
      undefined,
    ]);
  });

  it.each([
    ['at once on the first try', 'up', 0],
    ['after a while if an earlier try may have got through', 'down', 5 * MINUTES],
  ])('leaves a 409 that does not end as a refusal, %s', async (_, network, time) => {
    const phone = await poisoned({ status: 409 });
    phone.server.network = network;
    await phone.add(phone.tasks, { title: 'poison' });
    phone.server.network = 'up';
    await phone.app.wait(time);
    expect(phone.endpoint.refusals[0].error.status).toBe(409);
  });

  it.each([403, 500])(
    'makes no twin when a lost reply and a %i come before a correction',
    async (status) => {
      const phone = await boardPhone();
      phone.server.network = 'losing replies';
      await phone.add(phone.tasks, { title: 'first' });
      phone.server.intercept = () => ({ status });
      await phone.reconnect();
      phone.server.network = 'down';
      await phone.run(phone.tasks.at(-1).save({ title: 'second' }));
      Object.assign(phone.server, { network: 'up', intercept: () => undefined });
      await phone.restart();
      expect(phone.server.titles).toEqual([...'abc', 'second']);
    },
  );

  it('is renewed for a correction, if the server repeats its 500 for the old one', async () => {
    const phone = await boardPhone();
    phone.server.intercept = ({ headers }) =>
      headers['idempotency-key'] === keysOf(phone)[0] ? { status: 500 } : undefined;
    await phone.run((await phone.add(phone.tasks, { title: 'poison' })).save({ title: 'new' }));
    await phone.app.wait(MINUTES);
    expect(phone.server.titles).toEqual([...'abc', 'new']);
  });
});
