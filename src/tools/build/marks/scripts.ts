// Which of an app's scripts can get marks, and how they are read.
import type { NodePath, types } from '@babel/core';
import type * as Parser from '@babel/parser';
import { babel, KIT_NAME, load } from '../kit';

const OWN_SCRIPT =
  /^(?:alloy|(?:(?:themes|widgets)\/[^/]+\/)*(?:controllers|lib|models|specs|vendor)\/.+)\.[jt]s$/;
const PACKAGE = new RegExp(`(?:^|/)(?:node_modules|${KIT_NAME})/`);

/** `name` is a path in the app folder. */
export const isOwnScript = (name: string): boolean => OWN_SCRIPT.test(name) && !PACKAGE.test(name);

/** Gives nothing for a script with a mistake in it, which the next step of the build reports. */
export function programOf(
  code: string,
  name: string,
  legacyDecorators: boolean,
): NodePath<types.Program> | undefined {
  const plugins: Parser.ParserPlugin[] = legacyDecorators
    ? ['decorators-legacy']
    : ['decorators', 'decoratorAutoAccessors'];
  let program: NodePath<types.Program> | undefined;
  try {
    const ast = (load('@babel/parser') as typeof Parser).parse(code, {
      sourceType: 'unambiguous',
      allowReturnOutsideFunction: true,
      createParenthesizedExpressions: true,
      attachComment: false,
      plugins: name.endsWith('.ts') ? ['typescript', ...plugins] : plugins,
    });
    babel().traverse(ast, {
      Program(path) {
        program = path;
        path.skip();
      },
    });
  } catch {
    return undefined;
  }
  return program;
}
