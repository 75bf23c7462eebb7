// Transactions, and the events that are triggered in them.
//
// Every write runs in a transaction of its node, and a write that a handler makes joins the one
// that is open. When the outermost ends, it commits: it triggers the final event (`change` of a
// record, `changes` of a collection), again if a handler wrote, and then tells the node's holders.
//
// A handler that throws must not cut any of this short. Its error is held in this file, and thrown
// once the write that the app called is complete.
import { admit, emitList, snapshotOf } from '../events/dispatch';
import type { Channel, Hub } from '../events/hub';
import { ONCE } from '../events/subscription';
import { bubble } from './bubbling';
import { errors, warnings } from './lazy';
import { changedNames, createState, forgetChanges, type Node, type State } from './node';
import { NO_OPTIONS } from './options';
import { invalidate } from './validation';

const MAX_ROUNDS = 100;

type Body<Target, A, B, Result> = (target: Target, a: A, b: B, state: State) => Result;
type WriteWatcher = (node: Node, attribute?: string) => void;

// Writes nest, so each notes the length of this list, and takes the errors after that as its own.
const heldErrors: unknown[] = [];
let writeWatcher: WriteWatcher | null = null;

/** Reports every write from now on, silent ones too, until it is given `null`. */
export function watchWrites(watcher: WriteWatcher | null): void {
  writeWatcher = watcher;
}

export function reportWrite(node: Node, attribute?: string): void {
  if (writeWatcher) writeWatcher(node, attribute);
}

/** Runs the app's code in the middle of a transaction, and holds what it throws. */
export function deferErrors(action: () => unknown): void {
  try {
    action();
  } catch (error) {
    heldErrors.push(error);
  }
}

/** Runs `action`, and gives back what it and the handlers that it set off have thrown. */
export function collectErrors(action: () => unknown): unknown[] {
  const mark = heldErrors.length;
  deferErrors(action);
  return heldErrors.splice(mark);
}

/** Throws the first of the errors, and reports the others. */
function throwFirst(thrown: unknown[]): never {
  const [first, ...others] = new Set(thrown);
  for (const error of others) warnings().handlerFailed(error);
  throw first;
}

/** Runs `action` outside any transaction, and then throws what has been held meanwhile. */
export function throwingHeld<Target>(action: (target: Target) => void, target: Target): void {
  const mark = heldErrors.length;
  action(target);
  if (heldErrors.length > mark) throwFirst(heldErrors.splice(mark));
}

function deliver(channel: Channel, source: object, a: unknown, b: unknown, c: unknown): void {
  const subscriptions = channel.snapshot ?? snapshotOf(channel);
  const { length } = subscriptions;
  for (let index = 0; index < length; index++) {
    const subscription = subscriptions[index];
    try {
      if (subscription.flags >= ONCE && !admit(subscription, source)) continue;
      if (c === undefined) subscription.callback.call(subscription.context || source, a, b);
      else subscription.callback.call(subscription.context || source, a, b, c);
    } catch (error) {
      heldErrors.push(error);
    }
  }
}

/** Triggers an event with two arguments, or three if `c` is given, and holds handlers' errors. */
export function notify(
  hub: Hub,
  source: object,
  name: string,
  a: unknown,
  b: unknown,
  c?: unknown,
): void {
  if (hub.all) return emitList(hub, source, name, c === undefined ? [a, b] : [a, b, c], heldErrors);
  const channel = hub.channels[name];
  if (channel) deliver(channel, source, a, b, c);
}

function loopErrorOf(node: Node, state: State): Error {
  state.loopError ??= errors().handlerLoop(node, changedNames(state), MAX_ROUNDS);
  return state.loopError;
}

/** Triggers the final event until handlers stop writing, and closes the transaction. */
function finishRounds(node: Node, state: State, firstRound: number): void {
  try {
    for (let round = firstRound; state.pending != null; round++) {
      if (round === MAX_ROUNDS) loopErrorOf(node, state);
      const options = state.pending;
      state.pending = null;
      node._notifyCommit(options);
    }
  } finally {
    state.depth = 0;
    state.loopError = null;
  }
}

/** Runs `body` in a transaction, or as part of the one that is open. Errors are held. */
export function run<Target extends Node, A, B, Result>(
  target: Target,
  body: Body<Target, A, B, Result>,
  a: A,
  b: B,
  causedBy: number,
): Result {
  const state = target._state ?? createState(target);
  const { depth } = state;
  let result!: Result;
  state.depth = depth + 1;
  try {
    if (depth === 0) {
      state.causedBy = causedBy;
      if (state.pending == null) forgetChanges(state);
    } else {
      state.causedBy = 0;
      if (depth >= MAX_ROUNDS || state.loopError) throw loopErrorOf(target, state);
    }
    result = body(target, a, b, state);
  } catch (error) {
    heldErrors.push(error);
  }
  if (depth > 0) {
    state.depth = depth;
    return result;
  }

  const options = state.pending;
  finishRounds(target, state, 1);
  if (options != null && (target._owner || state.observers)) bubble(target, state, options);
  return result;
}

/** `run` for a call that the app made: in the end, it throws what the body or a handler threw. */
export function transact<Target extends Node, A, B, Result>(
  target: Target,
  body: Body<Target, A, B, Result>,
  a: A,
  b: B,
): Result {
  const mark = heldErrors.length;
  const result = run(target, body, a, b, 0);
  if (heldErrors.length > mark) throwFirst(heldErrors.splice(mark));
  return result;
}

/**
 * The whole transaction of `record.name = value`, where nothing listens to that attribute alone.
 * It does what `transact` would in fewer calls, which saves a quarter of the time. If a transaction
 * is open already, it does nothing and returns `false`.
 */
export function commitAssignment(record: Node, name: string, previous: unknown): boolean {
  const state = record._state ?? createState(record);
  if (state.depth > 0 || state.pending != null) return false;
  if (record._validation !== undefined) invalidate(record);
  if (writeWatcher) writeWatcher(record, name);
  state.causedBy = 0;
  state.firstChanged = name;
  state.firstPrevious = previous;
  state.otherPrevious = null;

  const mark = heldErrors.length;
  const channel = record._hub?.channels.change;
  if (channel) {
    state.depth = 1;
    deliver(channel, record, record, NO_OPTIONS, undefined);
    if (state.pending == null && !state.loopError) state.depth = 0;
    else finishRounds(record, state, 2);
  }
  if (record._owner || state.observers) bubble(record, state, NO_OPTIONS);
  if (heldErrors.length > mark) throwFirst(heldErrors.splice(mark));
  return true;
}
