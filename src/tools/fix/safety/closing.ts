// Code that runs as its screen closes. What such code starts is meant to run afterwards.
import type { NodePath } from '@babel/core';
import { type Use, usesOfFunction } from '../../app-index/flows';
import { bodyAround, type CallPath, contains, methodOf, receiverOf } from '../../app-index/nodes';
import { CLOSES_A_WINDOW } from '../../app-index/vocabulary';
import { closeHandlersIn } from '../repairs/close-handlers';
import type { AppSource } from '../source/app-source';
import type { Script } from '../source/script';

const callsIn = (script: Script, body: NodePath): CallPath[] =>
  script.calls.filter((call) => bodyAround(call) === body);

/** Whether the function around some code closes a window. */
export function isBesideClosing(script: Script, code: NodePath): boolean {
  return callsIn(script, bodyAround(code)).some((call) => CLOSES_A_WINDOW.test(methodOf(call)));
}

/** Whether a call closes the controller's own window, directly or through a function. */
function closesOwnWindow(script: Script, call: CallPath): boolean {
  const isDirect = (each: CallPath): boolean => {
    const receiver = CLOSES_A_WINDOW.test(methodOf(each)) ? receiverOf(each) : undefined;
    return receiver !== undefined && /^\$\.(\w+|getView\(\))$/.test(script.textOf(receiver));
  };
  const inner = script.functionsOf(call.get('callee')).flatMap((fn) => callsIn(script, fn));
  return [call, ...inner].some(isDirect);
}

/**
 * Whether the screen closes whenever some code runs: the code is in a `close` handler, in a
 * block that closes the window, or in a function that only such code calls.
 */
export function runsOnlyWhenClosing(
  app: AppSource,
  script: Script,
  code: NodePath,
  seen = new Set<NodePath>(),
): boolean {
  const body = bodyAround(code);
  if (!body.isFunction() || seen.has(body)) return false;
  if (closeHandlersIn(app, script).includes(body)) return true;
  const isInBlockAround = ({ parentPath: statement }: CallPath): boolean =>
    statement.isExpressionStatement() && statement.inList && contains(statement.parentPath, code);
  if (callsIn(script, body).some((call) => isInBlockAround(call) && closesOwnWindow(script, call)))
    return true;
  const uses = usesOfFunction(app, body);
  const outer = new Set([...seen, body]);
  const isClosingCall = ({ file, path }: Use): boolean =>
    file === script.file && path?.key === 'callee' && runsOnlyWhenClosing(app, script, path, outer);
  return uses.length > 0 && uses.every(isClosingCall);
}
