import type { types } from '@babel/core';
import { babel } from '../build/kit';
import { parseModern } from '../build/lower';
import { lineEndOf } from './changes';

const ENTRY = 'ti-anneal/alloy';
export const INSTALL_LINE = `require('${ENTRY}').install();`;

// Comments that only work at the top of a file.
const PRAGMA = /^\s*(?:@ts-(?:no)?check|\/ *<reference|eslint-(?:disable(?!-)|env)|globals? )/;

function isEntry(node: types.Node | null | undefined): boolean {
  if (node?.type === 'CallExpression') return isEntry(node.arguments[0]);
  return node?.type === 'StringLiteral' && node.value.endsWith(ENTRY);
}

function isInstall(node: types.Node): boolean {
  return node.type === 'Identifier' && node.name === 'install';
}

/** Whether the code takes `install` from the kit: by name in an import or a pattern, or as a member of the module. */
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

/** Where the file's heading ends: its directives and leading imports, or else the comments that are not about its first statement. */
function endOfHeading(code: string, { program, comments }: types.File): number {
  const firstIndex = program.body.findIndex(({ type }) => type !== 'ImportDeclaration');
  const imports = firstIndex < 0 ? program.body : program.body.slice(0, firstIndex);
  const firstStart = program.body[0]?.start ?? Infinity;
  const standsAlone = ({ start = 0, end, value }: types.Comment): boolean =>
    start < firstStart &&
    (PRAGMA.test(value) || /^[ \t]*(?:(?:\r?\n[ \t]*){2}|\s*$)/.test(code.slice(end)));
  return (
    [...program.directives, ...imports].at(-1)?.end ??
    comments?.filter(standsAlone).at(-1)?.end ??
    0
  );
}

/** Returns the text of alloy.js with the install() line ahead of any code that could create a controller. */
export function addInstall(code: string, name: string): string {
  const ast = parseModern(code, name);
  if (isInstalled(ast)) return code;
  const eol = lineEndOf(code);
  const heading = endOfHeading(code, ast);
  if (heading === 0) return INSTALL_LINE + eol + (code.trim() ? eol : '') + code;
  const restOfLine = /^[ \t]*(?:\/\/.*)?(?=[\r\n]|$)/.exec(code.slice(heading))?.[0];
  const at = heading + (restOfLine?.length ?? 0);
  return (
    code.slice(0, at) +
    eol +
    eol +
    INSTALL_LINE +
    (restOfLine === undefined ? eol : '') +
    code.slice(at)
  );
}
