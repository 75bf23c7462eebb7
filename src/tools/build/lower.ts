// Everything that the build does with Babel: checking, lowering, and turning ES modules into
// CommonJS. Each step keeps code on its line, and reports a mistake as `file:line:column`.
import path from 'node:path';
import type {
  BabelFileResult,
  ParserOptions,
  PluginObj,
  TransformOptions,
  types,
} from '@babel/core';
import type * as Parser from '@babel/parser';
import { abridge, BuildError } from './build-error';
import { babel, load } from './kit';
import type { SyntaxOptions } from './syntax-options';

export interface Rewritten {
  code: string;
  map: NonNullable<BabelFileResult['map']>;
}

/** The file that holds this code. */
export const LOWERING_SOURCE = __filename;

const TRANSFORMS = [
  '@babel/plugin-transform-class-static-block',
  '@babel/plugin-transform-class-properties',
  '@babel/plugin-transform-private-methods',
  '@babel/plugin-transform-private-property-in-object',
  '@babel/plugin-transform-export-namespace-from',
];
const MODERN_NODES = new Set([
  'Decorator',
  'ClassProperty',
  'ClassPrivateProperty',
  'ClassPrivateMethod',
  'ClassAccessorProperty',
  'StaticBlock',
  'ExportNamespaceSpecifier',
]);

// Quick tests that spare most scripts a parse.
const MAY_BE_MODERN = /\bclass\b|\*\s*as\b/;
const MAY_BE_MODULE = /(?:^|[;}]|\*\/)\s*(?:import\b\s*[\w$*{'"]|export\b\s*[\w*{])/m;

function babelOptions(name: string): TransformOptions {
  return {
    filename: name,
    babelrc: false,
    configFile: false,
    browserslistConfigFile: false,
    highlightCode: false,
    sourceType: 'unambiguous',
    parserOpts: { allowReturnOutsideFunction: true },
    // Stack traces from a device then point at or near the user's own line.
    retainLines: true,
    compact: false,
    sourceMaps: true,
    inputSourceMap: false as never,
  };
}

/**
 * Restates Babel's complaint about a file as `file:line:column: what`, followed by the lines around
 * it.
 */
function blaming<T>(name: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    const { message, code, loc } = error as Error & {
      code?: string;
      loc?: { line: number; column: number };
    };
    if (code !== 'BABEL_PARSE_ERROR' && code !== 'BABEL_TRANSFORM_ERROR') throw error;
    // A transform's error has no position, but its code frame marks the line.
    const position = loc ? `${loc.line}:${loc.column + 1}` : /^> *(\d+) \|/m.exec(message)?.[1];
    const what = message.replace(`${path.resolve(name)}: `, '').replace(/ \(\d+:\d+\):?$/m, '');
    const place = position ? `${name}:${position}` : name;
    throw new BuildError(abridge(`${place}: ${what}`));
  }
}

export function parse(
  code: string,
  name: string,
  plugins: ParserOptions['plugins'] = [],
): types.File {
  const options = babelOptions(name);
  return blaming(
    name,
    () =>
      babel().parseSync(code, {
        ...options,
        parserOpts: { ...options.parserOpts, plugins },
      }) as types.File,
  );
}

/** A quick look, without Babel's options and plugins. */
export function canParse(code: string, options: Parser.ParserOptions): boolean {
  try {
    (load('@babel/parser') as typeof Parser).parse(code, { ...options, attachComment: false });
    return true;
  } catch {
    return false;
  }
}

/** Parses a source that has not been lowered. */
export function parseModern(code: string, name: string, legacyDecorators = false): types.File {
  const decorators = legacyDecorators
    ? (['decorators-legacy'] as const)
    : (['decorators', 'decoratorAutoAccessors'] as const);
  return parse(code, name, name.endsWith('.ts') ? ['typescript', ...decorators] : [...decorators]);
}

function transform(code: string, name: string, options: TransformOptions): Rewritten {
  return blaming(
    name,
    () => babel().transformSync(code, { ...babelOptions(name), ...options }) as Rewritten,
  );
}

/**
 * The meaning that tsc gives to fields and `import x = require()` when it targets ES2020 and
 * CommonJS.
 */
const typeScriptSemantics: PluginObj = {
  pre(file) {
    (file as unknown as Map<string, string>).set('@babel/plugin-transform-modules-*', 'commonjs');
  },
  visitor: {
    // `title: string;` only declares a type. As a real field, it would overwrite the attribute of
    // that name.
    Program(program) {
      // Done up front, because the decorator transform later adds empty fields of its own.
      program.traverse({
        ClassProperty(field) {
          if (!field.node.value && !field.node.decorators?.length) field.remove();
        },
      });
    },
  },
};

function hasModernSyntax(ast: types.File): boolean {
  let found = false;
  babel().types.traverseFast(ast, (node) => {
    found ||= MODERN_NODES.has(node.type);
  });
  return found;
}

/**
 * Rewrites what Alloy or the SDK would reject: TypeScript, decorators, class fields and `export *
 * as`. Returns nothing for a file that they can take as it is. `name` is what error messages call
 * the file.
 */
export function lower(
  code: string,
  name: string,
  { legacyDecorators }: SyntaxOptions,
): Rewritten | undefined {
  const isTypeScript = name.endsWith('.ts');
  if (!isTypeScript && !MAY_BE_MODERN.test(code)) return undefined;
  if (!isTypeScript && !hasModernSyntax(parseModern(code, name, legacyDecorators)))
    return undefined;
  const decorators = [
    load('@babel/plugin-proposal-decorators'),
    { version: legacyDecorators ? 'legacy' : '2023-11' },
  ];
  const classes = { plugins: [decorators, ...TRANSFORMS.map((each) => load(each))] };
  if (!isTypeScript) return transform(code, name, classes);
  return transform(code, name, {
    assumptions: { setPublicClassFields: true },
    plugins: [typeScriptSemantics],
    // Presets run last to first.
    presets: [
      classes,
      [
        load('@babel/preset-typescript'),
        { allowDeclareFields: true, rewriteImportExtensions: true },
      ],
    ],
  });
}

/** Throws a BuildError that shows the mistake, if there is one. */
function checkSyntax(code: string, name: string): void {
  if (!canParse(code, { sourceType: 'unambiguous', allowReturnOutsideFunction: true }))
    parse(code, name);
}

/**
 * Also checks a script that needs no lowering: for its syntax errors, Alloy and the SDK would name
 * a generated file or line.
 */
export function lowerChecked(code: string, name: string, options: SyntaxOptions): string {
  const lowered = sparingPackages(name, () => lower(code, name, options));
  if (!lowered && !isInPackage(name)) checkSyntax(code, name);
  return lowered?.code ?? code;
}

function isInPackage(name: string): boolean {
  return name.includes('node_modules/') || name.startsWith('modules/commonjs/');
}

/** Packages hold templates and test files that do not parse and that the app never loads. */
export function sparingPackages<T>(name: string, action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof BuildError && isInPackage(name)) return undefined;
    throw error;
  }
}

export function mayBeModule(code: string): boolean {
  return MAY_BE_MODULE.test(code);
}

/** What the SDK does to an ES module before it ships. Returns nothing for a CommonJS file. */
export function toCommonJs(code: string, name: string): Rewritten | undefined {
  const ast = mayBeModule(code) ? parse(code, name) : undefined;
  if (ast?.program.sourceType !== 'module') return undefined;
  // The SDK makes top-level `this` the global object, in ES modules too.
  const plugin = [load('@babel/plugin-transform-modules-commonjs'), { allowTopLevelThis: true }];
  const options = { ...babelOptions(name), plugins: [plugin], cloneInputAst: false };
  return blaming(name, () => babel().transformFromAstSync(ast, code, options) as Rewritten);
}
