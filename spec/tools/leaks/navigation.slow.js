// Apps whose own navigation decides what is a leak: pages in one window, sign-outs, Android's Back.
const fs = require('node:fs');
const path = require('node:path');
const { makeProject } = require('../../support/project');
const { API, markIn, menuApp, modalWith, SHOW, withTwins } = require('./menu-app');
const { leaks, windowWith } = require('./support');

jest.setTimeout(600000);

const LISTEN = `${SHOW}\nTi.App.addEventListener('saved', show); // HERE`;
const REMOVE = "Ti.App.removeEventListener('saved', show);";
const pageWith = (...titles) =>
  windowWith(...titles)
    .replace('<Window id="win"', '<View')
    .replace('</Window>', '</View>');
const placesIn = ({ leaks: causes }) => causes.map(({ file, line }) => `${file}:${line}`);

describe('pages without a window', () => {
  const withBack = (name, ending, isHidden) => ({
    view: pageWith('Back'),
    code: `${LISTEN}\nfunction back() { ${ending} Alloy.Globals.main.remove($.getView()); }`,
    opener: `$.win.add(Alloy.createController('${name}').getView());`,
    isHidden,
  });
  const withCleanup = (name, ending, isHidden) => ({
    view: pageWith('Done'),
    code: `${LISTEN}\nexports.cleanup = () => { ${ending} };\nfunction done() { Alloy.Globals.hide('${name}'); }`,
    opener: `Alloy.Globals.pages.${name} = Alloy.createController('${name}'); $.win.add(Alloy.Globals.pages.${name}.getView());`,
    isHidden,
  });
  const PAGES = {
    back: withBack('back', REMOVE),
    leakyBack: withBack('leakyBack', ''),
    hiddenBack: withBack('hiddenBack', REMOVE, true),
    hiddenLeakyBack: withBack('hiddenLeakyBack', '', true),
    taken: withCleanup('taken', REMOVE),
    leakyTaken: withCleanup('leakyTaken', ''),
    hiddenTaken: withCleanup('hiddenTaken', REMOVE, true),
    hiddenLeakyTaken: withCleanup('hiddenLeakyTaken', '', true),
    busy: {
      ...withBack('busy', REMOVE),
      view: pageWith('Save', 'Back').replace('title="Back"', 'id="up" title="Back"'),
      code: `${withBack('busy', REMOVE).code}\nfunction save() { $.up.touchEnabled = false; }`,
    },
    hiddenWithOverlay: {
      ...withCleanup('hiddenWithOverlay', REMOVE, true),
      code: `${withCleanup('hiddenWithOverlay', REMOVE).code}\nexports.busy = () => Ti.UI.createWindow().open();`,
    },
  };
  let run;

  beforeAll(() => {
    const project = menuApp(PAGES, {
      'app/alloy.js': `const pages = (Alloy.Globals.pages = {});
        Alloy.Globals.hide = (name) => {
          if (!pages[name]) return;
          pages[name].cleanup();
          Alloy.Globals.main.remove(pages[name].getView());
          delete pages[name];
        };`,
    });
    fs.appendFileSync(
      path.join(project, 'app/controllers/index.js'),
      '\nAlloy.Globals.main = $.win;',
    );
    run = leaks(project, '--platform', 'ios');
  });

  it.each(Object.keys(PAGES))('are left as the app leaves them: %s', (name) => {
    expect(run.screen(name)).toMatchObject({
      reached: PAGES[name].isHidden ? 'directly' : 'exploring',
      leaks: /leaky/i.test(name) ? [{ ...markIn(name, PAGES[name]), growth: 'grows' }] : [],
    });
  });

  it('are no fault of the window that shows them', () => {
    expect(run.screen('index').status).toBe('clean');
  });

  it.each([
    ['only covers', '', ['app/controllers/index.js:4']],
    ['takes away', 'if (current) $.content.remove(current);', []],
  ])('pile up or not in an app that %s the last one', (_, removal, places) => {
    const { screen } = leaks(
      makeProject({
        'app/views/index.xml': windowWith('News', 'Map').replace(
          '<Label',
          '<View id="content" top="50"/><Label',
        ),
        'app/controllers/index.js': `let current;
          function go(name) {
            ${removal}
            $.content.add((current = Alloy.createController(name).getView()));
          }
          function news() { go('news'); }
          function map() { go('map'); }
          $.win.open();`,
        'app/views/news.xml': pageWith(),
        'app/views/map.xml': pageWith(),
      }),
      '--platform',
      'ios',
    );
    expect(placesIn(screen('news'))).toEqual(places);
  });
});

it('passes a list that the app was seen to pop, and not one that it never pops', () => {
  const { screen, report } = leaks(
    makeProject({
      'app/views/index.xml': windowWith('Next', 'Again', 'Note', 'Back'),
      'app/controllers/index.js': `const pages = [], notes = [];
        function next() { pages.push(Ti.UI.createView()); }
        function again() { next(); }
        function note() { notes.push(Ti.UI.createView()); }
        function back() { pages.pop(); }
        exports.undo = () => notes.pop();
        $.win.open();`,
    }),
    '--platform',
    'ios',
  );
  expect(placesIn(screen('index'))).toEqual(['app/controllers/index.js:4']);
  expect(report.excused).toContainEqual(
    expect.objectContaining({
      screen: 'index',
      rule: 'back-stack',
      cause: expect.objectContaining({ line: 2 }),
    }),
  );
});

describe('an app with a login', () => {
  let run;

  beforeAll(() => {
    run = leaks(
      makeProject({
        'app/lib/api.js': API,
        'app/controllers/index.js': "Alloy.createController('login').getView().open();",
        'app/views/login.xml': windowWith('Enter').replace(
          '<Label',
          '<TextField id="email"/><Label',
        ),
        'app/controllers/login.js': `function enter() {
          if (!$.email.value) return;
          require('/api').get('/login', (reply) => {
            if (reply.error || !reply.token || reply.user.role !== 'member') return alert('No.');
            Alloy.createController('service');
            Alloy.createController('main').getView().open();
            $.win.close();
          }, null, { email: $.email.value });
        }`,
        'app/views/service.xml': windowWith(),
        'app/controllers/service.js': `${LISTEN}
          Ti.App.addEventListener('signedOut', function end() { ${REMOVE} Ti.App.removeEventListener('signedOut', end); });`,
        'app/views/main.xml': windowWith('Logout'),
        'app/controllers/main.js': `Alloy.Globals.show = () => $.win;
          String.prototype.format = () => $.label.text;
          function logout() {
            Ti.App.fireEvent('signedOut');
            Alloy.createController('login').getView().open();
            $.win.close();
          }`,
      }),
      '--platform',
      'ios',
    );
  });

  it('has what the main window leaves put on that window, with the sign-out', () => {
    const steps = expect.arrayContaining(["tap 'Logout'"]);
    expect(run.screen('main')).toMatchObject({
      reached: 'exploring',
      leaks: [
        { line: 1, holder: 'Alloy.Globals.show', steps },
        { line: 2, holder: 'String.prototype.format', steps },
      ],
    });
    expect(run.screen('login').status).toBe('clean');
  });

  it('has no leak in a controller that runs once a login, and ends at the sign-out', () => {
    expect(run.screen('service')).toBeUndefined();
    expect(run.report.parts).toMatchObject([{ controller: 'service' }]);
  });
});

it('opens the TabGroup that index keeps, before it uses a tab', () => {
  const { report } = leaks(
    makeProject({
      'app/views/index.xml':
        '<Alloy><TabGroup id="tabs"><Tab><Require src="list"/></Tab></TabGroup></Alloy>',
      'app/controllers/index.js': 'Alloy.Globals.tabs = $.tabs;',
      'app/views/list.xml': windowWith('Show'),
      'app/controllers/list.js':
        "function show() { Alloy.Globals.tabs.activeTab.open(Alloy.createController('detail').getView()); }",
      'app/views/detail.xml': windowWith(),
    }),
    '--platform',
    'ios',
  );
  expect(report.screens).toMatchObject(Array(3).fill({ status: 'clean', reached: 'exploring' }));
});

describe('both platforms', () => {
  const BASE = `$.getView().addEventListener('close', () => CALL);`;
  const LIST =
    '<Alloy><Window modal="true"><TableView dataCollection="notes"><TableViewRow/></TableView></Window></Alloy>';
  const inheriting = (base) => ({ code: `exports.baseController = '${base}';`, view: modalWith() });
  const SCREENS = {
    ...withTwins({
      button: {
        view: windowWith('Close'),
        code: `${LISTEN}\nfunction close() { ${REMOVE} $.win.close(); }`,
        cleanUp: "$.win.addEventListener('androidback', close);",
      },
    }),
    derived: inheriting('base'),
    derivedTwin: inheriting('baseTwin'),
  };
  const onClose = (call) => `setTimeout(() => ${BASE.replace('CALL', call).slice(0, -1)}, 0);`;
  const app = () =>
    menuApp(SCREENS, {
      'app/alloy.js': 'Alloy.Collections.notes = new Backbone.Collection();',
      'app/views/base.xml': LIST,
      'app/controllers/base.js': onClose('$.destroy()'),
      'app/views/baseTwin.xml': LIST,
      'app/controllers/baseTwin.js': onClose('exports.destroy()'),
    });
  const entries = ({ report }, name) =>
    report.screens
      .filter(({ controller }) => controller === name)
      .map(({ platform, status }) => `${platform} ${status}`);

  it('are listed if tiapp.xml targets them', () => {
    const project = app();
    const tiapp = path.join(project, 'tiapp.xml');
    const targets = '<target device="iphone">true</target><target device="android">true</target>';
    fs.writeFileSync(
      tiapp,
      fs
        .readFileSync(tiapp, 'utf8')
        .replace('<plugins>', `<deployment-targets>${targets}</deployment-targets><plugins>`),
    );
    const run = leaks(project);
    expect(entries(run, 'button')).toEqual(['ios clean', 'android leaked']);
    expect(entries(run, 'buttonTwin')).toEqual(['ios clean', 'android clean']);
    expect(run.screen('derived').leaks).toMatchObject([
      {
        file: 'app/views/base.xml',
        kindId: 'inherited-binding',
        fix: expect.stringContaining('call exports.destroy()'),
      },
    ]);
    expect(run.screen('derivedTwin').status).toBe('clean');
  });

  it('are checked if it names no target, and Android is listed where it has more to say', () => {
    const run = leaks(app());
    expect(entries(run, 'button')).toEqual(['ios clean', 'android leaked']);
    expect(entries(run, 'buttonTwin')).toEqual(['ios clean']);
    expect(entries(run, 'derived')).toEqual(['ios leaked']);
  });
});
