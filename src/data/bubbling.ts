// How a committed change goes up to a node's owner and observers, and on to theirs.
//
// References can form a circle, so each change gets an id. A node passes an id on only once, and is
// not told of a change while it is itself passing that change on.
import { createState, forgetChanges, type Node, type State } from './node';
import type { WriteOptions } from './options';
import { invalidate } from './validation';

let lastChangeId = 0;

const isPassingOn = (state: State | null, changeId: number): boolean =>
  state !== null && state.isPassingOn && state.changeId === changeId;

/**
 * Most owners in a tree have no listener of their own. A transaction would leave no trace on them,
 * so this steps over them, which makes an edit deep in a tree about twice as fast.
 */
function tellOwners(changed: Node, options: WriteOptions, changeId: number): void {
  let child = changed;
  for (let owner = child._owner; owner !== null; owner = child._owner) {
    const state = owner._state ?? createState(owner);
    const hasSeenChange = state.changeId === changeId;
    if (hasSeenChange && state.isPassingOn) return;
    const isIdle = state.depth === 0 && state.pending === null;
    const isUnheard = owner._hub === null && state.observers === null;
    if (!isIdle || !isUnheard || !owner._onlyPassesOn)
      return owner._onChildChange(child, options, changeId);

    if (owner._validation !== undefined) invalidate(owner);
    if (state.firstChanged !== null) forgetChanges(state);
    if (hasSeenChange) return;
    state.changeId = changeId;
    state.isPassingOn = false;
    child = owner;
  }
}

export function bubble(node: Node, state: State, options: WriteOptions): void {
  if (state.causedBy === 0) lastChangeId++;
  const changeId = state.causedBy || lastChangeId;
  if (state.changeId === changeId && !state.isPassingOn) return;
  state.changeId = changeId;
  state.isPassingOn = true;

  const owner = node._owner;
  if (owner !== null) tellOwners(node, options, changeId);
  if (state.observers !== null) {
    for (const observer of [...state.observers]) {
      if (observer !== owner && !isPassingOn(observer._state, changeId))
        observer._onChildChange(node, options, changeId);
    }
  }

  // A handler may have sent another change through this node in the meantime.
  state.changeId = changeId;
  state.isPassingOn = false;
}
