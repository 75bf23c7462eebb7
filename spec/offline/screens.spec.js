// What screens see: each other's edits, and the writes that wait.
const { boardPhone } = require('./support/board-phone');
const { plain } = require('./support/notes-phone');

async function withDetail() {
  const phone = await boardPhone();
  const [detail] = await phone.run(new phone.Task({ id: 1 }).fetch());
  return { phone, detail, listed: phone.tasks.get(1) };
}

it.each(['up', 'down'])(
  "a list follows another screen's save, so its own does not undo it (%s)",
  async (network) => {
    const { phone, detail, listed } = await withDetail();
    phone.server.network = network;
    await phone.run(detail.save({ title: 'A' }));
    await phone.run(listed.save({ projectId: 2 }));
    await phone.reconnect();
    const expected = { id: 1, title: 'A', projectId: 2 };
    expect([phone.server.tasks.get('1'), plain(detail), plain(listed)]).toEqual(
      Array(3).fill(expected),
    );
  },
);

it('a record that follows keeps its own unsaved edit', async () => {
  const { phone, detail, listed } = await withDetail();
  detail.title = 'typing';
  await phone.run(listed.save({ title: 'A', projectId: 2 }, { wait: true }));
  expect(plain(detail)).toEqual({ id: 1, title: 'typing', projectId: 2 });
});

it("a record follows another screen's fetch", async () => {
  const { phone, detail } = await withDetail();
  phone.server.put('tasks', { id: 1, title: 'theirs' });
  await phone.load();
  expect(detail.title).toBe('theirs');
});

it('a list follows a destroy, and gets the record back when that is discarded', async () => {
  const { phone, detail } = await withDetail();
  phone.server.network = 'down';
  await phone.run(detail.destroy());
  expect(phone.titles).toEqual([...'bc']);
  await phone.run(phone.endpoint.discard(1));
  expect(phone.titles).toEqual([...'bca']);
});

it('two screens that each save on change come to rest', async () => {
  const { phone, detail, listed } = await withDetail();
  for (const record of [detail, listed]) record.on('change', () => record.save());
  detail.title = 'A';
  await phone.app.settle();
  expect([phone.server.writes.length, phone.server.titles[0]]).toEqual([2, 'A']);
});

it('waiting lists each write with its state', async () => {
  const phone = await boardPhone();
  const replies = { rude: { status: 422 }, poison: { status: 500 }, slow: { delay: 100 } };
  phone.server.intercept = ({ json }) => replies[json.title];
  for (const title of ['rude', 'poison', 'slow', 'last']) await phone.add(phone.tasks, { title });
  const rows = phone.endpoint.waiting.map(({ values, state, error }) => [
    values.title,
    state,
    error?.status,
  ]);
  expect(plain(rows)).toEqual([
    ['rude', 'refused', 422],
    ['poison', 'failing', 500],
    ['slow', 'sending', null],
    ['last', 'waiting', null],
  ]);
});
