// For whoever reads a compiled script, and wants to see the app's code behind the marks.
import type { types } from '@babel/core';
import { MARKS_GLOBAL } from '../../../probe/mark-names';

type Node = types.Node;

/** The function that a marked script declares and calls. */
export const MARK = '__annealMark';

const isNamed = (node: Node | undefined, name: string): boolean =>
  node?.type === 'Identifier' && node.name === name;

/** A call of that function, or of the watcher itself. */
export function isMark(node: Node): node is types.CallExpression {
  const { callee } = node as types.CallExpression;
  const object = (callee as types.MemberExpression | undefined)?.object;
  const objectName = (object as types.MemberExpression | undefined)?.property;
  return isNamed(callee, MARK) || isNamed(objectName, MARKS_GLOBAL);
}

/** The expression that a mark was put around, or else the node itself. */
export function unmarked(node: Node): Node {
  return isMark(node) ? unmarked(node.arguments[0]) : node;
}

/** The arguments of a call, as the app wrote them. */
export function unmarkedArguments(args: Node[]): Node[] {
  const [first] = args;
  if (first?.type !== 'SpreadElement' || !isMark(first.argument)) return args;
  return (unmarked(first.argument) as types.ArrayExpression).elements as Node[];
}
