// Random days with two related endpoints. The server deletes a project's tasks with it, gives its
// list in pages, and always fails a write with a certain title. See model.js for the kills.
const fc = require('fast-check');
const { boardPhone } = require('./board-phone');
const { BoardServer, BY_CHANGES, BY_OFFSET, RESET } = require('./board-server');
const { Day, step, which } = require('./model');
const { plain, stopPhones } = require('./notes-phone');

/** The titles that never get through, and how each fails. */
const POISONS = {
  'gets 500': { status: 500 },
  'gets a reset': RESET,
  'is refused': { status: 403 },
};
const title = fc.constantFrom(undefined, undefined, undefined, undefined, ...Object.keys(POISONS));

const STEP = fc.oneof(
  {
    weight: 3,
    arbitrary: step('createProject', { hasOwnId: fc.boolean(), isPoisoned: fc.boolean() }),
  },
  { weight: 4, arbitrary: step('createTask', { which, title }) },
  { weight: 4, arbitrary: step('retitle', { which, title, patch: fc.boolean() }) },
  { weight: 4, arbitrary: step('move', { which, to: which, patch: fc.boolean() }) },
  { weight: 2, arbitrary: step('destroyTask', { which }) },
  { weight: 3, arbitrary: step('destroyProject', { which, savesTasks: fc.boolean() }) },
  { weight: 2, arbitrary: step('elsewhere', { deletes: fc.boolean() }) },
  {
    weight: 5,
    arbitrary: step('network', {
      network: fc.constantFrom('up', 'up', 'down', 'down', 'losing replies'),
      status: fc.constantFrom(0, 0, 0, 0, 401, 500, 503),
      delay: fc.constantFrom(0, 40, 900),
    }),
  },
  { weight: 4, arbitrary: step('wait', { time: fc.constantFrom(20, 3000, 20000) }) },
  {
    weight: 4,
    arbitrary: step('read', { how: fc.constantFrom('offset', 'changes', 'first page') }),
  },
  { weight: 1, arbitrary: step('flush') },
  { weight: 1, arbitrary: step('restart') },
  { weight: 2, arbitrary: step('killSoon', { statements: fc.nat(40) }) },
);

const sorted = (list) => list.sort((a, b) => a.tag - b.tag);
const pickFrom = (list, index) => list[index % list.length];

class BoardDay extends Day {
  /** `saved` has `{ tag, title, project }` for each task, where `project` is a tag too. */
  projectTags = new Set();
  /** The tasks that the server will delete with their project. */
  doomedTags = new Set();

  constructor(phone) {
    super(phone);
    const { server } = phone;
    server.intercept = ({ json }) => {
      if (this.isDead) return { error: 'killed' };
      if (this.status) return { status: this.status };
      return POISONS[json?.title ?? json?.name];
    };
    for (const tag of [++this.counter, ++this.counter]) {
      const project = server.put('projects', { tag, name: '' });
      const task = server.put('tasks', {
        tag: ++this.counter,
        title: 'old',
        projectId: project.id,
      });
      this.projectTags.add(tag);
      this.saved.set(task.tag, { tag: task.tag, title: 'old', project: tag });
    }
  }

  async take(step) {
    await this[step.kind](step);
    await this.phone.app.settle();
    if (this.isDead) await this.restart();
    // At no moment does the table lack a task of the user's, or its last edit.
    const rows = this.phone.sql('SELECT tag, title FROM tasks');
    const own = this.ownTasks().map(({ tag, title }) => ({ tag, title }));
    expect(rows).toEqual(expect.arrayContaining(own));
  }

  ownTasks() {
    return [...this.saved.values()].filter(({ tag }) => tag > 0);
  }

  /** While a create is in doubt, a list may bring its twin. The user's own has a temporary id. */
  recordFor(collection, tag) {
    const records = collection.filter({ tag });
    return records.find(({ id }) => id < 0) ?? records[0];
  }

  projectAt(index) {
    const tag = pickFrom([...this.projectTags], index);
    return this.recordFor(this.phone.projects, tag);
  }

  taskAt(index) {
    return this.recordFor(this.phone.tasks, pickFrom(this.ownTasks(), index)?.tag ?? 0);
  }

  createProject({ hasOwnId, isPoisoned }) {
    const tag = ++this.counter;
    const values = { tag, name: isPoisoned ? 'gets 500' : '', ...(hasOwnId && { id: `p${tag}` }) };
    return this.write(this.phone.projects.create(values), () => this.projectTags.add(tag));
  }

  createTask({ which, title = 'new' }) {
    const project = this.projectAt(which);
    const tag = ++this.counter;
    return this.write(this.phone.tasks.create({ tag, title, projectId: project.id }), () =>
      this.saved.set(tag, { tag, title, project: project.tag }),
    );
  }

  retitle({ which, title = `${++this.counter}`, patch }) {
    return this.save(this.taskAt(which), { title }, { patch });
  }

  async moveTask(task, project, options) {
    if (!task || this.isDead) return;
    await this.write(task.save({ projectId: project.id }, options), () => {
      this.saved.get(task.tag).project = project.tag;
    });
  }

  move({ which, to, patch }) {
    return this.moveTask(this.taskAt(which), this.projectAt(to), { patch });
  }

  async destroyTask({ which }) {
    const task = this.taskAt(which);
    if (task) await this.write(task.destroy(), () => this.saved.delete(task.tag));
  }

  async destroyProject({ which, savesTasks }) {
    if (this.projectTags.size < 2) return;
    const project = this.projectAt(which);
    const tagsInIt = () =>
      this.ownTasks().flatMap((task) => (task.project === project.tag ? task.tag : []));
    for (const tag of savesTasks ? tagsInIt() : [])
      await this.moveTask(this.recordFor(this.phone.tasks, tag), this.projectAt(which + 1));
    if (this.isDead) return;
    await this.write(project.destroy(), () => {
      this.projectTags.delete(project.tag);
      for (const tag of tagsInIt()) {
        this.saved.delete(tag);
        this.doomedTags.add(tag);
      }
    });
  }

  /** Someone else's tasks have negative tags, and no project. */
  elsewhere({ deletes }) {
    const { server } = this.phone;
    const theirs = [...server.tasks.values()].find(({ tag }) => tag < 0);
    if (deletes && theirs) {
      server.delete('tasks', theirs.id);
      this.saved.delete(theirs.tag);
      return;
    }
    const { tag, title } = server.put('tasks', { tag: -++this.counter, title: 'theirs' });
    this.saved.set(tag, { tag, title });
  }

  read({ how }) {
    const { endpoint, tasks } = this.phone;
    const start = {
      offset: () => endpoint.pull(tasks, BY_OFFSET),
      changes: () => endpoint.pull(tasks, { ...BY_CHANGES, name: 'changes' }),
      'first page': () =>
        Object.assign(new tasks.constructor(), { parse: ({ data }) => data }).fetch(),
    };
    start[how]().catch(() => {});
  }

  call({ act }) {
    act(this.phone);
  }

  async restart() {
    await this.phone.app.restart();
    this.statementsLeft = Infinity;
    this.isDead = false;
    this.phone.boot();
    await this.phone.app.wait(50);
    await this.phone.load({ local: true });
  }

  /** The user corrects what cannot be sent, and the app destroys the tasks of deleted projects. */
  async settleUp() {
    const { phone } = this;
    for (const { tag, title } of this.ownTasks())
      if (POISONS[title]) await this.save(this.recordFor(phone.tasks, tag), { title: 'corrected' });
    for (const project of phone.projects.filter({ name: 'gets 500' }))
      await phone.run(project.save({ name: 'corrected' }));
    for (let round = 0; round < 8 && phone.pending > 0; round++) {
      for (const { id, values } of phone.endpoint.waiting)
        if (this.doomedTags.has(values?.tag)) await phone.run(new phone.Task({ id }).destroy());
      for (const { endpoint } of [phone.Project, phone.Task]) await phone.run(endpoint.retry());
      await phone.app.wait(120000);
      await phone.run(phone.projects.fetch());
    }
    expect(plain([phone.Project.endpoint.waiting, phone.endpoint.waiting])).toEqual([[], []]);
  }

  async end() {
    const { phone } = this;
    const { server } = phone;
    this.statementsLeft = Infinity;
    this.network({ network: 'up', status: 0, delay: 0 });
    await phone.app.wait(5000);
    await this.settleUp();

    const projectTagOf = (id) => server.projects.get(`${id}`)?.tag;
    const inShort = (tasks) =>
      sorted(
        tasks.map(({ tag, title, projectId }) => ({
          tag,
          title,
          project: projectTagOf(projectId),
        })),
      );
    const expected = sorted([...this.saved.values()]);
    expect(inShort([...server.tasks.values()])).toEqual(expected);
    expect(sorted([...server.projects.values()]).map(({ tag }) => tag)).toEqual([
      ...this.projectTags,
    ]);
    expect(JSON.stringify(server.received)).not.toMatch(/-738\d{12}/);

    // The first may only finish a pull that was cut short.
    for (let count = 0; count < 2; count++)
      await phone.run(phone.endpoint.pull(phone.tasks, BY_OFFSET));
    expect(inShort(plain(phone.tasks))).toEqual(expected);
    expect(phone.timers.size).toBe(0);
  }
}

async function playBoardDay(platform, steps, mergeWrites = false) {
  const server = new BoardServer();
  // A plain fetch of the tasks gives only a first page.
  server.rewrite = ({ method, path, query }, { json }) => {
    const isPlainFetch = method === 'GET' && path === '/tasks' && Object.keys(query).length === 0;
    const pageInfo = { hasNextPage: json?.length > 2 };
    return isPlainFetch ? { json: { data: json.slice(0, 2), pageInfo } } : undefined;
  };
  const offline = { mergeWrites };
  const phone = await boardPhone({
    platform,
    server,
    isEmpty: true,
    projects: { specs: { tag: 0, name: '' }, offline },
    tasks: { specs: { tag: 0, title: '', projectId: null }, offline },
  });
  try {
    const day = new BoardDay(phone);
    await phone.run(phone.projects.fetch());
    await phone.run(phone.endpoint.pull(phone.tasks, BY_OFFSET));
    for (const each of steps) await day.take(each);
    await day.end();
  } finally {
    stopPhones();
  }
}

function checkBoardDays(platform, { seed, numRuns }) {
  const days = fc.array(STEP, { minLength: 15, maxLength: 40 });
  const property = fc.asyncProperty(days, fc.boolean(), (steps, mergeWrites) =>
    playBoardDay(platform, steps, mergeWrites),
  );
  return fc.assert(property, { seed, numRuns, endOnFailure: !process.env.SHRINK });
}

module.exports = { checkBoardDays, playBoardDay };
