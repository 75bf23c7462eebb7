// Writes reach the server in the order in which the user made them, across endpoints.
const { boardPhone, HOST } = require('./support/board-phone');
const { RESET } = require('./support/board-server');
const { plain } = require('./support/notes-phone');

const MOVES = ['PUT /tasks/1', 'PUT /tasks/2', 'PUT /tasks/3', 'DELETE /projects/1'];
const MINUTES = 60000;

async function moveAndDelete(phone) {
  for (const task of phone.tasks.slice()) await phone.run(task.save({ projectId: 2 }));
  await phone.run(phone.projects.get(1).destroy());
}

async function offlineBoard(options) {
  const phone = await boardPhone(options);
  phone.server.network = 'down';
  return phone;
}

describe('moving the tasks out of a project and deleting it', () => {
  const LAYOUTS = [
    ['one database', {}],
    ['two databases', { tasks: { sqlite: { database: 'other' } } }],
    ['two servers', { tasks: { url: 'https://tasks.example.com/tasks' } }],
  ];

  it.each(LAYOUTS)('loses no task with %s, also after a restart', async (_, options) => {
    for (const restarts of [false, true]) {
      const phone = await offlineBoard(options);
      await moveAndDelete(phone);
      await phone.app.wait(10 * MINUTES);
      phone.server.network = 'up';
      await (restarts ? phone.restart() : phone.reconnect());
      expect(phone.server.writes).toEqual(MOVES);
      expect(phone.server.titles).toEqual([...'abc']);
    }
  });

  it.each([
    ['500', { status: 500 }],
    ['401', { status: 401 }],
    ['422', { status: 422 }],
    ['a reset', RESET],
    ['Retry-After', { status: 503, headers: { 'Retry-After': '5' } }],
  ])('keeps the project for as long as one move gets %s', async (_, reply) => {
    const phone = await offlineBoard();
    await moveAndDelete(phone);
    phone.server.intercept = ({ path }) => (path === '/tasks/2' ? reply : undefined);
    await phone.reconnect();
    await phone.app.wait(20 * MINUTES);
    expect(phone.server.projects.size).toBe(2);
    const [{ state, waitsFor }] = plain(phone.Project.endpoint.waiting);
    // While the server asks for a pause, all its writes wait for that.
    if (!reply.headers) expect([state, waitsFor]).toEqual(['waiting', { table: 'tasks', id: 2 }]);

    phone.server.intercept = () => undefined;
    await phone.run(phone.endpoint.retry());
    expect(phone.pending).toBe(0);
    expect(phone.server.titles).toEqual([...'abc']);
    expect(phone.timers.size).toBe(0);
  });

  it("waits for the tasks' endpoint, if the app makes that later", async () => {
    const phone = await offlineBoard();
    await moveAndDelete(phone);
    await phone.add(phone.projects, { name: 'unrelated' });
    Object.assign(phone.options, { hasNoTasks: true });
    phone.server.network = 'up';
    await phone.restart();
    expect(phone.server.writes).toEqual(['POST /projects']);
    expect(phone.logged).toEqual(['write-held']);
    phone.defineTasks();
    await phone.app.settle();
    expect(phone.server.writes.slice(1)).toEqual(MOVES);
  });

  it('does not send the destroy in the place of an earlier edit that was refused', async () => {
    const phone = await boardPhone();
    phone.server.intercept = ({ json }) => (json?.name ? { status: 422 } : undefined);
    await phone.run(phone.projects.get(1).save({ name: 'rude' }));
    phone.server.network = 'down';
    await moveAndDelete(phone);
    await phone.reconnect();
    expect(phone.server.writes).toEqual(['PUT /projects/1', ...MOVES]);
  });
});

it('keeps the order of unrelated writes through an outage and a short failure', async () => {
  const phone = await offlineBoard();
  await phone.run(phone.tasks.get(3).save({ title: 'C' }));
  await phone.run(phone.projects.get(2).save({ name: 'other' }));
  await phone.run(phone.tasks.get(1).save({ title: 'A' }));
  await phone.app.wait(60 * MINUTES);
  expect(phone.Project.endpoint.isOffline).toBe(true);
  phone.server.intercept = () => (phone.server.received.length <= 3 ? { status: 503 } : undefined);
  phone.server.network = 'up';
  await phone.app.wait(60 * MINUTES);
  expect(phone.server.writes.slice(3)).toEqual(['PUT /tasks/3', 'PUT /projects/2', 'PUT /tasks/1']);
});

describe('a project with an id that the app chose', () => {
  it.each([
    ['a value', {}, (projectId) => ({ projectId })],
    ['a nested value', { specs: { title: '', in: [] } }, (id) => ({ in: [{ project: { id } }] })],
    ['a path', { specs: { title: '', of: '' } }, (id) => ({ of: `/projects/${id}` })],
    ['the URL', { url: (task) => `${HOST}${task.title ? '/projects/p-1' : ''}/tasks` }, () => ({})],
  ])('is created before a task that has it in %s', async (_, tasks, valuesFor) => {
    const phone = await boardPhone({ tasks });
    phone.server.intercept = ({ path }) => (path === '/projects/p-1' ? { status: 500 } : undefined);
    await phone.add(phone.projects, { id: 'p-1', name: 'mine' });
    await phone.add(phone.tasks, { title: 'new', ...valuesFor('p-1') });
    await phone.app.wait(10 * MINUTES);
    expect(phone.server.tasks.size).toBe(3);
    phone.server.intercept = () => undefined;
    expect(await phone.reconnect()).toBe(0);
    expect(phone.server.titles).toContain('new');
  });

  it('is created before the correction of an earlier write that moves a task into it', async () => {
    const phone = await boardPhone();
    const task = phone.tasks.get(1);
    await phone.run(task.save({ projectId: 99 }));
    phone.server.network = 'down';
    await phone.add(phone.projects, { id: 'p-1' });
    await phone.run(task.save({ projectId: 'p-1' }));
    expect(await phone.reconnect()).toBe(0);
    expect(phone.server.writes.slice(1)).toEqual(['PUT /projects/p-1', 'PUT /tasks/1']);
  });
});

describe('while a write to task 3 always fails', () => {
  const specs = { title: '', projectId: 0, priority: 0, parentId: 0 };
  const editTask = (id, values) => (phone) => phone.tasks.get(id).save(values);
  const destroy = (name, id) => (phone) => phone[name].get(id).destroy();
  const create = (values) => (phone) => phone.tasks.create(values);
  const RETITLE = editTask(3, { title: 'poison' });

  it.each([
    ['an edit of another task', 'at once', RETITLE, editTask(1, { priority: 3 })],
    ['a new task in its project', 'at once', RETITLE, create({ projectId: 1 })],
    ["a destroy of the task with its project's id", 'at once', RETITLE, destroy('tasks', 1)],
    ['a destroy of another project', 'at once', RETITLE, destroy('projects', 2)],
    [
      'a destroy of the task with its priority',
      'at once',
      editTask(3, { priority: 2 }),
      destroy('tasks', 2),
    ],
    ['a new task with its old title', 'later', RETITLE, create({ title: 'c' })],
    ['a destroy of its project', 'never', RETITLE, destroy('projects', 1)],
    [
      'a destroy of the project that it was deleted from',
      'never',
      destroy('tasks', 3),
      destroy('projects', 1),
    ],
    [
      'a destroy of the project that it moves to',
      'never',
      editTask(3, { projectId: 2 }),
      destroy('projects', 2),
    ],
    [
      'a destroy of what may be above its old parent',
      'never',
      editTask(3, { parentId: 8 }),
      destroy('tasks', 1),
    ],
  ])('%s passes it %s', async (_, when, first, second) => {
    const phone = await boardPhone({ tasks: { specs }, values: { parentId: 7 } });
    phone.server.intercept = ({ path }) => (path === '/tasks/3' ? { status: 500 } : undefined);
    await phone.run(first(phone));
    await phone.run(second(phone));
    const pendingAtOnce = phone.pending;
    await phone.app.wait(MINUTES);
    const expected = { 'at once': [1, 1], later: [2, 1], never: [2, 2] }[when];
    expect([pendingAtOnce, phone.pending]).toEqual(expected);
  });
});

it('lets the writes to one server go while another server is down', async () => {
  const phone = await boardPhone({ tasks: { url: 'https://tasks.example.com/tasks' } });
  phone.server.intercept = ({ path }) => (path.startsWith('/tasks') ? RESET : undefined);
  await phone.run(phone.tasks.get(1).save({ title: 'A' }));
  await phone.run(phone.projects.get(2).save({ name: 'other' }));
  expect(phone.Project.endpoint.pending).toBe(0);
});
