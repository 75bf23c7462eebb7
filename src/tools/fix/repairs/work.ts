// Whether a handler does more than show things. The proof runs handlers and sees their writes, but
// only on the branches that a made-up event takes. Reading the code covers the other branches.
import type { NodePath } from '@babel/core';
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
import type { Script } from '../source/script';
import { Unrepairable } from './repair';

const WRITING_VERB = /^(POST|PUT|PATCH|DELETE)$/i;
const WRITING_SQL = /^\W*(INSERT|UPDATE|DELETE|REPLACE)\b/i;
/** A handler that is only registered waits for a user, who can no longer reach a closed screen. */
const REGISTERS = /^(add|remove)(Event)?Listener$|^(on|once|off|listenTo\w*|stopListening)$/;

export const WORK_ADVICE =
  'Move that work to a module or to alloy.js, where it is set up once and holds no screen. ' +
  'Then run anneal fix again for the rest.';

function workOf(script: Script, call: CallPath): string | undefined {
  const method = methodOf(call);
  const receiver = receiverOf(call);
  const [first] = argumentsOf(call);
  if (!receiver) return undefined;
  const isProperties = script.textOf(receiver).endsWith('Properties');
  if (isProperties && /^(set|remove)(?!EventListener)[A-Z]/.test(method))
    return 'stores a property';
  if (method === 'save') return 'saves data';
  const isShared = /^Alloy\.(Models|Collections)\./.test(script.textOf(receiver));
  if (isShared && /^(set|add|push|create|remove|destroy)$/.test(method))
    return 'changes shared data';
  if (method === 'write' || method === 'deleteFile') return 'changes a file';
  if (method.startsWith('execute') && first && WRITING_SQL.test(script.textOf(first)))
    return 'writes to a database';
  const verb = method === 'open' ? (stringOf(first) ?? '') : method.replace('delete', '');
  return WRITING_VERB.test(verb) ? `sends a ${verb.toUpperCase()} request` : undefined;
}

function findWork(script: Script, fn: FunctionPath, seen: Set<Node>): string | undefined {
  if (seen.has(fn.node)) return undefined;
  seen.add(fn.node);
  const calls: CallPath[] = [];
  fn.traverse({
    enter(path) {
      if (!isCall(path)) return;
      if (REGISTERS.test(methodOf(path))) path.skip();
      else calls.push(path);
    },
  });
  for (const call of calls) {
    const callee = /^(call|apply)$/.test(methodOf(call)) ? receiverOf(call) : undefined;
    const own = script.functionsOf(callee ?? call.get('callee'));
    const work = own.length === 0 ? workOf(script, call) : undefined;
    if (work) return `${work} with ${script.textOf(call.get('callee')).replace(/\s+/g, '')}()`;
    const callbacks = argumentsOf(call).flatMap((each) => script.functionsOf(each));
    for (const next of [...own, ...callbacks]) {
      const found = findWork(script, next, seen);
      if (found) return found;
    }
  }
  return undefined;
}

/** Throws if one of these handlers writes, or calls a function of its file that does. */
export function refuseWork(script: Script, handlers: NodePath[]): void {
  const seen = new Set<Node>();
  for (const fn of handlers.flatMap((handler) => script.functionsOf(handler))) {
    const work = findWork(script, fn, seen);
    if (!work) continue;
    const reason = `Its handler ${work}, even after the screen has closed. A repair would stop that.`;
    throw new Unrepairable(reason, WORK_ADVICE);
  }
}
