const fs = require('node:fs');
const path = require('node:path');
const ts = require('typescript');
const manifest = require('ti-anneal/package.json');

const ROOT = path.join(__dirname, '../..');

/** `[entry, its built .d.ts]` for everything that users can require. */
const ENTRIES = Object.entries(manifest.exports)
  .filter(([, { types }]) => types)
  .map(([subpath, { types }]) => [path.posix.join(manifest.name, subpath), path.join(ROOT, types)]);

// The tsconfig.json that docs/build.md gives to apps.
const APP_OPTIONS = {
  target: 'ES2020',
  lib: ['ES2020'],
  module: 'preserve',
  moduleDetection: 'force',
  types: ['titanium'],
  strict: true,
  isolatedModules: true,
  useDefineForClassFields: false,
  skipLibCheck: true,
  noEmit: true,
};

const parsedFiles = new Map();

/**
 * A program of `files`, which maps paths under the project's root to their text. They need not
 * exist on disk.
 */
function createProgram(files, overrides) {
  if (!fs.existsSync(ENTRIES[0][1]))
    throw new Error('lib/ has no .d.ts files. Run `npm run build` first.');
  const { options } = ts.convertCompilerOptionsFromJson({ ...APP_OPTIONS, ...overrides }, ROOT);
  const texts = new Map(
    Object.entries(files).map(([file, text]) => [
      path.resolve(ROOT, file).split(path.sep).join('/'),
      text,
    ]),
  );
  const disk = ts.createCompilerHost(options);
  const host = {
    ...disk,
    getCurrentDirectory: () => ROOT,
    directoryExists: (folder) =>
      [...texts.keys()].some((file) => file.startsWith(`${folder}/`)) ||
      disk.directoryExists(folder),
    fileExists: (file) => texts.has(file) || disk.fileExists(file),
    getSourceFile(file, parsing) {
      if (texts.has(file)) return ts.createSourceFile(file, texts.get(file), parsing);
      if (!parsedFiles.has(file)) parsedFiles.set(file, disk.getSourceFile(file, parsing));
      return parsedFiles.get(file);
    },
  };
  return ts.createProgram([...texts.keys()], options, host);
}

/** The compiler's complaints about one file of a program, as `{ line, message }`. */
function errorsIn(program, file) {
  const source = program.getSourceFile(path.resolve(ROOT, file));
  if (!source) throw new Error(`${file} is not part of the program.`);
  return [
    ...program.getSyntacticDiagnostics(source),
    ...program.getSemanticDiagnostics(source),
  ].map(({ start, messageText }) => ({
    line: source.getLineAndCharacterOfPosition(start).line + 1,
    message: ts.flattenDiagnosticMessageText(messageText, '\n'),
  }));
}

module.exports = { createProgram, ENTRIES, errorsIn, ROOT };
