// The text of repairs in an app that does not use the kit.
const { repair, repairFiles } = require('./edit');

const lines = (...each) => `${each.join('\n')}\n`;
const PLAIN = { kit: 'if needed' };
const ON_ANDROID = { ...PLAIN, mayBeAndroid: true };
const SCREEN = 'app/controllers/screen.js';
const VIEW = 'app/views/screen.xml';
const SHOW = 'const show = () => {};';
const LISTEN = "Ti.App.addEventListener('news', show); // LEAK listener";
const ADDED = "Ti.App.addEventListener('news', show);";
const REMOVAL = "Ti.App.removeEventListener('news', show);";
const handlersIn = (code) => code.match(/addEventListener\('close'/g)?.length ?? 0;

describe('a window that has a close handler', () => {
  const inMarkup = (code, options = PLAIN) =>
    repairFiles(
      { [VIEW]: '<Alloy><Window id="win" onClose="onClose"/></Alloy>', [SCREEN]: code },
      options,
    )[SCREEN];

  it('gets the clean-up at the end of it', () => {
    expect(inMarkup(lines(SHOW, LISTEN, 'function onClose() {', '  save();', '}'))).toBe(
      lines(SHOW, ADDED, 'function onClose() {', '  save();', `  ${REMOVAL}`, '}'),
    );
  });

  it.each([
    ['function onClose() {}', `function onClose() {\n\t${REMOVAL}\n}`],
    ['const onClose = () => save();', `const onClose = () => {\n\tsave();\n\t${REMOVAL}\n};`],
    ['function onClose() {\n\tif (a) return;\n}', `{\n\t${REMOVAL}\n\tif (a) return;\n}`],
  ])('joins %j', (handler, joined) => {
    expect(inMarkup(lines(SHOW, LISTEN, handler))).toContain(joined);
  });

  it('spares a window that Android restores, with the check that the handler has or a new one', () => {
    const check = 'if (e._closeFromActivityForcedToDestroy) return;';
    expect(
      inMarkup(lines(SHOW, LISTEN, 'function onClose() {', '  save();', '}'), ON_ANDROID),
    ).toContain(
      `onClose(e) {\n  save();\n  if (!e._closeFromActivityForcedToDestroy) {\n    ${REMOVAL}\n  }\n}`,
    );
    expect(
      inMarkup(lines(SHOW, LISTEN, 'function onClose(e) {', `  ${check}`, '}'), ON_ANDROID),
    ).toContain(`  ${check}\n  ${REMOVAL}\n}`);
  });

  it('joins one that the script adds', () => {
    const code = lines(
      SHOW,
      LISTEN,
      "$.getView().addEventListener('close', () => {",
      '  save();',
      '});',
    );
    expect(repair(code, PLAIN)).toContain(`  save();\n  ${REMOVAL}\n});`);
  });

  it('does not join a function that a button calls too', () => {
    const code = lines(SHOW, LISTEN, 'function onClose() {}', "$.reset.on('click', onClose);");
    expect(inMarkup(code)).toContain('function onClose() {}');
    expect(handlersIn(inMarkup(code))).toBe(1);
  });

  it('does not move a clean-up to where one of its names means something else', () => {
    const code = lines(SHOW, LISTEN, 'function onClose() {', '  const show = 1;', '}');
    expect(inMarkup(code)).toContain(`cleanUps.push(() => ${REMOVAL.slice(0, -1)});`);
  });

  it('takes the removal of what each tap subscribes', () => {
    const code = lines(
      'const list = Alloy.Collections.accounts;',
      'function add() {',
      "  list.on('add', closeEditor); // LEAK subscription",
      '}',
      'function closeEditor() {}',
      'function onClose() {',
      '  $.destroy();',
      '}',
    );
    expect(inMarkup(code)).toContain("  $.destroy();\n  list.off('add', closeEditor);\n}");
  });
});

it('gives a window one close handler, for lines in any function', () => {
  const code = lines(
    SHOW,
    LISTEN,
    'function start() {',
    '  setInterval(show, 10); // LEAK interval',
    '}',
    'function poll() {',
    '  setInterval(show, 20); // LEAK interval',
    '}',
  );
  expect(repair(code, PLAIN)).toBe(
    lines(
      'const cleanUps = [];',
      '',
      SHOW,
      ADDED,
      'function start() {',
      '  const timerId = setInterval(show, 10);',
      '  cleanUps.push(() => clearInterval(timerId));',
      '}',
      'function poll() {',
      '  const timerId = setInterval(show, 20);',
      '  cleanUps.push(() => clearInterval(timerId));',
      '}',
      '',
      "$.win.addEventListener('close', () => {",
      `  ${REMOVAL}`,
      '  cleanUps.splice(0).forEach((cleanUp) => cleanUp());',
      '});',
    ),
  );
});

it('removes a listener that piles up with each tap, before it is added again', () => {
  const code = lines(SHOW, 'function add() {', "  list.on('add', show); // LEAK subscription", '}');
  expect(repair(code, { ...PLAIN, leak: { objectsPerVisit: 0 } })).toContain(
    "{\n  list.off('add', show);\n  list.on('add', show);\n}",
  );
});

it('also removes the last one at the close, on a screen that the app opens', () => {
  const code = lines(SHOW, 'function add() {', `  ${LISTEN}`, '}');
  const facts = {
    creations: [
      { controller: 'screen', file: 'app/controllers/index.js', line: 1, wasOpened: true },
    ],
  };
  const edited = repair(code, { ...PLAIN, facts, leak: { objectsPerVisit: 0 } });
  expect(edited).toContain(`{\n  ${REMOVAL}\n  ${ADDED}\n}`);
  expect(edited).toContain(`$.win.addEventListener('close', () => ${REMOVAL.slice(0, -1)});`);
});

it('puts a new handler below a function that ends with a semicolon', () => {
  const code = lines('function tap() {', '  show();', '};');
  const view =
    '<Alloy><Window id="win"><ListView dataCollection="a"/></Window></Alloy> // LEAK binding';
  expect(repairFiles({ [VIEW]: view, [SCREEN]: code }, PLAIN)[SCREEN]).toContain(
    "};\n\n$.win.addEventListener('close', ",
  );
});

it.each([
  ['', '|| e.source !== $.win) return;'],
  [' onClose="onClose"', '&& e.source === $.win) {'],
])('does not take the close of a side panel for that of its <Window%s>', (handler, test) => {
  const view = `<Alloy><Window id="win"${handler}><DrawerLayout/></Window></Alloy>`;
  const code = lines(SHOW, LISTEN, 'function onClose() {}');
  expect(repairFiles({ [VIEW]: view, [SCREEN]: code }, ON_ANDROID)[SCREEN]).toContain(test);
});

it.each([
  ['screen#filter', 'dialog'],
  ['screen', '$.win'],
])('waits for the window that leaks: on %s that is %s', (screen, window) => {
  const code = lines(
    SHOW,
    'function filter() {',
    '  const dialog = Ti.UI.createWindow();',
    `  ${LISTEN}`,
    '}',
  );
  expect(repair(code, { ...PLAIN, screens: [screen] })).toContain(
    `${window}.addEventListener('close'`,
  );
});

it.each([
  ['if needed', {}],
  ['unavailable', { id: 'needs-the-kit', reason: expect.stringContaining('old rows') }],
])('does not try $.destroy() on the old rows of a bound list (kit: %s)', (kit, outcome) => {
  const view = '<Alloy><Window><TableView dataCollection="a"/></Window></Alloy> // LEAK binding';
  const leak = { kindId: 'row-handler' };
  expect(repairFiles({ [VIEW]: view, [SCREEN]: '' }, { kit, leak })).toEqual(outcome);
});

describe('a new variable', () => {
  it.each([
    [
      'Alloy.Globals.refresh = () => show(); // LEAK property',
      'const refresh = Alloy.Globals.refresh;',
    ],
    ['bar.addButton(createButton(), 2); // LEAK call', 'const button = createButton();'],
    ["getFeed().on('item', show); // LEAK subscription", 'const feed = getFeed();'],
    ["bus.on('tick', show.bind($)); // LEAK subscription", 'const boundShow = show.bind($);'],
    [
      'setInterval(show, 1); // LEAK interval\nsetInterval(poll, 1); // LEAK interval',
      'const pollTimerId = setInterval(poll, 1);',
    ],
    [
      'Alloy.Globals.tabs.push($); // LEAK call\nAlloy.Globals.pages.push($); // LEAK call',
      'const pagesIndex = Alloy.Globals.pages.indexOf($);',
    ],
  ])('for %j is named from the code', (code, declaration) => {
    const edited = repair(lines(SHOW, code), PLAIN);
    expect(edited).toContain(declaration);
    expect(edited).not.toMatch(/const \w+\d /);
  });
});

describe('a controller without a window', () => {
  const PART = {
    'app/views/badge.xml': '<Alloy><Label/></Alloy>',
    'app/controllers/badge.js': lines(SHOW, LISTEN),
  };
  const withPart = (files) => repairFiles({ ...PART, ...files }, PLAIN);
  const around = (tag) => `<Alloy><Window id="win">${tag}</Window></Alloy>`;

  it('gets a dispose method, which the window around it calls', () => {
    expect(withPart({ [VIEW]: around('<Require src="badge"/>') })).toEqual({
      'app/controllers/badge.js': lines(
        SHOW,
        ADDED,
        '',
        '$.dispose = () => {',
        `\t${REMOVAL}`,
        '};',
      ),
      [VIEW]: around('<Require id="badgeController" src="badge"/>'),
      [SCREEN]: lines(
        "$.win.addEventListener('close', function () {",
        '\t$.badgeController.dispose();',
        '});',
      ),
    });
  });

  it('is checked for if its tag is left out on some phones', () => {
    const view = around('<View platform="ios"><Require id="top" src="badge"/></View>');
    expect(withPart({ [VIEW]: view })[SCREEN]).toContain('if ($.top) $.top.dispose();');
  });

  it('gets a name where a script creates it', () => {
    const code = lines("$.win.add(Alloy.createController('badge').getView());");
    expect(withPart({ [SCREEN]: code })[SCREEN]).toMatch(
      /^var badge = Alloy.createController\('badge'\);\n\$.win.add\(badge.getView\(\)\);[^]*\tbadge.dispose\(\);/,
    );
  });

  it('joins the method with which its owner cleans it up already', () => {
    const edited = withPart({
      'app/controllers/badge.js': lines(
        SHOW,
        LISTEN,
        'exports.cleanUp = () => {',
        '  stop();',
        '};',
      ),
      [VIEW]: around('<Require id="top" src="badge"/>'),
      [SCREEN]: "$.win.addEventListener('close', () => $.top.cleanUp());",
    });
    expect(Object.keys(edited)).toEqual(['app/controllers/badge.js']);
    expect(edited['app/controllers/badge.js']).toContain(`  stop();\n  ${REMOVAL}\n};`);
  });

  it('needs the kit as the row of a bound list', () => {
    const view = around('<TableView dataCollection="book"><Require src="badge"/></TableView>');
    expect(withPart({ [VIEW]: view })['app/controllers/badge.js']).toContain('$.listenTo(');
  });

  // Following each chain of creators would take millions of steps.
  it.each(['if needed', 'preferred'])(
    'is planned among twelve pages that all create each other (kit: %s)',
    (kit) => {
      const pages = [...'abcdefghijkl'];
      const creating = (names) =>
        lines(
          ...names.map(
            (name) =>
              `exports.${name} = function () { $.box.add(Alloy.createController('${name}').getView()); };`,
          ),
        );
      const files = { [SCREEN]: creating(['a']) };
      for (const page of pages) {
        files[`app/views/${page}.xml`] = '<Alloy><View id="box"/></Alloy>';
        files[`app/controllers/${page}.js`] = creating(pages.filter((other) => other !== page));
      }
      files['app/controllers/l.js'] += lines(SHOW, LISTEN);
      expect(Object.keys(repairFiles(files, { kit }))).toContain(SCREEN);
    },
  );

  it('is left if nothing in the app would end it', () => {
    expect(withPart({}).id).toBe('no-owner');
  });
});

describe('a window that may get no close', () => {
  const code = lines(SHOW, LISTEN);

  it.each([
    ['<Window id="first"/>', '$.first'],
    ['<Require src="other"/>', '$.nav.window'],
  ])('is a NavigationWindow with %s, so %s is listened to', (first, window) => {
    const view = `<Alloy><NavigationWindow id="nav">${first}</NavigationWindow></Alloy>`;
    expect(repairFiles({ [VIEW]: view, [SCREEN]: code }, PLAIN)[SCREEN]).toContain(
      `${window}.addEventListener('close'`,
    );
  });

  it('is a NavigationWindow that a script makes', () => {
    const script = lines(
      SHOW,
      'const nav = Ti.UI.createNavigationWindow({ window: a() });',
      LISTEN,
    );
    expect(repairFiles({ 'Resources/a.js': script })['Resources/a.js']).toContain(
      "nav.window.addEventListener('close'",
    );
  });

  it("is a tab's, so its TabGroup ends it too", () => {
    const tabs =
      '<Alloy><TabGroup id="tabs"><Tab><Require id="a" src="screen"/></Tab></TabGroup></Alloy>';
    const edited = repairFiles({ 'app/views/main.xml': tabs, [SCREEN]: code }, PLAIN);
    expect(edited[SCREEN]).toContain("$.win.addEventListener('close', () => $.dispose());");
    expect(edited['app/controllers/main.js']).toMatch(/^\$.tabs.addEventListener[^]*\$.a.dispose/);
  });
});

describe('a handler that writes', () => {
  const code = lines(
    "Ti.App.addEventListener('chosen', (e) => e.book.save()); // LEAK listener",
    "exports.pick = () => Alloy.createController('picker').getView().open();",
  );
  const FIRE = "Ti.App.fireEvent('chosen');";
  const PICKER = 'app/controllers/picker.js';

  it.each([
    [{ [SCREEN]: `${code}function tap() { ${FIRE} }` }, undefined],
    [{ [PICKER]: `function tap() { ${FIRE} $.win.close(); }` }, undefined],
    [
      { [PICKER]: "require('a').f();", 'app/lib/a.js': `exports.f = () => { ${FIRE} };` },
      undefined,
    ],
    [{}, 'does-work'],
    [{ 'app/controllers/index.js': FIRE }, 'does-work'],
    [{ [PICKER]: `client.onload = () => { ${FIRE} };` }, 'does-work'],
    [{ [PICKER]: FIRE, 'app/lib/a.js': "Alloy.createController('picker');" }, 'does-work'],
    [{ [PICKER]: FIRE, 'app/lib/a.js': "exports.NAME = 'chosen';" }, 'does-work'],
  ])('is only repaired if nothing but its screen fires its event: %j', (files, id) => {
    expect(repairFiles({ [SCREEN]: code, ...files }, PLAIN).id).toBe(id);
  });
});
