// The base class of records and collections.
import type { Hub } from '../events/hub';
import { Messenger } from '../events/messenger';
import type { Subscription } from '../events/subscription';
import type { Class } from '../mixins/recipe';
import { isNode } from './kinds';
import { errors } from './lazy';
import type { Node, State, Update, ValidationError } from './node';
import { NO_OPTIONS, type WriteOptions } from './options';
import { allOrNothing } from './ownership';
import { hasOwn, type PlainData } from './plain-data';
import type { Store } from './store';
import { throwingHeld, transact } from './transaction';
import { type NestedErrors, validationOf } from './validation';

const apply = (node: Node, data: unknown, options: WriteOptions): Update | null =>
  node._apply(data, options);

export function applyAndAnnounce(node: Node, data: unknown, options: WriteOptions): void {
  allOrNothing(apply, node, data, options)?.announce();
}

function runBlock(
  node: Node,
  block: (node: never) => void,
  options: WriteOptions,
  state: State,
): void {
  block.call(node, node as never);
  if (state.pending !== null && options !== NO_OPTIONS) state.pending = options;
}

function dispose(node: Observable): void {
  node._disposeParts();
  if (node._listening) node.stopListening();
  if (node._hub) node.off();
}

// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface Observable<Map = object> extends Messenger<Map> {}

/** What records and collections share: an owner, transactions and validation. */
// eslint-disable-next-line @typescript-eslint/no-unsafe-declaration-merging, @typescript-eslint/no-unused-vars
export abstract class Observable<Map = object> {
  /** Adds members to the class and completes it. */
  declare static define: <C extends Class>(this: C, members?: object, statics?: object) => C;

  /** @internal */ _hub: Hub | null = null;
  /** @internal */ _listening: Subscription | null = null;
  /** @internal */ _cid: string | null = null;
  /** @internal */ _owner: Node | null = null;
  /** @internal */ _state: State | null = null;
  /** @internal */ _validation: ValidationError | null | undefined = undefined;

  /** @internal */ declare _onlyPassesOn: boolean;
  /** @internal It comes from wiring.ts. */
  declare _globalStore: () => Store;

  /**
   * @internal JavaScriptCore sizes an object by the fields that its base constructor mentions, and
   * is slow to grow it later. The fields here are never assigned: they make room for attributes,
   * which saves a sixth of the time to create a record.
   */
  constructor(isNever?: false) {
    if (isNever) {
      const room = this as unknown as PlainData;
      room.a = null;
      room.b = null;
      room.c = null;
      room.d = null;
      room.e = null;
      room.f = null;
      room.g = null;
      room.h = null;
    }
  }

  /** @internal */ abstract _apply(data: unknown, options: WriteOptions): Update | null;
  /** @internal */ abstract _notifyCommit(options: WriteOptions): void;
  /** @internal */ abstract _onChildChange(
    child: Node,
    options: WriteOptions,
    changeId: number,
  ): void;
  /** @internal */ abstract _height(): number;
  /** @internal */ abstract _revive(): void;
  /** @internal */ abstract _validateParts(): NestedErrors | null;
  /** @internal */ abstract _part(key: string): unknown;
  /** @internal */ abstract _toData(): unknown;
  /** @internal Disposes what this object owns. Errors are held. */
  abstract _disposeParts(): void;
  /** @internal The key in `validationError.nested` for an argument of `isValid`. */
  abstract _errorKey(key: unknown): string | undefined;
  abstract clone(): unknown;
  abstract toJSON(options?: WriteOptions): unknown;

  /**
   * Groups the writes that `block` makes into one `change` of a record, or one `changes` of a
   * collection. That event gets `options`.
   */
  transaction(block: (self: this) => void, options?: WriteOptions): void {
    transact(this, runBlock, block, options ?? NO_OPTIONS);
  }

  /** Override it to turn a server's JSON into input. It runs with `parse: true`. */
  parse(json: unknown, options?: WriteOptions): unknown;
  parse(json: unknown): unknown {
    return json;
  }

  /** The nearest store among this object and its owners, or else `Store.global`. */
  getStore(): Store {
    return (this._owner as Observable | null)?.getStore() ?? this._globalStore();
  }

  /** Override it to check the object as a whole. What it returns is the error. */
  validate(): unknown {
    return undefined;
  }

  get validationError(): ValidationError | null {
    return validationOf(this);
  }

  /** The error of one attribute or member. With no key, the error from `validate()`. */
  getValidationError(key?: unknown): unknown {
    const result = validationOf(this);
    if (!result || key === undefined) return result?.error ?? null;
    const name = this._errorKey(key);
    return name !== undefined && hasOwn(result.nested, name) ? result.nested[name] : null;
  }

  isValid(key?: unknown): boolean {
    return !(key === undefined ? validationOf(this) : this.getValidationError(key));
  }

  /** Visits every error in the tree. `key` is `null` for an error from `validate()`. */
  eachValidationError(
    visit: (error: unknown, key: string | null, object: Observable) => void,
  ): void {
    const self = this as unknown as Observable;
    const result = validationOf(this);
    if (result?.error) visit(result.error, null, self);
    for (const [key, error] of Object.entries(result?.nested ?? {})) {
      const part = this._part(key);
      if (isNode(part) && hasOwn(Object(error), 'nested')) part.eachValidationError(visit);
      else visit(error, key, self);
    }
  }

  /** Ends every subscription and read, and disposes what this object owns. Its data stays. */
  dispose(): void {
    throwingHeld(dispose, this as unknown as Observable);
  }
}

// It is a Messenger in every way but its constructor, which would call `initialize` too early and
// slow down every record.
Object.setPrototypeOf(Observable, Messenger);
Object.setPrototypeOf(Observable.prototype, Messenger.prototype);

/** Whether a record, a collection or the prototype of one overrides `parse`. */
export const hasOwnParse = (node: { parse: unknown }): boolean =>
  node.parse !== Observable.prototype.parse;

/** A handler that is given as a function, or as the name of one of the node's methods. */
export function methodOf(node: object, method: unknown): (...args: unknown[]) => unknown {
  const found = typeof method === 'string' ? (node as PlainData)[method] : method;
  if (typeof found !== 'function') throw errors().noSuchMethod(node, method);
  return found as () => unknown;
}
