// An app whose leaks show only in use. Index has a button for each screen, and each screen has a
// repaired twin beside it.
const { makeProject } = require('../../support/project');
const { placeOfMark, windowWith } = require('./support');

const SHOW = 'function show() { $.label.text = "now"; }';
const onClose = (code) => `$.win.addEventListener('close', () => { ${code} });`;
const LISTEN = "Ti.App.addEventListener('saved', show); // HERE";
const FORGET = "Ti.App.removeEventListener('saved', show);";
const PUSH = "$.nav.openWindow(Alloy.createController('NAME').getView());";

/** A screen with one control, whose handler subscribes. */
function behind(control, step) {
  return {
    view: `<Alloy><Window id="win"><Label id="label"/>${control}</Window></Alloy>`,
    code: `${SHOW}\nlet isOn = false;\nfunction start() {\n  if (!isOn) ${LISTEN}\n  isOn = true;\n}`,
    repair: onClose(FORGET),
    steps: [step],
  };
}

/**
 * `code` is the controller and `open` is what index does; NAME stands for the screen's name, and
 * the line to blame says HERE. The twin has `repair` added, or what `twin` replaces.
 */
const KINDS = {
  startButton: {
    view: windowWith('Start'),
    code: `${SHOW}\nlet timer;\nfunction start() {\n  timer = timer || setInterval(show, 1000); // HERE\n}`,
    repair: onClose('clearInterval(timer);'),
    steps: ["tap 'Start'"],
  },
  startThenStop: {
    view: windowWith('Start', 'Stop'),
    code: `${SHOW}\nlet timer;\nfunction start() {\n  timer = setInterval(show, 1000); // HERE\n}\nfunction stop() { clearInterval(timer); }`,
    repair: onClose('stop();'),
    steps: ["tap 'Start'"],
  },
  realArguments: {
    open: "$.nav.openWindow(Alloy.createController('NAME', { item: Alloy.Globals.item }).getView());",
    code: `${SHOW}\nconst { item } = $.args;\n$.label.text = $.args.item.get('name').trim();\nitem.on('change', show); // HERE`,
    repair: onClose("item.off('change', show);"),
  },
  helperCleansUp: {
    open: "require('/navigation').open('NAME', $.nav);",
    code: `${SHOW}\n${LISTEN}\nexports.cleanup = () => {};`,
    repair: `exports.cleanup = () => { ${FORGET} };`,
  },
  openerKeepsIt: {
    open: "\nlastNAME = Alloy.createController('NAME'); // HERE\n$.nav.openWindow(lastNAME.getView());",
    twin: {
      open: `lastNAME = Alloy.createController('NAME');
        lastNAME.getView().addEventListener('close', () => (lastNAME = null));
        $.nav.openWindow(lastNAME.getView());`,
    },
    growth: 'latest',
  },
  eachFocus: {
    code: `let show;\n$.win.addEventListener('focus', () => {\n  show = () => $.label.show();\n  ${LISTEN}\n});\n${onClose(FORGET)}`,
    repair: `$.win.addEventListener('blur', () => { ${FORGET} });`,
  },
  libraryListener: {
    files: {
      'app/lib/NAME.js':
        "exports.track = () => {\n  Ti.App.addEventListener('paused', () => {}); // HERE\n};",
    },
    code: "require('/NAME').track();",
    twin: {
      files: {
        'app/lib/NAME.js':
          "exports.track = _.once(() => Ti.App.addEventListener('paused', () => {}));",
      },
    },
    isPile: true,
  },
  librarySubscription: {
    files: {
      'app/lib/NAME.js':
        "function log() {}\nexports.track = () => Alloy.Globals.item.on('sync', log); // HERE",
    },
    code: "require('/NAME').track();",
    twin: {
      files: {
        'app/lib/NAME.js':
          "function log() {}\nexports.track = () => Alloy.Globals.item.off('sync', log).on('sync', log);",
      },
    },
    isPile: true,
  },
  libraryPoll: {
    files: {
      'app/lib/NAME.js':
        'function poll() {\n  setTimeout(poll, 2500); // HERE\n}\nexports.track = poll;',
    },
    code: "require('/NAME').track();",
    twin: {
      files: {
        'app/lib/NAME.js':
          'let timer;\nfunction poll() {\n  clearTimeout(timer);\n  timer = setTimeout(poll, 2500);\n}\nexports.track = poll;',
      },
    },
    isPile: true,
  },
  onlyTheButtonCleansUp: {
    view: windowWith('Done'),
    code: `${SHOW}\n${LISTEN}\nfunction done() { ${FORGET} $.win.close(); }`,
    repair: onClose(FORGET),
    steps: ['go back'],
  },
  tableRow: behind(
    '<TableView onClick="start"><TableViewRow title="Emma"/></TableView>',
    "tap 'Emma'",
  ),
  listItem: behind(
    '<ListView onItemclick="start"><ListSection><ListItem title="Emma"/></ListSection></ListView>',
    "tap 'Emma'",
  ),
  aSwitch: behind('<Switch id="live" value="false" onChange="start"/>', 'switch #live'),
  aBar: behind(
    '<OptionBar onClick="start"><Labels><Label>Day</Label></Labels></OptionBar>',
    "tap 'Day'",
  ),
  refresh: behind(
    '<ListView><RefreshControl onRefreshstart="start"/></ListView>',
    'pull to refresh',
  ),
  dialogChoice: {
    view: windowWith('Ask'),
    code: `${SHOW}\nfunction ask() {
      const dialog = Ti.UI.createOptionDialog({ options: ['Cancel', 'Later', 'Follow'], cancel: 0 });
      dialog.addEventListener('click', ({ index }) => {
        if (index === 2) ${LISTEN}
      });
      dialog.show();
    }`,
    repair: onClose(FORGET),
    steps: ["tap 'Ask'", "choose 'Follow'"],
  },
  form: {
    view: '<Alloy><Window id="win"><Label id="label"/><TextField id="email"/><Button title="Send" onClick="send"/></Window></Alloy>',
    code: `${SHOW}\nfunction send() {\n  ${FORGET}\n  if (/^\\S+@\\S+$/.test($.email.value)) ${LISTEN}\n}`,
    repair: onClose(FORGET),
    steps: ['fill in the form', "tap 'Send'"],
  },
  onResume: {
    code: `${SHOW}\nfunction resume() {\n  ${LISTEN}\n}\nTi.App.addEventListener('resumed', resume);\n${onClose("Ti.App.removeEventListener('resumed', resume);")}`,
    repair: onClose(FORGET),
    steps: ['leave the app and return'],
  },
  besideAThrow: {
    view: windowWith('Crash', 'Start'),
    code: `${SHOW}\nfunction crash() { throw new Error('out of order'); }\nfunction start() {\n  ${LISTEN}\n}`,
    repair: onClose(FORGET),
    steps: ["tap 'Start'"],
  },
};

/** Screens that are clean, though with a warning or caveat; their twins have none. */
const RISKS = {
  parentSymbol: {
    view: '<Alloy><Window id="win"><Widget src="NAME" top="8"/></Window></Alloy>',
    files: widget('$.box.applyProperties($.args); // HERE'),
    twin: { files: widget("$.box.applyProperties(_.omit($.args, '__parentSymbol'));") },
  },
  nativeCallback: {
    code: `${SHOW}\nconst push = require('com.example.push');\npush.subscribe(show); // HERE`,
    repair: onClose('push.unsubscribe(show);'),
  },
};

function widget(code) {
  return {
    'app/widgets/NAME/widget.json': '{ "id": "NAME" }',
    'app/widgets/NAME/views/widget.xml': '<Alloy><View id="box"/></Alloy>',
    'app/widgets/NAME/controllers/widget.js': code,
  };
}

function screenOf(name, { view = windowWith(), code = '', files, open = PUSH }, ending = '') {
  const named = (text) => text.replaceAll('NAME', name);
  const all = {
    'app/views/NAME.xml': view,
    'app/controllers/NAME.js': `${code}\n${ending}`,
    ...files,
  };
  const opener = `let last${name};\nfunction open${name}() { ${named(open)} }`;
  return {
    name,
    opener,
    files: Object.fromEntries(Object.entries(all).map((entry) => entry.map(named))),
  };
}

const SCREENS = Object.entries({ ...KINDS, ...RISKS }).flatMap(([name, kind]) => [
  screenOf(name, kind),
  screenOf(`${name}Repaired`, { ...kind, ...kind.twin }, kind.repair),
]);

const INDEX = `${SCREENS.map(({ opener }) => opener).join('\n')}
Ti.App.addEventListener('resumed', () => $.root.show()); // INDEX
function unused() {
  setInterval(unused, 1000); // UNSEEN
}
$.nav.open();`;

const lineWith = (mark) => INDEX.split('\n').findIndex((line) => line.includes(mark)) + 1;

function describeKinds(kinds) {
  return Object.entries(kinds).map(([name, kind]) => {
    const { files } = screenOf(name, kind);
    const place = placeOfMark({ ...files, 'app/controllers/index.js': INDEX });
    return { growth: 'grows', steps: [], ...kind, name, twin: `${name}Repaired`, ...place };
  });
}

function usedProject() {
  const buttons = SCREENS.map(({ name }) => `<Button title="${name}" onClick="open${name}"/>`);
  return makeProject(
    {
      'app/alloy.js': "Alloy.Globals.item = new Backbone.Model({ name: 'Emma' });",
      'app/views/index.xml': `<Alloy><NavigationWindow id="nav"><Window id="root">${buttons.join('')}</Window></NavigationWindow></Alloy>`,
      'app/controllers/index.js': INDEX,
      'app/lib/navigation.js': `exports.open = (name, nav) => {
      const controller = Alloy.createController(name);
      controller.getView().addEventListener('close', () => controller.cleanup());
      nav.openWindow(controller.getView());
    };`,
      // No call creates these by name, and no button leads to them.
      'app/lib/menu.js': "exports.forMembers = ['members', 'membersRepaired'];",
      ...screenOf('members', KINDS.helperCleansUp).files,
      ...screenOf('membersRepaired', KINDS.helperCleansUp, KINDS.helperCleansUp.repair).files,
      ...Object.assign({}, ...SCREENS.map(({ files }) => files)),
    },
    { backbone: '1.4.0' },
  );
}

module.exports = {
  LEAKS: describeKinds(KINDS),
  RISKS: Object.fromEntries(describeKinds(RISKS).map((risk) => [risk.name, risk])),
  INDEX_LISTENER: { file: 'app/controllers/index.js', line: lineWith('INDEX') },
  UNSEEN_LINE: { file: 'app/controllers/index.js', line: lineWith('UNSEEN') },
  usedProject,
};
