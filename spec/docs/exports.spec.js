const fs = require('node:fs');
const path = require('node:path');
const ts = require('typescript');
const { launchEmpty } = require('ti-anneal/testing');
const { createProgram, ENTRIES } = require('../types/type-check');
const { PAGES, ROOT } = require('./pages');

const program = createProgram({
  'spec/docs/entries.ts': ENTRIES.map(([entry]) => `import '${entry}';`).join('\n'),
});
const checker = program.getTypeChecker();
const INDEX = fs.readFileSync(path.join(ROOT, 'docs/api.md'), 'utf8');

/** The names in the first column of an entry's tables. */
function listedFor(entry) {
  const section = INDEX.split('\n## ').find((text) => text.startsWith(`\`${entry}\`\n`));
  return [...section.matchAll(/^\| (`.+?`) \|/gm)].flatMap(([, names]) => names.match(/\w+/g));
}

const linked = PAGES.find(({ name }) => name === 'docs/api.md').links.map(
  (link) => `docs/${link.split('#')[0]}`,
);
const explained = new Set(
  PAGES.filter(({ name }) => linked.includes(name))
    .flatMap(({ spans }) => spans)
    .flatMap((span) => span.match(/[\w$]+/g) ?? []),
);

const resolved = (symbol) =>
  symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
const isTypeOnly = (symbol) =>
  !(resolved(symbol).flags & ts.SymbolFlags.Value) ||
  symbol.declarations.some(ts.isTypeOnlyExportDeclaration);
const isOurs = ({ declarations = [] }) =>
  declarations.some(
    (node) =>
      node.getSourceFile().fileName.includes('/lib/types/') &&
      !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier),
  );

/** The public members of an exported class, static ones too. */
function membersOf(symbol) {
  if (!(symbol.flags & ts.SymbolFlags.Class)) return [];
  const members = [
    checker.getDeclaredTypeOfSymbol(symbol),
    checker.getTypeOfSymbol(symbol),
  ].flatMap((type) => type.getProperties());
  return members
    .filter(isOurs)
    .map(({ name }) => name)
    .filter((name) => !name.startsWith('_'));
}

async function namesAtRunTime(entry) {
  if (entry === 'ti-anneal/testing') return Object.keys(require(entry));
  const app = await launchEmpty();
  try {
    return Object.keys(app.require(entry));
  } finally {
    app.stop();
  }
}

describe.each(ENTRIES)('%s', (entry, file) => {
  const symbols = () =>
    checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)));

  it('exports the values that its types declare', async () => {
    const declared = symbols()
      .filter((symbol) => !isTypeOnly(symbol))
      .map(({ name }) => name);
    expect((await namesAtRunTime(entry)).sort()).toEqual(declared.sort());
  });

  it('has a row of the index for each export, and for nothing else', () => {
    const exported = symbols().map(({ name }) => name);
    expect(listedFor(entry).sort()).toEqual(exported.sort());
  });

  it('has each member of an exported class on a page that the index links to', () => {
    const members = symbols().flatMap((symbol) => membersOf(resolved(symbol)));
    expect([...new Set(members)].filter((name) => !explained.has(name))).toEqual([]);
  });
});
