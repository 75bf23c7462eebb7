const fs = require('node:fs');
const path = require('node:path');
const { makeFolder, makeProject, snapshot } = require('../../support/project');
const { leaks } = require('./support');

const WINDOW =
  '<Alloy><Window id="win"><Label id="label"/><Button id="go" title="Go"/><TextField id="name"/></Window></Alloy>';
const LISTEN = "Ti.App.addEventListener('resumed', () => $.label.show());";
const TIDY =
  "const show = () => $.label.show();\nTi.App.addEventListener('resumed', show);\nconst tidy = () => Ti.App.removeEventListener('resumed', show);";
const ON_CLOSE = `${TIDY}\n$.win.addEventListener('close', tidy);`;
const EXPORTED = `${TIDY}\nexports.cleanUp = tidy;`;
const ON_BACK = `${TIDY}\n$.win.addEventListener('androidback', () => { tidy(); $.win.close(); });`;
const LONG = 300000;

function screens(controllers) {
  const files = Object.entries(controllers).flatMap(([name, code]) => [
    [`app/views/${name}.xml`, WINDOW],
    [`app/controllers/${name}.js`, code],
  ]);
  return Object.fromEntries(files);
}

/** Nothing leads to its screens, so exploring opens them directly too. */
module.exports = ({ isExploring }) =>
  describe(`a project as it comes, ${isExploring ? 'explored' : 'with --no-explore'}`, () => {
    const MARKUP = '<img src=x onerror=alert(1)></pre><script>';
    const CONFIG = `module.exports = {
    routes: { '/books': { json: ['Emma'] } },
    modules: { 'com.example.scanner': { version: 3 } },
    setup(app) { app.global.Alloy.Globals.user = 'ann'; console.log('set up'); },
    screens: {
      stubbed: { args: { id: 7 }, routes: { '/books': { json: ['Persuasion'] } } },
      tapped: { async scenario(app) { await app.type('#name', 'leak'); await app.tap('Go'); } },
      'lost-button': { scenario: (app) => app.tap('Nowhere') },
      camera: { skip: 'It needs a camera.' },
      control: { expectLeak: true },
      named: { expectLeak: "'resumed' listener" },
      'one-too-many': { expectLeak: ['app/controllers/one-too-many.js:1'] },
      mended: { expectLeak: true },
      managed: { args: { id: 7 }, open: (app, name, args) => app.require('/navigation').push(name, args) },
      'managed-badly': { open: (app, name) => app.require('/navigation').push(name) },
      'never-opened': { open() {} },
      'left-by-back': { scenario: (app) => app.back() },
    },
  };`;
    let project, before, run, page;

    beforeAll(() => {
      project = makeProject({
        'anneal.config.js': CONFIG,
        'app/config.json': '{ "theme": "dark" }',
        'app/themes/dark/styles/app.tss': '"Label": { color: "white" }',
        'app/alloy.js':
          'Alloy.Collections.notes = new Backbone.Collection();\nAlloy.Globals.all = [];\nrequire("/navigation");',
        'app/lib/navigation.js': `const create = Alloy.createController;
        Alloy.createController = (name, args) => {
          const controller = create(name, args);
          if (controller.onClosed) controller.getView().addEventListener('close', controller.onClosed);
          return controller;
        };
        exports.push = (name, args) => {
          const controller = Alloy.createController(name, args);
          controller.getView().addEventListener('close', () => controller.cleanUp());
          controller.getView().open();
        };`,
        'app/controllers/no-markup.js': `$.win = Ti.UI.createWindow();\n${ON_CLOSE}`,
        'app/views/module-window.xml':
          '<Alloy><Module id="win" module="com.example.sheet" method="createWindow"/></Alloy>',
        'app/controllers/module-window.js': ON_CLOSE,
        'app/views/dialog.xml': '<Alloy><AlertDialog onClick="tidy"/></Alloy>',
        'app/controllers/dialog.js': TIDY.replace(
          /const tidy = \(\) => (.*)/,
          'function tidy() { $1 }',
        ),
        'app/views/tabs.xml':
          '<Alloy><TabGroup><Tab><Window/></Tab><Tab><Window id="win"/></Tab></TabGroup></Alloy>',
        'app/controllers/tabs.js': ON_CLOSE,
        'app/views/index.xml':
          '<Alloy><Window><TableView dataCollection="notes"><Require src="row"/></TableView></Window></Alloy>',
        'app/controllers/index.js':
          "Alloy.Globals.root = $;\n$.getView().addEventListener('close', () => $.destroy());\n$.getView().open();",
        'app/views/row.xml': '<Alloy><TableViewRow title="{text}" onClick="choose"/></Alloy>',
        'app/controllers/row.js': 'function choose() { $.getView().title = $model.id; }',
        'app/lib/shared.js':
          'let spinner;\nexports.spinner = () => (spinner = spinner || Ti.UI.createView());\nexports.keep = (view) => Alloy.Globals.all.push(view);',
        'app/controllers/android/phone/compass.js': `// Android only\n\n${LISTEN}`,
        'app/lib/store.ts':
          'type Item = object;\n\nclass Store {\n  items: Item[] = [];\n  add(item: Item) { this.items.push(item); }\n}\nexport const store = new Store();',
        'app/lib/node_modules/tiny-bus/index.js':
          'const all = [];\nexports.add = (handler) => all.push({ handler });',
        'app/views/loose.xml':
          '<Alloy><Window>\n<Label text="a < b" android:text="c"/>\n<TableView dataCollection="notes"><TableViewRow/></TableView></Window></Alloy>',
        'app/views/lone-row.xml': '<Alloy><TableViewRow title="{text}"/></Alloy>',
        'app/controllers/derived.js': "exports.baseController = 'base';",
        'app/views/derived.xml': WINDOW,
        'app/controllers/base.js': 'exports.greet = () => 1;',
        ...screens({
          'phone/compass': '',
          windows: `\uFEFF// café\r\n\r\n${LISTEN}\r\n`,
          native: "$.win.add(require('ti.map').createView());\nTi.Unheard.of();",
          throws: '\nconst { title } = $.args.book;',
          'throws-later':
            "$.win.addEventListener('open', async () => {\n  await null;\n  throw new Error('too late');\n});",
          stubbed: `if ($.args.id !== 7 || Alloy.Globals.user !== 'ann' || require('com.example.scanner').version !== 3) throw new Error('not set up');
          $.args.owner = $;
          const client = Ti.Network.createHTTPClient({ onerror: $.fail, onload() { if (this.responseText === '["Persuasion"]') ${LISTEN} } });
          client.open('GET', 'https://example.com/books');
          client.send();`,
          tapped: `$.go.addEventListener('click', () => {\n  if ($.name.value === 'leak') ${LISTEN}\n});`,
          'lost-button': '',
          camera: 'throw new Error();',
          control: LISTEN,
          named: LISTEN,
          'one-too-many': `${LISTEN}\nsetInterval(() => $.label.show(), 900);`,
          mended: '',
          saves: "Alloy.Collections.notes.add({ text: 'new' });",
          singleton: "require('/shared').spinner();",
          'first-only': 'Alloy.Globals.first = Alloy.Globals.first || $;',
          'short-timer': 'setTimeout(() => $.label.show(), 8000);',
          'opens-more':
            "Alloy.createController('mended').getView().open();\nTi.UI.createAlertDialog({ owner: $ }).show();",
          heavy:
            "const data = new Array(50000).fill(0.5);\nTi.App.addEventListener('paused', () => $.label.show(data));",
          'three-holders': `const show = () => $.label.show();\nTi.App.addEventListener('a', show);\nTi.App.addEventListener('b', show);\nAlloy.Globals.all.push(show);`,
          'new-event-each-time':
            "Ti.App.addEventListener(_.uniqueId('saved-'), () => $.label.show());",
          typescript: "require('/store').store.add($);",
          package: "\nrequire('tiny-bus').add(() => $.label.show());",
          'kept-alive':
            "require('ti-anneal/alloy').mixin($).keepAlive();\n$.listenTo(Ti.App, 'resumed', () => $.label.show());",
          'sharer-a': "require('/shared').keep($.label);",
          'sharer-b': "require('/shared').keep($.label);",
          managed: `if ($.args.id !== 7) throw new Error();\n${EXPORTED}`,
          'managed-badly': `${EXPORTED}\n${LISTEN}`,
          unmanaged: EXPORTED,
          'never-opened': '',
          'wrapped-factory': `${TIDY}\nexports.onClosed = tidy;`,
          'left-by-back': ON_BACK,
          'back-handler': ON_BACK,
          'on-destroy': `${TIDY}\n$.win.activity.onDestroy = tidy;`,
          receiver:
            'Ti.Android.registerBroadcastReceiver(Ti.Android.createBroadcastReceiver({ onReceived: () => $.label.show() }), []);',
          'receiver-ended': `const receiver = Ti.Android.createBroadcastReceiver({ onReceived: () => $.label.show() });
          Ti.Android.registerBroadcastReceiver(receiver, []);
          $.win.addEventListener('close', () => Ti.Android.unregisterBroadcastReceiver(receiver));`,
          'activity-beneath':
            "Ti.Android.currentActivity.addEventListener('newintent', () => $.label.show());",
          gated: "$.win.addEventListener('open', () => $.win.close());",
          offline: `new Promise((onload, onerror) => {
          const client = Ti.Network.createHTTPClient({ onload, onerror });
          client.open('GET', 'https://example.com/feed?page=1');
          client.send();
        });`,
          'not-installed': "require('left-pad');",
          markup: `Ti.App.addEventListener('${MARKUP}', () => $.label.show());`,
        }),
      });
      before = snapshot(project);
      page = path.join(makeFolder(), 'new folder', 'report.html');
      run = leaks(
        project,
        '--platform',
        'android',
        '--html',
        page,
        ...(isExploring ? [] : ['--no-explore']),
      );
    }, LONG);

    it('is left as it was', () => {
      expect(snapshot(project)).toEqual(before);
    });

    it('exits with 1 when there are both leaks and errors, and keeps other output off the JSON', () => {
      expect(run.status).toBe(1);
      expect(run.stderr).toContain('set up');
    });

    it.each([
      ['a platform folder', 'phone/compass', 'app/controllers/android/phone/compass.js', 3],
      ['a file with CRLF and a byte-order mark', 'windows', 'app/controllers/windows.js', 3],
      ['a view that is not well-formed XML', 'loose', 'app/views/loose.xml', 3],
      ['a TypeScript library', 'typescript', 'app/lib/store.ts', 5],
      ['the call to a package', 'package', 'app/controllers/package.js', 2],
      [
        'one line that listens to a new event on each visit',
        'new-event-each-time',
        'app/controllers/new-event-each-time.js',
        1,
      ],
      [
        'a screen that the app opens itself',
        'managed-badly',
        'app/controllers/managed-badly.js',
        5,
      ],
      ['a broadcast receiver', 'receiver', 'app/controllers/receiver.js', 1],
      ['code that only a scenario reaches', 'tapped', 'app/controllers/tapped.js', 2],
      [
        "code that needs arguments, a module and the screen's own route",
        'stubbed',
        'app/controllers/stubbed.js',
        3,
      ],
    ])('has a leak found in %s', (_, name, file, line) => {
      expect(run.screen(name)).toMatchObject({
        status: 'leaked',
        passed: false,
        retained: 3,
        leaks: [{ file, line }],
      });
    });

    it.each([
      ['index, of which the app keeps the newest', 'index'],
      ['a screen that makes the list beneath it draw rows', 'saves'],
      ['a view that is made once and shared', 'singleton'],
      ['a bound row that no screen creates', 'lone-row'],
      ['a timer that ends by itself', 'short-timer'],
      ['windows and dialogs that a screen opens', 'opens-more'],
      ['a screen with a native module', 'native'],
      ['a screen that a navigation manager cleans up', 'managed'],
      ['a screen that a wrapper of Alloy.createController cleans up', 'wrapped-factory'],
      ['a broadcast receiver that is unregistered', 'receiver-ended'],
      ['a window that is made in code', 'no-markup'],
      ["a native module's window", 'module-window'],
      ['a dialog that cleans up when it is answered', 'dialog'],
      ['a screen that cleans up on Back, and is left that way', 'left-by-back'],
      ['a screen that cleans up with its activity', 'on-destroy'],
      ...(isExploring ? [['a screen that cleans up on Back', 'back-handler']] : []),
    ])('has no leak seen in %s', (_, name) => {
      expect(run.screen(name)).toMatchObject({
        status: 'clean',
        passed: true,
        retained: 0,
        caveats: [],
      });
    });

    it.each([
      ['unmanaged', 'leaked', 'It has a cleanUp()'],
      ...(isExploring ? [] : [['back-handler', 'leaked', 'app.back()']]),
      ['tabs', 'leaked', 'never selected'],
      ['gated', 'clean', 'closed by itself'],
    ])('has a caveat on %s, which is %s', (name, status, text) => {
      expect(run.screen(name)).toMatchObject({ status, caveats: [expect.stringContaining(text)] });
      expect(fs.readFileSync(page, 'utf8')).toContain(text);
    });

    it('has the activity of the screen beneath named as a holder', () => {
      expect(run.screen('activity-beneath').leaks).toMatchObject([
        { holder: "Ti.Android.Activity 'newintent' listener", growth: 'grows' },
      ]);
    });

    it('is told which routes it lacks', () => {
      expect(run.report.missingRoutes).toEqual(['GET https://example.com/feed']);
      const reason =
        "There is no network: add 'GET https://example.com/feed' to routes, or its host to allowHosts.";
      const offline = isExploring ? { caveats: [expect.stringContaining(reason)] } : { reason };
      expect(run.screen('offline')).toMatchObject(offline);
    });

    it('is told when its open() opens nothing', () => {
      expect(run.screen('never-opened')).toMatchObject({
        status: 'error',
        reason: expect.stringContaining('did not create the controller'),
      });
    });

    it('has a leak of only its first visit found', () => {
      expect(run.screen('first-only')).toMatchObject({
        retained: 1,
        leaks: [{ holder: 'Alloy.Globals.first', growth: 'bounded' }],
      });
    });

    it('has every holder of one closure found', () => {
      expect(run.screen('three-holders').leaks.map(({ line }) => line)).toEqual([2, 3, 4]);
    });

    it('is told to dispose a controller that already uses listenTo', () => {
      expect(run.screen('kept-alive').leaks).toMatchObject([
        { line: 2, fix: expect.stringContaining('dispose()') },
      ]);
    });

    it('has the bytes of a leak counted', () => {
      const [heavy, light] = ['heavy', 'control'].map(
        (name) => run.screen(name).leaks[0].bytesPerVisit,
      );
      expect(light).toBeGreaterThan(1000);
      expect((heavy - light) / (50000 * 8)).toBeCloseTo(1, 1);
    });

    it('has its stand-ins and parts listed', () => {
      expect(run.report.standIns).toEqual(expect.arrayContaining(['ti.map', 'Ti.Unheard']));
      expect(run.report.parts).toContainEqual({
        controller: 'base',
        platform: 'android',
        partOf: ['derived'],
      });
      expect(run.report.parts).toContainEqual({
        controller: 'row',
        platform: 'android',
        partOf: ['saves'],
      });
    });

    const FORGIVEN = [
      ['throws', 'app/controllers/throws.js', 2, 'title'],
      ['throws-later', 'app/controllers/throws-later.js', 3, 'too late'],
    ];

    if (isExploring) {
      it.each(FORGIVEN)('has a verdict on %s, with the line in a caveat', (name, file, line) => {
        const caveats = [expect.stringContaining(`${file}:${line}`)];
        expect(run.screen(name)).toMatchObject({ status: 'clean', caveats });
      });
    }

    it.each([
      ...(isExploring ? [] : FORGIVEN),
      ['not-installed', 'app/controllers/not-installed.js', 1, 'An npm package must be installed'],
      ['lost-button', 'anneal.config.js', 8, "No view matches 'Nowhere'"],
    ])('has the error in %s reported with its line', (name, file, line, reason) => {
      expect(run.screen(name)).toMatchObject({
        status: 'error',
        passed: false,
        file,
        line,
        reason: expect.stringContaining(reason),
      });
    });

    it('is held against what the config file expects', () => {
      expect(run.screen('camera')).toMatchObject({
        status: 'skipped',
        passed: true,
        reason: 'It needs a camera.',
      });
      expect(run.screen('control')).toMatchObject({ status: 'leaked', passed: true });
      expect(run.screen('named')).toMatchObject({ status: 'leaked', passed: true });
      expect(run.screen('mended')).toMatchObject({
        status: 'clean',
        passed: false,
        reason: expect.stringContaining('expects it to leak'),
      });
      expect(run.screen('one-too-many')).toMatchObject({
        passed: false,
        leaks: [{ line: 1 }, { line: 2 }],
        reason: expect.stringContaining('.js:2'),
      });
    });

    it('gets a page that loads nothing, keeps its text as text, and gives a shared cause once', () => {
      const text = fs.readFileSync(page, 'utf8');
      expect(text).not.toMatch(/<(script|img|link)|url\(/);
      expect(text.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code))).toContain(
        `Ti.App '${MARKUP}' listener`,
      );
      expect(text.match(/<h3>app\/lib\/shared\.js:3<\/h3>/g)).toHaveLength(1);
      expect(text).toContain('sharer-a (android), sharer-b (android)');
      expect(text).toContain('<title>15 after visit 3</title>');
    });
  });

module.exports.screens = screens;
module.exports.LISTEN = LISTEN;
