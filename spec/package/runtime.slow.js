const { parseSync, traverse } = require('@babel/core');
const { analyzeJs } = require('node-titanium-sdk/lib/jsanalyze');
const { runtimeFiles } = require('../../src/tools/build/runtime');

const RUNTIME = [...runtimeFiles(true)];
const TITANIUM = ['Ti', 'Titanium'];

/**
 * Read with today's Babel: the files that a script requires, and each of its uses of Titanium as a
 * list of member names.
 */
function inspect(code) {
  const required = [];
  const uses = [];
  traverse(parseSync(code, { configFile: false, sourceType: 'script' }), {
    CallExpression({
      node: {
        callee,
        arguments: [id],
      },
      scope,
    }) {
      if (callee.name === 'require' && !scope.hasBinding('require')) required.push(id.value);
    },
    'Identifier|StringLiteral'(path) {
      const name = path.node.name ?? path.node.value;
      const isGlobal = path.isReferencedIdentifier() && !path.scope.hasBinding(name);
      if (!TITANIUM.includes(name) || !(isGlobal || path.key === 'property')) return;
      let use = isGlobal ? path : path.parentPath;
      const members = [];
      for (; use.key === 'object' && !use.parent.computed; use = use.parentPath)
        members.push(use.parent.property.name);
      if (use.parent.operator !== 'typeof' || members.length > 0) uses.push(members);
    },
  });
  return { required, uses };
}

/**
 * The uses that an iOS release build would not know of. Passing a whole module on, such as `Ti.UI`,
 * hides what is taken from it.
 */
function undetected(uses, symbols) {
  return uses
    .map((members) => members.join('.'))
    .filter((api) => !symbols.includes(api) || /^[A-Z]\w*$/.test(api));
}

describe.each(RUNTIME)('%s', (name, code) => {
  let required, uses, symbols;

  beforeAll(() => {
    ({ required, uses } = inspect(code));
  });

  test("passes the SDK's parser", () => {
    ({ symbols } = analyzeJs(code, { filename: name }));
    expect(symbols).toBeInstanceOf(Array);
  });

  test('spells out each Titanium API that it uses, so that the SDK detects it', () => {
    expect(undetected(uses, symbols)).toEqual([]);
    if (['core.js', 'index.js', 'globals.js'].includes(name)) expect(symbols).toEqual([]);
    if (name === 'io.js')
      expect(symbols).toEqual(
        expect.arrayContaining(['Database.open', 'App.Properties.getObject']),
      );
  });

  test('requires only files that ship in every build, and Alloy', () => {
    const shipped = [...runtimeFiles(false).keys()].map((file) => `./${file}`);
    expect(required.filter((id) => !shipped.includes(id) && !/^\/alloy(?:\/|$)/.test(id))).toEqual(
      [],
    );
  });
});

test('the parser is the one that rejects class fields', () => {
  expect(() => analyzeJs('class A { a = 1; }', { filename: 'a.js' })).toThrow(
    'Failed to parse a.js',
  );
});

test.each([
  ['const { Database } = Ti; Database.open();', ''],
  ['const { open } = Ti.Database; open();', 'Database'],
  ['globalThis.Ti.Database.open();', 'Database.open'],
  ['Ti?.Database.open();', 'Database.open'],
])('a hidden use such as %s is caught', (code, api) => {
  expect(undetected(inspect(code).uses, analyzeJs(code, { filename: 'a.js' }).symbols)).toEqual([
    api,
  ]);
});
