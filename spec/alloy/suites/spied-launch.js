const { compileProject, launch } = require('ti-anneal/testing');
const { collectGarbage } = require('../../support/gc');
const { makeProject } = require('../../support/project');
const { withChosenAlloy } = require('../other-alloy');

/** A running app from fixtures/spied-app.js, and what its controllers have reported. */
class SpiedApp {
  constructor(app) {
    this.app = app;
    this.state = app.require('spy').state;
    this.books = app.global.Alloy.Collections.instance('book');
    this.user = app.global.Alloy.Models.instance('user');
  }

  /** Opens and closes a screen. */
  async visit(name, times = 1, args = undefined) {
    for (let visit = 0; visit < times; visit++) await (await this.app.open(name, args)).close();
  }

  /** The names of the controllers that were disposed since the last call, sorted. */
  takeDisposals() {
    return [...this.state.disposals.splice(0)].sort();
  }

  /** What handlers reported since the last call. */
  takeCalls() {
    return [...this.state.calls.splice(0)];
  }

  /** The names of the controllers that hear the app-wide bus, sorted. */
  ping() {
    this.takeCalls();
    this.app.require('spy').bus.trigger('ping');
    return this.takeCalls().sort();
  }

  /** The names of the controllers that a forced collection leaves, and of views as 'name view'. */
  async survivors() {
    await collectGarbage(this.state.made.map(({ ref }) => ref));
    return [...this.state.made]
      .filter(({ ref }) => ref.deref())
      .map(({ name, isController }) => (isController ? name : `${name} view`))
      .sort();
  }
}

/**
 * Compiles once for the enclosing `describe`. Returns `start(mode, options)`, whose apps stop after
 * each test.
 */
function useSpiedApp(files, { platform, backbone }) {
  const running = [];
  let compiled;
  beforeAll(async () => {
    compiled = await compileProject(withChosenAlloy(makeProject(files, { backbone })), {
      platform,
    });
  });
  afterEach(() => running.splice(0).forEach((app) => app.stop()));
  afterAll(() => compiled?.dispose());

  return async (mode = 'install', options = {}) => {
    const app = await launch(compiled, { properties: { mode }, traceLeaks: false, ...options });
    running.push(app);
    const spied = new SpiedApp(app);
    spied.books.reset([{ title: 'Emma' }, { title: 'Kim' }]);
    return spied;
  };
}

module.exports = { useSpiedApp };
