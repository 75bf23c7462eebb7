// One app for the watcher's specs, with a screen for each case.
const { makeProject } = require('../../support/project');
const { WATCH } = require('./watched');

const WINDOW = '<Alloy><Window id="win"><Label id="label"/></Window></Alloy>';
const PART = '<Alloy><Label id="label"/></Alloy>';
const LEAK = "Ti.App.addEventListener('resumed', () => $.label.show());";

const screen = (name, code, view = WINDOW) => ({
  [`app/controllers/${name}.js`]: code,
  [`app/views/${name}.xml`]: view,
});

const watchedApp = () =>
  makeProject(
    {
      'app/alloy.js': `const order = Ti.App.Properties.getString('install');
      if (order === 'before') require('ti-anneal/alloy').install();
      ${WATCH}
      if (order === 'after') require('ti-anneal/alloy').install();
      Object.assign(Alloy.Globals, { bus: _.clone(Backbone.Events), kept: [] });`,
      ...screen(
        'index',
        `Alloy.Globals.bus.on('saved', () => $.table.appendRow(Alloy.createController('row').getView()));
      $.main.open();`,
        '<Alloy><Window id="main"><TableView id="table"/></Window></Alloy>',
      ),
      ...screen(
        'row',
        '$.getView().addEventListener("click", () => $);',
        '<Alloy><TableViewRow/></Alloy>',
      ),
      ...screen('plain', '$.label.addEventListener("click", () => $.win.close());'),
      ...screen('leaky', LEAK),
      ...screen('admin/leaky', LEAK),
      ...screen('part', LEAK, PART),
      ...screen('hostA', '', '<Alloy><Window><Require src="part"/></Window></Alloy>'),
      ...screen('hostB', '', '<Alloy><Window><Require src="part"/></Window></Alloy>'),
      ...screen('mixin', "$.listenTo(Alloy.Globals.bus, 'news', () => $.label.show());"),
      ...screen('keptAlive', `$.keepAlive();\n${LEAK}`),
      ...screen('latest', 'Alloy.Globals.current = $;'),
      ...screen('brief', 'setTimeout(() => $.label.show(), 8000);'),
      ...screen('saver', "Alloy.Globals.bus.trigger('saved');"),
      ...screen('unowned', "Ti.App.addEventListener('resumed', () => {});"),
      ...screen('spinner', '', PART),
      ...screen(
        'sharer',
        `Alloy.Globals.spinner ??= Alloy.createController('spinner');
      Alloy.Globals.mask ??= Ti.UI.createView();`,
      ),
      ...screen(
        'mixed',
        `const show = () => $.label.show();
      Ti.Gesture.addEventListener('shake', show);
      Ti.Gesture.addEventListener('orientationchange', show);
      Ti.Gesture.removeEventListener('shake', show);
      [setInterval(show, 100)].forEach(clearInterval);
      setTimeout(show, 100);
      Alloy.Globals.bus.once('ready', show);
      Alloy.Globals.bus.trigger('ready');
      const button = Ti.UI.createButton(), own = new Backbone.Model();
      button.addEventListener('click', show);
      own.on('change', show);
      require('/api').get('/quick', show);
      exports.more = () => [button, own, setInterval(show, 100)];`,
      ),
      ...screen('viaLibrary', "require('/api').get('/slow', () => $.label.show());"),
      'app/lib/api.js': `exports.get = (path, onload) => {
        const client = Ti.Network.createHTTPClient({ onload });
        client.open('GET', 'https://example.com' + path);
        client.send();
      };`,
      'app/lib/navigation.js': `exports.show = (page) => {
        const window = Ti.UI.createWindow();
        window.add(page.getView());
        window.open();
      };`,
      'app/controllers/typed.ts': `declare const $: { label: Titanium.UI.Label };
      class Clock {
        tick = (): void => $.label.show();
        timer = setInterval(this.tick, 1000);
      }
      new Clock();`,
      'app/views/typed.xml': WINDOW,
      ...screen('widgetHost', '', '<Alloy><Window><Widget src="clock"/></Window></Alloy>'),
      'app/widgets/clock/widget.json': '{ "id": "clock", "platforms": "ios,android" }',
      'app/widgets/clock/views/widget.xml': '<Alloy><View/></Alloy>',
      'app/widgets/clock/controllers/widget.js': "exports.face = Widget.createController('face');",
      'app/widgets/clock/views/face.xml': PART,
      'app/widgets/clock/controllers/face.js': LEAK,
      ...screen(
        'tabs',
        '',
        '<Alloy><TabGroup><Tab id="tab"><Require src="leaky"/></Tab></TabGroup></Alloy>',
      ),
      ...screen(
        'stack',
        "Ti.App.addEventListener('resumed', () => $.getView());",
        '<Alloy><NavigationWindow><Window/></NavigationWindow></Alloy>',
      ),
      ...screen(
        'twoWindows',
        LEAK,
        '<Alloy><Window id="first"><Label id="label"/></Window><Window id="second"/></Alloy>',
      ),
      ...screen('broken', 'throw new Error("No.");'),
    },
    { backbone: '1.6.0' },
  );

module.exports = { watchedApp };
