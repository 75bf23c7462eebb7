// The marks of one script. spec/probe/watcher.slow.js has them in a running app.
const vm = require('node:vm');
const { scriptCallsWatch } = require('../../../src/tools/build/marks/calls-watch');
const { markScript } = require('../../../src/tools/build/marks/mark-script');
const { isOwnScript } = require('../../../src/tools/build/marks/scripts');

const mark = (code, facts) =>
  markScript(code, { name: 'app/x.js', isController: true, legacyDecorators: false, ...facts });

/** The marks in a script, each as its kind and line. */
function marksIn(code, facts) {
  const found = mark(code, facts).matchAll(/, "(\w+)", ([1-9]\d*), "/g);
  return [...found].map(([, kind, line]) => `${kind} ${line}`);
}

describe('which calls get a mark', () => {
  test.each([
    ["Ti.App.addEventListener('a', f)", 'lastingListener 1'],
    ["Titanium.App['addEventListener']('a', f)", 'lastingListener 1'],
    ["const { bus } = Alloy.Globals, b = bus;\nb.on('a', f)", 'lastingListener 2'],
    ["import bus from 'bus';\nbus.once('a', f)", 'lastingListener 2'],
    ["require('bus')\n  .subscribe('a', f)", 'lastingListener 2'],
    ["Alloy.Collections.instance('a').bind('b', f)", 'lastingListener 1'],
    ["const m = Alloy.createModel('a'); m.on('b', f)", 'listener 1'],
    ["function f(Ti) { Ti.App.addEventListener('a', f) }", 'listener 1'],
    ["$.args.book.on('a', f)", 'listener 1'],
    ["require('bus').listen('a', f)", 'lastingListener 1'],
    ["bus.unlisten('a', f)", 'wideRemoval 1'],
    ["$.host = $.args.win; $.host.addEventListener('a', f)", 'listener 1'],
    ["var a = b, b = a; a.on('a', f)", 'listener 1'],
    ["$.listenTo(Ti.App, 'a', f)", 'lastingListenTo 1'],
    ["Ti.App.removeEventListener('a', f)", 'removal 1'],
    ['$.stopListening()', 'wideRemoval 1'],
    ['setTimeout(f, 1)', 'timeout 1'],
    ['global.setInterval(f, 1)', 'interval 1'],
    ['$.label.animate({}, f)', 'animation 1'],
    ['client.send()', 'request 1'],
    ['Ti.UI.createLabel()', 'view 1'],
    ["$.UI.create('Window')", 'window 1'],
  ])('%j: %s', (code, expected) => {
    expect(marksIn(code)).toEqual([expected]);
  });

  test.each([
    ["$.label.addEventListener('click', f)", {}],
    ["$.getView().addEventListener('close', f)", {}],
    ['f.bind($)', {}],
    ['$.setTimeout(f, 1)', {}],
    ["const { setTimeout } = require('clock'); setTimeout(f, 1)", {}],
    ['Ti.UI.createAlertDialog()', {}],
    ["// Ti.App.addEventListener('a', f)\n'setTimeout(f, 1)'", {}],
    ["function page() { document.addEventListener('a', f) }\nweb.evalJS(`(${page})()`)", {}],
    ["web.evalJS('(' + function () { setTimeout(f, 1) } + ')()')", {}],
    ['const page = () => setTimeout(f, 1); web.evalJS(page.toString())', {}],
    ["a?.b.on('a', f)", {}],
    ['setTimeout(f, 1) }', {}],
    ["Ti.App.addEventListener('a', f)", { isController: false }],
    ['exports.label = () => Ti.UI.createLabel()', { isController: false }],
  ])('%j is left as it is (%j)', (code, facts) => {
    expect(mark(code, facts)).toBe(code);
  });

  test('TypeScript is read too', () => {
    const code = `declare const $: Controller;
      ($.label as Label).addEventListener('click', f);
      (Ti.App as Source)!.addEventListener<Event>('a', f as Handler);`;
    expect(marksIn(code, { name: 'app/x.ts' })).toEqual(['lastingListener 3']);
  });
});

describe('a marked script does what it did', () => {
  const PRELUDE = `const log = [];
    const note = (value) => (log.push(String(value)), value);
    const bus = { on(...args) { log.push([this === bus, ...args.map(String)]); return this; } };
    bus.off = bus.send = bus.on;
    const holder = { get bus() { log.push('read'); return bus; } };
    const Ti = undefined, nothing = undefined;`;

  function run(code, globals) {
    const script = `${PRELUDE} (function () { ${code}\n})(); JSON.stringify(log)`;
    return vm.runInNewContext(script, globals);
  }

  test.each([
    "holder.bus.on(note('a'), note(1),)",
    "bus.on('a', 1).on('b', 2).off().send(3)",
    "(nothing || bus).on(...['a', 1], (note(2), 3))",
    "(function () { return(bus).on('a', 1) })()",
    "bus.on('a', holder.bus.on('b', holder.bus.off()) === bus)",
    "note(nothing?.on('a', note(1))); note(nothing?.bus?.on('a', 1)); holder?.bus?.on('b', 2)",
    "bus.on?.('a', 1); (bus.on)('b', 2)",
    "({ __proto__: bus, on() { super.on('a', 1) } }).on('b')",
    "(function* () { holder.bus.on('a', yield) })().next()",
    "'use strict'\nbus.on('a', this)",
    "bus.on('a', 1) // the last line",
  ])('%j', (code) => {
    const marked = mark(code);
    const kinds = [];
    const watcher = { mark: (kind, value) => (kinds.push(kind), value) };
    expect(run(marked, {})).toBe(run(code, {}));
    expect(run(marked, { __annealWatcher: watcher })).toBe(run(code, {}));
    expect(kinds.length).toBeGreaterThan(1);
  });

  test('every line keeps its number', () => {
    const lines = [
      '// one',
      'Ti.App',
      '  .addEventListener(',
      "    'four',",
      '    five);',
      'six();',
    ];
    const marked = mark(lines.join('\r\n')).split('\r\n');
    for (const [index, line] of lines.entries())
      expect(marked[index]).toContain(line.match(/\w+/)[0]);
  });
});

describe('whether an app calls watch', () => {
  test.each([
    ["if (!ENV_PRODUCTION) require('ti-anneal/probe').watch()", true],
    ["const { watch: start } = require('ti-anneal/probe')", true],
    ["const kit = ENV_PRODUCTION ? null : require('ti-anneal/probe'); kit?.watch()", true],
    ["let kit; if (ENV_DEV) kit = require('/ti-anneal/probe'); kit.watch()", true],
    ["import { watch } from 'ti-anneal/probe'; watch()", true],
    ["import * as kit from 'ti-anneal/probe'; kit.watch()", true],
    ["require('ti-anneal/probe').probe(); files.watch()", false],
    ["// require('ti-anneal/probe').watch()", false],
    ["const kit = require('ti-anneal/probe'); (function (kit) { kit.watch() })()", false],
  ])('%j: %s', (code, expected) => {
    expect(scriptCallsWatch(code, 'alloy.js', false)).toBe(expected);
  });
});

test.each([
  ['alloy.ts', true],
  ['controllers/ios/a.js', true],
  ['widgets/w/lib/a.js', true],
  ['assets/page.js', false],
  ['lib/node_modules/a/index.js', false],
  ['lib/ti-anneal/probe.js', false],
])('whether %s can get marks: %s', (name, expected) => {
  expect(isOwnScript(name)).toBe(expected);
});
