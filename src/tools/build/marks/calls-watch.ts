// Whether an app calls `watch`. Only such an app gets marks.
import path from 'node:path';
import type { NodePath, types } from '@babel/core';
import { listFiles } from '../files';
import { KIT_NAME } from '../kit';
import { readText } from '../text-file';
import { memberName, requiredBy, targetOf, usesOf } from './origins';
import { isOwnScript, programOf } from './scripts';

const ENTRY = `${KIT_NAME}/probe`;

/** A vendored copy may be required by its path. */
const isEntry = (id = ''): boolean => `/${id.replace(/\.js$/, '')}`.endsWith(`/${ENTRY}`);

const isNamedWatch = (key: types.Node): boolean =>
  (key.type === 'Identifier' ? key.name : (key as types.StringLiteral).value) === 'watch';

/** `use` is a place where the probe's exports stand. */
function takesWatch(use: NodePath): boolean {
  const target = targetOf(use);
  if (target?.type !== 'ObjectPattern') return memberName(use.parentPath!) === 'watch';
  return target.properties.some((each) => each.type === 'ObjectProperty' && isNamedWatch(each.key));
}

function importsWatch(declaration: NodePath<types.ImportDeclaration>): boolean {
  return declaration.node.specifiers.some((specifier) => {
    const uses = declaration.scope.getBinding(specifier.local.name)?.referencePaths ?? [];
    if (specifier.type !== 'ImportSpecifier') return uses.some(takesWatch);
    return isNamedWatch(specifier.imported) && uses.length > 0;
  });
}

export function scriptCallsWatch(code: string, name: string, legacyDecorators: boolean): boolean {
  if (!code.includes(ENTRY) || !code.includes('watch')) return false;
  let isFound = false;
  programOf(code, name, legacyDecorators)?.traverse({
    CallExpression(call) {
      isFound ||= isEntry(requiredBy(call)) && usesOf(call).some(takesWatch);
    },
    ImportDeclaration(declaration) {
      isFound ||= isEntry(declaration.node.source.value) && importsWatch(declaration);
    },
  });
  return isFound;
}

export function appCallsWatch(appDir: string, legacyDecorators: boolean): boolean {
  return listFiles(appDir)
    .filter(isOwnScript)
    .some((name) => scriptCallsWatch(readText(path.join(appDir, name)), name, legacyDecorators));
}
