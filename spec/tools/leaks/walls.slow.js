// What stands between a launch and a leak in real apps, and how the finder gets past it.
const { makeProject } = require('../../support/project');
const { markIn, menuApp, modalWith, SHOW, withTwins } = require('./menu-app');
const { leaks, windowWith } = require('./support');

jest.setTimeout(600000);

const START = 'timer = timer || setInterval(show, 500); // HERE';
const STOP = "$.win.addEventListener('close', () => clearInterval(timer));";
const timed = (code, more) => ({ code: `${SHOW}\nlet timer;\n${code}`, cleanUp: STOP, ...more });
const LISTEN = `${SHOW}\nTi.App.addEventListener('saved', show); // HERE`;
const REMOVE = "Ti.App.removeEventListener('saved', show);";

describe('screens that open from a menu', () => {
  const CASES = {
    paged: timed(`const load = (page) => require('/api').get('/rows?page=' + page, (reply) => {
      if (reply.next) return setTimeout(() => load(page + 1), 200);
      ${START}
    });
    load(1);`),
    thisYear: timed(`require('/api').get('/events', ({ date }) => {
      if (new Date(date).getUTCFullYear() === new Date().getUTCFullYear()) ${START}
    });`),
    socket: {
      code: `${SHOW}\nAlloy.Globals.socket.on('news', show); // HERE`,
      cleanUp: "$.win.addEventListener('close', () => Alloy.Globals.socket.off('news', show));",
    },
    socketEvent: timed(`function onRide({ state }) {\n  if (state === 'started') ${START}\n}
      Alloy.Globals.socket.on('ride', onRide);
      $.win.addEventListener('close', () => Alloy.Globals.socket.off('ride', onRide));`),
    playerEvent: timed(`const player = Ti.Media.createAudioPlayer();
      player.addEventListener('progress', () => {\n  ${START}\n});
      $.win.addEventListener('close', () => player.stop());`),
    errorFirst: timed(`require('com.example.wallet').balance((error, text) => {
      if (!error && JSON.parse(text).state === 'synced') ${START}
    });`),
    knownPhone: timed(`const height = Ti.Platform.displayCaps.platformHeight;
      if (height === 568 || height === 667) ${START}`),
    innerTap: timed(`function pick({ source }) {\n  if (source.id === 'second') ${START}\n}`, {
      view: modalWith().replace(
        '<Label',
        '<View onClick="pick"><View id="first"/><View id="second"/></View><Label',
      ),
    }),
    wrapped: {
      view: windowWith('Done'),
      code: `${LISTEN}\nfunction done() { $.win.navigationWindow.close(); }`,
      cleanUp: `$.win.addEventListener('close', () => { ${REMOVE} });`,
      opener:
        "Ti.UI.createNavigationWindow({ window: Alloy.createController('wrapped').getView() }).open({ modal: true });",
    },
    beneathParked: timed(
      `function start() {\n  ${START}\n}
      const menu = Ti.UI.createWindow({ left: -200, width: 200 });
      $.win.addEventListener('open', () => menu.open());
      function done() { menu.close(); $.win.close(); }`,
      { view: modalWith('Start', 'Done') },
    ),
  };
  const overlay = (name, ending) => ({
    view: windowWith(),
    code: `${LISTEN}\nexports.hide = () => $.win.animate({ opacity: 0 }, finish);
      function finish() { ${ending} $.win.close(); }`,
    opener: `Alloy.Globals.busy = Alloy.createController('${name}'); Alloy.Globals.busy.getView().open();`,
  });
  const OVERLAYS = { overlay: overlay('overlay', REMOVE), leaky: overlay('leaky', '') };
  const OPENER = {
    view: modalWith('Edit'),
    code: `let editor;
      function redraw() { $.label.removeAllChildren(); $.label.add(Ti.UI.createView({ onDone: () => editor })); }
      function edit() {
        editor = Alloy.createController('editor').getView(); // HERE
        editor.addEventListener('close', redraw);
        editor.open();
      }`,
  };
  const WAITER = {
    view: modalWith('Create'),
    code: `const { bus } = Alloy.Globals;
      function onAdded() { bus.off('add', onAdded); }
      function create() {
        Alloy.Globals.form = Alloy.createController('form');
        bus.on('add', onAdded); // HERE
        Alloy.Globals.form.getView().open();
      }`,
  };
  const OTHERS = {
    ...OVERLAYS,
    opener: OPENER,
    editor: { code: '', isHidden: true },
    waiter: WAITER,
    form: {
      view: modalWith('Save'),
      code: "function save() { Alloy.Globals.bus.trigger('add'); }",
      isHidden: true,
    },
  };
  let run;

  beforeAll(() => {
    const files = {
      'app/alloy.js': `Alloy.Globals.socket = require('ti.socketio').connect();
      Alloy.Globals.bus = _.clone(Backbone.Events);`,
    };
    run = leaks(menuApp({ ...withTwins(CASES), ...OTHERS }, files), '--platform', 'ios');
  });

  it.each(Object.keys(CASES))('finds the leak in %s, and none in its twin', (name) => {
    expect(run.screen(name).leaks).toMatchObject([markIn(name, CASES[name])]);
    expect(run.screen(`${name}Twin`)).toMatchObject({ status: 'clean', reached: 'exploring' });
  });

  it("blames the opener's variable, and not the newest way to that variable", () => {
    expect(run.screen('editor').leaks).toMatchObject([markIn('opener', OPENER)]);
  });

  it('takes no NavigationWindow around a screen for a screen', () => {
    expect(run.report.screens.filter(({ controller }) => controller.includes('#'))).toEqual([]);
  });

  it('finds a pile that shows only if the user leaves without saving', () => {
    expect(run.screen('form').leaks).toContainEqual(
      expect.objectContaining({ ...markIn('waiter', WAITER), growth: 'grows' }),
    );
  });

  it('learns no reply that always has a next page', () => {
    expect(run.report.learntRoutes['GET https://example.com/rows'].json.next).toBeUndefined();
    expect(run.report.warnings).toEqual([]);
  });

  it('closes a window that no control closes by its own method', () => {
    expect(run.screen('overlay').status).toBe('clean');
    expect(run.screen('leaky').leaks).toMatchObject([markIn('leaky', OVERLAYS.leaky)]);
    expect(run.report.excused).toContainEqual(
      expect.objectContaining({ screen: 'overlay', rule: 'closed-for-owner' }),
    );
  });
});

describe('pages that a helper puts into one window', () => {
  const LISTED = ['home', 'news', 'shop', 'help', 'about'];
  const buttons = LISTED.map((name) => `<Button id="${name}" title="${name}" onClick="go"/>`);
  const page = (name, ending) => ({
    [`app/views/${name}.xml`]: '<Alloy><View><Label id="label"/></View></Alloy>',
    [`app/controllers/${name}.js`]: `${LISTEN}\nexports.leave = () => { ${ending} };`,
  });
  let run;

  beforeAll(() => {
    const project = makeProject({
      'app/lib/pages.js': `let current;
        exports.show = (name, args) => {
          if (current) current.leave();
          if (current && (name !== 'shop' || current.name !== name)) Alloy.Globals.frame.remove(current.getView());
          current = Object.assign(Alloy.createController(name, args), { name });
          Alloy.Globals.frame.add(current.getView());
        };`,
      'app/views/index.xml': `<Alloy><Collection src="row" instance="true" id="rows"/><Window id="win">
        <View id="frame" top="50"/><View height="50">${buttons.join('')}</View>
        <TableView dataCollection="$.rows" height="50"><TableViewRow onClick="redraw"/></TableView>
      </Window></Alloy>`,
      'app/controllers/index.js': `const pages = require('/pages');
        Alloy.Globals.frame = $.frame;
        function go({ source }) { pages.show(source.id); }
        exports.onPush = (isUrgent) => (isUrgent ? pages.show('urgent', {}) : pages.show('inbox'));
        function redraw() { $.rows.reset([{}]); }
        redraw();
        require('com.example.keychain').load(() => $.win.open());`,
      'app/models/row.js':
        "exports.definition = { config: { adapter: { type: 'properties', collection_name: 'row' } } };",
      ...Object.assign({}, ...LISTED.map((name) => page(name, name === 'about' ? '' : REMOVE))),
      ...page('inbox', REMOVE),
      ...page('urgent', ''),
    });
    run = leaks(project, '--platform', 'ios');
  });

  it('are reached once a native module has let the app open that window', () => {
    expect(run.screen('home').reached).toBe('exploring');
    expect(run.report.warnings).toEqual([]);
  });

  it('are all judged, though they share one menu', () => {
    expect(['home', 'news', 'help', 'about'].map((name) => run.screen(name).status)).toEqual([
      'clean',
      'clean',
      'clean',
      'leaked',
    ]);
  });

  it('leak if the old one stays when its item is tapped again', () => {
    expect(run.screen('shop').leaks).toMatchObject([
      { file: 'app/lib/pages.js', line: 6, growth: 'grows' },
    ]);
  });

  it('lie beside a list whose old rows Alloy keeps', () => {
    expect(run.screen('index').leaks).toMatchObject([{ kindId: 'row-handler', growth: 'grows' }]);
  });

  it("are opened by the app's own call of that helper, if no control leads to them", () => {
    expect(run.screen('inbox')).toMatchObject({ status: 'clean', reached: 'directly' });
    expect(run.screen('urgent').leaks).toMatchObject([
      { line: 2, steps: expect.arrayContaining(['open urgent as the app does']) },
    ]);
  });
});
