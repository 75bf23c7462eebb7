const ts = require('typescript');
const { launchEmpty } = require('ti-anneal/testing');
const { createProgram, ENTRIES } = require('../types/type-check');
const { PAGES } = require('./pages');

const program = createProgram({
  'spec/docs/entries.ts': ENTRIES.map(([entry]) => `import '${entry}';`).join('\n'),
});
const checker = program.getTypeChecker();
const documented = new Set(
  PAGES.flatMap(({ spans }) => spans).flatMap((span) => span.match(/[\w$]+/g) ?? []),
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

  it('has each export, and each member of an exported class, in the docs', () => {
    const names = symbols().flatMap((symbol) => [symbol.name, ...membersOf(resolved(symbol))]);
    expect([...new Set(names)].filter((name) => !documented.has(name))).toEqual([]);
  });
});
