const { phone, plain, PLATFORMS } = require('./support/devices');
const { failureOf } = require('./support/manual-endpoint');
const { serveJson } = require('./support/servers');

const server = serveJson({
  todos: [
    { id: 1, text: 'Milk', userId: 7 },
    { id: 2, text: 'Tea', userId: 8 },
  ],
  users: [{ id: 7 }],
  me: { id: 7, name: 'A' },
});

test.each(PLATFORMS)(
  'on %s, a ResourceCollection with only a url, and a Resource, work against json-server',
  async (platform) => {
    const { Resource, ResourceCollection, resources } = await phone(platform, {
      allowHosts: [server.host],
    });
    resources.configure({ baseUrl: server.url });
    class Todos extends ResourceCollection {
      url = '/todos';
    }
    const [todos] = await new Todos().fetch();
    await todos.create({ text: 'Jam' });
    await todos.get(1).save({ text: 'Oat milk' });
    await todos.get(2).destroy();
    expect(plain(server.data().todos)).toEqual([
      { id: 1, text: 'Oat milk', userId: 7 },
      { id: 3, text: 'Jam' },
    ]);

    class Me extends Resource {
      url = '/me';
    }
    await (await new Me().fetch())[0].save({ name: 'B' });
    expect(plain(server.data().me)).toEqual({ id: 7, name: 'B' });
  },
);

let kit, app, routes, resources, Todos;

const sent = () =>
  app.requests.map(({ method, url }) => `${method} ${url.replace('https://api.test', '')}`);

beforeEach(async () => {
  routes = {
    'GET */todos': { json: [{ id: 1, text: 'Milk' }], delay: 10 },
    'POST *': { json: { id: 9 } },
    '*': { json: {} },
  };
  ({ app, resources } = kit = await phone('android', { routes }));
  Todos = class Todos extends kit.ResourceCollection {
    url = '/todos';
  };
  resources.configure({ baseUrl: 'https://api.test/' });
  resources.register({ todos: Todos });
});

describe('addresses', () => {
  test('a url method receives the path values of the constructor and of create, which the member keeps', async () => {
    class UserTodos extends kit.ResourceCollection {
      url({ userId }) {
        return `/users/${userId}/todos`;
      }
    }
    const todos = new UserTodos(null, { path: { userId: 7 }, params: { done: false } });
    await app.until(todos.clone().fetch({ params: { page: 2 } }));
    const [todo] = await app.until(todos.create({ text: 'Jam' }, { path: { userId: 8 } }));
    await app.until(todo.save());
    await app.until(new UserTodos([], { userId: 9 }).fetch());
    expect(sent()).toEqual([
      'GET /users/7/todos?done=false&page=2',
      'POST /users/8/todos',
      'PUT /users/8/todos/9',
      'GET /users/9/todos',
    ]);
  });

  test('placeholders are encoded, :id is left out of a create, and a missing value is named', async () => {
    class Todo extends kit.Resource {
      static url = 'https://api.test/lists/:list/items/:id';
    }
    const [todo] = await app.until(new Todo({}, { path: { list: 'a/b' } }).save());
    await app.until(todo.destroy());
    expect(sent()).toEqual(['POST /lists/a%2Fb/items', 'DELETE /lists/a%2Fb/items/9']);
    expect((await failureOf(new Todo({ id: 1 }).fetch())).message).toMatch('The URL needs "list"');
    expect((await failureOf(new kit.ResourceCollection().fetch())).message).toMatch(
      'ResourceCollection needs a url',
    );
  });

  test("a member with its collection's url does not replace or delete the whole list", async () => {
    const Model = class Todo extends kit.Resource {
      url = '/todos';
    };
    const todo = new Todos([{ id: 1 }], { Model }).at(0);
    for (const method of ['save', 'destroy'])
      expect((await failureOf(todo[method]())).message).toMatch(
        'Todo needs a url that ends in "/:id"',
      );
    expect(sent()).toEqual([]);
  });

  test('a url method that lacks a path value is reported', async () => {
    class UserTodos extends kit.ResourceCollection {
      url({ userId }) {
        return `/users/${userId}/todos`;
      }
    }
    const codes = [];
    kit.logger.off().on('warn', (code) => codes.push(code));
    for (const userId of [undefined, 'undefined', 7])
      await app.until(new UserTodos([], { userId }).fetch());
    expect(codes).toEqual(['undefined-in-url']);
  });

  test("a shared instance keeps path values that were given loosely, and resourcerer's options are refused", async () => {
    resources.register({
      mine: class extends kit.ResourceCollection {
        url = '/users/:userId/todos';
      },
    });
    await app.until(resources.use(new kit.Scope(), { mine: { userId: 7 } }).mine.create({}));
    expect(() => resources.use(new kit.Scope(), { todos: { dependsOn: false } })).toThrow(
      '"dependsOn" is not an option here',
    );
    expect(sent()).toEqual(['GET /users/7/todos', 'POST /users/7/todos']);
  });

  test.each([
    ['open', {}],
    ['declared', { url: '', path: '' }],
  ])('a url among the %s attributes is data, and never an address', async (_kind, specs) => {
    const todos = new Todos([{ id: 1, url: 'https://cdn.test/1', path: 'a' }], {
      Model: kit.attributes(specs, kit.Resource),
    });
    await app.until(todos.at(0).save());
    expect(sent()).toEqual(['PUT /todos/1']);
    expect(todos.at(0).url).toBe('https://cdn.test/1');
    expect(todos.at(0).path).toBe('a');
  });
});

describe('ResourceCollection', () => {
  test('Backbone issue 4219, resourcerer PR 111: with its own idAttribute, record.id and get agree', async () => {
    Todos.idAttribute = 'code';
    routes['GET */todos'] = { json: [{ code: 'x', text: 'Milk' }] };
    const [todos] = await app.until(new Todos().fetch());
    await app.until(todos.get('x').save());
    expect(todos.at(0).id).toBe('x');
    expect(sent()[1]).toBe('PUT /todos/x');
    expect(new kit.ResourceCollection([{ id: 1 }]).at(0).id).toBe(1);
  });

  test('takes Model and comparator as statics or options, and gives a key function the data', () => {
    const [Todo, Other] = [kit.attributes({ rank: 0 }), kit.attributes({ rank: 0 })];
    const comparator = jest.fn((data) => data.rank);
    Object.assign(Todos, { Model: Todo, comparator });
    const rows = [{ rank: 2 }, { rank: 1 }];
    expect(plain(new Todos(rows).clone().add({ rank: 0 })[0].collection.pluck('rank'))).toEqual([
      0, 1, 2,
    ]);
    expect(comparator.mock.calls.some(([data]) => data instanceof Todo)).toBe(false);
    const reversed = new Todos(rows, { Model: Other, comparator: (a, b) => b.rank - a.rank });
    expect(new Todos(rows).at(0) instanceof Todo).toBe(true);
    expect(reversed.at(0) instanceof Other).toBe(true);
    expect(reversed.at(0).rank).toBe(2);
  });

  test('add merges into the member with the same id', () => {
    const todos = new Todos([{ id: 1, text: 'Milk' }]);
    todos.add({ id: '1', done: true });
    expect(plain(todos)).toEqual([{ id: 1, text: 'Milk', done: true }]);
  });

  test('parse keeps the paging data of the newest reply', async () => {
    routes['GET */todos'] = ({ url }) => ({
      json: { items: [], next: url.at(-1) },
      delay: url.endsWith('1') ? 20 : 10,
    });
    const todos = Object.assign(new Todos(), {
      parse: ({ items, next }) => ((todos.next = next), items),
    });
    await app.until(Promise.all([1, 2].map((page) => todos.fetch({ params: { page } }))));
    expect(todos.next).toBe('2');
  });

  test("all requests, members' too, pass through the class's sync and then the configured one", async () => {
    const marked = (mark, request) => ({
      ...request,
      headers: { 'X-Via': `${request.headers['X-Via']} ${mark}` },
    });
    resources.configure({
      headers: { 'X-Via': 'headers' },
      sync: (request, send) => send(marked('app', request)),
    });
    class Marked extends Todos {
      sync(request) {
        return super.sync(marked('class', request));
      }
    }
    await app.until((await app.until(new Marked().fetch()))[0].at(0).destroy());
    expect(app.requests.map(({ headers }) => headers['x-via'])).toEqual([
      'headers class app',
      'headers class app',
    ]);
  });

  test('measure picks the requests whose duration is tracked', async () => {
    const track = jest.fn();
    resources.configure({ track });
    await app.until(new Todos().fetch());
    Todos.measure = ({ params }) => params.page === 2;
    for (const page of [1, 2]) await app.until(new Todos().fetch({ params: { page } }));
    new Todos().fetch({ params: { page: 2 } }).abort();
    await app.settle();
    expect(plain(track.mock.calls)).toEqual([
      [
        {
          method: 'GET',
          url: 'https://api.test/todos?page=2',
          path: {},
          params: { page: 2 },
          status: 200,
          duration: 10,
        },
      ],
    ]);
  });
});

describe('the cache', () => {
  const use = (request = {}, scope = new kit.Scope()) => resources.use(scope, { todos: request });
  const statusOf = (state) =>
    ['isLoading', 'hasLoaded', 'hasErrored'].filter((name) => state[name]).join(' ');

  async function visit(request) {
    const state = use(request);
    await app.wait(10);
    state.dispose();
    return state.todos;
  }

  test('the state goes through loading, error, retry and refetch, for every user', async () => {
    const working = routes['GET */todos'];
    routes['GET */todos'] = { status: 500 };
    const [first, second] = [use(), use()];
    const seen = new Set([statusOf(second)]);
    second.on('change', () => seen.add(statusOf(second)));
    await app.settle();
    expect(second.error.status).toBe(500);
    routes['GET */todos'] = working;
    const { refetch } = first;
    await app.until(Promise.all([refetch({ type: 'click' }), second.refetch('todos')]));
    routes['GET */todos'] = { status: 500 };
    await app.until(refetch());
    expect([...seen]).toEqual([
      'isLoading',
      'hasErrored',
      'hasLoaded',
      'isLoading hasLoaded',
      'hasLoaded hasErrored',
    ]);
    expect(sent().length).toBe(3);
    expect(second.todos.length).toBe(1);
  });

  test("a resource's changes reach the state, until it is disposed", async () => {
    const [state, changed] = [use(), jest.fn()];
    await app.wait(10);
    state.on('change:todos', changed).todos.at(0).text = 'Tea';
    state.dispose();
    state.todos.at(0).text = 'Jam';
    expect(changed).toHaveBeenCalledTimes(1);
  });

  test("one user's faulty handler is logged, and the others still hear of the reply", async () => {
    const [first, second] = [use(), use()];
    first.on('change:hasLoaded', () => first.missing());
    await app.wait(10);
    expect(statusOf(second)).toBe('hasLoaded');
    expect(app.logs.length).toBe(1);
  });

  test('by default every value is part of the key, in any order and spelling', () => {
    const { todos } = use({ params: { a: 1, b: 2 } });
    expect(use({ params: { b: '2', a: 1, c: undefined } }).todos).toBe(todos);
    expect(use({ params: { a: 1, b: 3 } }).todos).not.toBe(todos);
    expect(sent()).toEqual(['GET /todos?a=1&b=2', 'GET /todos?a=1&b=3']);
  });

  test('dependencies narrow the key', () => {
    Todos.dependencies = ['userId', ({ from, to }) => ({ range: to - from })];
    const instanceFor = (userId, from, to) => use({ path: { userId }, params: { from, to } }).todos;
    expect(new Set([instanceFor(1, 0, 5), instanceFor(1, 10, 15)]).size).toBe(1);
    expect(new Set([instanceFor(1, 0, 5), instanceFor(2, 0, 5), instanceFor(1, 0, 6)]).size).toBe(
      3,
    );
  });

  test.each([
    [undefined, undefined, 120000],
    [500, undefined, 500],
    [500, 50, 50],
  ])(
    'with a cacheTimeout of %s configured and %s on the class, an unused instance stays %i ms',
    async (cacheTimeout, own, expected) => {
      resources.configure({ cacheTimeout });
      Todos.cacheTimeout = own;
      const todos = await visit();
      await app.wait(expected - 1);
      expect(await visit()).toBe(todos);
      await app.wait(expected);
      expect(await visit()).not.toBe(todos);
      expect(sent()).toHaveLength(2);
    },
  );

  test('a request goes on while it has a user, and is aborted with the last', async () => {
    const [leaving, staying] = [use(), use()];
    leaving.dispose();
    await app.wait(10);
    const alone = use({ params: { page: 2 } });
    alone.dispose();
    await app.wait(10);
    expect(statusOf(staying)).toBe('hasLoaded');
    expect(staying.todos.length).toBe(1);
    expect(alone.todos.length).toBe(0);
  });

  test('a new user retries a request that failed', async () => {
    routes['GET */todos'] = { status: 500 };
    const first = use();
    await app.settle();
    routes['GET */todos'] = { json: [] };
    use();
    await app.settle();
    expect(statusOf(first)).toBe('hasLoaded');
  });

  test('after invalidate, the next user gets a new instance and the current one keeps a working one', async () => {
    const before = use();
    resources.invalidate('todos');
    const after = use();
    await app.wait(10);
    expect(after.todos === before.todos).toBe(false);
    expect(before.todos.length).toBe(1);
    before.dispose();
    expect(use().todos).toBe(after.todos);
    resources.invalidate();
    expect(use().todos).not.toBe(after.todos);
  });

  test('one state can hold records, any class with an endpoint, and one resource twice', async () => {
    class Me extends kit.Resource {
      url = '/me';
    }
    const Note = Object.assign(kit.attributes({ text: '' }), { endpoint: kit.sqliteIO('notes') });
    await new Note.Collection([{ text: 'a' }, { text: 'b' }]).save();
    resources.register({ me: Me, notes: Note.Collection });
    const state = resources.use(new kit.Scope(), {
      me: {},
      notes: { where: { text: 'b' } },
      todos: {},
      done: { resource: 'todos', params: { done: 1 } },
    });
    await app.settle();
    expect(statusOf(state)).toBe('isLoading');
    expect(state.notes.length).toBe(1);
    expect(state.me instanceof Me).toBe(true);
    await app.wait(10);
    expect(statusOf(state)).toBe('hasLoaded');
    expect(sent().length).toBe(3);
  });

  test('mistakes are named, and start no request', () => {
    const scope = new kit.Scope();
    expect(() => resources.use(scope, { todos: {}, todo: {} })).toThrow(
      'There is no resource "todo". resources.register() was given: todos.',
    );
    expect(() => use({ params: { filter: () => scope } })).toThrow('only hold plain data');
    expect(() => use({ path: '/7' })).toThrow('needs objects as its path and params');
    expect(() => resources.register({ error: Todos })).toThrow('cannot be called "error"');
    expect(() => resources.register({ list: new Todos() })).toThrow(
      'needs a record or collection class',
    );
    expect(() => resources.configure({ cacheTimeout: -1 })).toThrow('0 or more');
    expect(() => resources.invalidate('todo')).toThrow('There is no resource');
    expect(sent()).toEqual([]);
  });
});
