import type { Handler } from '../../events/types';
import type { Node, Update } from '../node';
import type { WriteOptions } from '../options';
import { copyPlain, equalPlain, isPlainObject, plainJSON } from '../plain-data';
import type { DateFormat } from './dates';
import type { Record } from '../record/record';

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

export type Hook = (this: Record, value: unknown, name: string) => unknown;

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
  readonly events?: { readonly [names: string]: Handler | string };
  readonly changeEvents?: boolean;
  readonly storedAs?: DateFormat;
}

export const BARE: Declaration = { getHooks: [], setHooks: [], checks: [], watchers: [] };

/** An attribute that takes any value, and the base of those that have a type. Methods here work on the stored form of a value. */
export class Attribute {
  kind: AttributeKind = 'any';
  /** Source text of a test on `value`. A value that passes is stored, read and serialized as it is. */
  quickTest: string | null =
    "typeof value === 'string' || typeof value === 'number' && value === value || typeof value === 'boolean'";
  serialized: boolean;
  isId = false;
  /** How the record holds the values of this attribute, if they are records or collections. */
  link: 'owns' | 'observes' | null = null;
  readonly event: string;
  readonly isWatched: boolean;
  /** The schema supplies these. */
  get!: (this: Record) => unknown;
  read!: (record: Record) => unknown;
  write!: (record: Record, stored: unknown) => void;

  constructor(
    readonly name: string,
    readonly declaration: Declaration,
  ) {
    this.event = `change:${name}`;
    this.isWatched = declaration.watchers.length > 0;
    this.serialized = declaration.toJSON !== false;
  }

  /** The default when the declaration gives none. */
  blank(): unknown {
    return undefined;
  }

  /** Turns input other than `null` and `undefined` into its stored form. */
  convert(value: unknown, record: Record, options: WriteOptions): unknown;
  convert(value: unknown): unknown {
    // The walk refuses cyclic data now, rather than on some later save.
    if (typeof value === 'object') copyPlain(value);
    return value;
  }

  /** Updates the stored object from the input. `undefined` means that the input has to replace it instead. */
  updateInPlace?(stored: Node, value: unknown, options: WriteOptions): Update | null | undefined;

  equal(a: unknown, b: unknown): boolean {
    return this.isId ? sameId(a, b) : equalPlain(a, b);
  }

  /** What the app sees, before the get hooks. */
  present(stored: unknown, record: Record): unknown;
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

  /** What is wrong with the value itself, before the declared checks. */
  problem?(stored: unknown): unknown;
}

/** An id as a key of an object. Ids such as `{ $oid: '...' }` are told apart by content. */
export const idKey = (id: unknown): string | null | undefined =>
  isPlainObject(id) ? JSON.stringify(id) : (id as string);

/** 1 and "1" are one id. */
export const sameId = (a: unknown, b: unknown): boolean =>
  a === b || (a != null && b != null && String(idKey(a)) === String(idKey(b)));
