import { log } from '../events/logger';
import { classNameOf, CYCLIC, InputError, MAX_NESTING, tooDeep } from './input-error';
import { type Node, stateOf } from './node';
import { failures } from './notify';

// How to take back each link that the running write made to an object from outside.
// If the write fails, such objects must not stay attached to the half-built records that are thrown away.
const newLinks: (() => void)[] = [];
let openWrites = 0;

/** Runs `write`. If it throws, the records that it built let go of the objects that they were given. */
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
    if (--openWrites === 0 && newLinks.length > 0) newLinks.length = 0;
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
  (stateOf(child).observers ??= new Set()).add(holder);
}

export function unobserve(holder: Node, child: Node): void {
  const state = child._state;
  if (state?.observers?.delete(holder) && state.observers.size === 0) state.observers = null;
}

export function release(holder: Node, child: Node): void {
  if (child._owner === holder) child._owner = null;
  if (child._state !== null) unobserve(holder, child);
}

/** Throws if owning `child` would make a cycle, or a tree that is too deep. */
export function refuseCycle(holder: Node, child: Node): void {
  let levels = child._height();
  for (let ancestor: Node | null = holder; ancestor !== null; ancestor = ancestor._owner) {
    if (ancestor === child) throw new InputError(CYCLIC);
    if ('_schema' in ancestor) levels++;
  }
  if (levels > MAX_NESTING + 1) throw tooDeep([]);
}

/** Makes `holder` the owner. A child that already has one is reported and only observed. */
export function adopt(holder: Node, child: Node, step: string): void {
  const owner = child._owner;
  if (owner === null) {
    child._owner = holder;
    unobserve(holder, child);
    child._revive();
  } else if (owner !== holder && !child._state?.observers?.has(holder)) {
    observe(holder, child);
    log(
      'error',
      'second-owner',
      `${classNameOf(holder)}${step} cannot own this ${classNameOf(child)}: ${classNameOf(owner)} already does. ` +
        'Refer to it with shared(T) or Collection.Refs, pass a clone(), or first remove it with { unset: true }.',
      { child, owner, holder },
    );
  }
}

/** Disposes a child that was taken from its owner, unless it has found another. It never throws. */
export function discard(child: Node): void {
  try {
    if (child._owner === null) child.dispose();
  } catch (error) {
    failures.push(error);
  }
}
