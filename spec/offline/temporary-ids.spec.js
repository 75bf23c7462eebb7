// A temporary id never reaches the server, by any road.
const { boardPhone, HOST } = require('./support/board-phone');
const { plain } = require('./support/notes-phone');

/** A project whose create is held up, while all else gets through. */
async function withNewProject(options) {
  const phone = await boardPhone(options);
  phone.server.intercept = ({ method, path }) =>
    method === 'POST' && path === '/projects' ? { status: 500 } : undefined;
  const project = await phone.add(phone.projects, { name: 'new' });
  return { phone, project, temporaryId: project.id };
}

async function createProject(phone) {
  phone.server.intercept = () => undefined;
  await phone.reconnect();
}

const expectNoneSent = ({ app }) => expect(JSON.stringify(app.requests)).not.toContain('-738');

const nestedUrl = ({ projectId }) =>
  projectId ? `${HOST}/projects/${projectId}/tasks` : `${HOST}/tasks`;

it.each([
  ['the URL', { url: nestedUrl }, () => ({}), '/projects/3/tasks'],
  [
    'params',
    {},
    (id) => ({ params: { filter: `project eq ${id}` } }),
    '/tasks?filter=project%20eq%203',
  ],
  ['a header', {}, (id) => ({ headers: { 'X-Project': id } }), '/tasks'],
])(
  'a fetch that has one in %s gives the stored rows, and later asks the server',
  async (_, tasks, optionsFor, path) => {
    const { phone, temporaryId } = await withNewProject({ tasks });
    await phone.add(phone.tasks, { title: 'new', projectId: temporaryId });
    const list = Object.assign(new phone.Task.Collection(), { projectId: temporaryId });
    const fetch = () =>
      phone.run(list.fetch({ ...optionsFor(temporaryId), where: { projectId: temporaryId } }));
    expect((await fetch())[1].isLocal).toBe(true);
    expect(plain(list.pluck('title'))).toEqual(['new']);
    expect(phone.endpoint.isOffline).toBe(false);

    await createProject(phone);
    expect((await fetch())[1].isLocal).toBe(false);
    expect(list.pluck('title')).toContain('new');
    expect(phone.app.requests.at(-1).url).toBe(HOST + path);
    expectNoneSent(phone);
  },
);

it('is replaced in a longer text and in a key', async () => {
  const { phone, temporaryId } = await withNewProject({
    tasks: { specs: { title: '', ranks: {} } },
  });
  const task = await phone.add(phone.tasks, {
    title: `see /projects/${temporaryId}.`,
    ranks: { [temporaryId]: 1 },
  });
  await createProject(phone);
  const expected = { id: 4, title: 'see /projects/3.', ranks: { 3: 1 } };
  expect(phone.server.tasks.get('4')).toEqual(expected);
  expect(plain(task)).toEqual(expected);
});

it("is kept from a plain restIO's server, which later gets the real id", async () => {
  const { phone, temporaryId } = await withNewProject();
  class Plain extends phone.kit.attributes({ projectId: 0 }) {}
  Plain.endpoint = phone.kit.restIO(`${HOST}/tasks`);
  const record = new Plain({ projectId: temporaryId });
  await expect(phone.run(record.save())).rejects.toThrow('that the server does not have yet');
  await createProject(phone);
  await phone.run(record.save());
  expect(phone.server.tasks.get('4').projectId).toBe(3);
  expectNoneSent(phone);
});

it('is caught when sync adds it', async () => {
  const headers = {};
  const sync = (request, send) => send({ ...request, headers });
  const { phone, temporaryId } = await withNewProject({ tasks: { rest: { sync } } });
  headers['X-Project'] = temporaryId;
  expect((await phone.run(phone.tasks.fetch()))[1].isLocal).toBe(true);
  expectNoneSent(phone);
});

it("is kept from a remote endpoint of the app's own", async () => {
  const { phone, temporaryId } = await withNewProject();
  const list = jest.fn(async () => []);
  const Own = phone.define('own', { title: '' }, { offline: { remote: { list } } });
  await phone.run(new Own.Collection().fetch({ projectId: temporaryId }));
  expect(list).not.toHaveBeenCalled();
  await createProject(phone);
  await phone.run(new Own.Collection().fetch({ projectId: temporaryId }));
  expect(list.mock.calls[0][0].projectId).toBe(3);
});

it.each([
  ['discarded', true, (phone, project) => phone.Project.endpoint.discard(project)],
  ['cleared', false, (phone) => phone.Project.endpoint.clear()],
  [
    'destroyed',
    true,
    (phone, project) => project.destroy().then(() => phone.Project.endpoint.retry()),
  ],
])('gets a later save refused, once its record is %s', async (_, restarts, giveUp) => {
  const { phone, project, temporaryId } = await withNewProject();
  await phone.run(giveUp(phone, project));
  if (restarts) await phone.restart();
  await phone.add(phone.tasks, { projectId: temporaryId });
  expect(phone.endpoint.refusals[0].error.name).toBe('ReferenceError');
  expectNoneSent(phone);
});

it('holds back a corrected create that has it in its URL', async () => {
  const phone = await boardPhone({ tasks: { url: nestedUrl } });
  const task = await phone.add(phone.tasks, { projectId: 99 });
  phone.server.network = 'down';
  const project = await phone.add(phone.projects, {});
  await phone.run(task.save({ projectId: project.id }));
  expect(await phone.reconnect()).toBe(0);
  expect(phone.server.tasks.get('4').projectId).toBe(3);
  expectNoneSent(phone);
});

it("sends a record's own id in an update after its create", async () => {
  const phone = await boardPhone({ tasks: { offline: { mergeWrites: true } } });
  phone.server.network = 'down';
  const task = await phone.add(phone.tasks, {});
  await phone.run(task.save({ title: `Task ${task.id}` }));
  await phone.reconnect();
  expect(phone.server.tasks.get('4').title).toBe('Task 4');
  expectNoneSent(phone);
});
