// What subscribes to what, and which calls could undo it.
import type { NodePath } from '@babel/core';
import type { SourcePosition } from '../build/positions';
import { type Access, nameOfAccess, soleValueOf } from './access';
import type { AppIndex } from './app-index';
import { positionOfCall } from './creations';
import {
  argumentsOf,
  type CallPath,
  isCall,
  isUnused,
  lastNameOf,
  methodOf,
  receiverOf,
  storeOf,
  stringOf,
} from './nodes';
import { wordPattern } from './references';
import { type Script, scriptOf } from './script';
import {
  OWNED_BY_THE_CONTROLLER,
  sourceIndexOf,
  STARTERS,
  subscribes,
  UNDOES_ALL,
  undoersOf,
} from './vocabulary';

/**
 * How long what a line starts can last.
 * - 'app': its source lives as long as the app, or it is an interval.
 * - 'screen': it ends with its screen or by itself, as a listener on one's own view does.
 * - 'unknown': the source does not show it.
 */
export type Lifetime = 'app' | 'screen' | 'unknown';

export interface Subscription extends SourcePosition {
  call: CallPath;
  method: string;
  /** The event source. A timer has none. */
  source?: NodePath;
  event?: string;
  lifetime: Lifetime;
}

/** A timeout up to this long is over before a verdict is taken. */
const SHORT_TIMEOUT = 10000;

/** A new object that only this script has been given. */
function isNew(value: NodePath | undefined): boolean {
  return Boolean(
    value?.isNewExpression() || (value && isCall(value) && /^create[A-Z]/.test(methodOf(value))),
  );
}

function lifetimeOfAccess({ kind, root, keys, binding }: Access, script: Script): Lifetime {
  if (kind === 'module' || kind === 'package') return 'app';
  if (kind === 'global') return keys.length > 0 ? 'app' : 'unknown';
  // What a controller is given may be anything. Its views and its children end with it.
  if (kind === 'controller')
    return root === script.controller && keys[0] === 'args' ? 'unknown' : 'screen';
  const isInModule = !script.controller && binding?.scope.path.isProgram();
  return !isInModule && binding && isNew(soleValueOf(binding)) ? 'screen' : 'unknown';
}

function lifetimeOfSource(index: AppIndex, source: NodePath): Lifetime {
  if (isNew(source)) return 'screen';
  const access = index.accesses.accessOf(source);
  if (access) return lifetimeOfAccess(access, scriptOf(source));
  // `Alloy.Collections.instance('book')`, `$.getView()` and chained calls are like their receiver.
  const receiver = isCall(source) ? receiverOf(source) : undefined;
  return receiver ? lifetimeOfSource(index, receiver) : 'unknown';
}

function lifetimeOfTimeout(call: CallPath): Lifetime {
  const [callback, delay] = argumentsOf(call);
  const isShort = !delay || (delay.isNumericLiteral() && delay.node.value <= SHORT_TIMEOUT);
  // A timeout can renew itself only through a function that has a name.
  const isCalledBack = (around: NodePath): boolean => {
    const own = around.isFunction()
      ? (storeOf(around) ?? (around.get('id') as NodePath))
      : undefined;
    const name = own?.node ? lastNameOf(own) : '';
    return name !== '' && wordPattern(name).test(scriptOf(call).textOf(callback));
  };
  const mayRenew = call.getAncestry().some(isCalledBack);
  return isShort && !mayRenew ? 'screen' : 'unknown';
}

function subscriptionAt(index: AppIndex, call: CallPath): Subscription | undefined {
  const method = methodOf(call);
  const args = argumentsOf(call);
  if (args.length === 0) return undefined;
  const base = { ...positionOfCall(call), call, method };
  const receiver = receiverOf(call);
  const isOwned = receiver?.isIdentifier({ name: '$' }) && OWNED_BY_THE_CONTROLLER.test(method);
  if (STARTERS.has(method)) {
    const lifetime = method === 'setTimeout' ? lifetimeOfTimeout(call) : 'app';
    return { ...base, lifetime: isOwned ? 'screen' : lifetime };
  }
  if (!subscribes(method, stringOf(args[0]) !== undefined)) return undefined;
  const [source, event] = [receiver, ...args].slice(sourceIndexOf(method));
  const lifetime = source && !isOwned ? lifetimeOfSource(index, source) : 'unknown';
  return { ...base, source, event: stringOf(event), lifetime };
}

/** The calls on one line that subscribe or start a timer. */
export function subscriptionsAt(index: AppIndex, { file, line }: SourcePosition): Subscription[] {
  const script = index.scriptFiles.includes(file) ? index.scriptIfParsed(file) : undefined;
  const calls = script?.calls.filter((call) => positionOfCall(call).line === line) ?? [];
  return calls.flatMap((call) => subscriptionAt(index, call) ?? []);
}

function mayBeSame(
  index: AppIndex,
  one: NodePath | undefined,
  other: NodePath | undefined,
): boolean {
  const [a, b] = [one, other].map((path) => path && index.accesses.accessOf(path));
  const isKnown = a && b && a.kind !== 'variable' && b.kind !== 'variable';
  return !isKnown || nameOfAccess(a) === nameOfAccess(b);
}

function mayUndo(index: AppIndex, call: CallPath, subscription: Subscription): boolean {
  const { source, event, method } = subscription;
  const undoesAll = source !== undefined && UNDOES_ALL.test(methodOf(call));
  if (!undoesAll && !undoersOf(method).includes(methodOf(call))) return false;
  if (!source || methodOf(call) === 'stopListening') return true;
  const [removedEvent, removedHandler] = argumentsOf(call);
  const name = stringOf(removedEvent);
  if (name && event && !name.split(' ').some((each) => event.split(' ').includes(each)))
    return false;
  // A function that is written inside the call has no name by which it could be removed.
  const handler = argumentsOf(subscription.call).at(-1);
  const isNameless = handler?.isFunction() && !('id' in handler.node && handler.node.id);
  const needsHandler = removedHandler && !removedHandler.matchesPattern('arguments.callee');
  return !(isNameless && needsHandler) && mayBeSame(index, source, receiverOf(call));
}

/** In doubt a call counts, so an empty list means that nothing in the app can undo it. */
export function undoingCallsOf(index: AppIndex, subscription: Subscription): CallPath[] {
  const { call, source, method } = subscription;
  // Without its id, a timer cannot be cleared.
  if (method.startsWith('set') && !source && isUnused(call)) return [];
  const names = [...undoersOf(method), 'off', 'unbind', 'stopListening', 'removeAllListeners'];
  return index
    .scriptsWith(new RegExp(`\\b(${names.join('|')})\\b`))
    .flatMap(({ calls }) => calls)
    .filter((each) => mayUndo(index, each, subscription));
}

/** The calls of `fireEvent` that spell out their event. */
export function firingsOf(index: AppIndex): { call: CallPath; event: string; isOnApp: boolean }[] {
  return index
    .scriptsWith('fireEvent')
    .flatMap(({ calls }) => calls.filter((call) => methodOf(call) === 'fireEvent'))
    .flatMap((call) => {
      const event = stringOf(argumentsOf(call)[0]);
      const receiver = receiverOf(call);
      const isOnApp = receiver !== undefined && index.nameOf(receiver) === 'Ti.App';
      return event ? { call, event, isOnApp } : [];
    });
}
