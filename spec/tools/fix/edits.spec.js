// The text of each kind of repair. That the repairs work is shown by the slow specs beside this.
const { repair, repairFiles } = require('./edit');

const lines = (...each) => `${each.join('\n')}\n`;
const PLAIN = { kit: 'unavailable' };
const SHOW = 'const show = () => {};';

describe('a listener', () => {
  it('goes through $.listenTo where nothing could tell the difference', () => {
    expect(repair(lines(SHOW, "Ti.App.addEventListener('resumed', show); // LEAK listener"))).toBe(
      lines(SHOW, "$.listenTo(Ti.App, 'resumed', show);"),
    );
  });

  it('keeps its call if the handler uses `this`, and gets a name if it has none', () => {
    const code = lines(
      'Ti.App.addEventListener("user:changed", function(e) { // LEAK listener',
      '    // Who is it?',
      '    show(this.name);',
      '}); // done',
    );
    expect(repair(code)).toBe(
      lines(
        'var onUserChanged = function(e) {',
        '    // Who is it?',
        '    show(this.name);',
        '};',
        'Ti.App.addEventListener("user:changed", onUserChanged); // done',
        '',
        '$.own(function() {',
        '    Ti.App.removeEventListener("user:changed", onUserChanged);',
        '});',
      ),
    );
  });

  it('keeps its call if the app removes it too', () => {
    const stop = "exports.stop = () => Ti.App.removeEventListener('tick', show);";
    expect(
      repair(lines(SHOW, "Ti.App.addEventListener('tick', show); // LEAK listener", stop)),
    ).toBe(
      lines(
        SHOW,
        "Ti.App.addEventListener('tick', show);",
        "$.own(() => Ti.App.removeEventListener('tick', show));",
        stop,
      ),
    );
  });

  it("keeps Backbone's context", () => {
    expect(repair(lines(SHOW, "bus.on('a b', show, view); // LEAK subscription"))).toContain(
      "bus.on('a b', show, view);\n$.own(() => bus.off('a b', show, view));",
    );
  });

  it("keeps its call if the event's name has a space, which listenTo would split", () => {
    expect(repair(lines(SHOW, "Ti.App.addEventListener('a b', show); // LEAK listener"))).toContain(
      "$.own(() => Ti.App.removeEventListener('a b', show));",
    );
  });

  describe('that iOS must not be told twice to remove', () => {
    const code = lines(
      SHOW,
      "Ti.Network.addEventListener('change', show); // LEAK listener",
      "exports.stop = () => Ti.Network.removeEventListener('change', show);",
    );

    it('is removed through the kit on both paths', () => {
      expect(repair(code)).toBe(
        lines(
          SHOW,
          "$.listenTo(Ti.Network, 'change', show);",
          "exports.stop = () => $.stopListening(Ti.Network, 'change', show);",
        ),
      );
    });

    it('is added through the kit wherever the app adds it again', () => {
      const again = "exports.start = () => Ti.Network.addEventListener('change', show);";
      expect(repair(code + again)).toContain(
        "start = () => $.listenTo(Ti.Network, 'change', show);",
      );
    });

    it('gets a flag without the kit', () => {
      const edited = repair(code, PLAIN);
      expect(edited).toContain("if (isListening) Ti.Network.removeEventListener('change', show);");
      expect(edited).toContain(
        "exports.stop = () => {\n\tTi.Network.removeEventListener('change', show);\n\tisListening = false;\n};",
      );
    });

    it('is known by its own name if it removes itself', () => {
      const once = lines(
        "Ti.Geolocation.addEventListener('location', function once() { // LEAK listener",
        "  Ti.Geolocation.removeEventListener('location', once);",
        '});',
      );
      expect(repair(once)).toContain("  $.stopListening(Ti.Geolocation, 'location', once);");
    });
  });

  it('is removed from the source that it was added to, even in a loop', () => {
    const code = lines(
      'for (var i = 0; i < 3; i++) {',
      "  books.at(i).on('change', show, row); // LEAK subscription",
      '}',
    );
    expect(repair(code)).toContain(
      "  const source = books.at(i);\n  source.on('change', show, row);",
    );
  });

  it("is undone with the emitter's own method", () => {
    const sources = { 'app/controllers/screen.js:2 on': { methods: ['removeListener'] } };
    expect(
      repair(lines(SHOW, "feed.on('item', show); // LEAK subscription"), { facts: { sources } }),
    ).toContain("$.own(() => feed.removeListener('item', show));");
  });

  it('is undone with the function that subscribing gave', () => {
    const seen = { methods: [], returnsFunction: true };
    const facts = { sources: { 'app/controllers/screen.js:2 subscribe': seen } };
    expect(repair(lines(SHOW, 'store.subscribe(show); // LEAK subscription'), { facts })).toBe(
      lines(SHOW, 'const unsubscribe = store.subscribe(show);', '$.own(() => unsubscribe());'),
    );
  });

  it('is left if its source has no way to unsubscribe', () => {
    const facts = { sources: { 'app/controllers/screen.js:2 on': { methods: [] } } };
    expect(repair(lines(SHOW, "logger.on('line', show); // LEAK subscription"), { facts })).toBe(
      'logger has no method that undoes on().',
    );
  });
});

describe('a line without braces around it', () => {
  it.each([
    ['if (a) CALL; // LEAK subscription\nelse b();', 'if (a) {\n\tCALL;\n\tUNDO;\n}\nelse b();'],
    ['if (a)\n\tCALL; // LEAK subscription', 'if (a) {\n\tCALL;\n\tUNDO;\n}'],
    ['a && CALL; // LEAK subscription', 'if (a) {\n\tCALL;\n\tUNDO;\n}'],
    ['run(() => CALL); // LEAK subscription', 'run(() => {\n\tCALL;\n\tUNDO;\n});'],
    ['a(); CALL; b(); // LEAK subscription', 'a(); CALL; UNDO; b();'],
  ])('%j gets a clean-up that runs just when it does', (before, after) => {
    const spell = (text) =>
      lines(SHOW, text)
        .replace('CALL', "bus.on('a', show, view)")
        .replace('UNDO', "$.own(() => bus.off('a', show, view))");
    expect(repair(spell(before))).toBe(spell(after));
  });
});

describe('a timer', () => {
  it('goes through `$` if the app drops its id', () => {
    expect(repair('setInterval(tick, 10); // LEAK interval')).toBe('$.setInterval(tick, 10);');
  });

  it('that a close handler starts is left to run', () => {
    const code = "$.win.addEventListener('close', () => setTimeout(flush, 60000)); // LEAK timeout";
    expect(repair(code)).toMatch('meant to run afterwards');
  });

  it('that ends by itself is left to run if the app opens its window again', () => {
    const code = 'function onFocus() { setTimeout(count, 30000); } // LEAK timeout';
    expect(repair(code)).toContain('$.setTimeout(count, 30000);');
    expect(repair(code, { facts: { reopened: ['screen'] } })).toMatch('opens this window again');
  });

  it('keeps the id that clearInterval takes', () => {
    expect(repair(lines('const timer = setInterval(tick, 10); // LEAK interval'))).toBe(
      lines('const timer = setInterval(tick, 10);', '$.own(() => clearInterval(timer));'),
    );
  });

  it('is cleared even if a second tap has overwritten its id', () => {
    const code = lines(
      'let timer;',
      'function start() {',
      '  timer = setInterval(tick, 10); // LEAK interval',
      '}',
    );
    expect(repair(code)).toContain(
      '  const thisTimer = timer;\n  $.own(() => clearInterval(thisTimer));',
    );
  });

  it('that renews itself gets one clean-up, not one a round', () => {
    const poll = [
      'let id;',
      'function poll() {',
      '  id = setTimeout(poll, 10); // LEAK timeout',
      '}',
    ];
    expect(repair(lines(...poll))).toMatch(/^}\n\$\.own\(\(\) => clearTimeout\(id\)\);\n$/m);
  });

  it('that is renewed by a reply does not start again after the close', () => {
    const code = lines(
      'let id;',
      'function poll() {',
      '  load(() => {',
      '    id = setTimeout(poll, 10); // LEAK timeout',
      '  });',
      '}',
    );
    expect(repair(code)).toContain('    if (!$.disposed) id = setTimeout(poll, 10);');
  });
});

describe('a variable', () => {
  it('is cleared only if it still holds this screen', () => {
    expect(repair(lines(SHOW, 'Alloy.Globals.current = $; // LEAK property'))).toContain(
      '$.own(() => {\n\tif (Alloy.Globals.current === $) Alloy.Globals.current = null;\n});',
    );
  });

  it("of an opener is cleared when the opened screen ends, to the app's own empty value", () => {
    const opener = lines(
      'let last;',
      'exports.isFirst = () => last === undefined;',
      'exports.go = () => {',
      "  last = Alloy.createController('screen'); // LEAK variable controller screen",
      '};',
    );
    expect(repairFiles({ 'app/lib/opener.js': opener })['app/lib/opener.js']).toContain(
      '  const screen = last;\n  screen.own(() => {\n    if (last === screen) last = undefined;\n  });',
    );
  });

  it('that caches a screen is left', () => {
    const cache = "if (!kept) kept = Alloy.createController('screen'); // LEAK variable";
    expect(repair(lines('let kept;', cache))).toMatch(/fills it once and uses it again/);
  });

  it('that is a list which the app trims is left', () => {
    const code = lines('Alloy.Globals.stack.push($); // LEAK call', 'Alloy.Globals.stack.pop();');
    expect(repair(code)).toMatch(/trims stack/);
  });
});

describe('a handler that does real work', () => {
  it.each([
    ["Ti.App.Properties.setInt('a', 1)", 'stores a property'],
    ['book.save()', 'saves data'],
    ['Alloy.Collections.books.add(e)', 'changes shared data'],
    ["db.execute('DELETE FROM books')", 'writes to a database'],
    ["client.open('POST', url)", 'sends a POST request'],
    ["file.write('a')", 'changes a file'],
  ])('is left, even if %s is behind a condition and a call', (call, work) => {
    const code = lines(
      `function keep() { ${call}; }`,
      "Ti.App.addEventListener('a', (e) => e.isDirty && keep()); // LEAK listener",
    );
    expect(repair(code)).toMatch(`Its handler ${work}`);
  });

  it('is not one that only draws a button which would', () => {
    const code = lines(
      "const draw = () => button.addEventListener('click', () => book.save());",
      "Ti.App.addEventListener('a', draw); // LEAK listener",
    );
    expect(repair(code)).toContain("$.listenTo(Ti.App, 'a', draw);");
  });
});

describe('a controller without a window', () => {
  const ROW = {
    'app/views/row.xml': '<Alloy><TableViewRow/></Alloy>',
    'app/controllers/row.js': 'setInterval(tick, 10); // LEAK interval',
  };

  it('is owned by the one that creates it, and so on up to a window', () => {
    const edited = repairFiles({
      ...ROW,
      'app/widgets/list/views/widget.xml': '<Alloy><View/></Alloy>',
      'app/widgets/list/controllers/widget.js': "add(Alloy.createController('/row').getView());",
      'app/controllers/screen.js': "add(Alloy.createWidget('list').getView());",
    });
    expect(edited).toEqual({
      'app/controllers/row.js': '$.setInterval(tick, 10);',
      'app/widgets/list/controllers/widget.js':
        "add($.own(Alloy.createController('/row')).getView());",
      'app/controllers/screen.js': "add($.own(Alloy.createWidget('list')).getView());",
    });
  });

  it('ends with the window that a module puts it in', () => {
    const frame =
      "exports.decorate = (win) => { win.add(Alloy.createController('row').getView()); };";
    expect(repairFiles({ ...ROW, 'app/lib/frame.js': frame })['app/lib/frame.js']).toContain(
      "Alloy.createController('row').disposeWith(win).getView()",
    );
  });

  it('is left if it is meant to outlive its creator', () => {
    const creator = "Alloy.Globals.row = Alloy.createController('row');";
    expect(repairFiles({ ...ROW, 'app/controllers/screen.js': creator }).reason).toMatch(
      'no controller can own it',
    );
  });
});

describe('without the kit', () => {
  it('clean-ups share one close handler, once the window exists, and Android may restore it', () => {
    const code = lines(
      'exports.build = function() {',
      "  Ti.App.addEventListener('a', show); // LEAK listener",
      '  var win = Ti.UI.createWindow();',
      '  setInterval(show, 5); // LEAK interval',
      '};',
    );
    expect(repairFiles({ 'Resources/a.js': code }, { mayBeAndroid: true })['Resources/a.js']).toBe(
      lines(
        'exports.build = function() {',
        "  Ti.App.addEventListener('a', show);",
        '  var win = Ti.UI.createWindow();',
        '  var timerId = setInterval(show, 5);',
        "  win.addEventListener('close', function(e) {",
        '    if (e._closeFromActivityForcedToDestroy) return;',
        "    Ti.App.removeEventListener('a', show);",
        '    clearInterval(timerId);',
        '  });',
        '};',
      ),
    );
  });

  it('a line with no window in reach is left', () => {
    const code = "exports.watch = (f) => Ti.App.addEventListener('a', f); // LEAK listener";
    expect(repairFiles({ 'Resources/a.js': code }).reason).toMatch('No window is in reach');
  });
});

describe("the file's own style", () => {
  it('keeps its line ends, its lack of semicolons and its quotes', () => {
    const code =
      'const show = () => {}\r\nbus.on("a", show, view) // LEAK subscription\r\nshow()\r\n';
    expect(repair(code, PLAIN)).toBe(
      'const show = () => {}\r\nbus.on("a", show, view)\r\n' +
        '$.win.addEventListener("close", () => bus.off("a", show, view))\r\nshow()\r\n',
    );
  });

  it("looks through TypeScript's declarations and casts", () => {
    const code = lines(
      'declare const $: Controller;',
      'const timer: number = setInterval(tick, 10) as number; // LEAK interval',
    );
    expect(
      repairFiles({ 'app/controllers/screen.ts': code })['app/controllers/screen.ts'],
    ).toContain('as number;\n$.own(() => clearInterval(timer));');
  });
});

it('never edits node_modules', () => {
  const files = { 'node_modules/bus/index.js': 'setInterval(tick, 10); // LEAK interval' };
  expect(repairFiles(files).reason).toBe('It is in node_modules, which is never edited.');
});
