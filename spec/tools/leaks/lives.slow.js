// Screens that take the app over, and apps that are hard to get into.
const fs = require('node:fs');
const path = require('node:path');
const { anneal } = require('../../support/cli');
const { makeClassicProject, makeFolder, makeProject } = require('../../support/project');
const { leaks, windowWith } = require('./support');

jest.setTimeout(300000);

const LISTEN = "const show = () => $.label.show();\nTi.App.addEventListener('saved', show);";
const TIDY = "$.win.addEventListener('close', () => Ti.App.removeEventListener('saved', show));";
const openAndClose = (name) => `Alloy.createController('${name}').getView().open(); $.win.close();`;

describe.each(['ios', 'android'])('on %s', (platform) => {
  const run = (files) => leaks(makeProject(files), '--platform', platform);

  describe('an index that is created again after a logout', () => {
    const app = (ending) => ({
      'app/views/index.xml': windowWith('Account'),
      'app/controllers/index.js': `${LISTEN}\n${ending}\nAlloy.Globals.root = $;
        function account() { Alloy.createController('account', { home: $.win }).getView().open(); }
        $.win.open();`,
      'app/views/account.xml': windowWith('Logout'),
      'app/controllers/account.js': `function logout() { ${openAndClose('login')} $.args.home.close(); }`,
      'app/views/login.xml': windowWith('Enter'),
      'app/controllers/login.js':
        "function enter() { Alloy.createController('index'); $.win.close(); }",
    });

    it('leaks', () => {
      const { screen, status } = run(app(''));
      const steps = ["tap 'Account'", "tap 'Logout'", "tap 'Enter'"];
      expect(screen('index')).toMatchObject({
        status: 'leaked',
        retained: 3,
        leaks: [{ line: 2, growth: 'grows', steps }],
      });
      expect(screen('login').status).toBe('clean');
      expect(status).toBe(1);
    });

    it('is clean once it is repaired', () => {
      expect(run(app(TIDY)).screen('index')).toMatchObject({ status: 'clean', leaks: [] });
    });
  });

  it('tells a splash screen that closes from the main screen that does not', () => {
    const { screen } = run({
      'app/views/index.xml': windowWith(),
      'app/controllers/index.js': `${LISTEN}\nsetTimeout(() => { ${openAndClose('main')} }, 3000);\n$.win.open();`,
      'app/views/main.xml':
        '<Alloy><TabGroup><Tab><Window><Label id="label"/></Window></Tab><Tab><Require src="feed"/></Tab></TabGroup></Alloy>',
      'app/controllers/main.js': LISTEN,
      'app/views/feed.xml': windowWith(),
      'app/controllers/feed.js': LISTEN,
    });
    expect(screen('index')).toMatchObject({
      status: 'leaked',
      leaks: [{ line: 2, growth: 'bounded' }],
    });
    for (const name of ['main', 'feed']) {
      const holder = expect.objectContaining({ file: `app/controllers/${name}.js`, line: 2 });
      expect(screen(name)).toMatchObject({
        status: 'clean',
        reached: 'exploring',
        holders: expect.arrayContaining([holder]),
      });
    }
  });

  it('finds what piles up on a screen that stays open, and not what is on show or replaced', () => {
    const { screen } = run({
      'app/views/index.xml': windowWith('Start', 'Restart', 'Swap', 'Add', 'Cached'),
      'app/controllers/index.js': `function start() { setInterval(() => $.label.show(), 500); }
        let timer, panel, kept;
        function restart() { clearInterval(timer); timer = setInterval(() => $.label.show(), 500); }
        function swap() { if (panel) $.win.remove(panel); $.win.add(panel = Alloy.createController('panel').getView()); }
        function add() { $.win.add(Alloy.createController('row').getView()); }
        function cached() { (kept = kept || Alloy.createController('kept')).getView().open(); }
        $.win.open();`,
      'app/views/panel.xml': '<Alloy><Label id="label"/></Alloy>',
      'app/controllers/panel.js': LISTEN,
      'app/views/row.xml': '<Alloy><Label id="label"/></Alloy>',
      'app/controllers/row.js': LISTEN,
      'app/views/kept.xml': windowWith(),
      'app/controllers/kept.js': LISTEN,
    });
    expect(screen('index').leaks).toMatchObject([
      { file: 'app/controllers/index.js', line: 1, kind: 'interval', steps: ["tap 'Start'"] },
      { file: 'app/controllers/panel.js', line: 2, kind: 'listener', steps: ["tap 'Swap'"] },
    ]);
    expect(screen('kept').status).toBe('clean');
  });

  it('checks the windows of a classic app', () => {
    const screenScript = (ending) => `exports.show = () => {
      const win = require('/ui').window();
      const close = Ti.UI.createButton({ title: 'Close' });
      const hide = () => close.hide();
      Ti.App.addEventListener('saved', hide);
      close.addEventListener('click', () => win.close());
      win.add(close);
      ${ending}
      win.open();
    };`;
    const project = makeClassicProject({
      'Resources/app.js': `const win = Ti.UI.createWindow();
        for (const title of ['leaky', 'tidy']) {
          const button = Ti.UI.createButton({ title });
          button.addEventListener('click', () => require('/' + title).show());
          win.add(button);
        }
        Ti.App.addEventListener('resumed', () => win.show());
        win.open();`,
      'Resources/ui.js': 'exports.window = () => Ti.UI.createWindow();',
      'Resources/leaky.js': screenScript(''),
      'Resources/tidy.js': screenScript(
        "win.addEventListener('close', () => Ti.App.removeEventListener('saved', hide));",
      ),
    });
    const { report, status } = leaks(project, '--platform', platform);
    expect(report.screens).toMatchObject([
      { controller: 'app', status: 'clean' },
      {
        controller: 'leaky#show',
        status: 'leaked',
        leaks: [{ file: 'Resources/leaky.js', line: 5, growth: 'grows' }],
      },
      { controller: 'tidy#show', status: 'clean' },
    ]);
    expect(status).toBe(1);
  });
});

describe('screens behind a server', () => {
  let run;

  beforeAll(() => {
    const screens = {
      seen: "$.args.book.on('change', () => $.label.show());\n$.label.text = $.args.book.get('title').trim();",
      madeUp:
        "$.label.text = $.args.item.get('name').trim();\n$.args.item.on('change', () => $.label.show());",
      madeUpAndLeaky: `const { user: { name } = {} } = $.args.session;\n${LISTEN}`,
      cleanedByItsOpener: `${LISTEN}\n$.args.parent.addEventListener('close', () => Ti.App.removeEventListener('saved', show));`,
      needsState: "if (Alloy.Globals.cart.length !== 1) throw new Error('no cart');",
      needsAnId: "if (!$.args.id) throw new Error('no id');",
      broken: "throw new Error('broken');",
    };
    const files = Object.entries(screens).flatMap(([name, code]) => [
      [`app/views/${name}.xml`, windowWith()],
      [`app/controllers/${name}.js`, code],
    ]);
    run = leaks(
      makeProject({
        ...Object.fromEntries(files),
        'app/controllers/push.js': LISTEN,
        'app/views/inbox.xml': '<Alloy><Label id="label"/></Alloy>',
        'app/controllers/inbox.js': LISTEN,
        'app/views/banner.xml': '<Alloy><Label id="label"/></Alloy>',
        'app/controllers/banner.js': LISTEN,
        'app/alloy.js': "Alloy.Collections.books = new Backbone.Collection([{ title: 'Emma' }]);",
        'app/views/index.xml': windowWith('Buy'),
        'app/controllers/index.js': `function buy() { Alloy.Globals.cart = ['Emma']; }
        function onReply({ id }) {
          Alloy.createController('seen', { book: Alloy.Collections.books.get(id) }).getView().open();
          Alloy.createController('needsState').getView().open();
          Alloy.createController('push');
          Alloy.Globals.inbox = Alloy.createController('inbox');
          $.win.add(Alloy.createController('banner').getView());
        }
        $.win.open();`,
      }),
    );
  });

  it("get the arguments of the app's own call", () => {
    expect(run.screen('seen')).toMatchObject({
      status: 'leaked',
      leaks: [{ line: 1, holder: expect.stringContaining("'change' listener") }],
      caveats: ['Exploring did not reach it, so it was opened directly.'],
    });
  });

  it('run in the state that exploring left', () => {
    expect(run.screen('needsState')).toMatchObject({
      status: 'clean',
      caveats: [expect.not.stringContaining('made up')],
    });
  });

  it.each(['madeUp', 'cleanedByItsOpener', 'needsAnId'])(
    'are not blamed for a made-up value: %s',
    (name) => {
      expect(run.screen(name)).toMatchObject({
        status: 'clean',
        caveats: [expect.stringContaining('made up')],
      });
    },
  );

  it('have their own leaks found in spite of one', () => {
    expect(run.screen('madeUpAndLeaky')).toMatchObject({ status: 'leaked', leaks: [{ line: 3 }] });
  });

  it('are not reopened if the app makes one for good', () => {
    expect(run.screen('push')).toMatchObject({ status: 'clean', holders: [{ line: 2 }] });
    expect(run.screen('inbox')).toMatchObject({ status: 'clean', holders: [{ line: 2 }] });
    expect(run.screen('banner').status).toBe('leaked');
  });

  it('stay an error if nothing helps', () => {
    expect(run.screen('broken')).toMatchObject({
      status: 'error',
      platform: 'ios',
      line: 1,
      reason: 'broken',
    });
  });
});

describe('the other platform', () => {
  it('checks the screens that only work or exist there', () => {
    const { report } = leaks(
      makeProject({
        'app/views/intent.xml': windowWith(),
        'app/controllers/intent.js': `Ti.Android.createIntent();\n${LISTEN}`,
        'app/views/android/drawer.xml': windowWith(),
      }),
    );
    expect(report.screens).toMatchObject([
      { controller: 'index', platform: 'ios', status: 'clean' },
      { controller: 'drawer', platform: 'android', status: 'clean' },
      { controller: 'intent', platform: 'android', status: 'leaked' },
    ]);
  });

  it('checks such a screen even if the first screen does not work there', () => {
    const { report } = leaks(
      makeProject({
        'app/controllers/index.js': 'Ti.UI.iOS.appBadge = 0;\n$.getView().open();',
        'app/views/intent.xml': windowWith(),
        'app/controllers/intent.js': `Ti.Android.createIntent();\n${LISTEN}`,
      }),
    );
    expect(report.screens).toMatchObject([
      { controller: 'index', platform: 'ios', status: 'clean' },
      { controller: 'intent', platform: 'android', status: 'leaked' },
    ]);
  });

  it('checks an app that only starts there, unless a platform was chosen', () => {
    const project = makeProject({ 'app/alloy.js': 'Ti.Android.createIntent();' });
    const { report, status } = leaks(project);
    expect(report.screens).toMatchObject([
      { controller: 'index', platform: 'android', status: 'clean' },
    ]);
    expect(report.warnings).toEqual([expect.stringContaining('app/alloy.js:1')]);
    expect(status).toBe(0);
    expect(leaks(project, '--platform', 'ios').report.failures).toMatchObject([
      { platform: 'ios', line: 1 },
    ]);
  });
});

it('starts an app that lacks an ignored module and a key, and says so', () => {
  const project = makeProject({
    '.gitignore': 'app/lib/secrets.js\n',
    'app/alloy.js':
      "require('secrets').load();\nif (!Ti.App.Properties.getString('apiKey')) throw new Error('no key');",
  });
  const tiapp = path.join(project, 'tiapp.xml');
  fs.writeFileSync(
    tiapp,
    fs
      .readFileSync(tiapp, 'utf8')
      .replace('<plugins>', '<property name="apiKey"></property><plugins>'),
  );
  expect(leaks(project).report).toMatchObject({
    screens: [{ status: 'clean', platform: 'ios' }],
    warnings: [expect.stringContaining('module secrets'), expect.stringContaining('apiKey')],
  });
});

it.each([[[]], [['--no-explore']]])(
  'counts the window of a tab with the screen that requires it %j',
  (flags) => {
    const tabs = (name) =>
      `<Alloy><TabGroup><Tab><Require src="${name}"/></Tab></TabGroup></Alloy>`;
    const project = makeProject({
      'app/views/index.xml': tabs('home'),
      'app/views/home.xml': windowWith(),
      'app/controllers/home.js': LISTEN,
      'app/views/wizard.xml': tabs('page'),
      'app/views/page.xml': windowWith(),
      'app/controllers/page.js': LISTEN,
    });
    const { screen } = leaks(project, ...flags);
    expect(screen('home')).toMatchObject({ status: 'clean', holders: [{ line: 2 }] });
    expect(screen('wizard')).toMatchObject({
      status: 'leaked',
      leaks: [{ file: 'app/controllers/page.js' }],
    });
  },
);

it('checks a part alone if --only leaves out the screens that create it', () => {
  const project = makeProject({
    'app/views/index.xml': '<Alloy><Window><Require src="parts/clock"/></Window></Alloy>',
    'app/views/parts/clock.xml': '<Alloy><Label id="label"/></Alloy>',
    'app/controllers/parts/clock.js': LISTEN,
  });
  expect(leaks(project, '--only', 'parts/*').report.screens).toMatchObject([
    { controller: 'parts/clock', status: 'leaked' },
  ]);
});

it('gives one message for an app that cannot start', () => {
  const project = makeProject({
    'app/alloy.js': '\nmissing();',
    'app/views/a.xml': windowWith(),
    'app/views/b.xml': windowWith(),
  });
  expect(anneal(['leaks'], project)).toMatchObject({
    status: 2,
    stdout: 'The app does not start on ios. app/alloy.js:2: missing is not defined\n',
  });
});

it('ends with a message on endless screens, endless windows and a tap that never returns', () => {
  const { report, screen } = leaks(
    makeProject({
      'anneal.config.js': 'module.exports = { timeout: 4000 };',
      'app/views/index.xml': windowWith('Spin', 'Page', 'Flood'),
      'app/controllers/index.js': `function spin() {\n  for (;;) Math.random();\n}
      function page() { Alloy.createController('page').getView().open(); }
      function flood() { Ti.UI.createWindow().open(); setTimeout(flood, 0); }
      $.win.open();`,
      'app/views/page.xml': windowWith('Next'),
      'app/controllers/page.js': `${LISTEN}\nfunction next() { Alloy.createController('page').getView().open(); }`,
    }),
  );
  expect(report.warnings).toEqual([
    expect.stringMatching(/"tap 'Spin'" never returned.*app\/controllers\/index.js:2: It hangs/),
    expect.stringMatching(/^page opens another of its kind .*endless/),
  ]);
  expect(report.thrown).toMatchObject([
    { reason: expect.stringContaining('without end'), step: "tap 'Flood'" },
  ]);
  expect(screen('index').status).toBe('clean');
  expect(screen('page').status).toBe('leaked');
});

it('draws the app as explored, and leads with the dearest cause', () => {
  const page = path.join(makeFolder(), 'leaks.html');
  const project = makeProject({
    'app/views/index.xml': windowWith('Light', 'Heavy'),
    'app/controllers/index.js': `function light() { Alloy.createController('a').getView().open(); }
      function heavy() { Alloy.createController('b').getView().open(); }
      $.win.open();`,
    'app/views/a.xml': windowWith(),
    'app/controllers/a.js': LISTEN,
    'app/views/b.xml': windowWith(),
    'app/controllers/b.js': `${LISTEN}\n$.data = new Array(50000).fill(0.5);`,
  });
  const { stdout } = anneal(['leaks', '--cycles', '2', '--html', page], project);
  expect(stdout.match(/^app\/\S+$/gm)).toEqual([
    'app/controllers/b.js:2',
    'app/controllers/a.js:2',
  ]);
  expect(stdout).not.toMatch(/^index /m);
  expect(stdout).toMatch(/\n2 leaked, 1 clean\.\nanneal fix can try 2 of 2 causes\.\n$/);
  const map = /<svg\s+class="map"[^]*?<\/svg>/.exec(fs.readFileSync(page, 'utf8'))[0];
  expect(map).toContain('index → b: tap &#39;Heavy&#39;');
  expect(map.match(/class="screen leaked/g)).toHaveLength(2);
  expect(map.match(/class="screen clean/g)).toHaveLength(1);
});
