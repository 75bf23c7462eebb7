// Questions about single nodes of a syntax tree.
import type { NodePath, types } from '@babel/core';

export type Node = types.Node;
export type CallPath = NodePath<types.CallExpression>;
export type FunctionPath = NodePath<types.Function>;

const TYPE_WRAPPER = /^TS(As|Satisfies|NonNull)Expression$|^TSTypeAssertion$/;

/** Also true of `a?.b()`, whose node has the same members. */
export function isCall(path: NodePath | null): path is CallPath {
  return path?.type === 'CallExpression' || path?.type === 'OptionalCallExpression';
}

export function isMember(path: NodePath | null): path is NodePath<types.MemberExpression> {
  return path?.type === 'MemberExpression' || path?.type === 'OptionalMemberExpression';
}

/** The expression inside TypeScript's `as` and `!`. */
export function withoutTypes(path: NodePath): NodePath {
  return TYPE_WRAPPER.test(path.type) ? withoutTypes(path.get('expression') as NodePath) : path;
}

/** The expression together with any `as` or `!` around it. */
export function withTypes(path: NodePath): NodePath {
  return TYPE_WRAPPER.test(path.parent.type) ? withTypes(path.parentPath!) : path;
}

/** The last name of `a`, `a.b` or `a['b']`. Empty for anything else. */
export function lastNameOf(path: NodePath): string {
  const inner = withoutTypes(path);
  // The path of something that is absent, such as an arrow function's name, has no node.
  if (inner.node?.type === 'Identifier') return inner.node.name;
  if (!isMember(inner)) return '';
  const { property, computed } = inner.node;
  if (property.type === 'StringLiteral') return property.value;
  return property.type === 'Identifier' && !computed ? property.name : '';
}

/** The name of the function or method that is called. */
export function methodOf(call: CallPath): string {
  return lastNameOf(call.get('callee'));
}

export function receiverOf(call: CallPath): NodePath | undefined {
  const callee: NodePath = call.get('callee');
  return isMember(callee) ? callee.get('object') : undefined;
}

export function argumentsOf(call: CallPath): NodePath[] {
  return call.get('arguments');
}

export function stringOf(path: NodePath | undefined): string | undefined {
  const node = path?.node;
  if (node?.type === 'StringLiteral') return node.value;
  if (node?.type !== 'TemplateLiteral' || node.expressions.length > 0) return undefined;
  return node.quasis[0].value.raw;
}

/** Whether nothing takes the value of an expression. */
export function isUnused(path: NodePath): boolean {
  const { parentPath, key } = path;
  if (parentPath?.isExpressionStatement()) return true;
  const isBranch =
    (parentPath?.isLogicalExpression() && key === 'right') ||
    (parentPath?.isConditionalExpression() && key !== 'test');
  return Boolean(isBranch) && isUnused(parentPath!);
}

/** The variable or property in which the value of an expression is stored. */
export function storeOf(path: NodePath): NodePath | undefined {
  const { parentPath, key } = withTypes(path);
  if (parentPath?.isAssignmentExpression() && key === 'right') return parentPath.get('left');
  if (parentPath?.isVariableDeclarator() && key === 'init') return parentPath.get('id');
  return undefined;
}

/** Whether a function's own `this` appears in it. */
export function usesThis(fn: FunctionPath): boolean {
  if (fn.isArrowFunctionExpression()) return false;
  let found = false;
  fn.traverse({
    ThisExpression(path) {
      const owner = path.findParent(
        (each) => each.isFunction() && !each.isArrowFunctionExpression(),
      );
      found ||= owner?.node === fn.node;
    },
  });
  return found;
}

/** Whether a loop may run the code again within one call of its function. */
export function isInLoop(path: NodePath): boolean {
  return path.findParent((each) => each.isLoop() || each.isFunction())?.isLoop() ?? false;
}

/** The function that holds the code, or the program. */
export function bodyAround(path: NodePath): NodePath {
  return path.findParent((each) => each.isFunction() || each.isProgram())!;
}

/**
 * Like `bodyAround`, but a function that is called where it is written counts as part of its
 * surroundings.
 */
export function deferredBodyAround(path: NodePath): NodePath {
  const body = bodyAround(path);
  return body.key === 'callee' ? deferredBodyAround(body) : body;
}

export function contains(outer: NodePath, inner: NodePath): boolean {
  return outer.node.start! <= inner.node.start! && inner.node.end! <= outer.node.end!;
}

/** True of `null`, `undefined` and the missing value of `var a;`. */
export function isEmptyValue(path: NodePath): boolean {
  if (!path.node) return true;
  const inner = withoutTypes(path);
  return inner.isNullLiteral() || inner.isIdentifier({ name: 'undefined' });
}

/** The name of a property or method in an object literal, a pattern or a class. */
export function keyOf(member: NodePath): string {
  if (!member.isProperty() && !member.isMethod()) return '';
  const key = member.get('key') as NodePath;
  const isComputed = 'computed' in member.node && member.node.computed;
  return stringOf(key) ?? (isComputed ? '' : lastNameOf(key));
}

/** The value that is stored in a variable or property: the reverse of `storeOf`. */
export function storedValueOf(store: NodePath): NodePath | undefined {
  const { parentPath, key } = withTypes(store);
  if (parentPath?.isAssignmentExpression() && key === 'left') return parentPath.get('right');
  if (!parentPath?.isVariableDeclarator() || key !== 'id') return undefined;
  return parentPath.node.init ? (parentPath.get('init') as NodePath) : undefined;
}

/** The call whose method an expression is the receiver of: `list.pop()` for `list`. */
export function callOn(receiver: NodePath): CallPath | undefined {
  const { parentPath: member, key } = withTypes(receiver);
  const isCalled = key === 'object' && member?.key === 'callee';
  return isCalled && isCall(member.parentPath) ? member.parentPath : undefined;
}

/** The call that an expression is an argument of. */
export function callGiven(argument: NodePath): CallPath | undefined {
  const { parentPath, listKey } = withTypes(argument);
  return listKey === 'arguments' && isCall(parentPath) ? parentPath : undefined;
}
