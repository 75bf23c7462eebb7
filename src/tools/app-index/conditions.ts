// Whether the tests around a line keep it from running, on a supposition such as "this variable is
// null". `if (!a) return; a.b()` and `typeof a === 'function' && a()` are both out of reach then.
import type { NodePath } from '@babel/core';
import {
  argumentsOf,
  bodyAround,
  contains,
  isCall,
  isMember,
  methodOf,
  receiverOf,
  withoutTypes,
} from './nodes';
import { scriptOf } from './script';

/** The value that an expression is supposed to have, in a box. Nothing, if it is unknown. */
export type Supposition = (expression: NodePath) => { value: unknown } | undefined;

type Result = ReturnType<Supposition>;

/* eslint-disable eqeqeq */
const COMPARISONS: Record<string, (a: number, b: number) => unknown> = {
  '===': (a, b) => a === b,
  '!==': (a, b) => a !== b,
  '==': (a, b) => a == b,
  '!=': (a, b) => a != b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  '-': (a, b) => a - b,
};
/* eslint-enable eqeqeq */

/** What Underscore's and Array's tests say of `null` or `undefined`. */
function typeTestOf(method: string, value: unknown): Result {
  if (!/^is[A-Z]/.test(method) || (value !== null && value !== undefined)) return undefined;
  if (method === 'isNull') return { value: value === null };
  if (method === 'isUndefined') return { value: value === undefined };
  return { value: method === 'isEmpty' || method === 'isNil' };
}

function evaluateOperator(path: NodePath, suppose: Supposition): Result {
  const part = (key: string): Result => evaluate(path.get(key) as NodePath, suppose);
  if (path.isUnaryExpression()) {
    const operand = part('argument');
    if (path.node.operator === 'void') return { value: undefined };
    if (path.node.operator === '!') return operand && { value: !operand.value };
    if (path.node.operator === '-') return operand && { value: -Number(operand.value) };
    return path.node.operator === 'typeof' ? operand && { value: typeof operand.value } : undefined;
  }
  const [left, right] = [part('left'), part('right')];
  if (path.isLogicalExpression()) {
    const { operator } = path.node;
    if (operator === '??') return left && left.value == null ? right : left;
    // Only its truth is asked for, and either side can settle that.
    const settles = (side: Result): boolean =>
      !!side && Boolean(side.value) === (operator === '||');
    return [left, right].find(settles) ?? (left && right);
  }
  if (path.isBinaryExpression({ operator: 'instanceof' })) return left && { value: false };
  const compare = path.isBinaryExpression() ? COMPARISONS[path.node.operator] : undefined;
  return (
    compare && left && right && { value: compare(left.value as number, right.value as number) }
  );
}

/** The value of an expression, as far as the supposition settles it. */
export function evaluate(expression: NodePath, suppose: Supposition): Result {
  const path = withoutTypes(expression);
  const supposed = suppose(path);
  const { node } = path;
  if (supposed) return supposed;
  if (node.type === 'NullLiteral') return { value: null };
  if (node.type === 'Identifier')
    return node.name === 'undefined' ? { value: undefined } : undefined;
  if (/^(String|Numeric|Boolean)Literal$/.test(node.type)) return node as { value: unknown };
  if (/^(Unary|Logical|Binary)Expression$/.test(node.type)) return evaluateOperator(path, suppose);
  if (node.type === 'AssignmentExpression') return evaluate(path.get('right') as NodePath, suppose);
  if (node.type.startsWith('Optional')) {
    const base = evaluate(path.get(isMember(path) ? 'object' : 'callee') as NodePath, suppose);
    return base && base.value == null ? { value: undefined } : undefined;
  }
  const [argument] = isCall(path) && receiverOf(path) ? argumentsOf(path) : [];
  const tested = argument && evaluate(argument, suppose);
  return tested && isCall(path) ? typeTestOf(methodOf(path), tested.value) : undefined;
}

/** Whether a statement never lets the one after it run. */
function leaves(statement: NodePath): boolean {
  if (statement.isBlockStatement()) return statement.get('body').some(leaves);
  return statement.isCompletionStatement();
}

/** The test that decides whether `path` runs inside its parent, and the outcome that it needs. */
function conditionOf({ parentPath: parent, key }: NodePath): [NodePath, boolean] | undefined {
  if (parent!.isLogicalExpression() && key === 'right' && parent.node.operator !== '??')
    return [parent.get('left'), parent.node.operator === '&&'];
  const isLoopBody = key === 'body' && (parent!.isWhileStatement() || parent!.isForStatement());
  if (key !== 'consequent' && key !== 'alternate' && !isLoopBody) return undefined;
  const test = parent!.isSwitchCase() ? undefined : (parent!.get('test') as NodePath);
  return test?.node ? [test, key !== 'alternate'] : undefined;
}

/** The statements that have run before some code, in its own function, nearest first. */
export function statementsBefore(path: NodePath): NodePath[] {
  const body = bodyAround(path);
  return path
    .getAncestry()
    .filter((each) => each !== body && contains(body, each) && each.isStatement() && each.inList)
    .flatMap((statement) => statement.getAllPrevSiblings())
    .filter((earlier) => !isPausedBetween(earlier, path));
}

/** After an `await`, anything may have changed. */
function isPausedBetween(earlier: NodePath, later: NodePath): boolean {
  const body = bodyAround(later);
  if (!body.isFunction() || !(body.node.async || body.node.generator)) return false;
  return scriptOf(later).paths.some(
    (path) =>
      (path.isAwaitExpression() || path.isYieldExpression()) &&
      earlier.node.end! <= path.node.start! &&
      path.node.end! <= later.node.start!,
  );
}

/** The branch of an `if` that runs, if the supposition settles that. It may have no node. */
export function branchTaken(statement: NodePath, suppose: Supposition): NodePath | undefined {
  const outcome = statement.isIfStatement() ? evaluate(statement.get('test'), suppose) : undefined;
  return outcome && (statement.get(outcome.value ? 'consequent' : 'alternate') as NodePath);
}

/** Whether the tests in its own function keep some code from running. */
export function isOutOfReach(path: NodePath, suppose: Supposition): boolean {
  const body = bodyAround(path);
  for (let inner = path; inner !== body; inner = inner.parentPath!) {
    const [test, needed] = conditionOf(inner) ?? [];
    const outcome = test && !isPausedBetween(test, path) && evaluate(test, suppose);
    if (outcome && Boolean(outcome.value) !== needed) return true;
  }
  return statementsBefore(path).some((statement) => {
    const branch = branchTaken(statement, suppose);
    return Boolean(branch?.node) && leaves(branch!);
  });
}
