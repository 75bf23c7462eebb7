// Whether a handler does more than show things. The proof runs handlers and sees their writes, but
// only on the branches that a made-up event takes. Reading the code covers the other branches.
import type { NodePath } from '@babel/core';
import type { AppIndex } from '../../app-index/app-index';
import { functionsBehind, functionsCalledBy } from '../../app-index/flows';
import {
  argumentsOf,
  type CallPath,
  type FunctionPath,
  isCall,
  methodOf,
  type Node,
  receiverOf,
  stringOf,
} from '../../app-index/nodes';
import { scriptOf } from '../../app-index/script';
import { subscribes, undoes } from '../../app-index/vocabulary';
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

function opensAWindow(call: CallPath): boolean {
  return /^open(Window)?$/.test(methodOf(call)) && !stringOf(argumentsOf(call)[0]);
}

/** What these functions, or those that they call in any file, do that lasts. */
export function workIn(
  index: AppIndex,
  functions: FunctionPath[],
  { countsOpening = false } = {},
): string | undefined {
  const reached = new Map<Node, FunctionPath>(functions.map((fn) => [fn.node, fn]));
  for (const fn of reached.values()) {
    for (const call of callsIn(fn)) {
      const own = functionsCalledBy(index, call);
      const opening = countsOpening && opensAWindow(call) ? 'opens a window' : undefined;
      const work = own.length === 0 ? (workOf(index, call) ?? opening) : undefined;
      const callee = scriptOf(call).textOf(call.get('callee')).replace(/\s+/g, '');
      if (work) return `${work} with ${callee}()`;
      const callbacks = argumentsOf(call).flatMap((each) => scriptOf(call).functionsOf(each));
      for (const next of [...own, ...callbacks]) reached.set(next.node, next);
    }
  }
  return undefined;
}

/**
 * Throws if one of these handlers writes, or calls a function that does. That is no reason to keep
 * a `subscription` whose event only its own screen can set off.
 */
export function refuseWork(app: AppSource, handlers: NodePath[], subscription?: CallPath): void {
  const work = workIn(
    app,
    handlers.flatMap((handler) => functionsBehind(app, handler)),
  );
  const event = subscription && argumentsOf(subscription).map(stringOf).find(Boolean);
  if (work && !(subscription && isOwnEvent(app, scriptOf(subscription).controller, event)))
    throw new Refusal('does-work', work);
}
