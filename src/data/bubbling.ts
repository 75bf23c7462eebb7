// How a committed change goes up to a node's owner and observers, and on to theirs.
//
// References can form a circle, so each change gets an id. A node passes an id on only once, and is
// not told of a change while it is itself passing that change on.
import { createState, forgetChanges, type Node, type State } from './node';
import type { WriteOptions } from './options';
import { invalidate } from './validation';

let lastChangeId = 0;

/** Tells the holders of a node whose transaction has committed. */
export function bubble(node: Node, state: State, options: WriteOptions): void {
  const changeId = state.causedBy > 0 ? state.causedBy : ++lastChangeId;
  if (state.changeId === changeId && !state.isPassingOn) return;
  state.changeId = changeId;
  state.isPassingOn = true;

  const owner = node._owner;
  if (owner) tell(owner, node, options, changeId);
  if (state.observers) {
    for (const observer of [...state.observers])
      if (observer !== owner) tell(observer, node, options, changeId);
  }

  // A handler may have sent another change through this node in the meantime.
  state.changeId = changeId;
  state.isPassingOn = false;
}

function tell(holder: Node, child: Node, options: WriteOptions, changeId: number): void {
  const state = holder._state ?? createState(holder);
  if (state.isPassingOn && state.changeId === changeId) return;
  const isQuiet = holder._hub == null && state.depth === 0 && state.pending == null;
  if (!isQuiet || child._owner !== holder || !holder._onlyPassesOn)
    return holder._onChildChange(child, options, changeId);

  // Most owners in a tree have no listener. This is all that a transaction would do to them, and
  // going without one saves a third of the time of an edit deep in a tree.
  if (holder._validation !== undefined) invalidate(holder);
  if (state.firstChanged != null) forgetChanges(state);
  state.causedBy = changeId;
  bubble(holder, state, options);
}
