// What a script does with a handler besides subscribing it, and the rewrite to `$.listenTo`.
import type { NodePath } from '@babel/core';
import {
  argumentsOf,
  bodyAround,
  type CallPath,
  isCall,
  lastNameOf,
  methodOf,
  receiverOf,
  stringOf,
  usesThis,
  withoutTypes,
} from '../../app-index/nodes';
import type { Script } from '../source/script';
import { insertion, RANK, replacement, type Splice } from '../source/splices';

/** The file's calls of these methods that have the same source and arguments as a subscription. */
export function callsLike(script: Script, subscription: CallPath, methods: string[]): CallPath[] {
  const spelling = (operand: NodePath): string => {
    const text = script.textOf(operand);
    // A handler that removes itself names itself.
    if (text === 'arguments.callee') return spelling(bodyAround(operand));
    const ownName = operand.isFunctionExpression() ? operand.node.id?.name : undefined;
    return ownName ?? stringOf(operand) ?? text.replace(/^Titanium\b/, 'Ti');
  };
  const operandsOf = (call: CallPath): string =>
    [receiverOf(call) ?? [], argumentsOf(call)].flat().map(spelling).join();
  return script.calls.filter(
    (call) => methods.includes(methodOf(call)) && operandsOf(call) === operandsOf(subscription),
  );
}

export function ignoresThis(script: Script, handler: NodePath): boolean {
  const path = withoutTypes(handler);
  if (isCall(path) && methodOf(path) === 'bind') return true;
  const functions = script.functionsOf(path);
  return functions.length > 0 && !functions.some(usesThis);
}

/** Whether nothing but `removals` could hand this same function to the source again. */
export function isOnlyRemovedBy(script: Script, handler: NodePath, removals: CallPath[]): boolean {
  const path = withoutTypes(handler);
  if (isCall(path)) return methodOf(path) === 'bind';
  if (script.textOf(path).includes('arguments.callee')) return false;
  const name = path.isFunctionExpression() ? path.node.id?.name : lastNameOf(path);
  if (!name) return path.isFunction();
  if (/^(\$|exports|this|Alloy)\./.test(script.textOf(path))) return false;
  if (!path.isFunction() && script.functionsOf(path).length === 0) return false;

  const mentions = script.paths.filter(
    (each) => each.key !== 'property' && lastNameOf(each) === name,
  );
  return mentions.every(({ key, listKey, parentPath }) => {
    if (listKey !== 'arguments') return /^(callee|id|left|key)$/.test(String(key));
    if (!isCall(parentPath)) return false;
    const subscribes = /^(addEventListener|on|once|set(Timeout|Interval))$/.test(
      methodOf(parentPath),
    );
    return subscribes || removals.includes(parentPath);
  });
}

/** Turns `source.method(` into `$.name(source, `, and drops a context of `$`. */
export function throughController(script: Script, call: CallPath, name: string): Splice[] {
  const { file, text } = script;
  const source = receiverOf(call)!;
  const [first, handler, context] = argumentsOf(call);
  const sourceEnd = text.lastIndexOf('.', call.node.callee.end! - 1);
  const argumentsStart = text.indexOf('(', call.node.callee.end!) + 1;
  const gap = argumentsStart === first.node.start ? ', ' : ',';
  const from = source.node.extra?.parenthesized ? sourceEnd : source.node.end!;
  return [
    insertion(file, call.node.start!, `$.${name}(`, RANK.startOfExpression),
    replacement(file, from, argumentsStart, gap),
    ...(context ? [replacement(file, handler.node.end!, context.node.end!, '')] : []),
  ];
}
