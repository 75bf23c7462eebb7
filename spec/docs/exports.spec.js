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

/** The rows of the index for one entry: the names in each, and the page that it links to. */
function rowsOf(entry) {
  const section = INDEX.split('\n## ').find((text) => text.startsWith(`\`${entry}\`\n`));
  return [...section.matchAll(/^\| (`.+`) \| \[.+\]\(([\w-]+\.md)/gm)].map(([, names, page]) => ({
    names: names.match(/\w+/g),
    page: `docs/${page}`,
  }));
}

/** The words in the code spans of a page, and of the pages that it links to. */
function wordsAround(name) {
  const { links } = PAGES.find((page) => page.name === name);
  const near = [name, ...links.map((link) => `docs/${link.split('#')[0]}`)];
  const spans = PAGES.filter((page) => near.includes(page.name)).flatMap(({ spans }) => spans);
  return new Set(spans.flatMap((span) => span.match(/[\w$]+/g) ?? []));
}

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
    const listed = rowsOf(entry).flatMap(({ names }) => names);
    const exported = symbols().map(({ name }) => name);
    expect(listed.sort()).toEqual(exported.sort());
  });

  it("has each member of an exported class on the class's page, or one link away", () => {
    const missing = symbols().flatMap((symbol) => {
      const { page } = rowsOf(entry).find(({ names }) => names.includes(symbol.name));
      const words = wordsAround(page);
      const members = membersOf(resolved(symbol));
      return members.filter((name) => !words.has(name)).map((name) => `${symbol.name}.${name}`);
    });
    expect(missing).toEqual([]);
  });
});
