// A window that no control closes, such as a progress overlay, is closed by the app's own code.
// That code may clean up too, so the finder calls it, and does not close the window itself.
import type { NodePath } from '@babel/core';
import { soleValueOf } from '../../app-index/access';
import type { AppIndex } from '../../app-index/app-index';
import {
  argumentsOf,
  bodyAround,
  callGiven,
  type CallPath,
  contains,
  isCall,
  isMember,
  lastNameOf,
  methodOf,
  receiverOf,
  storedValueOf,
} from '../../app-index/nodes';
import { type Script, scriptOf } from '../../app-index/script';
import { isSubscribing } from '../../app-index/timing';
import { CLOSES_A_WINDOW } from '../../app-index/vocabulary';

/** The function that an expression is, or names. */
function functionOf(value: NodePath | undefined): NodePath | undefined {
  if (!value?.isIdentifier()) return value?.isFunction() ? value : undefined;
  const binding = value.scope.getBinding(value.node.name);
  const declared = binding?.path.isFunction() ? binding.path : binding && soleValueOf(binding);
  return declared?.isFunction() ? declared : undefined;
}

/** Whether a call of `fn` leads to the code, at once or after an animation or a timer. */
function runsWith(fn: NodePath, code: NodePath): boolean {
  const body = bodyAround(code);
  if (body.node === fn.node) return true;
  const call = callGiven(body);
  return call !== undefined && !isSubscribing(call) && runsWith(fn, call);
}

/** A database and a stream have a `close` too, so the receiver has to be one of `$`'s views. */
function isClosing(index: AppIndex, call: CallPath): boolean {
  const receiver = receiverOf(call);
  const view = receiver && isCall(receiver) ? receiverOf(receiver) : receiver;
  const isOwn = view !== undefined && index.accesses.accessOf(view)?.kind === 'controller';
  return CLOSES_A_WINDOW.test(methodOf(call)) && (isOwn || methodOf(call) !== 'close');
}

/** Whether a function closes a window, by itself or through another function of its script. */
function closesAWindow(index: AppIndex, fn?: NodePath, seen = new Set<NodePath>()): boolean {
  if (!fn || seen.has(fn)) return false;
  seen.add(fn);
  const calls = scriptOf(fn).calls.filter((call) => contains(fn, call) && runsWith(fn, call));
  const called = calls.flatMap((call) => [
    call.get('callee'),
    ...(isSubscribing(call) ? [] : argumentsOf(call)),
  ]);
  return (
    calls.some((call) => isClosing(index, call)) ||
    called.some((each) => closesAWindow(index, functionOf(each), seen))
  );
}

function closingMethodsIn(index: AppIndex, script: Script): string[] {
  return script.paths
    .filter((path) => path.key === 'left' && isMember(path))
    .filter((path) => index.accesses.accessOf(path.get('object') as NodePath)?.keys.length === 0)
    .filter((path) => index.accesses.accessOf(path)?.kind === 'controller')
    .filter((path) => closesAWindow(index, functionOf(storedValueOf(path))))
    .map(lastNameOf);
}

/** The members of a controller that may close its window. Only a run shows which one does. */
export function closingMethodsOf(index: AppIndex, controller: string): string[] {
  return index.parsedScriptsOf(controller).flatMap((script) => closingMethodsIn(index, script));
}
