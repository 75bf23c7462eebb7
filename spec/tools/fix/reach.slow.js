// Repairs that reach from one file into another, made and proved by the command.
const { appWith, filesOf, fix } = require('./apps');

jest.setTimeout(600000);

const SHOW = "const show = () => { $.label.text = 'new'; };";
const VIEW = '<Alloy><Label id="label"/></Alloy>';
const LISTEN = `${SHOW}\nTi.App.addEventListener('news', show);`;

it.each([
  ['ios', []],
  ['android', ['--kit']],
])('repairs lines that have no window in reach, on %s %s', (platform, flags) => {
  const dir = appWith(
    {
      wrapped: `${SHOW}\nrequire('/news').follow(show);`,
      passedOn: `${SHOW}\nrequire('/news').pass('news', show);`,
      watched: "require('/clock').show($.label);",
      decorated: "$.win.add(require('/parts').badge());",
      undeclared: 'title = $.label;\ntitle.text = "Hello";',
      selfFramed: {
        code: `${LISTEN}
          exports.present = function () {
            const frame = Ti.UI.createWindow({ modal: true });
            frame.add($.getView());
            frame.open();
          };
          if ($.args.isAlone) exports.present();`,
        view: VIEW,
        open: "Alloy.createController('selfFramed', { isAlone: true });",
      },
      framed: {
        code: LISTEN,
        view: VIEW,
        open: `const view = Alloy.createController('framed').getView();
          const frame = Ti.UI.createWindow({ modal: true });
          frame.add(view);
          frame.open();`,
      },
    },
    {
      // Every controller is created through the app's own wrapper.
      'app/alloy.js': "require('/wrapper');",
      'app/lib/wrapper.js': `const create = Alloy.createController;
        Alloy.createController = (name, args) => create(name, args);`,
      'app/lib/news.js': `exports.follow = function (show) {
          Ti.App.addEventListener('news', (e) => show(e.title));
        };
        exports.pass = (name, handler) => Ti.App.addEventListener(name, handler);`,
      'app/lib/clock.js': `exports.show = function (label) {
          setInterval(() => { label.text = 'now'; }, 1000);
        };`,
      'app/lib/parts.js': `exports.badge = function () {
          const box = Ti.UI.createView();
          box.add(Alloy.createController('badge').getView());
          return box;
        };`,
      'app/views/badge.xml': VIEW,
      'app/controllers/badge.js': LISTEN,
    },
  );
  const { status, repaired, left, files } = fix(dir, '--platform', platform, ...flags);
  expect(left).toEqual([]);
  expect(filesOf(repaired)).toEqual([
    'app/controllers/badge.js',
    'app/controllers/framed.js',
    'app/controllers/passedOn.js',
    'app/controllers/selfFramed.js',
    'app/controllers/undeclared.js',
    'app/controllers/wrapped.js',
    'app/lib/clock.js',
  ]);
  expect(status).toBe(0);
  expect(files.includes('app/alloy.js')).toBe(flags.includes('--kit'));
});

it('names a repaired controller that only the finder was seen to dispose', () => {
  const dir = appWith(
    { owner: "exports.later = () => $.win.add(Alloy.createController('stray').getView());" },
    { 'app/views/stray.xml': VIEW, 'app/controllers/stray.js': LISTEN },
  );
  expect(fix(dir, '--dry-run').notes).toContainEqual(
    expect.stringContaining('and they have no window: stray. '),
  );
});

describe('where no close comes', () => {
  const WINDOW = '<Window id="win"><Label id="label"/></Window>';

  it('repairs the windows of a TabGroup that closes on iOS', () => {
    const dir = appWith(
      {
        tabs: {
          code: 'function signOut() { $.getView().close(); }',
          view: `<Alloy><TabGroup>
            <Tab><Window><Button title="Sign out" onClick="signOut"/></Window></Tab>
            <Tab><Require src="home"/></Tab></TabGroup></Alloy>`,
        },
      },
      { 'app/views/home.xml': `<Alloy>${WINDOW}</Alloy>`, 'app/controllers/home.js': LISTEN },
    );
    expect(fix(dir)).toMatchObject({
      status: 0,
      files: ['app/controllers/home.js', 'app/controllers/tabs.js', 'app/views/tabs.xml'],
    });
  });

  it("repairs a NavigationWindow that is left by Android's Back", () => {
    const view = `<Alloy><NavigationWindow id="nav">${WINDOW}</NavigationWindow></Alloy>`;
    expect(fix(appWith({ stack: { code: LISTEN, view } }), '--platform', 'android')).toMatchObject({
      status: 0,
      files: ['app/controllers/stack.js'],
    });
  });
});
