const { AppIndex } = require('../../../src/tools/app-index/app-index');
const { callersOf, exportsOf } = require('../../../src/tools/app-index/flows');
const { positionOfNode, referencesTo } = require('../../../src/tools/app-index/references');
const { placeOf } = require('../../../src/tools/build/positions');
const { openProject } = require('../../../src/tools/build/project');
const { makeProject } = require('../../support/project');

const indexOf = (files) => new AppIndex(openProject(makeProject(files)));

it.each([
  'exports.send = function () {};',
  'function post() {} module.exports = { send: post };',
  'const api = { send() {} }; module.exports = api;',
  'export function send() {}',
])('knows what `%s` exports, and who calls it', (code) => {
  const index = indexOf({
    'app/lib/net.js': code,
    'app/lib/a.js': "require('net').send();\nrequire('mail').send();",
    'app/lib/b.js': "import { send as go } from '/net';\ngo();",
  });
  expect([...exportsOf(index, 'app/lib/net.js').keys()]).toEqual(['send']);
  const fn = index.script('app/lib/net.js').paths.find((path) => path.isFunction());
  expect(callersOf(index, fn).map(positionOfNode).map(placeOf).sort()).toEqual([
    'app/lib/a.js:1',
    'app/lib/b.js:2',
  ]);
});

it('lists the reads and writes of a global, in scripts and in markup', () => {
  const index = indexOf({
    'app/alloy.js': 'var show;',
    'app/lib/a.js': 'global.show = f;\nshow();\nfunction g(show) { show(); a.show(); }',
    'app/views/index.xml': '<Alloy>\n<Window onOpen="show"/></Alloy>',
  });
  const references = referencesTo(index, { kind: 'global', name: 'show' });
  expect(references.map((each) => `${placeOf(each)} ${each.isWrite}`).sort()).toEqual([
    'app/alloy.js:1 true',
    'app/lib/a.js:1 true',
    'app/lib/a.js:2 false',
    'app/views/index.xml:2 false',
  ]);
});
