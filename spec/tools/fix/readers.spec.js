// What is cleared, declared, dropped or kept alive, by the look of the code that has not run.
const { openProject } = require('../../../src/tools/build/project');
const { NO_FACTS } = require('../../../src/tools/fix/proof/protocol');
const { situationOf } = require('../../../src/tools/fix/situation');
const { AppSource } = require('../../../src/tools/fix/source/app-source');
const { makeProject } = require('../../support/project');
const { repairFiles } = require('./edit');

const SCREEN = 'app/controllers/screen.js';
const READER = 'app/lib/reader.js';
const REPAIRED = undefined;

/** The refusal's id, for a screen with one leaking line and a module with a reader. */
function verdictOn(code, reader, more = {}) {
  const files = { [SCREEN]: code, [READER]: `exports.f = async function (a) { ${reader} };` };
  return repairFiles({ ...files, ...more }, { leak: { growth: 'grows' } }).id;
}

describe('a global function', () => {
  const CODE = 'Alloy.Globals.refresh = () => $.label.show(); // LEAK property';

  it('is left with the line of a caller that has no check', () => {
    const files = { [SCREEN]: CODE, [READER]: '\nble.on("data", () => Alloy.Globals.refresh());' };
    expect(repairFiles(files).reason).toMatch(`${READER}:2 uses Alloy.Globals.refresh without`);
  });

  it.each([
    ['if (Alloy.Globals.refresh) Alloy.Globals.refresh();', REPAIRED],
    ['Alloy.Globals.refresh?.();', REPAIRED],
    ['_.isFunction(Alloy.Globals.refresh) && Alloy.Globals.refresh();', REPAIRED],
    ['Alloy.Globals.refresh = a; Alloy.Globals.refresh();', REPAIRED],
    ['a.refresh();', REPAIRED],
    ['const { refresh } = Alloy.Globals; refresh();', 'reader-would-fail'],
    ['Alloy.Globals[a]();', 'reader-would-fail'],
    ['const params = { then: Alloy.Globals.refresh }; a.send(params);', 'reader-would-fail'],
    ['a.send({ more: { then: Alloy.Globals.refresh } });', 'reader-would-fail'],
    ["Alloy.createController('a', { unread: Alloy.Globals.refresh });", REPAIRED],
    ['a(Alloy.Globals); a.refresh();', 'reader-would-fail'],
    ['if (!Alloy.Globals.refresh) return; await a; Alloy.Globals.refresh();', 'reader-would-fail'],
    ['if (Alloy.Globals.refresh) a(() => Alloy.Globals.refresh());', 'reader-would-fail'],
    ["Ti.App.removeEventListener('a', Alloy.Globals.refresh);", 'reader-would-fail'],
    ["if (Alloy.Globals.refresh) a.off('a', Alloy.Globals.refresh);", 'reader-needs-it'],
    ['if (Alloy.Globals.refresh) a.total = Alloy.Globals.refresh();', 'reader-needs-it'],
  ])('with the reader %s: %s', (reader, id) => expect(verdictOn(CODE, reader)).toBe(id));

  it.each([
    ['app/views/other.xml', '<Alloy><Button onClick="Alloy.Globals.refresh"/></Alloy>'],
    ['app/styles/other.tss', '"Label": { text: Alloy.Globals.refresh }'],
    ['app/lib/android/old.js', 'Alloy.Globals.refresh(;'],
  ])('is left if %s names it', (file, text) => {
    expect(verdictOn(CODE, '', { [file]: text })).toBe('reader-would-fail');
  });

  it('is left if it does work that a caller with a check would now skip', () => {
    const code = 'Alloy.Globals.flush = () => draft.save(); // LEAK property';
    expect(verdictOn(code, 'Alloy.Globals.flush?.();')).toBe('reader-needs-it');
  });

  it('is set to the empty value that every check takes', () => {
    const reader = "if (typeof Alloy.Globals.refresh !== 'undefined') Alloy.Globals.refresh();";
    expect(repairFiles({ [SCREEN]: CODE, [READER]: reader })[SCREEN]).toContain(
      'Alloy.Globals.refresh = undefined',
    );
  });
});

it.each([
  [{}, 'reader-needs-it'],
  [{ other: { [READER]: [1] } }, 'reader-needs-it'],
  [{ screen: { [READER]: [1] } }, REPAIRED],
])('trusts a reader that takes data only if it ran after the close: %j', (linesRunAfter, id) => {
  const files = {
    [SCREEN]: 'Alloy.Globals.picker = $; // LEAK property',
    [READER]: 'exports.f = () => { if (Alloy.Globals.picker) send(Alloy.Globals.picker.choice); };',
  };
  const facts = { linesRun: { [READER]: [1] }, linesRunAfter };
  expect(repairFiles(files, { facts, screens: ['screen'] }).id).toBe(id);
});

describe('an entry', () => {
  it.each([
    ['pages.forEach((page) => page.hide());', REPAIRED],
    ['for (var i = 0; i < pages.length; i++) pages[i].hide();', REPAIRED],
    ['if (pages.length > 0) pages[pages.length - 1].hide();', REPAIRED],
    ['var i = pages.indexOf(a); if (i !== -1) pages.splice(i, 1);', REPAIRED],
    ['pages.pop().hide();', 'reader-would-fail'],
    ['if (pages[a]) pages[a].hide();', 'reader-needs-it'],
    ['pages.splice(pages.indexOf(a), 1);', 'reader-needs-it'],
    ['a(pages);', 'reader-needs-it'],
  ])('of a list with the reader %s: %s', (reader, id) => {
    const state = { 'app/lib/state.js': 'var all = []; module.exports = { open: all };' };
    const code = "require('/state').open.push($); // LEAK call";
    expect(verdictOn(code, `var pages = require('/state').open; ${reader}`, state)).toBe(id);
  });

  it.each([
    ['for (var id in pages) pages[id].hide();', REPAIRED],
    ['Object.keys(pages).forEach((id) => pages[id].hide());', REPAIRED],
    ['if (a in pages) pages[a].hide();', REPAIRED],
    ['pages[a].hide();', 'reader-would-fail'],
    ['if (pages[a]) pages[a].cleanUp();', 'reader-needs-it'],
  ])('of a table with the reader %s: %s', (reader, id) => {
    const code = 'Alloy.Globals.pages[id] = $; // LEAK property';
    expect(verdictOn(code, `var pages = Alloy.Globals.pages; ${reader}`)).toBe(id);
  });
});

describe('a variable that nothing declares', () => {
  const CODE = 'title = $.label; // LEAK variable\nfunction show() { title.show(); }';
  const isDeclared = (files) =>
    /^var title/.test(repairFiles({ [SCREEN]: CODE, ...files })[SCREEN]);

  it.each([
    [READER, 'exports.f = () => { title = make(); title.show(); };', true],
    [READER, 'title = null; exports.f = () => title.show();', false],
    [READER, 'exports.f = (a) => { if (a) title = a; title.show(); };', false],
    [READER, 'exports.f = (a) => { title = a; };', false],
    ['app/alloy.js', 'var title; function f() { title.show(); }', false],
    ['app/views/other.xml', '<Alloy><Button onClick="title"/></Alloy>', false],
  ])('beside %s with %s is declared: %s', (file, text, is) => {
    expect(isDeclared({ [file]: text })).toBe(is);
  });
});

describe('a listener that is meant to outlast its screen', () => {
  const idOf = (code) => repairFiles({ 'app/controllers/screen.js': code }).id;
  const LISTEN = "Ti.App.addEventListener('crash', tell); // LEAK listener\n";

  it.each([
    ["{ onload() { Ti.API.info('sent'); } }", 'does-work'],
    ['{}', 'does-work'],
    ['{ onload() { books.reset(JSON.parse(this.responseText)); } }', undefined],
    ["{ onload() { $.label.text = 'sent'; } }", undefined],
    ['{ onload: showReply }', undefined],
  ])('is one that sends a GET for its effect alone: %s', (options, id) => {
    const tell = `function tell() {
      const client = Ti.Network.createHTTPClient(${options});
      client.open('GET', 'https://example.com/crashed');
      client.send();
    }`;
    expect(idOf(LISTEN + tell)).toBe(id);
  });

  it.each([
    ['function agree() { start(); $.win.close(); }', 'started-by-closing'],
    ['function agree() { if (isOn) start(); leave(); }', 'started-by-closing'],
    ["$.win.addEventListener('close', () => start());", 'started-by-closing'],
    ['function agree() { if (isOff) return leave(); start(); }', undefined],
    ['function agree() { start(); picker.close(); }', undefined],
    ['function agree() { start(); leave(); }\nstart();', undefined],
  ])('is one that is only added as the screen closes: %s', (caller, id) => {
    const functions = `function tell() {}\nfunction leave() { $.win.close(); }\nfunction start() {\n${LISTEN}}\n`;
    expect(idOf(functions + caller)).toBe(id);
  });
});

describe('with install(), a controller is kept alive', () => {
  function keptAlive(code, opener = '') {
    const dir = makeProject({
      'app/views/screen.xml':
        '<Alloy><Window id="win"/><AlertDialog id="ask" onClick="answer"/></Alloy>',
      [SCREEN]: code,
      [READER]: opener,
    });
    const { reopened, lingering } = situationOf(new AppSource(openProject(dir)), NO_FACTS);
    return reopened.has('screen') || lingering.has('screen');
  }
  const CREATE = "Alloy.createController('screen')";

  it.each([
    ['', `var a; exports.make = () => { a = ${CREATE}; }; exports.go = () => a.getView().open();`],
    [
      '',
      `function f() { var a = ${CREATE}.getView(); button.on('click', () => nav.openWindow(a)); }`,
    ],
    [
      '',
      `function f() { var a = ${CREATE}; Alloy.Globals.a = a; } g(() => Alloy.Globals.a.open());`,
    ],
    ['Alloy.Globals.mask = $.win;', 'exports.go = () => Alloy.Globals.mask.open();'],
    ['Alloy.Globals.mask = () => $.win.open();', 'Alloy.Globals.mask();'],
    ["Ti.App.addEventListener('lock', () => $.win.open());", ''],
    ["function done() { $.trigger('saved'); } client.onload = () => done();", ''],
    ["async function save() { await send(); $.trigger('saved'); }", ''],
    ['api.send(() => $.ask.show());', ''],
    ['exports.destroy = () => $.args.model.destroy();', ''],
    ["$.listenTo(Alloy.Models.user, 'change', (user) => user.save());", ''],
  ])('if it has `%s` and another file `%s`', (code, opener) => {
    expect(keptAlive(code, opener)).toBe(true);
  });

  it.each([
    ['', `var a; exports.go = () => { a = ${CREATE}; a.getView().open(); };`],
    ['Alloy.Globals.nav = $.win;', 'exports.go = (a) => Alloy.Globals.nav.openWindow(a);'],
    ['exports.open = () => $.win.open();', `exports.go = () => ${CREATE}.open();`],
    ["$.win.addEventListener('click', () => $.trigger('chosen'));", ''],
    ['exports.destroy = () => clearInterval(timer);', ''],
    ['exports.open = () => $.win.open();', `Ti.App.on('go', () => ${CREATE}.open());`],
  ])('but not for `%s` and `%s`', (code, opener) => expect(keptAlive(code, opener)).toBe(false));
});
