// Runs a compiled app in Node or jsc, on a Titanium that does no work, and prints what it measured.
// A job names a JSON file with the app's scripts by path, so that no disk access is timed.
/* global $vm, print, read */
const isNode = typeof process === 'object';
const readFile = isNode ? (file) => require('node:fs').readFileSync(file, 'utf8') : read;
const report = isNode ? console.log : print;

/** CPU time in milliseconds. */
function now() {
  if (!isNode) return $vm.currentCPUTime() * 1000;
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

const job = JSON.parse(isNode ? process.argv[2] : globalThis.arguments[0]);
const scripts = JSON.parse(readFile(job.scripts));
const modules = new Map();
const resolved = new Map();

function resolve(id, folder) {
  if (id.startsWith('./')) return folder + id.slice(1);
  const base = id.startsWith('/') ? id : `/node_modules/${id}`;
  return [`${base}.js`, `${base}/index.js`].find((file) => file in scripts);
}

function load(id, folder) {
  if (!resolved.has(id)) resolved.set(id, resolve(id, folder));
  const file = resolved.get(id);
  if (!modules.has(file)) {
    const module = { exports: {} };
    const requireHere = (other) => load(other, file.slice(0, file.lastIndexOf('/')));
    modules.set(file, module);
    const body = new Function('module', 'exports', 'require', scripts[file]);
    body.call(module.exports, module, module.exports, requireHere);
  }
  return modules.get(file).exports;
}

class View {
  add() {}
  addEventListener() {}
  removeEventListener() {}
}

class Window extends View {
  listeners = { open: [], close: [] };

  addEventListener(type, listener) {
    this.listeners[type].push(listener);
  }

  fire(type) {
    const listeners = this.listeners[type];
    for (let index = 0; index < listeners.length; index++) listeners[index]({ type, source: this });
  }
}

function factory(Kind, apiName) {
  return ({ id }) => {
    const view = new Kind();
    view.id = id;
    view.apiName = apiName;
    return view;
  };
}

const timers = [];
Object.assign(globalThis, {
  console: { warn: report, error: report },
  setTimeout: (callback) => timers.push(callback),
  clearTimeout() {},
  Ti: {
    version: '13.4.1',
    Platform: { osname: 'iphone', displayCaps: {} },
    UI: {
      createWindow: factory(Window, 'Ti.UI.Window'),
      createView: factory(View, 'Ti.UI.View'),
      createLabel: factory(View, 'Ti.UI.Label'),
    },
  },
});
globalThis.Titanium = globalThis.Ti;

function visitScreen(Alloy) {
  const controller = Alloy.createController('screen');
  controller.getView().fire('open');
  controller.getView().fire('close');
  while (timers.length > 0) timers.pop()();
  return controller;
}

const TASKS = {
  /** Microseconds a visit, as the median of the samples that follow the warm-up. */
  screen() {
    const Alloy = load('/alloy');
    globalThis.Alloy = Alloy;
    if (job.installs) load('ti-anneal/alloy').install();
    const visits = isNode ? 500 : 100;
    const samples = [];
    for (let sample = 0; sample < 40; sample++) {
      const before = now();
      for (let visit = 0; visit < visits; visit++) visitScreen(Alloy);
      samples.push(((now() - before) * 1000) / visits);
    }
    const warm = samples.slice(15).sort((a, b) => a - b);
    const last = visitScreen(Alloy);
    return {
      microseconds: warm[warm.length >> 1],
      isDisposed: Boolean(last.disposed && last.part3.disposed),
    };
  },

  /**
   * How long `job.code` takes from a cold start, and the scripts that it loads. Alloy is loaded.
   */
  load() {
    load('/alloy');
    load('/alloy/controllers/BaseController');
    const loadedBefore = modules.size;
    const before = now();
    new Function('require', job.code)(load);
    return { ms: now() - before, files: [...modules.keys()].slice(loadedBefore) };
  },
};

report(JSON.stringify(TASKS[job.task]()));
