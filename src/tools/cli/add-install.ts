import type { types } from '@babel/core';
import { babel } from '../build/kit';
import { parseModern } from '../build/lower';
import { belowHeading } from '../fix/source/heading';

const ENTRY = 'ti-anneal/alloy';
export const INSTALL_LINE = `require('${ENTRY}').install();`;

function isEntry(node: types.Node | null | undefined): boolean {
  if (node?.type === 'CallExpression') return isEntry(node.arguments[0]);
  return node?.type === 'StringLiteral' && node.value.endsWith(ENTRY);
}

function isInstall(node: types.Node): boolean {
  return node.type === 'Identifier' && node.name === 'install';
}

/**
 * Whether the code takes `install` from the kit: by name in an import or a pattern, or as a member
 * of the module.
 */
function isInstalled(ast: types.File): boolean {
  const { traverseFast } = babel().types;
  const boundNames = new Set<string>();
  let found = false;
  traverseFast(ast, (node) => {
    const isBinding =
      (node.type === 'ImportDeclaration' && isEntry(node.source)) ||
      (node.type === 'VariableDeclarator' && isEntry(node.init));
    if (isBinding)
      traverseFast(node, (part) => {
        if (part.type === 'Identifier') boundNames.add(part.name);
      });
    if (node.type !== 'MemberExpression' || !isInstall(node.property)) return;
    found ||=
      isEntry(node.object) ||
      (node.object.type === 'Identifier' && boundNames.has(node.object.name));
  });
  return found || boundNames.has('install');
}

/** Returns the text of alloy.js with install() ahead of any code that could create a controller. */
export function addInstall(code: string, name: string): string {
  const ast = parseModern(code, name);
  if (isInstalled(ast)) return code;
  const { at, text } = belowHeading(code, ast, [INSTALL_LINE]);
  return code.slice(0, at) + text + code.slice(at);
}
