const { compileProject, launch } = require('ti-anneal/testing');
const { makeClassicProject } = require('../../support/project');
const { inBothModes } = require('./modes');

const SCRIPTS = [
  'one/one.js',
  'one/index.js',
  'one.js',
  'two/index.js',
  'two.js',
  'node_modules/two/index.js',
  'node_modules/three/index.js',
  'three.js',
  'four.js',
  'deep/node_modules/three.js',
  'deep/four.js',
  'data.js',
  'old.cjs',
  'main/start.js',
  'main/index.js',
  'node_modules/mapped/index.js',
  'node_modules/mapped/other.js',
  'ti.real.js',
  'place.js',
];

const project = makeClassicProject({
  ...Object.fromEntries(
    SCRIPTS.map((name) => [`Resources/${name}`, 'module.exports = __filename;']),
  ),
  'tiapp.xml': `<ti:app xmlns:ti="http://ti.appcelerator.org"><id>com.example.engine</id>
    <property name="fixed" type="int">7</property><modules><module>scanner</module>
    <module platform="commonjs">com.example.script</module></modules><sdk-version>9.3.2.GA</sdk-version></ti:app>`,
  'i18n/en/strings.xml':
    '<resources><string name="hello">Hello</string><string name="bye">Bye</string></resources>',
  'i18n/de/strings.xml': '<resources><string name="hello">Hallo</string></resources>',
  'modules/commonjs/com.example.script/1.0.0/com.example.script.js': 'module.exports = "script";',
  'Resources/app.js': 'started.push("app");',
  'Resources/a.bootstrap.js':
    'global.started = ["a"]; exports.execute = (done) => setTimeout(done, 50);',
  'Resources/deep/b.bootstrap.js': 'started.push("b");',
  'Resources/iphone/place.js': 'module.exports = "iphone";',
  'Resources/android/place.js': 'module.exports = "android";',
  'Resources/deep/caller.js': 'module.exports = (id) => require(id);',
  'Resources/data.json': '"/data.json"',
  'Resources/only.json': '"/only.json"',
  'Resources/json/index.json': '"/json/index.json"',
  'Resources/main/package.json': '{ "main": "start" }',
  'Resources/node_modules/mapped/package.json':
    '{ "exports": { ".": "./other.js", "./sub": "./other.js" } }',
  'Resources/ping.js': 'exports.name = "ping"; exports.other = require("./pong").other;',
  'Resources/pong.js': 'exports.other = require("./ping").name;',
  'Resources/imports.js': `import * as all from 'ti.map';
    import map from 'ti.map';
    export const views = [all, map].map((module) => module.createView().apiName);`,
});

describe.each(['ios', 'android'])('an app on %s', (platform) => {
  let compiled, app;
  beforeAll(async () => {
    compiled = await compileProject(project, { platform });
    app = await launch(compiled, {
      locale: 'de-AT',
      traceLeaks: false,
      modules: { four: 'replaced', 'Ti.Network': { online: false } },
    });
  });
  afterAll(() => {
    app.stop();
    compiled.dispose();
  });

  test('starts after its bootstrap scripts have called back', async () => {
    expect([...app.global.started]).toEqual(['a']);
    await app.wait(50);
    expect([...app.global.started]).toEqual(['a', 'b', 'app']);
  });

  test.each([
    ['/four', '/four.js'],
    ['./four', '/deep/four.js'],
    ['../four.js', '/four.js'],
    ['four', 'replaced'],
    ['one', '/one/one.js'],
    ['two', '/two/index.js'],
    ['three', '/deep/node_modules/three.js'],
    ['deep/four', '/deep/four.js'],
    ['/one', '/one.js'],
    ['/data', '/data.js'],
    ['/data.json', '/data.json'],
    ['/only', '/only.json'],
    ['/json', '/json/index.json'],
    ['/main', '/main/start.js'],
    ['mapped', '/node_modules/mapped/index.js'],
    ['/old.cjs', '/old.cjs'],
    ['ti.real', '/ti.real.js'],
    ['com.example.script', 'script'],
    ['/place', platform === 'ios' ? 'iphone' : 'android'],
  ])('require(%j) in /deep gives %s', (id, expected) =>
    expect(app.require('/deep/caller')(id)).toBe(expected),
  );

  test.each(['/old', 'mapped/sub', './missing', 'missing', 'child_process'])(
    'require(%j) finds nothing',
    (id) => {
      expect(() => app.require(id)).toThrow(`Requested module not found: ${id}`);
    },
  );

  test('node_modules comes before a file at the root, and a cycle sees partial exports', () => {
    expect(app.require('three')).toBe('/node_modules/three/index.js');
    expect(app.require('/ping').other).toBe('ping');
  });

  test('native modules and unknown APIs get stand-ins, which are listed', () => {
    expect([...app.require('/imports').views]).toEqual(['ti.map.View', 'ti.map.View']);
    expect(app.require('scanner').start().session.isRunning()).toBe(false);
    app.Ti.Media.vibrate();
    app.Ti.Unheard.of().at.all();
    expect(app.standIns).toEqual(['Ti.Media.vibrate', 'Ti.Unheard', 'scanner', 'ti.map']);
  });

  test('has getter and setter methods, since its SDK is older than 10', () => {
    const label = app.Ti.UI.createLabel();
    label.setText('Hello');
    expect(label.text).toBe('Hello');
    expect(label.getText()).toBe('Hello');
    expect(app.Ti.App.getId()).toBe('com.example.engine');
  });

  test('translates textid and titleid', () => {
    const label = app.Ti.UI.createLabel({ textid: 'hello' });
    expect(label.text).toBe('Hallo');
    label.textid = 'none';
    expect(label.text).toBe('Hallo');
    expect(app.Ti.UI.createButton({ titleid: 'bye' }).title).toBe('Bye');
  });

  test('reads tiapp.xml, whose properties cannot be changed, and its strings', () => {
    const { App, Network } = app.Ti;
    App.Properties.setInt('fixed', 8);
    expect(App.id).toBe('com.example.engine');
    expect(App.Properties.getInt('fixed')).toBe(7);
    expect(Network.online).toBe(false);
    expect(['hello', 'bye', 'none'].map((key) => app.global.L(key))).toEqual([
      'Hallo',
      'Bye',
      'none',
    ]);
  });
});

test('Hyperloop has stand-ins for native classes, and for those that the app defines', async () => {
  const app = await launch(
    makeClassicProject({
      'tiapp.xml': '<app><modules><module>hyperloop</module></modules></app>',
      'Resources/app.js':
        "new (Hyperloop.defineClass('Delegate', 'NSObject'))();\nnew (require('UIKit/UIView').extend({}))();",
    }),
  );
  app.stop();
  expect(app.standIns).toEqual(['Hyperloop', 'UIKit/UIView']);
});

inBothModes('the engine', (mode) => {
  test('has the globals of a phone, and not those of Node', () => {
    const names = [
      'Proxy',
      'WeakRef',
      'FinalizationRegistry',
      'queueMicrotask',
      'AbortController',
      'fetch',
      'structuredClone',
      'gc',
    ];
    expect(names.filter((name) => mode.app.global[name])).toEqual(names.slice(0, 3));
    expect(mode.app.global.process.memoryUsage).toBeUndefined();
    expect(Boolean(mode.Ti.UI.iOS)).toBe(mode.either(true, false));
    expect(Boolean(mode.Ti.Android)).toBe(mode.either(false, true));
  });

  test('runs timers in order on a virtual clock, with promise reactions between them', async () => {
    const order = mode.app.evaluate(() => {
      const start = Date.now();
      const seen = [];
      const note = (name) => seen.push(`${name} ${new Date() - start}`);
      setTimeout(note, 25, 'timeout');
      const id = setInterval(() => (note('interval') > 4 ? clearInterval(id) : 0), 20);
      process.nextTick(() => Promise.resolve('reaction').then(note));
      setTimeout(note, 0, 'zero');
      return seen;
    });
    await mode.app.wait(1000);
    expect([...order]).toEqual([
      'reaction 0',
      'zero 0',
      'interval 20',
      'timeout 25',
      'interval 40',
    ]);
  });

  test('reports a rejection even after another package has put back its own process.emit', async () => {
    const realProcess = require('node:vm').runInThisContext('process');
    realProcess.emit = Object.getPrototypeOf(realProcess).emit;
    mode.app.evaluate('Promise.reject(new Error("oops"))');
    await expect(mode.app.settle()).rejects.toThrow('Uncaught in the app: oops');
  });

  test('settles although a timer keeps starting another', async () => {
    const ticks = mode.app.evaluate(() => {
      const state = { count: 0 };
      (function tick() {
        setTimeout(tick, 0 * state.count++);
      })();
      return state;
    });
    await mode.app.settle();
    expect(ticks.count).toBe(101);
  });
});
