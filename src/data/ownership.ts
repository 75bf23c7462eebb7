// Who holds whom. A node has at most one owner, which it points to, and any number of observers,
// which it lists. Both hear of its changes, but only the owner disposes it.
import { CYCLIC, InputError, MAX_NESTING } from './input-error';
import { isRecord } from './kinds';
import { errors, warnings } from './lazy';
import { type Node, stateOf } from './node';
import { deferErrors } from './transaction';

// How to take back each link that the running write made to a node from outside. If the write
// fails, such nodes must not stay attached to the half-built records that are thrown away.
const newLinks: (() => void)[] = [];
let openWrites = 0;

/** Runs `write`. If it throws, the records that it built let go of the nodes they were given. */
export function allOrNothing<Target, A, B, Result>(
  write: (target: Target, a: A, b: B) => Result,
  target: Target,
  a: A,
  b: B,
): Result {
  const mark = newLinks.length;
  openWrites++;
  try {
    return write(target, a, b);
  } catch (error) {
    for (const takeBack of newLinks.splice(mark)) takeBack();
    throw error;
  } finally {
    openWrites--;
    if (openWrites === 0 && newLinks.length > 0) newLinks.length = 0;
  }
}

/** For a holder under construction. One that already exists undoes its own update. */
export function releaseOnFailure(holder: Node & { stopListening(): unknown }, child: Node): void {
  if (openWrites === 0) return;
  newLinks.push(() => {
    holder.stopListening();
    release(holder, child);
  });
}

export function observe(holder: Node, child: Node): void {
  const state = stateOf(child);
  state.observers ??= new Set();
  state.observers.add(holder);
}

function unobserve(holder: Node, child: Node): void {
  const state = child._state;
  if (!state?.observers) return;
  state.observers.delete(holder);
  if (state.observers.size === 0) state.observers = null;
}

export function release(holder: Node, child: Node): void {
  if (child._owner === holder) child._owner = null;
  if (child._state) unobserve(holder, child);
}

/** Throws if owning `child` would make a cycle, or a tree that is too deep. */
export function refuseCycle(holder: Node, child: Node): void {
  let levels = child._height();
  for (let ancestor: Node | null = holder; ancestor; ancestor = ancestor._owner) {
    if (ancestor === child) throw new InputError(CYCLIC);
    if (isRecord(ancestor)) levels++;
  }
  if (levels > MAX_NESTING + 1) throw errors().tooDeep([]);
}

/** Makes `holder` the owner. A child that already has one is reported and only observed. */
export function adopt(holder: Node, child: Node, step: string): void {
  const owner = child._owner;
  if (!owner) {
    child._owner = holder;
    unobserve(holder, child);
    child._revive();
  } else if (owner !== holder && !child._state?.observers?.has(holder)) {
    observe(holder, child);
    warnings().secondOwner(holder, step, child, owner);
  }
}

/** Disposes a child that was taken from its owner, unless it has found another. Errors are held. */
export function discard(child: Node): void {
  if (!child._owner) deferErrors(() => child.dispose());
}
