// The option mergeWrites.
const { boardPhone } = require('./support/board-phone');

const offline = { mergeWrites: true };

async function offlineBoard() {
  const phone = await boardPhone({ tasks: { offline }, projects: { offline } });
  phone.server.network = 'down';
  return phone;
}

it.each([0, 40])('makes one request of sixty edits, when a try takes %i ms', async (delay) => {
  const phone = await offlineBoard();
  Object.assign(phone.server, {
    network: 'up',
    intercept: () => ({ error: 'Unable to resolve host', delay }),
  });
  const draft = await phone.add(phone.tasks, {});
  for (let count = 1; count <= 60; count++) {
    await phone.run(
      (count % 2 ? draft : phone.tasks.get(1)).save({ title: `${count}` }, { patch: true }),
    );
    await phone.app.wait(10);
  }
  await phone.app.wait(100);
  Object.assign(phone.server, { intercept: () => undefined, received: [] });
  await phone.restart();
  expect(phone.server.received.map(({ json }) => json.title)).toEqual(['59', '60']);
});

it('sends nothing for a draft that was deleted, also after a restart', async () => {
  const phone = await offlineBoard();
  await phone.run((await phone.add(phone.tasks, {})).save({ title: 'draft' }));
  await phone.restart();
  await phone.load();
  await phone.run(phone.tasks.at(-1).destroy());
  expect(phone.pending).toBe(0);
  await phone.reconnect();
  expect([phone.server.received, phone.timers.size]).toEqual([[], 0]);
});

it('does not merge into a write that may have got through', async () => {
  const phone = await offlineBoard();
  phone.server.network = 'losing replies';
  const draft = await phone.add(phone.tasks, { title: 'draft' });
  phone.server.network = 'down';
  for (const title of 'xy') await phone.run(draft.save({ title }));
  await phone.run(draft.destroy());
  await phone.reconnect();
  expect(phone.server.writes).toEqual(['POST /tasks', 'POST /tasks', 'DELETE /tasks/4']);
});

it('does not move an edit before the project that it needs, or a destroy before a move', async () => {
  const phone = await offlineBoard();
  const task = phone.tasks.get(1);
  await phone.run(phone.projects.get(1).save({ name: 'old' }));
  await phone.run(task.save({ title: 'A' }));
  await phone.add(phone.projects, { id: 'p' });
  await phone.run(task.save({ projectId: 'p' }));
  await phone.run(phone.projects.get(1).destroy());
  await phone.run(task.save({ title: 'AA' }));
  expect(await phone.reconnect()).toBe(0);
  expect([...phone.server.tasks.values()]).toEqual([{ id: 1, title: 'AA', projectId: 'p' }]);
});

it('keeps apart saves with different params, and can still be discarded', async () => {
  const phone = await offlineBoard();
  const task = phone.tasks.get(1);
  await phone.run(task.save({ title: 'x' }, { params: { notify: 1 } }));
  for (const title of 'yz') await phone.run(task.save({ title }));
  expect(phone.pending).toBe(2);
  await phone.run(phone.endpoint.discard(task));
  expect(task.title).toBe('a');
});
