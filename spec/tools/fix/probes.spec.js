// What the proof learns from inside the app.
const fs = require('node:fs');
const vm = require('node:vm');
const { exposingLogger, listenToKit } = require('../../../src/tools/fix/proof/kit-log');
const { LEG, LineWatch } = require('../../../src/tools/fix/proof/line-watch');
const { addProbes, PROBE_GLOBAL } = require('../../../src/tools/fix/proof/probes');

it('leaves what a script does as it was, and reports its subscriptions', () => {
  const code = `'use strict'
    const bus = { on(...args) { heard.push(args[0]); return this } }
    const listen = (name) => bus.on(name, () => 1).on('b', () => 2)
    if (listen('a') === bus) heard.push('same')`;
  const reported = [];
  const hooks = {
    ran: (_, value) => value,
    enter() {},
    source: (_, value) => value,
    result: (_, value) => value,
    given: (_, __, ...args) => (reported.push(args[0]), args),
  };
  const context = { heard: [], [PROBE_GLOBAL]: hooks };
  const probed = addProbes(code, 'a.js', [], { handlers: true, statements: true });
  vm.runInNewContext(probed, context);
  expect(context.heard).toEqual(['a', 'b', 'same']);
  expect(reported).toEqual(['a', 'b']);
  expect(probed.split('\n')).toHaveLength(4);
});

it('tells the lines and scripts that ran on the way, in the first visit and later', () => {
  const sites = [];
  const watch = new LineWatch(sites, { originalPosition: (file, line) => ({ file, line }) });
  const context = vm.createContext({ [PROBE_GLOBAL]: { ran: watch.ran } });
  const run = (file, code) =>
    vm.runInContext(addProbes(code, file, sites, { statements: true }), context);
  run('start.js', 'var n = 0;');
  run('screen.js', 'function open() {\nn++;\n}\nfunction read() {\nn--;\n}');
  watch.endStep(LEG.approach);
  context.open();
  watch.endStep(LEG.firstVisit);
  context.read();
  watch.endStep(LEG.later);
  expect(watch.idleScripts()).toEqual(['start.js']);
  expect(watch.linesSince(LEG.approach)).toEqual({ 'start.js': [1], 'screen.js': [2, 5] });
  expect(watch.linesSince(LEG.later)).toEqual({ 'screen.js': [5] });
});

it('takes the controller that was used after its end from the fields of the warning', () => {
  const reports = [];
  const core = fs.readFileSync(require.resolve('../../../lib/core.js'), 'utf8');
  const context = {
    exports: {},
    console: { warn() {}, error() {} },
    [PROBE_GLOBAL]: { kitLoaded: (logger) => listenToKit(logger, (each) => reports.push(each)) },
  };
  vm.runInNewContext(exposingLogger(core, '/node_modules/ti-anneal/core.js'), context);
  const { log } = context.exports;
  log('warn', 'late-event', 'Any words.', { controller: 'editor' });
  log('error', 'cleanup-failed', 'It threw.', { controller: 'list' });
  expect(reports).toEqual([
    { code: 'late-event', message: 'Any words.', usedAfterClose: 'editor' },
    { code: 'cleanup-failed', message: 'It threw.' },
  ]);
});
