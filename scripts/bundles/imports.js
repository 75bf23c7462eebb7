// Reads the runtime's import statements, to find out what each shared bundle has to export.
const fs = require('node:fs');
const path = require('node:path');
const { SOURCE_DIR, bundleOf } = require('./table');

/** The source file that a relative import names. */
function resolveSource(folder, request) {
  const base = path.resolve(folder, request);
  return [`${base}.ts`, path.join(base, 'index.ts')].find((file) => fs.existsSync(file));
}

function namesIn(statement, code) {
  const list = statement.importClause?.namedBindings ?? statement.exportClause;
  if (!list) return [];
  if (list.elements) {
    return list.elements
      .filter((element) => !element.isTypeOnly)
      .map((element) => ({
        name: (element.propertyName ?? element.name).text,
        alias: element.name.text,
      }));
  }
  // After `import * as edits`, the names are those that follow `edits.`.
  const uses = code.matchAll(new RegExp(`(?<![\\w.])${list.name.text}\\.(\\w+)`, 'g'));
  return [...uses].map(([, name]) => ({ name }));
}

/** The values that a file imports or passes on, as `{ from, names: [{ name, alias }] }`. */
function importsOf(file) {
  const ts = require('typescript');
  const code = fs.readFileSync(file, 'utf8');
  const imports = [];
  for (const statement of ts.createSourceFile(file, code, ts.ScriptTarget.Latest).statements) {
    const request = statement.moduleSpecifier?.text;
    const isTypeOnly = statement.isTypeOnly || statement.importClause?.isTypeOnly;
    if (!request?.startsWith('.') || isTypeOnly) continue;
    const from = resolveSource(path.dirname(file), request);
    if (from) imports.push({ from, names: namesIn(statement, code) });
  }
  return imports;
}

/** The names of the values that a file exports. */
function exportsOf(file) {
  const ts = require('typescript');
  const code = fs.readFileSync(file, 'utf8');
  const { statements } = ts.createSourceFile(file, code, ts.ScriptTarget.Latest);
  return statements.flatMap((statement) => {
    if (ts.isExportDeclaration(statement)) {
      if (statement.isTypeOnly) return [];
      if (!statement.exportClause?.elements) throw new Error(`${file} must name its exports.`);
      return namesIn(statement, code).map(({ alias }) => alias);
    }
    const isExported = statement.modifiers?.some(
      ({ kind }) => kind === ts.SyntaxKind.ExportKeyword,
    );
    const isType = ts.isInterfaceDeclaration(statement) || ts.isTypeAliasDeclaration(statement);
    if (!isExported || isType) return [];
    const declarations = statement.declarationList?.declarations ?? [statement];
    return declarations.map(({ name }) => name.text);
  });
}

/** The file that declares a name which `file` exports, perhaps only to pass it on. */
function originOf(file, exported) {
  for (const { from, names } of importsOf(file)) {
    const passedOn = names.find(({ alias }) => alias === exported);
    if (passedOn) return originOf(from, passedOn.name);
  }
  return file;
}

/** Every import of a shared bundle's file from outside that bundle. */
function crossingImports() {
  return fs
    .readdirSync(SOURCE_DIR, { recursive: true })
    .filter((name) => name.endsWith('.ts') && !name.startsWith('tools'))
    .sort()
    .map((name) => path.join(SOURCE_DIR, name))
    .flatMap((file) =>
      importsOf(file).filter(({ from }) => bundleOf(from) && bundleOf(from) !== bundleOf(file)),
    );
}

module.exports = { crossingImports, exportsOf, importsOf, originOf, resolveSource };
