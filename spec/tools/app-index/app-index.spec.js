const { AppIndex } = require('../../../src/tools/app-index/app-index');
const { lineOfElement } = require('../../../src/tools/app-index/view');
const { openProject } = require('../../../src/tools/build/project');
const { makeClassicProject, makeProject } = require('../../support/project');

const indexOf = (files) => new AppIndex(openProject(makeProject(files)));

/** The name of what a script passes to `see`. */
function nameSeen(file, code) {
  const index = indexOf({ 'app/lib/net/api.js': '', 'app/widgets/w/lib/aid.js': '', [file]: code });
  const call = index.script(file).calls.find(({ node }) => node.callee.name === 'see');
  return index.nameOf(call.get('arguments.0'));
}

describe('the name of a place', () => {
  test.each([
    ['var g = Alloy.Globals; see(g.user)', 'Alloy.Globals.user'],
    ["see(require('/alloy').Globals['user'])", 'Alloy.Globals.user'],
    ['const { Globals: { user } } = Alloy; see(user.name)', 'Alloy.Globals.user.name'],
    ['var app; app = Titanium.App; app = null; see(app)', 'Ti.App'],
    ['var pages = Alloy.Globals.pages || {}; see(pages[id])', 'Alloy.Globals.pages.*'],
    ['see(global.cache)', 'cache'],
    ["see(require('net/api').send)", '<module /net/api.js>.send'],
    ["import { send as post } from '/net/api'; see(post)", '<module /net/api.js>.send'],
    ["see(require('ti.map').x)", '<package ti.map>.x'],
    ['var self = this; see(self.win)', '<controller a>.win'],
    ['see(exports.open)', '<controller a>.open'],
    ["var b = Alloy.createController('/b'); see(b.open)", '<controller b>.open'],
    ['function f(Ti) { see(Ti.App); }', '<variable Ti app/controllers/a.js:11>.App'],
    ['var s = Ti.App; s = other; see(s)', '<variable s app/controllers/a.js:4>'],
    ['var p = q, q = p; see(p)', '<variable p app/controllers/a.js:4>'],
    ['function f() { see(this.win); }', undefined],
    ['see(make().x)', undefined],
  ])('%s', (code, name) => expect(nameSeen('app/controllers/a.js', code)).toBe(name));

  test.each([
    ['app/lib/net/b.js', "see(require('./api'))", '<module /net/api.js>'],
    ['app/lib/b.js', 'var api = {}; module.exports = api; see(api.f)', '<module /b.js>.f'],
    ['app/lib/ios/b.ts', 'see((module.exports as any).f!)', '<module /b.js>.f'],
    ['app/alloy.js', 'var user = {}; see(user.id)', 'user.id'],
    ['app/widgets/w/controllers/widget.js', "see(require(WPATH('aid')))", '<module /w/aid.js>'],
    ['app/widgets/w/controllers/x.js', "see(Widget.createController('y'))", '<controller w/y>'],
  ])('in %s: %s', (file, code, name) => expect(nameSeen(file, code)).toBe(name));
});

test('a module has a file for each platform', () => {
  const dir = makeClassicProject({ 'Resources/iphone/a.js': '', 'Resources/android/a.js': '' });
  expect(new AppIndex(openProject(dir)).modules.resolve('a', 'Resources/app.js')).toEqual([
    'Resources/android/a.js',
    'Resources/iphone/a.js',
  ]);
});

test('a script that does not parse is passed over, unless it is asked for', () => {
  const index = indexOf({ 'app/lib/bad.js': 'var = 1;' });
  expect(index.scripts.map(({ file }) => file)).toEqual([
    'app/alloy.js',
    'app/controllers/index.js',
  ]);
  expect(() => index.script('app/lib/bad.js')).toThrow('app/lib/bad.js:1:5');
});

test('a view knows the controllers that it creates, and at which lines', () => {
  const xml = '<Alloy>\n<View>\n<Require src="/row"/>\n<Widget src="w"/></View></Alloy>';
  const view = indexOf({ 'app/views/ios/a.xml': xml }).view('app/views/ios/a.xml');
  expect(view.controller).toBe('a');
  expect(view.elements.map((each) => [lineOfElement(each), view.childOf(each)])).toEqual([
    [2, undefined],
    [3, 'row'],
    [4, 'w/widget'],
  ]);
});
