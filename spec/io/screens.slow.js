// Requests and the resource cache hold no screen that has closed.
const { compileProject, launch } = require('ti-anneal/testing');
const { countSurvivors } = require('../support/gc');
const { makeProject } = require('../support/project');
const { PLATFORMS, stopLater } = require('./support/devices');

const screen = (name, code) => ({
  [`app/views/${name}.xml`]: '<Alloy><Window><Label id="status"/></Window></Alloy>',
  [`app/controllers/${name}.js`]: `const { Todos, shared } = require('todos');\n${code}`,
});

const project = makeProject({
  'app/alloy.js': "require('ti-anneal/alloy').install();",
  'app/lib/todos.js': `
    const { ResourceCollection, resources } = require('ti-anneal/io');
    class Todos extends ResourceCollection { url = 'https://api.test/todos'; }
    resources.register({ todos: Todos });
    module.exports = { Todos, shared: new Todos() };`,
  ...screen(
    'cached',
    `
    $.state = $.useResources({ todos: {} });
    $.bind($.status, $.state, { text: ({ isLoading, todos }) => (isLoading ? 'Loading' : todos.length + ' to do') });`,
  ),
  ...screen('owned', '$.own(new Todos()).fetch({ success: () => ($.status.text = "done") });'),
  ...screen('ownedRequest', '$.own(shared.fetch({ success: () => ($.status.text = "done") }));'),
  ...screen('guarded', '$.guard(shared.fetch()).then(() => ($.status.text = "done"));'),
  ...screen('saving', '$.guard(new Todos().create({})).then(() => ($.status.text = "done"));'),
  ...screen('careless', 'shared.fetch({ success: () => ($.status.text = "done") });'),
});

describe.each(PLATFORMS)('on %s', (platform) => {
  let compiled, app;

  beforeAll(async () => {
    compiled = await compileProject(project, { platform });
  });
  afterAll(() => compiled.dispose());

  beforeEach(async () => {
    const routes = {
      'GET /todos': { json: [{ id: 1 }, { id: 2 }], delay: 100 },
      'POST /todos': { json: { id: 3 }, delay: 100 },
    };
    app = stopLater(await launch(compiled, { platform, routes, loadAfterAbort: true }));
  });

  async function survivorsOf(name, wait) {
    const opened = await app.open(name);
    const controller = new WeakRef(opened.controller);
    await app.wait(wait);
    await opened.close();
    await app.wait(1);
    return countSurvivors([controller]);
  }

  test.each(['owned', 'ownedRequest', 'guarded', 'saving', 'cached'])(
    'ALOY-915: the screen "%s" is collected, whether or not its reply has come',
    async (name) => {
      expect(await survivorsOf(name, 0)).toBe(0);
      expect(await survivorsOf(name, 200)).toBe(0);
    },
  );

  test('the control: a callback that no scope knows of holds its screen until the reply', async () => {
    expect(await survivorsOf('careless', 0)).toBe(1);
  });

  test('two screens cause one request, and they and the collection are collected after the timeout', async () => {
    const screens = [await app.open('cached'), await app.open('cached')];
    const controllers = screens.map(({ controller }) => new WeakRef(controller));
    const todos = new WeakRef(screens[0].controller.state.todos);
    const texts = () => screens.map(({ controller }) => controller.status.text);
    expect(texts()).toEqual(['Loading', 'Loading']);
    await app.wait(100);
    expect(texts()).toEqual(['2 to do', '2 to do']);
    expect(app.requests.length).toBe(1);

    await screens[1].close();
    await app.wait(200000);
    await screens[0].close();
    await app.wait(119000);
    expect(await countSurvivors(controllers)).toBe(0);
    expect(await countSurvivors([todos])).toBe(1);
    await app.wait(1001);
    expect(await countSurvivors([todos])).toBe(0);
  });
});
