/** Options of a write. Handlers receive them, with any keys of the app's own. */
export interface WriteOptions {
  /** Trigger no events. */
  readonly silent?: boolean;
  /** Pass the input through `parse` first. */
  readonly parse?: boolean;
  /** Do not dispose the records that this write takes away from their owner. */
  readonly unset?: boolean;
  /** @internal Set by persistence: whether a reply must leave this attribute alone. */
  readonly _keeps?: (record: object, name: string, value: unknown) => boolean;
  readonly [key: string]: unknown;
}

export interface CollectionWriteOptions extends WriteOptions {
  /** Where `add` inserts. A negative index counts from the end, and -1 appends. */
  readonly at?: number;
  /**
   * Whether members that are already there take the new data. It is off for `add` and on for `set`.
   */
  readonly merge?: boolean;
  /** `false` makes `set` skip the items that are not members yet. */
  readonly add?: boolean;
  /** `false` makes `set` keep the members that the data lacks. */
  readonly remove?: boolean;
  /** `false` ignores the comparator for this write. */
  readonly sort?: boolean;
}

// Without a JIT, a property that is missing is ten times as slow to read as one that is undefined.
// These descriptors make undefined properties that are not enumerable, so the object looks empty.
const OFTEN_READ = { parse: {}, silent: {}, sort: {}, model: {}, comparator: {} };

export const NO_OPTIONS: WriteOptions = Object.freeze(Object.defineProperties({}, OFTEN_READ));

/** Tells a constructor that its values have been through the set hooks already. */
export const CLONING: WriteOptions = Object.freeze({ clone: true });
