// Whether a handler does more than show things. The proof runs handlers and sees their writes, but
// only on the branches that a made-up event takes. Reading the code covers the other branches.
import type { NodePath } from '@babel/core';
import type { AppIndex } from '../../app-index/app-index';
import { functionsBehind, functionsCalledBy } from '../../app-index/flows';
import {
  argumentsOf,
  type CallPath,
  contains,
  type FunctionPath,
  keyOf,
  lastNameOf,
  storeOf,
  isCall,
  methodOf,
  type Node,
  receiverOf,
  stringOf,
} from '../../app-index/nodes';
import { scriptOf } from '../../app-index/script';
import { REPLY_PROPERTIES, subscribes, undoes } from '../../app-index/vocabulary';
import { Refusal } from '../refusals';
import type { AppSource } from '../source/app-source';
import { isOwnEvent } from './own-events';

const WRITING_VERB = /^(POST|PUT|PATCH|DELETE)$/i;
const WRITING_SQL = /^\W*(INSERT|UPDATE|DELETE|REPLACE)\b/i;

function workOf(index: AppIndex, call: CallPath): string | undefined {
  const method = methodOf(call);
  const receiver = receiverOf(call);
  const [first] = argumentsOf(call);
  if (!receiver) return undefined;
  const name = index.nameOf(receiver) ?? '';
  const isProperties = name.endsWith('Properties');
  if (isProperties && /^(set|remove)(?!EventListener)[A-Z]/.test(method))
    return 'stores a property';
  if (method === 'save') return 'saves data';
  const isShared = /^Alloy\.(Models|Collections)\./.test(name);
  if (isShared && /^(set|add|push|create|remove|destroy)$/.test(method))
    return 'changes shared data';
  if (method === 'write' || method === 'deleteFile') return 'changes a file';
  if (method.startsWith('execute') && first && WRITING_SQL.test(scriptOf(call).textOf(first)))
    return 'writes to a database';
  const verb = method === 'open' ? (stringOf(first) ?? '') : method.replace('delete', '');
  return WRITING_VERB.test(verb) ? `sends a ${verb.toUpperCase()} request` : undefined;
}

/** The calls that a function makes. A handler that it only registers waits for its own event. */
function callsIn(fn: FunctionPath): CallPath[] {
  const calls: CallPath[] = [];
  fn.traverse({
    enter(path) {
      if (!isCall(path)) return;
      const method = methodOf(path);
      const isAboutListeners =
        subscribes(method, false) || (undoes(method) && /Listen/.test(method));
      if (isAboutListeners || method === 'off') path.skip();
      else calls.push(path);
    },
  });
  return calls;
}

/** Whether a value is given to a property, in an assignment or in an object literal. */
function isGivenAs(name: string, value: NodePath): boolean {
  const store = storeOf(value);
  return store
    ? lastNameOf(store) === name
    : value.key === 'value' && keyOf(value.parentPath!) === name;
}

function opensAWindow(call: CallPath): boolean {
  return /^open(Window)?$/.test(methodOf(call)) && !stringOf(argumentsOf(call)[0]);
}

/** These functions, and those that they call in any file. */
function reachedFrom(index: AppIndex, functions: FunctionPath[]): FunctionPath[] {
  const reached = new Map<Node, FunctionPath>(functions.map((fn) => [fn.node, fn]));
  for (const fn of reached.values()) {
    for (const call of callsIn(fn)) {
      const callbacks = argumentsOf(call).flatMap((each) => scriptOf(call).functionsOf(each));
      for (const next of [...functionsCalledBy(index, call), ...callbacks])
        reached.set(next.node, next);
    }
  }
  return [...reached.values()];
}

function describe(work: string, call: CallPath): string {
  return `${work} with ${scriptOf(call).textOf(call.get('callee')).replace(/\s+/g, '')}()`;
}

/** What these functions, or those that they call in any file, do that lasts. */
export function workIn(
  index: AppIndex,
  functions: FunctionPath[],
  { countsOpening = false } = {},
): string | undefined {
  for (const call of reachedFrom(index, functions).flatMap(callsIn)) {
    const opening = countsOpening && opensAWindow(call) ? 'opens a window' : undefined;
    const work = workOf(index, call) ?? opening;
    if (work && functionsCalledBy(index, call).length === 0) return describe(work, call);
  }
  return undefined;
}

/**
 * A `GET` may be sent for its effect, as a crash report is. It is if the code that sends it neither
 * reads the reply nor touches a screen.
 */
function reportIn(index: AppIndex, functions: FunctionPath[]): string | undefined {
  const reached = reachedFrom(index, functions);
  const mentions = (name: string): boolean =>
    reached.some((fn) =>
      scriptOf(fn)
        .named(name)
        .some((each) => contains(fn, each)),
    );
  const sending = reached.flatMap(callsIn).find((call) => methodOf(call) === 'send');
  if (!sending || !mentions('createHTTPClient') || ['$', ...REPLY_PROPERTIES].some(mentions))
    return undefined;
  // A function that is named as the client's `onload` may read the reply.
  const hasNamedCallback = reached.some((fn) =>
    scriptOf(fn).paths.some(
      (each) => contains(fn, each) && isGivenAs('onload', each) && !each.isFunction(),
    ),
  );
  return hasNamedCallback ? undefined : describe('reports to a server', sending);
}

/**
 * Throws if one of these handlers writes, or calls a function that does. That is no reason to keep
 * a `subscription` whose event only its own screen can set off.
 */
export function refuseWork(app: AppSource, handlers: NodePath[], subscription?: CallPath): void {
  const functions = handlers.flatMap((handler) => functionsBehind(app, handler));
  const work = workIn(app, functions) ?? reportIn(app, functions);
  const event = subscription && argumentsOf(subscription).map(stringOf).find(Boolean);
  if (work && !(subscription && isOwnEvent(app, scriptOf(subscription).controller, event)))
    throw new Refusal('does-work', work);
}
