// The text of repairs in modules, and of those that reach from one file into another.
// reach.slow.js shows that they work.
const { repair, repairFiles } = require('./edit');

const lines = (...each) => `${each.join('\n')}\n`;
const SCREEN = 'app/controllers/screen.js';
const LIBRARY = 'app/lib/news.js';
const stackOf = (...places) => places.map(([file, line]) => ({ file, line }));

describe("a module's line with no window in reach", () => {
  const library = (parameters) =>
    lines(
      `exports.follow = (${parameters}) => {`,
      "  Ti.App.addEventListener('news', show); // LEAK listener",
      '};',
    );
  const leak = { objectsPerVisit: 2, stack: stackOf([LIBRARY, 2], [SCREEN, 1]) };
  const CALL = "require('/news').follow(show);";

  it('is given the window of its caller', () => {
    expect(repairFiles({ [LIBRARY]: library('show'), [SCREEN]: CALL }, { leak })).toEqual({
      [SCREEN]: "require('/news').follow(show, $.win);",
      [LIBRARY]: lines(
        'exports.follow = (show, callerWindow) => {',
        "  Ti.App.addEventListener('news', show);",
        "  if (callerWindow) callerWindow.addEventListener('close', () => Ti.App.removeEventListener('news', show));",
        '};',
      ),
    });
  });

  it('gets it in the right place from a call that leaves arguments out', () => {
    const edited = repairFiles({ [LIBRARY]: library('show, topic'), [SCREEN]: CALL }, { leak });
    expect(edited[SCREEN]).toBe("require('/news').follow(show, undefined, $.win);");
  });

  it('is left if the function takes any number of arguments', () => {
    const files = { [LIBRARY]: library('show, ...topics'), [SCREEN]: CALL };
    expect(repairFiles(files, { leak }).reason).toMatch('No window is in reach');
  });

  it('is left if it holds no screen, and so may be meant to outlast it', () => {
    const files = { [LIBRARY]: library('show'), [SCREEN]: CALL };
    const { reason } = repairFiles(files, { leak: { ...leak, objectsPerVisit: 0 } });
    expect(reason).toMatch('No window is in reach');
  });
});

describe('a window that a module has', () => {
  it.each([
    [
      'function Page(win) { this.win = win; this.win.hide(); }',
      'Page.prototype.follow',
      '',
      'this.win',
    ],
    ['', 'exports.follow', 'options', 'options.window'],
    ['', 'exports.follow', 'controller', 'controller.getView()'],
  ])('%s %s(%s) ends with %s', (heading, name, parameter, window) => {
    const code = lines(
      heading,
      `${name} = function (${parameter}) {`,
      "  Ti.App.addEventListener('news', show); // LEAK listener",
      parameter ? `  ${window}.show();` : '',
      '};',
    );
    expect(repairFiles({ [LIBRARY]: code })[LIBRARY]).toContain(
      `${window}.addEventListener('close'`,
    );
  });

  it('is checked for if only one branch makes it', () => {
    const code = lines(
      'exports.show = function (isAlone) {',
      '  if (isAlone) { var win = Ti.UI.createWindow(); }',
      "  Ti.App.addEventListener('news', show); // LEAK listener",
      '};',
    );
    expect(repairFiles({ [LIBRARY]: code })[LIBRARY]).toContain(
      "if (win) win.addEventListener('close'",
    );
  });

  it("is not another class's `this`", () => {
    const code = lines(
      'function Page(win) { this.win = win; this.win.hide(); }',
      'Feed.prototype.follow = function () {',
      "  Ti.App.addEventListener('news', show); // LEAK listener",
      '};',
    );
    expect(repairFiles({ [LIBRARY]: code }).reason).toMatch('No window is in reach');
  });
});

it('a function that a library passed on to Ti.App is taken off there', () => {
  const leak = {
    holder: "Ti.App 'news' listener",
    path: ['', `function show (${SCREEN}:1)`],
    stack: stackOf([LIBRARY, 1], [SCREEN, 2]),
  };
  const code = lines('const show = () => {};', "news.follow('news', show); // LEAK listener");
  const library = 'exports.follow = (name, f) => Ti.App.addEventListener(name, f);';
  expect(repairFiles({ [SCREEN]: code, [LIBRARY]: library }, { leak })[SCREEN]).toContain(
    "$.own(() => Ti.App.removeEventListener('news', show));",
  );
});

it("a function that writes is not cut off at the library's line either", () => {
  const leak = { objectsPerVisit: 2, stack: stackOf([LIBRARY, 2], [SCREEN, 1]) };
  const repairWith = (body) =>
    repairFiles(
      {
        [SCREEN]: `require('/news').follow(() => ${body}); // LEAK listener`,
        [LIBRARY]: lines(
          'exports.follow = (f) => {',
          "  Ti.App.addEventListener('news', (e) => f(e));",
          '};',
        ),
      },
      { leak },
    );
  expect(repairWith('$.label.show()')[LIBRARY]).toContain('callerWindow');
  expect(repairWith('book.save()').reason).toMatch('Its handler saves data');
});

describe('a page that gets a window from its opener', () => {
  const PAGE = {
    'app/views/page.xml': '<Alloy><View/></Alloy>',
    'app/controllers/page.js': 'setInterval(tick, 10); // LEAK interval',
  };
  const opened = (...body) =>
    repairFiles({ ...PAGE, [SCREEN]: lines('function go() {', ...body, '}') })[SCREEN];

  it('ends with that window, and not with the opener', () => {
    const edited = opened(
      "  var page = Alloy.createController('page');",
      "  var frame = $.UI.create('Window', {});",
      '  frame.add(page.getView());',
    );
    expect(edited).toContain('  frame.add(page.getView());\n  page.disposeWith(frame);\n');
    expect(edited).not.toContain('$.createController');
  });

  it('gets a name if only its view had one', () => {
    const edited = opened(
      "  var view = Alloy.createController('page').getView();",
      '  var frame = Ti.UI.createWindow();',
      '  frame.add(view);',
    );
    expect(edited).toContain(
      "  var page = Alloy.createController('page');\n  var view = page.getView();",
    );
    expect(edited).toContain('  frame.add(view);\n  page.disposeWith(frame);\n');
  });

  it('needs an owner also if it is a window on the other platform', () => {
    const view = '<Alloy><Window platform="ios"/><View platform="android"/></Alloy>';
    const opener = "$.win.add(Alloy.createController('page').getView());";
    const edited = repairFiles({ ...PAGE, 'app/views/page.xml': view, [SCREEN]: opener });
    expect(edited[SCREEN]).toBe("$.win.add($.createController('page').getView());");
  });
});

describe('a page whose navigation has a hook', () => {
  const TICK = 'setInterval(tick, 10); // LEAK interval';
  const edited = (code, creation = 'Alloy.createController(name)') =>
    repairFiles({
      'app/views/page.xml': '<Alloy><View/></Alloy>',
      'app/controllers/page.js': code,
      [SCREEN]: "require('/news').go('page');",
      [LIBRARY]: `let page, kept;
        function show(next) {
          if (page && page.cleanUp) page.cleanUp();
          page = next;
        }
        exports.go = (name) => show(${creation});`,
    })['app/controllers/page.js'];

  it('gets that method, and is disposed in it', () => {
    expect(edited(lines(TICK))).toBe(
      lines('$.setInterval(tick, 10);', '', '$.cleanUp = function () {', '\t$.dispose();', '};'),
    );
  });

  it('is disposed at the end of the one that it has', () => {
    const code = lines(TICK, 'exports.cleanUp = function () {', '  stop();', '};');
    expect(edited(code)).toContain('  stop();\n  $.dispose();\n};');
  });

  it('is not disposed there if the app keeps it for another showing', () => {
    const code = edited(lines(TICK), 'kept = kept || Alloy.createController(name)');
    expect(code).not.toContain('dispose');
  });
});

describe('a variable that nothing declares', () => {
  const LOAD = lines(
    'function load() {',
    '  xhr = createClient(); // LEAK variable',
    '  xhr.onload = function () { show(xhr.responseText); };',
    '}',
  );

  it('is declared in its function', () => {
    expect(repair(LOAD)).toContain('  var xhr = createClient();\n');
  });

  it('is declared at the top if several functions assign it', () => {
    const code = `${LOAD}function save() { xhr = createClient(); }\n`;
    expect(repair(code)).toMatch(/^var xhr;\n\nfunction load\(\) {\n {2}xhr = /);
  });

  it('stays global if another script reads it, and is not cleared under a reply that does', () => {
    const { reason } = repairFiles({
      [SCREEN]: LOAD,
      [LIBRARY]: 'exports.stop = () => xhr.abort();',
    });
    expect(reason).toMatch('The reply to a request uses xhr');
  });

  it('stays global if a later visit reads it', () => {
    const code = lines(
      'if (this.last && last.close) last.close();',
      'last = $.win; // LEAK variable',
    );
    expect(repair(code)).toContain('if (last === $.win) last = null;');
  });
});

describe('what piles up in a module', () => {
  const piling = (...body) =>
    repairFiles(
      { [LIBRARY]: lines('exports.share = function (text) {', ...body, '};') },
      { leak: { objectsPerVisit: 0 } },
    );

  it('subscribes once, also to a module that the function requires', () => {
    const edited = piling(
      "  var social = require('dk.napp.social');",
      "  social.addEventListener('complete', function () { thank(); }); // LEAK listener",
    );
    expect(edited[LIBRARY]).toContain("  if (!hasSubscribed) social.addEventListener('complete'");
  });

  it.each([
    ['  var reply;', 'if (!hasSubscribed) Ti.Network'],
    ['  var reply = text;', undefined],
    ['  var reply;\n  reply = text;', undefined],
  ])('keeps one copy of a handler that writes, unless each has its own data: %s', (local, edit) => {
    const edited = piling(
      local,
      "  Ti.Network.addEventListener('change', function (e) { reply = reply || e; book.save(reply); }); // LEAK listener",
    );
    if (edit) expect(edited[LIBRARY]).toContain(edit);
    else expect(edited.id).toBe('does-work');
  });

  it('removes a method before it is added again', () => {
    const code = lines(
      'var App = {',
      '  start: function () {',
      "    Ti.App.addEventListener('pause', App.store); // LEAK listener",
      '  },',
      '  store: function () { book.save(); },',
      '};',
    );
    expect(repairFiles({ [LIBRARY]: code }, { leak: { objectsPerVisit: 0 } })[LIBRARY]).toContain(
      "    Ti.App.removeEventListener('pause', App.store);\n    Ti.App.addEventListener(",
    );
  });

  it.each([
    ['Alloy.Globals.ping', '', 'clearInterval(Alloy.Globals.ping);\n  Alloy.Globals.ping = set'],
    ['i', '', 'clearInterval(timerId);\n  i = setInterval(poll, 1000);\n  timerId = i;'],
    ['i', 'exports.a = () => { last = start(); };', 'clearInterval(timerId);'],
    ['i', 'exports.a = function () { this.timer = start(); };', undefined],
    ['this.timer', '', undefined],
  ])('stops the interval before it, if the app keeps one id: %s %s', (place, caller, edit) => {
    const code = lines(
      'function start() {',
      `  ${place} = setInterval(poll, 1000); // LEAK interval`,
      caller ? `  return ${place};` : '',
      '}',
      caller,
    );
    const edited = repairFiles({ [LIBRARY]: code }, { leak: { objectsPerVisit: 0 } });
    if (edit) expect(edited[LIBRARY]).toContain(edit);
    else expect(edited.id).toBe('no-window');
  });

  it('starts an interval once if nothing could clear it', () => {
    expect(piling('  setInterval(poll, 1000); // LEAK interval')[LIBRARY]).toContain(
      '  if (!hasStarted) setInterval(poll, 1000);\n  hasStarted = true;',
    );
  });

  it('stops the interval that it started before, if it keeps its id', () => {
    const code = lines(
      'var timer;',
      'exports.start = function () {',
      '  timer = setInterval(poll, 1000); // LEAK interval',
      '};',
    );
    expect(repairFiles({ [LIBRARY]: code }, { leak: { objectsPerVisit: 0 } })[LIBRARY]).toContain(
      '  clearInterval(timer);\n  timer = setInterval(poll, 1000);\n',
    );
  });

  it('is left if each call has a handler of its own', () => {
    const call =
      "  Ti.App.addEventListener('done', function () { thank(text); }); // LEAK listener";
    expect(piling(call).reason).toMatch('No window is in reach');
  });
});

it('a block on one line is unfolded for its clean-up', () => {
  const code = lines(
    'const show = () => {};',
    "if (a) {bus.on('a', show, view);} // LEAK subscription",
  );
  expect(repair(code)).toContain(
    lines(
      'if (a) {',
      "\tbus.on('a', show, view);",
      "\t$.own(() => bus.off('a', show, view));",
      '}',
    ),
  );
});
