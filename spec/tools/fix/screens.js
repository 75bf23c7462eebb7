// Groups of leaking screens for `appOf`. A run of the command costs more than a screen does, so
// several groups share one app.
const twelve = require('../../alloy/fixtures/twelve-screens');

const SHOW = "const show = () => { $.label.text = 'new'; };";
const LISTEN = `${SHOW}\nTi.App.addEventListener('news', show);`;
const VIEW = '<Alloy><Label id="label"/></Alloy>';
const WINDOW = '<Window id="win"><Label id="label"/></Window>';

/** Screens that have their own window. */
const EVERYDAY = {
  screens: {
    listening: `function show() { $.label.text = 'from ' + this.apiName; }
Ti.App.addEventListener('news', show);
$.label.addEventListener('longpress', () => Ti.App.removeEventListener('news', show));`,
    ticking: `let ticks = 0;
const timer = setInterval(() => { $.label.text = 'tick ' + ++ticks; }, 1000);
$.label.addEventListener('longpress', () => clearInterval(timer));`,
    saving: `$.win.addEventListener('close', () => {
  setTimeout(() => Ti.App.Properties.setString('draft', $.label.id), 500);
});`,
    cached: {
      view: '<Alloy><Window modal="true"><Label id="label" text="Tap" onClick="answer"/></Window></Alloy>',
      code: "function answer() { $.label.text += '!'; }",
      open: "Alloy.Globals.cached = Alloy.Globals.cached || Alloy.createController('cached'); Alloy.Globals.cached.getView().open();",
    },
    editor: {
      code: `Ti.App.addEventListener('typed', () => { $.label.text = 'new'; });
$.win.addEventListener('close', () => setTimeout(() => $.trigger('saved'), 300));`,
      open: "Alloy.createController('editor').on('saved', () => { $.status.text = 'Saved'; }).getView().open();",
    },
    writing: `Ti.App.addEventListener('sync', () => {
  Ti.App.Properties.setString('synced', $.label.id);
});`,
  },
};

/** Lines that have no window in reach. */
const FAR = {
  screens: {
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
  files: {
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
};

/** On iOS, a TabGroup that closes tells neither the first window of a tab nor one above that. */
const TABS = {
  screens: {
    tabs: {
      code: `function signOut() { $.getView().close(); }
        function showAccount() { $.tab.open(Alloy.createController('account', { signOut }).getView()); }`,
      view: `<Alloy><TabGroup>
        <Tab id="tab"><Window>
          <Button title="Sign out" onClick="signOut"/><Button title="Account" onClick="showAccount"/>
        </Window></Tab>
        <Tab><Require src="home"/></Tab></TabGroup></Alloy>`,
    },
  },
  files: {
    'app/views/home.xml': `<Alloy>${WINDOW}</Alloy>`,
    'app/controllers/home.js': LISTEN,
    'app/views/account.xml':
      '<Alloy><Window id="win"><Label id="label"/><Button title="Log out" onClick="leave"/></Window></Alloy>',
    'app/controllers/account.js': `${LISTEN}\nfunction leave() { $.args.signOut(); }`,
  },
};

/** Pages that the main window swaps, or pushes and pops. */
const PAGES = {
  index: {
    view: `<View id="centre"/><View id="stack"/>
      <Button title="Inbox" onClick="showInbox"/><Button title="Outbox" onClick="showOutbox"/>
      <Button title="Detail" onClick="push"/><Button title="Back" onClick="pop"/>`,
    code: `function show(name) {
  $.centre.removeAllChildren();
  $.centre.add(Alloy.createController(name).getView());
}
function showInbox() { show('inbox'); }
function showOutbox() { show('outbox'); }
const pages = [];
function push() {
  if (pages.length > 0) return;
  const detail = Alloy.createController('detail');
  pages.push(detail);
  $.stack.add(detail.getView());
}
function pop() {
  const top = pages.pop();
  if (top) $.stack.remove(top.getView());
}
`,
  },
  files: Object.fromEntries(
    ['inbox', 'outbox', 'detail'].flatMap((name) => [
      [`app/views/${name}.xml`, VIEW],
      [`app/controllers/${name}.js`, LISTEN],
    ]),
  ),
};

/** The runtime's twelve screens, as Alloy's guides would write them. */
const TWELVE = {
  names: twelve.SCREENS.map((name) => `plain/${name}`).sort(),
  files: {
    ...Object.fromEntries(
      Object.entries(twelve.files).filter(([file]) => !/\b(recipe|kit)\b/.test(file)),
    ),
    'app/alloy.js':
      "Ti.App.Properties.setString('mode', 'stock');\nAlloy.Collections.instance('book').add({ title: 'Emma' });",
  },
};

/** A controller without a window that no trip creates. */
const STRAY = {
  screens: { owner: "exports.later = () => $.win.add(Alloy.createController('stray').getView());" },
  files: { 'app/views/stray.xml': VIEW, 'app/controllers/stray.js': LISTEN },
};

/** Android's Back closes the first window of a stack, and tells the stack nothing. */
const STACK = {
  code: LISTEN,
  view: `<Alloy><NavigationWindow id="nav">${WINDOW}</NavigationWindow></Alloy>`,
};

module.exports = { EVERYDAY, FAR, PAGES, STACK, STRAY, TABS, TWELVE };
