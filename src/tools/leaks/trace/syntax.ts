// Reading compiled scripts. Only Babel's parser is loaded: its traversal would add a third of a
// second to each worker's start, and megabytes to each heap snapshot.
import type { types } from '@babel/core';
import { STARTERS, subscribes } from '../../app-index/vocabulary';
import type { Frame } from '../../build/frames';
import { load } from '../../build/kit';

export type Node = types.Node;
export type Call = types.CallExpression | types.OptionalCallExpression | types.NewExpression;
export type Member = types.MemberExpression | types.OptionalMemberExpression;

/** Gives nothing for a script with a syntax error, which the engine reports when it runs it. */
export function parseScript(code: string): Node | undefined {
  const { parse } = load('@babel/parser') as typeof import('@babel/parser');
  const options = {
    allowReturnOutsideFunction: true,
    createParenthesizedExpressions: true,
    attachComment: false,
  };
  try {
    return parse(code, options).program;
  } catch {
    return undefined;
  }
}

const isNode = (value: unknown): value is Node => typeof (value as Node)?.type === 'string';

/** Visits a node before its children. If `visit` gives false, they are left out. */
export function walk(node: Node, visit: (node: Node) => boolean | void): void {
  if (visit(node) === false) return;
  for (const value of Object.values(node)) {
    if (isNode(value)) walk(value, visit);
    if (!Array.isArray(value)) continue;
    for (const item of value) if (isNode(item)) walk(item, visit);
  }
}

export function isMember(node: Node): node is Member {
  return node.type === 'MemberExpression' || node.type === 'OptionalMemberExpression';
}

/** `super` is no value, and a call around the `a?.b` of `a?.b.c` would end the short circuit. */
export function canWrapObjectOf(member: Node): boolean {
  if (!isMember(member) || member.object.type === 'Super') return false;
  return member.optional === true || !member.object.type.startsWith('Optional');
}

export function isCall(node: Node): node is Call {
  return /^(Call|OptionalCall|New)Expression$/.test(node.type);
}

/** The node that names what is called or assigned. V8 places a call there too. */
export function namingNode(node: Node): Node {
  // Babel turns a call of an imported function into `(0, _module.name)(...)`.
  if (node.type === 'ParenthesizedExpression' && node.expression.type === 'SequenceExpression') {
    return namingNode(node.expression.expressions.at(-1) as Node);
  }
  return isMember(node) && !node.computed ? node.property : node;
}

/** The name of the function or method that is called, if the source spells it out. */
export function calledName({ callee }: Call): string {
  const named = namingNode(callee);
  return named.type === 'Identifier' ? named.name : '';
}

/** Whether a call hands a function to an event source, going by its name. */
export function isSubscribing(call: Call): boolean {
  const [first] = call.arguments;
  return first !== undefined && subscribes(calledName(call), first.type === 'StringLiteral');
}

export function subscribesOrStartsTimer(call: Call): boolean {
  return isSubscribing(call) || STARTERS.has(calledName(call));
}

export function frameAt(file: string, { loc }: Node): Frame {
  return { file, line: loc!.start.line, column: loc!.start.column + 1 };
}

/** Tells one place in the compiled app from another, in any process. */
export function keyOfFrame({ file, line, column }: Frame): string {
  return `${file}:${line}:${column}`;
}
