import { classNameOf } from './input-error';
import { createState, type Node, type State } from './node';
import { failures, throwFailures } from './notify';
import type { WriteOptions } from './options';

export const MAX_ROUNDS = 100;

type Body<Target, A, B, Result> = (target: Target, a: A, b: B, state: State) => Result;

// A wave is one change on its way up through owners and observers. Each object passes a wave on once, so cycles of references end.
let lastWave = 0;

function runaway(node: Node, state: State): Error {
  const culprits =
    state.firstChanged === null ? [] : [state.firstChanged, ...(state.otherPrevious?.keys() ?? [])];
  const detail = culprits.length ? ` (${culprits.join(', ')})` : '';
  return (state.runaway ??= new Error(
    `${classNameOf(node)}: handlers keep changing each other${detail}; stopped after ${MAX_ROUNDS} rounds. Look for a change handler that always writes a new value.`,
  ));
}

function tellObservers(
  node: Node,
  observers: Node[],
  owner: Node | null,
  options: WriteOptions,
  wave: number,
): void {
  for (const observer of observers)
    if (observer !== owner && observer._state?.wave !== wave)
      observer._onChildChange(node, options, wave);
}

function bubble(node: Node, state: State, options: WriteOptions): void {
  const wave = state.cause || ++lastWave;
  if (state.wave === -wave) return;
  state.wave = wave;
  const owner = node._owner;
  if (owner !== null && owner._state?.wave !== wave) owner._onChildChange(node, options, wave);
  if (state.observers !== null) tellObservers(node, [...state.observers], owner, options, wave);
  state.wave = -wave;
}

/** Ends the outermost transaction: triggers the final event until handlers stop writing, then tells the holders. */
export function commit(target: Node, state: State): void {
  const committed = state.pending;
  try {
    for (let round = 1, options = committed; options !== null; round++, options = state.pending) {
      if (round === MAX_ROUNDS) runaway(target, state);
      state.pending = null;
      target._notifyCommit(options);
    }
  } finally {
    state.depth = 0;
    state.runaway = null;
  }
  if (committed !== null && (target._owner !== null || state.observers !== null))
    bubble(target, state, committed);
}

/** Runs `body` in a transaction, or as part of the one that is open. Errors are left in `failures`. */
export function run<Target extends Node, A, B, Result>(
  target: Target,
  body: Body<Target, A, B, Result>,
  a: A,
  b: B,
  cause: number,
): Result {
  const state = target._state ?? createState(target);
  const { depth } = state;
  let result!: Result;
  state.depth = depth + 1;
  try {
    if (depth === 0) {
      state.cause = cause;
      if (state.pending === null) state.firstChanged = state.otherPrevious = null;
    } else {
      state.cause = 0;
      if (depth >= MAX_ROUNDS || state.runaway !== null) throw runaway(target, state);
    }
    result = body(target, a, b, state);
  } catch (error) {
    failures.push(error);
  }
  if (depth === 0) commit(target, state);
  else state.depth = depth;
  return result;
}

/** `run` for a call that the app made: it throws what the body or a handler threw, once the transaction is complete. */
export function transact<Target extends Node, A, B, Result>(
  target: Target,
  body: Body<Target, A, B, Result>,
  a: A,
  b: B,
): Result {
  const mark = failures.length;
  const result = run(target, body, a, b, 0);
  if (failures.length > mark) throwFailures(mark);
  return result;
}

type WriteWatcher = (node: Node, attribute?: string) => void;

export let writeWatcher: WriteWatcher | null = null;

/** Reports every write from now on, silent ones too, until it is given `null`. */
export function watchWrites(watcher: WriteWatcher | null): void {
  writeWatcher = watcher;
}
