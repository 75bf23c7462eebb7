// Where a value comes from and where it goes, as far as the scopes of one script show.
import type { NodePath, types } from '@babel/core';
import { isMember } from '../../app-index/nodes';

type Path = NodePath<types.Node>;

const WRAPPERS = new Set([
  'ParenthesizedExpression',
  'TSAsExpression',
  'TSNonNullExpression',
  'TSSatisfiesExpression',
  'TSTypeAssertion',
]);

/** Enough for any alias of an alias, and an end for `var a = b, b = a`. */
const MOST_ALIASES = 8;

export const isWrapper = (path: Path): boolean => WRAPPERS.has(path.type);

/** Without parentheses and TypeScript's assertions. */
export function unwrapped(path: Path): Path {
  return isWrapper(path) ? unwrapped(path.get('expression') as Path) : path;
}

export const objectOf = (member: Path): Path => member.get('object') as Path;

/** The `b` of `a.b` or `a['b']`. */
export function memberName(path: Path): string | undefined {
  if (!isMember(path)) return undefined;
  const { computed, property } = path.node;
  if (property.type === 'StringLiteral') return property.value;
  return !computed && property.type === 'Identifier' ? property.name : undefined;
}

/** The name of a variable that the script does not declare. `declare const $` declares none. */
export function globalName(path: Path): string | undefined {
  if (!path.isIdentifier()) return undefined;
  const declaration = path.scope.getBinding(path.node.name)?.path.parent;
  const isDeclared = declaration && !(declaration as types.VariableDeclaration).declare;
  return isDeclared ? undefined : path.node.name;
}

/** Such as 'Ti.App.iOS', for names that lead from a global. */
export function globalChain(given: Path): string | undefined {
  const path = unwrapped(given);
  if (!isMember(path)) return globalName(path)?.replace(/^Titanium$/, 'Ti');
  const start = globalChain(objectOf(path));
  const name = memberName(path);
  return start && name && `${start}.${name}`;
}

/** The name of the module that a `require` call loads, or '' if the source does not spell it. */
export function requiredBy(path: Path): string | undefined {
  if (!path.isCallExpression() || globalName(path.get('callee')) !== 'require') return undefined;
  const [id] = path.node.arguments;
  return id?.type === 'StringLiteral' ? id.value : '';
}

/** Whether a value hangs on a global or a module, and so lives as long as the app. */
export function isLasting(given: Path, aliases = 0): boolean {
  const path = unwrapped(given);
  if (isMember(path)) return isLasting(objectOf(path), aliases);
  if (path.isCallExpression()) {
    const called = globalChain(path.get('callee')) ?? '';
    return /^(require|(Alloy|Widget)\.(Collections|Models)\.instance)$/.test(called);
  }
  if (!path.isIdentifier()) return false;
  const global = globalName(path);
  if (global) return !['$', '$model', 'arguments', 'exports'].includes(global);
  const binding = path.scope.getBinding(path.node.name)!;
  if (binding.kind === 'module') return true;
  const value = binding.path.isVariableDeclarator() && (binding.path.get('init') as Path);
  if (!binding.constant || !value || !value.node || aliases > MOST_ALIASES) return false;
  return isLasting(value, aliases + 1);
}

/** Each place where a value is used: where it stands, or else through the variable that gets it. */
export function usesOf(path: Path, aliases = 0): Path[] {
  const parent = path.parentPath!;
  const isPassedOn = isWrapper(parent) || parent.isLogicalExpression();
  if (isPassedOn || (parent.isConditionalExpression() && path.key !== 'test'))
    return usesOf(parent, aliases);
  const target = path.isFunctionDeclaration() ? path.node.id : targetOf(path);
  if (target?.type !== 'Identifier' || aliases > MOST_ALIASES) return [path];
  const references = parent.scope.getBinding(target.name)?.referencePaths ?? [];
  return references.flatMap((reference) => usesOf(reference, aliases + 1));
}

/** The variable or pattern that a value is assigned to. */
export function targetOf({ parent, key }: Path): types.Node | undefined {
  if (parent.type === 'VariableDeclarator' && key === 'init') return parent.id;
  return parent.type === 'AssignmentExpression' && key === 'right' ? parent.left : undefined;
}
