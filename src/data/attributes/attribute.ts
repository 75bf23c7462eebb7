// An attribute is what a record class knows about one of its values: how to convert, compare, copy
// and serialize it. Each kind of value has a subclass.
//
// A value has three forms. *Input* is what the app or a server gives. The *stored* form is what the
// record holds, and what most methods here take. The app sees the *presented* form. An attribute
// knows its record only as a Node, and reaches the value through the `read` and `write` that the
// schema gives it.
import type { Handler } from '../../events/types';
import { sameId } from '../ids';
import type { Node, Update } from '../node';
import type { WriteOptions } from '../options';
import { copyPlain, equalPlain, plainJSON } from '../plain-data';
import type { DateFormat } from './dates';

export type AttributeKind =
  | 'any'
  | 'array'
  | 'boolean'
  | 'collection'
  | 'custom'
  | 'date'
  | 'function'
  | 'number'
  | 'object'
  | 'record'
  | 'reference'
  | 'shared'
  | 'string'
  | 'subset';

export type Hook = (this: Node, value: unknown, name: string) => unknown;

/** Everything that a declaration can say about an attribute. */
export interface Declaration {
  readonly type?: unknown;
  /** Makes the attribute, where the type alone does not decide its kind. */
  readonly create?: (name: string, declaration: Declaration) => Attribute;
  readonly value?: unknown;
  readonly getHooks: readonly Hook[];
  readonly setHooks: readonly Hook[];
  /** Each returns an error or nothing. */
  readonly checks: readonly Hook[];
  readonly watchers: readonly (Hook | string)[];
  readonly required?: boolean;
  readonly toJSON?: Hook | false;
  readonly parse?: Hook;
  /** Whether the parse hook also gets `null`. */
  readonly parsesNull?: boolean;
  readonly events?: { readonly [names: string]: Handler | string };
  readonly changeEvents?: boolean;
  readonly storedAs?: DateFormat;
}

export const BARE: Declaration = { getHooks: [], setHooks: [], checks: [], watchers: [] };

/** What the schema gives an attribute. */
// eslint-disable-next-line @typescript-eslint/no-unsafe-declaration-merging
export interface Attribute {
  /** The getter of the property. */
  get(this: Node): unknown;
  read(holder: Node): unknown;
  write(holder: Node, stored: unknown): void;
}

/** An attribute that takes any value, and the base of those that have a type. */
// eslint-disable-next-line @typescript-eslint/no-unsafe-declaration-merging
export class Attribute {
  kind: AttributeKind = 'any';
  /** Source text of a test on `value`. What passes is stored, read and serialized as it is. */
  quickTest: string | null =
    "typeof value === 'string' || typeof value === 'number' && value === value || typeof value === 'boolean'";
  serialized: boolean;
  isId = false;
  /** How the record holds the values of this attribute, if they are records or collections. */
  link: 'owns' | 'observes' | null = null;
  readonly event: string;
  readonly isWatched: boolean;
  /** Whether it is `required` or has checks. */
  readonly hasRules: boolean;

  constructor(
    readonly name: string,
    readonly declaration: Declaration,
  ) {
    this.event = `change:${name}`;
    this.isWatched = declaration.watchers.length > 0;
    this.hasRules = !!declaration.required || declaration.checks.length > 0;
    this.serialized = declaration.toJSON !== false;
  }

  /** The default when the declaration gives none. */
  blank(): unknown {
    return undefined;
  }

  /** Turns input other than `null` and `undefined` into its stored form. */
  convert(value: unknown, holder: Node, options: WriteOptions): unknown;
  convert(value: unknown): unknown {
    // The walk refuses cyclic data now, rather than on some later save.
    if (typeof value === 'object') copyPlain(value);
    return value;
  }

  /** Updates the stored node from the input. `undefined` means that it has to be replaced. */
  updateInPlace?(stored: Node, value: unknown, options: WriteOptions): Update | null | undefined;

  /** Whether the stored node is disposed when the holder lets go of it. */
  goesWith?(stored: unknown, holder: Node): boolean;

  /** Whether storing `next` would change nothing. */
  equal(next: unknown, current: unknown): boolean {
    return this.isId ? sameId(next, current) : equalPlain(next, current);
  }

  /** What the app sees, before the get hooks. */
  present(stored: unknown, holder: Node): unknown;
  present(stored: unknown): unknown {
    return stored;
  }

  serialize(stored: unknown, options?: WriteOptions): unknown;
  serialize(stored: unknown): unknown {
    return plainJSON(stored);
  }

  /** The JSON for an input, before any hook. It is `undefined` if the input cannot be read. */
  jsonOf(value: unknown): unknown {
    return plainJSON(value);
  }

  /** Input that gives another record an equal, independent value. */
  copy(stored: unknown): unknown {
    return copyPlain(stored);
  }

  /** Like `copy`, but in the form that updates the other record's value in place. */
  toData(stored: unknown): unknown {
    return this.copy(stored);
  }

  /** What is wrong with a stored object, before the declared checks. */
  problem?(stored: unknown): unknown;
}
