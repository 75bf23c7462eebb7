// Records and collections form trees, and "node" is the word for either. The files in this folder,
// and attributes/, see both through the Node interface alone.
import type { Hub } from '../events/hub';
import type { WriteOptions } from './options';

/** What `validationError` holds. `nested` is keyed by attribute name, or by member `cid`. */
export interface ValidationError {
  readonly error: unknown;
  readonly nested: { readonly [key: string]: unknown };
}

/** A write whose values are in place, but whose events are to come. It gets one of these calls. */
export interface Update {
  announce(): void;
  undo(): void;
}

/** What a node needs once it is written to or observed. One that is only read never gets it. */
export interface State {
  /** How many transactions are open. */
  depth: number;
  /** Once handlers are found to loop: what every write throws until the transaction ends. */
  loopError: Error | null;
  /** The options of a change that the final event has not yet reported. */
  pending: WriteOptions | null;
  /** The id of the child's change that opened the transaction, or 0 if the node was written to. */
  causedBy: number;
  /** The id of the last change that the node passed on, and whether it is still doing so. */
  changeId: number;
  isPassingOn: boolean;
  /** Holders other than the owner that hear of changes. */
  observers: Set<Node> | null;
  /** The first attribute that the last transaction changed, and its value before. */
  firstChanged: string | null;
  firstPrevious: unknown;
  /** The same for any further attributes. Most transactions have none, and so need no map. */
  otherPrevious: Map<string, unknown> | null;
  /** Belongs to persistence. */
  io: unknown;
}

export interface Node {
  _hub: Hub | null;
  _owner: Node | null;
  _state: State | null;
  /** `undefined` when it has to be worked out again. */
  _validation: ValidationError | null | undefined;
  /** Of a collection: the one member that may be invalid. `null` is none, and `undefined` any. */
  _suspects?: Node | null;
  /** Whether a child's change does nothing here but trigger events and go on up. */
  readonly _onlyPassesOn: boolean;
  readonly cid: string;
  /** Puts the data in place, all or nothing. Returns `null` if nothing differs. */
  _apply(data: unknown, options: WriteOptions): Update | null;
  /** Of a record: like `_apply`, but gives `undefined` for data that has another record's id. */
  _applyIfSame?(data: unknown, options: WriteOptions): Update | null | undefined;
  /** Triggers the event that ends a transaction. */
  _notifyCommit(options: WriteOptions): void;
  _onChildChange(child: Node, options: WriteOptions, changeId: number): void;
  _onMemberIdChange?(member: Node, previousId: unknown): void;
  /** How many levels of records this node holds, itself included. */
  _height(): number;
  /** Takes back the children that `dispose` let go of. */
  _revive(): void;
  /** The errors of the attributes or members, if there are any. */
  _validateParts(): { [key: string]: unknown } | null;
  /** The stored value of an attribute, or the member with a cid. */
  _part(key: string): unknown;
  /** The content as input for `set`: data for what is owned, instances for what is referred to. */
  _toData(): unknown;
  validate(): unknown;
  clone(): unknown;
  toJSON(options?: WriteOptions): unknown;
  dispose(): void;
}

export function createState(node: Node): State {
  node._state = {
    depth: 0,
    loopError: null,
    pending: null,
    causedBy: 0,
    changeId: 0,
    isPassingOn: false,
    observers: null,
    firstChanged: null,
    firstPrevious: undefined,
    otherPrevious: null,
    io: undefined,
  };
  return node._state;
}

export const stateOf = (node: Node): State => node._state ?? createState(node);

/** The attributes that the last transaction wrote, in order. */
export function changedNames(state: State | null): string[] {
  if (state === null || state.firstChanged === null) return [];
  return [state.firstChanged, ...(state.otherPrevious?.keys() ?? [])];
}

export function forgetChanges(state: State): void {
  state.firstChanged = null;
  state.otherPrevious = null;
}
