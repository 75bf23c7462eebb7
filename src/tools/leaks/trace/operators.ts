// Makes a script report what it compares its values with, and which of them it calculates with or
// tests. The hooks are in learn/reply-watch.ts.
import type { types } from '@babel/core';
import { type Rewriter, TRACER_GLOBAL } from './rewriter';
import type { Node } from './syntax';

type Operation = types.BinaryExpression | types.AssignmentExpression;

const COMPARISON = /^([=!]==?|[<>]=?)$/;
const ARITHMETIC = /^[-*/%]=?$/;

const mayBeAText = (node: Node): boolean =>
  /^(Identifier|(Optional)?(Member|Call)Expression)$/.test(node.type);

/** Whether more code may run if the test fails, as with `if (user.isLocked) return`. */
function turnsAway({ consequent, alternate }: types.IfStatement): boolean {
  const last = consequent.type === 'BlockStatement' ? consequent.body.at(-1) : consequent;
  const isLeaving = last?.type === 'ReturnStatement' || last?.type === 'ThrowStatement';
  return isLeaving || Boolean(alternate);
}

/** It can be read a second time, and stands on one line. */
function isPlain(node: Node): boolean {
  if (node.loc!.start.line !== node.loc!.end.line) return false;
  if (node.type === 'MemberExpression') return isPlain(node.object) && isPlain(node.property);
  return /^(Identifier|ThisExpression|(String|Numeric)Literal)$/.test(node.type);
}

/** Gives the function to call for each node of a script, outer nodes first. */
export function traceOperators(rewriter: Rewriter): (node: Node) => void {
  const site = (node: Node, name: string): number => rewriter.site('use', node, [], { name });
  const use = (node: Node, hook: string, name = ''): void =>
    rewriter.wrap(node, hook, site(node, name));

  /** `typeof` may be asked of a name that is not declared, which no function can be given. */
  const traceTypeTest = (test: types.UnaryExpression, type: string): void => {
    if (test.argument.type !== 'Identifier') return use(test.argument, 'typed', type);
    const { name } = test.argument;
    const value = `typeof ${name}=='undefined'?void 0:${name}`;
    rewriter.surround(
      test,
      test,
      ` ${TRACER_GLOBAL}.last(${TRACER_GLOBAL}.typed(${site(test, type)},${value}),`,
    );
  };

  const traceBinary = (node: types.BinaryExpression): void => {
    const { left, right, operator } = node;
    for (const [test, type] of [
      [left, right],
      [right, left],
    ]) {
      if (
        test.type === 'UnaryExpression' &&
        test.operator === 'typeof' &&
        type.type === 'StringLiteral'
      )
        return traceTypeTest(test, type.value);
    }
    if (operator === 'instanceof') return use(left, 'typed', rewriter.textOf(right));
    if (operator === 'in' && left.type === 'StringLiteral') return use(right, 'read', left.value);
    if (!COMPARISON.test(operator)) return;
    const id = site(node, operator);
    rewriter.wrap(left, 'left', id);
    rewriter.wrap(right, 'right', id);
  };

  /** A sum may join texts, so its right side wants a number only if the left side is one. */
  const traceSum = (node: Operation): void => {
    const { left, right, operator } = node;
    const isAssignment = node.type === 'AssignmentExpression';
    if (!mayBeAText(right) || !(isAssignment ? isPlain(left) : mayBeAText(left))) return;
    const id = site(node, operator);
    if (isAssignment) {
      // The left side of `+=` cannot be wrapped, so it is read once more.
      const read = rewriter.hookCall('first', `${id},${rewriter.textOf(left)}`);
      rewriter.surround(right, right, ` ${TRACER_GLOBAL}.last(${read},`);
    } else {
      rewriter.wrap(left, 'first', id);
    }
    rewriter.wrap(right, 'added', id);
  };

  const traceArithmetic = (node: Operation): void => {
    if (node.operator.startsWith('+')) return traceSum(node);
    if (!ARITHMETIC.test(node.operator)) return;
    const operands = node.type === 'BinaryExpression' ? [node.left, node.right] : [node.right];
    for (const each of operands.filter(mayBeAText)) use(each, 'reckoned');
  };

  const traceSwitch = ({ discriminant, cases }: types.SwitchStatement): void => {
    const id = site(discriminant, '===');
    rewriter.wrap(discriminant, 'left', id);
    for (const { test } of cases) if (test) rewriter.wrap(test, 'right', id);
  };

  return (node) => {
    if (node.type === 'BinaryExpression') traceBinary(node);
    if (node.type === 'BinaryExpression' || node.type === 'AssignmentExpression')
      traceArithmetic(node);
    if (node.type === 'IfStatement' && mayBeAText(node.test) && turnsAway(node))
      use(node.test, 'barring');
    if (node.type === 'SwitchStatement') traceSwitch(node);
  };
}
