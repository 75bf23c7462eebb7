// Whether code may run some time after the tap or the event that set it off.
import type { NodePath } from '@babel/core';
import type { AppIndex } from './app-index';
import { usesOfFunction } from './flows';
import {
  argumentsOf,
  bodyAround,
  callGiven,
  type CallPath,
  keyOf,
  lastNameOf,
  methodOf,
  type Node,
  storeOf,
  stringOf,
} from './nodes';
import { scriptOf } from './script';
import { HANDLES_A_REPLY, RUNS_LATER, STORES_NOTHING, subscribes, undoes } from './vocabulary';

export function isSubscribing(call: CallPath): boolean {
  return subscribes(methodOf(call), stringOf(argumentsOf(call)[0]) !== undefined);
}

/** Whether a function is stored as the `onload` of a client, or the like. */
export function handlesAReply(fn: NodePath): boolean {
  const store = storeOf(fn);
  const name = store ? lastNameOf(store) : keyOf(fn.isMethod() ? fn : fn.parentPath!);
  return HANDLES_A_REPLY.test(name);
}

/** A call that is given a callback keeps it, unless it walks a list or is about listeners. */
function callsBackLater(call: CallPath): boolean {
  const method = methodOf(call);
  if (RUNS_LATER.test(method)) return true;
  return !isSubscribing(call) && !undoes(method) && !STORES_NOTHING.test(method);
}

function followsAwait(path: NodePath, fn: NodePath): boolean {
  return scriptOf(path).paths.some(
    (each) =>
      each.isAwaitExpression() && each.node.end! <= path.node.start! && bodyAround(each) === fn,
  );
}

/**
 * True of code in a reply's handler, in a timer's function, after an `await` or in any other
 * callback, and of what such code calls. The user may have left the screen by then.
 */
export function mayRunLater(index: AppIndex, path: NodePath, seen = new Set<Node>()): boolean {
  const fn = bodyAround(path);
  if (!fn.isFunction()) return false;
  if (fn.node.async && followsAwait(path, fn)) return true;
  if (seen.has(fn.node)) return false;
  seen.add(fn.node);
  if (handlesAReply(fn)) return true;
  return usesOfFunction(index, fn).some(({ path: use }) => {
    if (!use) return false;
    const call = callGiven(use);
    if (call && isSubscribing(call)) return false;
    if (call && callsBackLater(call)) return true;
    const runsThere = call !== undefined || use.key === 'callee';
    return runsThere ? mayRunLater(index, use, seen) : handlesAReply(use);
  });
}
