// Keeps the results of the steps in which Alloy's compiler uses Babel, which take most of its time.
//
// Alloy still runs whole on every compile. It reads each view and style, runs alloy.jmk, and puts
// the code of each controller together. A step is skipped only when Alloy asks for it with the very
// same code as before. So there is no list of which file affects which, and none that can be wrong.
import fs from 'node:fs';
import path from 'node:path';
import type * as Babel from '@babel/core';
import type * as Parser from '@babel/parser';
import { deferAlloyImports, replaceAlloyImports, withMembers } from '../alloy/imports';
import { withIdsFromZero } from '../alloy/generated-code';
import { readManifest } from '../shipped-packages';
import { fingerprintOf } from './fingerprints';
import { kept } from './store';

/** What the steps read of Alloy, beside their arguments. */
const ALLOY_SOURCES = ['Alloy/commands/compile/ast', 'Alloy/common', 'platforms'];

/** Alloy's two plugins with their settings. The first copies the modules that come with Alloy. */
type Plugins = [[builtins: BuiltinsPlugin, object], [optimizer: unknown, object]];
type BuiltinsPlugin = (api: object) => { visitor: { CallExpression(call: object): void } };

interface ControllerStep {
  processController(code: string, file: string, isProduction?: boolean): object;
}

interface Optimized {
  code: string;
  /** The argument of each `require`. */
  required: string[];
}

/** A Babel plugin that adds to `required`. */
function notingRequires(required: string[]): Babel.PluginObj {
  return {
    visitor: {
      CallExpression({ node: { callee, arguments: args } }) {
        const isRequire = callee.type === 'Identifier' && callee.name === 'require';
        if (isRequire && args[0]?.type === 'StringLiteral') required.push(args[0].value);
      },
    },
  };
}

/** Shows Alloy's plugin each `require`, so that it copies `alloy/moment` and the like. */
function copyBuiltins(required: string[], [[plugin, opts]]: Plugins): void {
  const { visitor } = plugin({ types: { isStringLiteral: () => true } });
  for (const value of required) {
    const node = { callee: { name: 'require' }, arguments: [{ value }] };
    visitor.CallExpression.call({ opts }, { node });
  }
}

function keepingBabel(real: typeof Babel, fingerprint: string): typeof Babel {
  /** `transform` runs Babel over `code`. */
  function optimize(
    code: string,
    options: Babel.TransformOptions,
    transform: (options: Babel.TransformOptions) => Babel.BabelFileResult | null,
  ): string {
    const plugins = options.plugins as Plugins;
    const [, optimizer] = plugins;
    const settings = { ...options, filename: undefined, plugins: optimizer[1] };
    const result = kept([fingerprint, 'optimize', code, settings], (): Optimized => {
      const required: string[] = [];
      const output = transform({ ...options, plugins: [notingRequires(required), optimizer] });
      return { code: output?.code ?? '', required };
    });
    copyBuiltins(result.required, plugins);
    return result.code;
  }

  return withMembers(real, {
    // For a library.
    transformFileSync(file: string, options: Babel.TransformOptions) {
      const code = fs.readFileSync(file, 'utf8');
      return { code: optimize(code, options, (used) => real.transformFileSync(file, used)) };
    },
    // For a controller, with what `keepingParser` gave in place of a syntax tree.
    transformFromAstSync(parse: () => Babel.Node, code: string, options: Babel.TransformOptions) {
      const { text, restoreIds } = withIdsFromZero(code);
      const output = optimize(text, options, (used) =>
        real.transformFromAstSync(parse(), text, { ...used, cloneInputAst: false }),
      );
      return { code: restoreIds(output) };
    },
  });
}

/** Throws as the real parser does, but only makes the tree when its result is called. */
function keepingParser(real: typeof Parser, fingerprint: string): typeof Parser {
  return withMembers(real, {
    parse(code: string, options: Parser.ParserOptions): () => Babel.Node {
      const { text } = withIdsFromZero(code);
      let tree: Babel.Node | undefined;
      const parse = (): Babel.Node => (tree ??= real.parse(text, options));
      try {
        kept([fingerprint, 'parses', text], () => Boolean(parse()));
      } catch {
        // The error must have the columns of the code that Alloy gave.
        real.parse(code, options);
      }
      return parse;
    },
  });
}

/** This step moves a controller's imports and exports. Only its errors name the file. */
function keepingControllers(real: ControllerStep, fingerprint: string): ControllerStep {
  return withMembers(real, {
    processController: (code: string, file: string, isProduction?: boolean) =>
      kept([fingerprint, 'controller', code, isProduction], () =>
        real.processController(code, file, isProduction),
      ),
  });
}

/** Applies to a compiler that is loaded from now on. */
export function keepAlloysSteps(alloyDir: string): void {
  // The steps of another Alloy may read or write more than these do.
  if (!readManifest(alloyDir).version?.startsWith('3.0.')) return;
  const sources = ALLOY_SOURCES.map((name) => path.join(alloyDir, name));
  const fingerprint = fingerprintOf(alloyDir, [...sources, __filename]);
  // Loading Babel takes longer than all the rest of a small compile.
  deferAlloyImports(['@babel/core', '@babel/parser', './ast/controller']);
  replaceAlloyImports({
    '@babel/core': (real: typeof Babel) => keepingBabel(real, fingerprint),
    '@babel/parser': (real: typeof Parser, importer) =>
      path.basename(importer) === 'sourceMapper.js' ? keepingParser(real, fingerprint) : real,
    './ast/controller': (real: ControllerStep) => keepingControllers(real, fingerprint),
  });
}
