// Apps in which more than one line could be blamed, or a line that is not at fault.
const { makeProject } = require('../../support/project');
const { leaks, windowWith } = require('./support');

jest.setTimeout(300000);

const SHOW = 'const show = () => $.label.show();';
const MODAL = '<Alloy><Window id="win" modal="true"><Label id="label"/></Window></Alloy>';
const PAGE = '<Alloy><View><Label id="label"/></View></Alloy>';

const placesIn = ({ leaks: causes }) => causes.map(({ file, line }) => `${file}:${line}`);

describe('the line that is blamed', () => {
  const SCREENS = {
    twoEvents: `${SHOW}\nAlloy.Globals.bus.on('a', show);\nAlloy.Globals.bus.on('b', show);`,
    pulsing:
      'setInterval(() => {\n  $.label.animate({ duration: 900 }, () => $.label.show());\n}, 500);',
    namesake: "require('/first').keep($.label);\nrequire('/second').keep($.label);",
    twoProperties: 'Alloy.Globals.one = $.win;\nAlloy.Globals.two = $.win;',
    indirect: `function Form(label) {\n  this.label = label;\n}\nconst form = new Form($.label);\nrequire('/client').send({ done: require('/client').bound(form) });`,
  };
  const KEEPER = 'let view;\nexports.keep = (given) => {\n  view = given;\n};';
  let run;

  beforeAll(() => {
    const names = Object.keys(SCREENS);
    const openers = names.map(
      (name) =>
        `function ${name.toLowerCase()}() { Alloy.createController('${name}').getView().open(); }`,
    );
    const files = names.flatMap((name) => [
      [`app/views/${name}.xml`, MODAL],
      [`app/controllers/${name}.js`, SCREENS[name]],
    ]);
    run = leaks(
      makeProject({
        ...Object.fromEntries(files),
        'app/alloy.js': 'Alloy.Globals.bus = _.clone(Backbone.Events);',
        'app/lib/first.js': KEEPER,
        'app/lib/second.js': KEEPER,
        'app/lib/client.js':
          'exports.bound = (form) => () => form;\nexports.send = function (callbacks) {\n  this.callbacks = callbacks;\n};',
        'app/views/index.xml': windowWith(...names),
        'app/controllers/index.js': `${openers.join('\n')}\n$.win.open();`,
      }),
    );
  });

  it.each([
    ['twoEvents', ['app/controllers/twoEvents.js:2', 'app/controllers/twoEvents.js:3']],
    ['pulsing', ['app/controllers/pulsing.js:1']],
    ['namesake', ['app/lib/first.js:3', 'app/lib/second.js:3']],
    ['twoProperties', ['app/controllers/twoProperties.js:1', 'app/controllers/twoProperties.js:2']],
    ['indirect', ['app/lib/client.js:3']],
  ])('in %s is %j', (name, places) => {
    expect(placesIn(run.screen(name))).toEqual(places);
  });
});

describe('pages that a helper opens, behind a login', () => {
  const untilLeft = (event) => `${SHOW}
    function end() { show(); Ti.App.removeEventListener('${event}', end); }
    Ti.App.addEventListener('${event}', end);`;
  let run;

  beforeAll(() => {
    const pages = {
      told: untilLeft('leaving'),
      waiting: untilLeft('paid'),
      cleaned: `${SHOW}\nTi.App.addEventListener('a', show);\nexports.cleanUp = () => Ti.App.removeEventListener('a', show);`,
      parsing: '$.label.text = Object.keys(JSON.parse($.args.item.get("text"))).length;',
      querying: "Ti.Database.open('_alloy_').execute('SELECT * FROM note').close();",
      onward: `function next() { require('/stage').show(Alloy.createController('told').getView()); }
        $.label.addEventListener('click', next);`,
    };
    const files = Object.entries(pages).flatMap(([name, code]) => [
      [`app/views/${name}.xml`, PAGE],
      [`app/controllers/${name}.js`, code],
    ]);
    run = leaks(
      makeProject({
        ...Object.fromEntries(files),
        'app/models/note.js': `exports.definition = {
          config: { columns: { text: 'TEXT' }, adapter: { type: 'sql', collection_name: 'note' } },
        };`,
        'app/lib/navigation.js': `let current;
          exports.pages = ['told', 'waiting', 'cleaned'];
          exports.go = (name) => {
            Ti.App.fireEvent('leaving');
            if (current && current.cleanUp) current.cleanUp();
            current = Alloy.createController(name);
          };`,
        'app/lib/stage.js': `exports.show = (view) => {
          Alloy.Globals.main.removeAllChildren();
          Alloy.Globals.main.add(view);
        };`,
        'app/views/index.xml': windowWith(),
        'app/controllers/index.js': 'Alloy.Globals.main = $.win;\n$.win.open();',
      }),
      '--only',
      Object.keys(pages).join(),
    );
  });

  it.each(['told', 'cleaned'])('are cleaned up as the helper would: %s', (name) => {
    expect(run.screen(name)).toMatchObject({ status: 'clean', reached: 'directly' });
  });

  it('leak if they wait for an event that the helper does not fire', () => {
    expect(placesIn(run.screen('waiting'))).toEqual(['app/controllers/waiting.js:3']);
  });

  it.each(['parsing', 'querying'])('get a verdict without their data: %s', (name) => {
    expect(run.screen(name).status).toBe('clean');
  });

  it('are not blamed for the next page, which is still on show', () => {
    expect(run.screen('onward').status).toBe('clean');
  });
});

it('passes an alert that comes after the close, and not a listener beside it', () => {
  const ALERT = 'setTimeout(() => Ti.UI.createAlertDialog({ owner: $.label }).show(), 8000);';
  const { screen } = leaks(
    makeProject({
      'app/views/index.xml': windowWith('Late', 'Leaky'),
      'app/controllers/index.js': `function late() { Alloy.createController('late').getView().open(); }
        function leaky() { Alloy.createController('leaky').getView().open(); }
        $.win.open();`,
      'app/views/late.xml': MODAL,
      'app/controllers/late.js': ALERT,
      'app/views/leaky.xml': MODAL,
      'app/controllers/leaky.js': `${ALERT}\n${SHOW}\nTi.App.addEventListener('a', show);`,
    }),
  );
  expect(screen('late').status).toBe('clean');
  expect(placesIn(screen('leaky'))).toEqual(['app/controllers/leaky.js:3']);
});

it('taps a button again only when its progress dialog has gone', () => {
  // A second tap within five seconds loses the id of the first interval.
  const counting = (location) => `let timer;
    const progress = Ti.UI.Android.createProgressIndicator({ location: Ti.UI.Android.PROGRESS_INDICATOR_${location} });
    function start() {
      progress.show();
      timer = setInterval(() => { progress.hide(); clearInterval(timer); }, 5000);
    }`;
  const statusWith = (location) => {
    const project = makeProject({
      'app/views/index.xml': windowWith('Start'),
      'app/controllers/index.js': `${counting(location)}\n$.win.open();`,
    });
    return leaks(project, '--platform', 'android').screen('index').status;
  };
  expect(statusWith('DIALOG')).toBe('clean');
  expect(statusWith('STATUS_BAR')).toBe('leaked');
});

it("opens a screen through the app's helper without waiting for the app's timers", () => {
  const tidyWithin = (milliseconds) => `${SHOW}
    const openedAt = Date.now();
    Ti.App.addEventListener('a', show);
    $.win.addEventListener('close', () => {
      if (Date.now() - openedAt < ${milliseconds}) Ti.App.removeEventListener('a', show);
    });`;
  const { screen } = leaks(
    makeProject({
      'app/views/index.xml': windowWith('About'),
      'app/controllers/index.js': `const open = (name) => Alloy.createController(name).getView().open();
        function about() { open('about'); }
        setInterval(() => {}, 20000);
        $.win.open();`,
      'app/views/about.xml': MODAL,
      'app/views/patient.xml': MODAL,
      'app/controllers/patient.js': tidyWithin(10000),
      // One more timer must make no difference.
      'app/views/ticking.xml': MODAL,
      'app/controllers/ticking.js': `${tidyWithin(10000)}\nsetTimeout(show, 0);`,
      'app/views/hasty.xml': MODAL,
      'app/controllers/hasty.js': tidyWithin(10),
    }),
  );
  expect(screen('patient').status).toBe('clean');
  expect(screen('ticking').status).toBe('clean');
  expect(screen('hasty').leaks[0].steps).toContain('open hasty as the app opens about');
});

it.each(['ios', 'android'])('explores the pages of a native drawer on %s', (platform) => {
  const LISTEN = `${SHOW}\nTi.App.addEventListener('saved', show);`;
  const { screen } = leaks(
    makeProject({
      'app/views/index.xml': windowWith('Home', 'Leaky', 'Tidy'),
      'app/controllers/index.js': `const page = (name) => Alloy.createController(name).getView();
        const drawer = require('dk.napp.drawer').createDrawer({ leftWindow: $.win, centerWindow: page('home') });
        // A drawer does not close the centre that it replaces.
        const closingOld = (replace) => { const old = drawer.centerWindow; replace(); old.close(); };
        function home() { closingOld(() => drawer.setCenterWindow(page('home'))); }
        function leaky() { closingOld(() => drawer.setCenterWindow(page('leaky'))); }
        function tidy() { closingOld(() => (drawer.centerWindow = page('tidy'))); }
        drawer.open();`,
      'app/views/home.xml': windowWith(),
      'app/views/leaky.xml': windowWith(),
      'app/controllers/leaky.js': LISTEN,
      'app/views/tidy.xml': windowWith(),
      'app/controllers/tidy.js': `${LISTEN}\n$.win.addEventListener('close', () => Ti.App.removeEventListener('saved', show));`,
    }),
    '--platform',
    platform,
  );
  expect(screen('leaky')).toMatchObject({
    status: 'leaked',
    reached: 'exploring',
    leaks: [{ line: 2, growth: 'grows' }],
  });
  expect(screen('tidy')).toMatchObject({ status: 'clean', reached: 'exploring' });
});

it('takes the name of a screen that a library makes in --only', () => {
  const project = makeProject({
    'app/views/index.xml': windowWith('Help'),
    'app/controllers/index.js': "function help() { require('/help').show(); }\n$.win.open();",
    'app/lib/help.js': `exports.show = () => {
      const win = Ti.UI.createWindow({ modal: true });
      Ti.App.addEventListener('a', () => win.show());
      win.open();
    };`,
  });
  expect(leaks(project, '--only', 'help').report.screens).toMatchObject([
    { controller: 'help', status: 'leaked' },
  ]);
});

it('starts an app that requires a module under another case, and says so', () => {
  const project = makeProject({ 'app/alloy.js': "require('Team');", 'app/lib/team.js': '' });
  expect(leaks(project).report).toMatchObject({
    screens: [{ status: 'clean', platform: 'ios' }],
    warnings: [expect.stringContaining('requires Team, whose file has another case')],
  });
});

it('reports on a fresh checkout, and says what was amiss', () => {
  const entries = [{ request: { url: 'https://example.com/café' } }];
  const project = makeProject({
    'anneal.config.js': "module.exports = { routes: 'old.har' };",
    'old.har': Buffer.from(JSON.stringify({ log: { entries } }), 'latin1'),
    'app/alloy.jmk':
      "task('pre:compile', () => require('child_process').execSync('no-such-tool'));",
    'app/config.json': '{ "dependencies": { "gone": "1" } }',
    'app/views/index.xml': '<Alloy><Window><Button onClick="help">Help</Button></Window></Alloy>',
    'app/controllers/index.js': "function help() { require('helptext'); }\n$.index.open();",
    'app/lib/helpText.js': '',
  });
  expect(leaks(project).report).toMatchObject({
    warnings: [
      expect.stringContaining('widgets that the project lacks: gone'),
      expect.stringContaining('app/alloy.jmk:1: "no-such-tool" was skipped'),
      expect.stringContaining('old.har:1: some characters are not UTF-8'),
      expect.stringContaining('requires helptext, whose file has another case'),
    ],
  });
});
