// An app that does not use the kit, with one screen for each kind of leak and a repaired twin beside it.
const { makeProject } = require('../../support/project');

const WINDOW = '<Alloy>\n<Window id="win">\n<Label id="label"/>\n</Window>\n</Alloy>';
const onClose = (code) => `$.win.addEventListener('close', () => { ${code} });`;
const SHOW = 'function show() { $.label.text = "now"; }';

/**
 * `code` is the controller, and the twin is the same with `repair` added. The line to blame says LEAK.
 * In any file, NAME stands for the screen's name. `holder` is what the report must call the holder.
 */
const KINDS = {
  'app-listener': {
    code: `${SHOW}\nTi.App.addEventListener('resumed', show); // LEAK`,
    repair: onClose("Ti.App.removeEventListener('resumed', show);"),
    holder: "Ti.App 'resumed' listener",
  },
  'sensor-on-open': {
    code: `${SHOW}\n$.win.addEventListener('open', () => {\n  Ti.Geolocation.addEventListener('heading', show); // LEAK\n});`,
    repair: onClose("Ti.Geolocation.removeEventListener('heading', show);"),
    holder: "Ti.Geolocation 'heading' listener",
  },
  'other-function-removed': {
    code:
      `${SHOW}\nconst bound = show.bind($);\nTi.Gesture.addEventListener('shake', bound); // LEAK\n` +
      onClose("Ti.Gesture.removeEventListener('shake', show.bind($));"),
    repair: onClose("Ti.Gesture.removeEventListener('shake', bound);"),
    holder: "Ti.Gesture 'shake' listener",
  },
  interval: {
    code: `${SHOW}\nconst timer = setInterval(show, 1000); // LEAK`,
    repair: onClose('clearInterval(timer);'),
    holder: 'setInterval of 1000 ms',
  },
  'long-timeout': {
    code: `${SHOW}\nconst timer = setTimeout(show, 3600000); // LEAK`,
    repair: onClose('clearTimeout(timer);'),
    holder: 'setTimeout of 3600000 ms',
  },
  polling: {
    code: `${SHOW}\nlet timer;\nfunction poll() {\n  show();\n  timer = setTimeout(poll, 700); // LEAK\n}\npoll();`,
    repair: onClose('clearTimeout(timer);'),
    holder: 'setTimeout of 700 ms',
  },
  'endless-animation': {
    code: 'let spins = true;\nfunction spin() {\n  if (spins) $.label.animate({ opacity: 0, duration: 600 }, spin); // LEAK\n}\nspin();',
    repair: onClose('spins = false;'),
    holder: 'Ti.UI.Label animation of 600 ms',
  },
  request: {
    code: `${SHOW}\nconst client = Ti.Network.createHTTPClient({ onload: show });\nclient.open('GET', 'https://example.com/slow');\nclient.send(); // LEAK`,
    repair: onClose('client.abort();'),
    holder: 'request in flight (GET https://example.com/slow)',
  },
  'backbone-bus': {
    code: `${SHOW}\nAlloy.Globals.bus.on('refresh', show); // LEAK`,
    repair: onClose("Alloy.Globals.bus.off('refresh', show);"),
    holder: "Alloy.Globals.bus 'refresh' listener",
  },
  'bus-context': {
    code: "const { render } = require('/render');\nAlloy.Models.book.on('change', render, $); // LEAK",
    repair: onClose('Alloy.Models.book.off(null, null, $);'),
    holder: "Alloy.Models.book 'change' listener",
  },
  'own-emitter': {
    code: `${SHOW}\nconst emitter = require('/emitter');\nemitter.subscribe('tick', show); // LEAK`,
    repair: onClose("emitter.unsubscribe('tick', show);"),
    holder: /handlers\.tick in app\/lib\/emitter\.js/,
  },
  'collection-markup': {
    view:
      '<Alloy>\n<Window id="win">\n<Label id="label"/>\n<TableView dataCollection="book"> <!-- LEAK -->\n<TableViewRow title="{title}"/>\n' +
      '</TableView>\n</Window>\n</Alloy>',
    code: "Alloy.Collections.book.trigger('change');",
    repair: onClose('$.destroy();'),
    holder: /^Alloy\.Collections\.book 'fetch destroy change add remove reset( sort)?' listener$/,
  },
  'model-markup': {
    view: '<Alloy>\n<Model src="book"/>\n<Window id="win">\n<Label id="label" text="{book.title}"/> <!-- LEAK -->\n</Window>\n</Alloy>',
    code: '',
    repair: onClose('$.destroy();'),
    holder: "Alloy.Models.book 'fetch change destroy' listener",
  },
  'globals-array': {
    code: 'Alloy.Globals.history = Alloy.Globals.history || [];\nAlloy.Globals.history.push($); // LEAK',
    repair: onClose('Alloy.Globals.history.pop();'),
    holder: 'Alloy.Globals.history',
  },
  'module-cache': {
    files: {
      'app/lib/NAME.js':
        'const cache = new Map();\nexports.keep = (id, screen) => {\n  cache.set(id, { screen }); // LEAK\n};\nexports.drop = (id) => cache.delete(id);',
    },
    code: "const id = _.uniqueId();\nrequire('/NAME').keep(id, $);",
    repair: onClose("require('/NAME').drop(id);"),
    holder: 'cache in app/lib/module-cache.js',
  },
  'keyed-registry': {
    code: "const id = _.uniqueId('screen-');\nAlloy.Globals.registry[id] = $.win; // LEAK",
    repair: onClose('delete Alloy.Globals.registry[id];'),
    holder: 'Alloy.Globals.registry[…]',
  },
  'pending-promise': {
    code: `const screen = { label: $.label };\nconst { waitFor } = require('/render');\nAlloy.Globals.loggedIn.then(waitFor(screen)); // LEAK`,
    repair: onClose('screen.label = null;'),
    holder: 'pending promise Alloy.Globals.loggedIn',
  },
  await: {
    code: `${SHOW}\nlet ready = Alloy.Globals.loggedIn;\nasync function load() {\n  await ready; // LEAK\n  show();\n}\n$.win.addEventListener('open', load);`,
    repair: 'ready = Promise.resolve();',
    holder: 'pending promise Alloy.Globals.loggedIn',
  },
  'listener-on-main-window': {
    code: `${SHOW}\nAlloy.Globals.main.addEventListener('focus', show); // LEAK`,
    repair: onClose("Alloy.Globals.main.removeEventListener('focus', show);"),
    holder: "Ti.UI.Window 'focus' listener",
  },
  'view-left-in-main-window': {
    code: 'const toast = Ti.UI.createLabel();\nAlloy.Globals.main.add(toast); // LEAK',
    repair: onClose('Alloy.Globals.main.remove(toast);'),
    holder: 'Ti.UI.Window #main',
    survivors: { controllers: 0, views: 1 },
  },
  'view-only': {
    code: 'Alloy.Globals.labels.add($.label); // LEAK',
    repair: onClose('Alloy.Globals.labels.delete($.label);'),
    holder: 'Alloy.Globals.labels',
    survivors: { controllers: 0, views: 1 },
  },
  'required-child': {
    view: '<Alloy><Window id="win"><Require id="child" src="parts/NAME"/></Window></Alloy>',
    files: {
      'app/views/parts/NAME.xml': '<Alloy><Label id="label"/></Alloy>',
      'app/controllers/parts/NAME.js':
        `${SHOW}\nTi.Network.addEventListener('change', show); // LEAK\n` +
        "exports.end = () => Ti.Network.removeEventListener('change', show);",
    },
    code: '',
    repair: onClose('$.child.end();'),
    holder: "Ti.Network 'change' listener",
  },
  widget: {
    view: '<Alloy><Window id="win"><Widget id="clock" src="NAME"/></Window></Alloy>',
    files: {
      'app/widgets/NAME/widget.json':
        '{ "id": "NAME", "version": "1.0", "platforms": "ios,android" }',
      'app/widgets/NAME/views/widget.xml': '<Alloy><Label id="label"/></Alloy>',
      'app/widgets/NAME/controllers/widget.js': `${SHOW}\nconst timer = setInterval(show, 500); // LEAK\nexports.end = () => clearInterval(timer);`,
    },
    code: '',
    repair: onClose('$.clock.end();'),
    holder: 'setInterval of 500 ms',
  },
  'child-whose-window-is-freed': {
    files: {
      'app/views/parts/NAME.xml': '<Alloy><Label id="label"/></Alloy>',
      'app/controllers/parts/NAME.js': `${SHOW}\nAlloy.Globals.bus.on('badge', show); // LEAK\nexports.end = () => Alloy.Globals.bus.off('badge', show);`,
    },
    code: "const badge = Alloy.createController('parts/NAME');\n$.win.add(badge.getView());",
    repair: onClose('badge.end();'),
    holder: "Alloy.Globals.bus 'badge' listener",
    survivors: { controllers: 1, views: 1 },
  },
  'es-module': {
    files: { 'app/lib/NAME.js': 'export const opened = [];' },
    code: "import { opened } from '/NAME';\n\nconst name = 'NAME';\nopened.push({ name, controller: $ }); // LEAK",
    repair: onClose('opened.length = 0;'),
    holder: /^(opened in app\/lib\/es-module\.js|require\('\/es-module'\)\.opened)$/,
  },
  'latest-only': {
    code: 'Alloy.Globals.current = $; // LEAK',
    repair: onClose('Alloy.Globals.current = null;'),
    holder: 'Alloy.Globals.current',
    growth: 'latest',
  },
  'undeclared-variable': {
    code: 'heading = $.label; // LEAK',
    repair: onClose('heading = null;'),
    holder: 'global.heading',
    growth: 'latest',
  },
  'last-two': {
    code: 'Alloy.Globals.recent.push($); // LEAK\nif (Alloy.Globals.recent.length > 2) Alloy.Globals.recent.shift();',
    repair: onClose('Alloy.Globals.recent.pop();'),
    holder: 'Alloy.Globals.recent',
    growth: 'bounded',
  },
};

const COMMON_FILES = {
  'anneal.config.js': "module.exports = { routes: { '/slow': { delay: Infinity } } };",
  'app/alloy.js': `Object.assign(Alloy.Globals, { bus: _.clone(Backbone.Events), registry: {}, labels: new Set(), recent: [], loggedIn: new Promise(() => {}) });
    Alloy.Collections.instance('book').add({ title: 'Emma' });
    Alloy.Models.instance('book');`,
  'app/models/book.js':
    "exports.definition = { config: { adapter: { type: 'properties', collection_name: 'book' } } };",
  'app/views/index.xml': '<Alloy><Window id="main"/></Alloy>',
  'app/controllers/index.js': 'Alloy.Globals.main = $.main;\n$.main.open();',
  'app/lib/render.js':
    'exports.render = function () { this.label.text = "now"; };\nexports.waitFor = (screen) => () => screen.label?.show();',
  'app/lib/emitter.js': `const handlers = {};
    exports.subscribe = (name, handler) => (handlers[name] = handlers[name] || []).push(handler);
    exports.unsubscribe = (name, handler) => handlers[name].splice(handlers[name].indexOf(handler), 1);`,
};

function filesOf(name, { view = WINDOW, code, files }, ending = '') {
  const all = {
    [`app/views/${name}.xml`]: view,
    [`app/controllers/${name}.js`]: `${code}\n${ending}`,
    ...files,
  };
  return Object.fromEntries(
    Object.entries(all).map((entry) => entry.map((text) => text.replaceAll('NAME', name))),
  );
}

const PLANTED = Object.entries(KINDS).map(([name, kind]) => {
  const [file, text] = Object.entries(filesOf(name, kind)).find(([, each]) =>
    each.includes('LEAK'),
  );
  return {
    growth: 'grows',
    ...kind,
    name,
    twin: `${name}-repaired`,
    file,
    line: text.split('\n').findIndex((line) => line.includes('LEAK')) + 1,
  };
});

function plantedProject(options) {
  const screens = PLANTED.flatMap((kind) => [
    filesOf(kind.name, kind),
    filesOf(kind.twin, kind, kind.repair),
  ]);
  return makeProject(Object.assign({}, COMMON_FILES, ...screens), options);
}

/** Holds a report on the planted app against what was planted. */
function expectFound(
  { screens, cycles },
  platform,
  { name, twin, file, line, holder, growth, survivors },
) {
  const screen = (controller) =>
    screens.find((each) => each.controller === controller && each.platform === platform);
  const retained = { grows: cycles, latest: 1, bounded: 2 }[growth];
  const leak = {
    file,
    line,
    growth,
    holder: typeof holder === 'string' ? holder : expect.stringMatching(holder),
  };
  expect(screen(name)).toMatchObject({ status: 'leaked', retained, leaks: [leak] });
  if (survivors)
    expect(screen(name)).toMatchObject({
      controllers: survivors.controllers * cycles,
      views: survivors.views * cycles,
    });
  expect(screen(twin)).toMatchObject({
    status: 'clean',
    retained: 0,
    controllers: 0,
    views: 0,
    leaks: [],
  });
}

module.exports = { PLANTED, expectFound, plantedProject };
