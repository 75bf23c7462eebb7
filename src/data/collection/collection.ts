import { Messenger } from '../../events/messenger';
import type { Handler, HandlerMap } from '../../events/types';
import { ensureDefined } from '../../mixins/define';
import { addMethods } from '../../mixins/recipe';
import { shared, type, type TypeSpec } from '../attributes/type-spec';
import { idKey } from '../ids';
import { abortReads } from '../io-methods';
import { isCollection, isNode, isRecord, kindOfClass } from '../kinds';
import { errors, extras, warnings } from '../lazy';
import type { Node, Update } from '../node';
import { Observable } from '../observable';
import { type CollectionWriteOptions, NO_OPTIONS, type WriteOptions } from '../options';
import { allOrNothing, discard, release } from '../ownership';
import type { CollectionIO, Endpoint } from '../persistence';
import type { PlainData } from '../plain-data';
import type { Record } from '../record/record';
import { variantOf } from '../subclass';
import { run } from '../transaction';
import type { AnyRecord, Id, Members, Source } from '../types';
import { doNotCache, invalidate, type NestedErrors } from '../validation';
import * as edits from './edits';
import { validateMembers } from './member-validation';
import { contains, currentIndex, type IdIndex, idOf, link, reindex, withCid } from './membership';
import { Queries } from './queries';
import type {
  CollectionClass,
  CollectionEvents,
  CollectionOptions,
  Comparator,
  Items,
  MemberJson,
  Parsing,
  Reference,
  RefsClass,
} from './types';
import { type CollectionUpdate, type Journal, notifyChanges, notifyMemberChange } from './update';
import { applyWrite, checkSetOptions, fillAndInitialize, write } from './write';

/** Reports members that only have an effect as statics. */
function reportMisplaced(collection: Collection): void {
  for (const name of ['endpoint', 'itemEvents', 'model']) {
    // Each instance has a `model` of its own, which hides one on the prototype.
    const place = name === 'model' ? collection.constructor.prototype : collection;
    if (name in place) warnings().ignoredMember(collection, name);
  }
}

function prepareFirstUse(collection: Collection): void {
  const Type = collection.constructor as typeof Collection;
  ensureDefined(Type);
  addMethods(Type, { _usedBy: Type });
  // A subclass's fields only exist once its constructor has returned.
  Promise.resolve(collection).then(reportMisplaced);
}

// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface Collection<
  Member extends AnyRecord = Record,
  // eslint-disable-next-line @typescript-eslint/no-unused-vars
  Item = MemberJson<Member>,
> extends CollectionIO<Member> {}

/**
 * An ordered, observable set of records. `Item` is what `toJSON` gives for a member: its data, or
 * in a subset its id.
 */
// eslint-disable-next-line @typescript-eslint/no-unsafe-declaration-merging
export class Collection<
  Member extends AnyRecord = Record,
  Item = MemberJson<Member>,
> extends Queries<Member, CollectionEvents<Member>> {
  declare static model: abstract new (...args: never[]) => AnyRecord;
  declare static comparator?: string | Handler | null;
  /**
   * Handlers of the members' events: a function, a method's name, `true` to trigger the event on
   * the collection, or `false` to drop an inherited handler.
   */
  declare static itemEvents?: { readonly [names: string]: Handler | string | boolean };
  declare static endpoint?: Endpoint;
  /** @internal */ static readonly _staticKeys = ['model', 'comparator', 'itemEvents', 'endpoint'];

  /** The class of the members. */
  model: {
    new (values?: never, options?: WriteOptions): Member;
    readonly prototype: Member;
    readonly idAttribute: string;
  };
  comparator: Comparator<Member> | null | undefined;

  /** @internal A plain collection owns its members, Refs observes them, and a subset refers. */
  declare _holding: 'owns' | 'observes' | 'refers';
  /** @internal The class, once its first instance has been made. */
  declare _usedBy: unknown;
  /** @internal */ declare _itemHandlers: HandlerMap | null;
  /** @internal */ _members: Record[] = [];
  /** @internal */ _byId: IdIndex = Object.create(null);
  /** @internal Built by the first look-up by cid. */
  _byCid: Map<string, Record> | null = null;
  /** @internal The members that this collection does not own. */
  _unowned: Set<Record> | null = null;
  /** @internal The `idVersion` when the index by id was built. */
  _indexedAt = 0;
  /** @internal */ _hasDuplicateIds = false;
  /** @internal */ _journal: Journal | null = null;
  /** @internal Counts the changes to the list of members. */
  _version = 0;
  /** @internal */ _suspects: Node | null | undefined = undefined;
  /** @internal */ _isEditing = false;
  /** @internal */ _isDisposed = false;

  constructor(json: unknown, options: CollectionOptions<Member> & Parsing);
  constructor(records?: Items<NoInfer<Member>> | null, options?: CollectionOptions<Member>);
  constructor(records?: unknown, given?: CollectionOptions<Member>) {
    super();
    const options: CollectionOptions<Member> = given ?? NO_OPTIONS;
    const Type = this.constructor as typeof Collection;
    if (this._usedBy !== Type) prepareFirstUse(this as unknown as Collection);
    this.model = (options.model ?? Type.model) as never;
    if (kindOfClass(this.model) !== 'record') throw errors().notAModel(this, this.model);
    this.comparator = (
      options.comparator === undefined
        ? (Type.prototype.comparator ?? Type.comparator)
        : options.comparator
    ) as never;
    allOrNothing(fillAndInitialize, this as unknown as Collection, records, options as never);
  }

  /** The collection class of a record class, typed with that very class and so with its methods. */
  static of<Member extends AnyRecord>(
    Model: abstract new (...args: never[]) => Member,
  ): CollectionClass<Member> {
    return (Model as unknown as typeof Record).Collection as never;
  }

  /** The variant that observes its members without owning them. */
  static get Refs(): RefsClass {
    return (
      this.prototype._holding === 'observes'
        ? this
        : variantOf(this, 'Refs', { _holding: 'observes' })
    ) as never;
  }

  static get has(): TypeSpec<Collection, Items<Record>, object[]> {
    return type(this) as never;
  }

  static get shared(): TypeSpec<Collection | null, Items<Record>, never> {
    return shared(this) as never;
  }

  /** An attribute that refers to some members of `source`. */
  static subsetOf(
    source: Source,
  ): TypeSpec<Collection<Record, Id>, Members<Record> | readonly (Record | Id)[], Id[]> {
    return extras().subsetSpec(source, this) as never;
  }

  /** @internal */
  static _onDefine(): void {
    (Messenger._onDefine as (this: unknown) => void).call(this);
    const listensToMembers = this.itemEvents && this.prototype._holding !== 'refers';
    this.prototype._itemHandlers = listensToMembers ? extras().itemHandlersOf(this) : null;
  }

  get models(): readonly Member[] {
    if (this._holding === 'refers') this._refresh();
    return this._members as never;
  }

  /** The record that owns this collection. */
  getOwner(): Record | undefined {
    return (this._owner ?? undefined) as Record | undefined;
  }

  /** Finds a member by id, by cid, or from a record or data that has its id. */
  get(reference: Reference<Member>): Member | undefined;
  get(this: Collection, reference: unknown): unknown {
    if (reference == null) return undefined;
    if (typeof reference !== 'object') {
      const member = this._withId(reference);
      const mayBeCid = !member && typeof reference === 'string' && /^c\d+$/.test(reference);
      return mayBeCid ? withCid(this, reference) : member;
    }
    if (!isNode(reference)) {
      // It is data that has an id, or else an object that is one.
      const data = reference as PlainData;
      return this._withId(data[this.model.idAttribute] ?? data.id ?? data);
    }
    if (!isRecord(reference)) return undefined;
    this._refresh();
    return contains(this, reference) ? reference : this._withId(idOf(reference));
  }

  has(reference: Reference<Member>): boolean {
    return this.get(reference) !== undefined;
  }

  includes(reference: Reference<Member>): boolean {
    return this.has(reference);
  }

  indexOf(reference: Reference<Member>): number {
    return this.models.indexOf(this.get(reference)!);
  }

  /** Returns the member for each item, whether it was added or already there. */
  add(records: Items<Member, Extract<Item, Id>>, options?: CollectionWriteOptions): Member[];
  add(json: unknown, options: Parsing): Member[];
  add(input: unknown, options?: CollectionWriteOptions): Member[] {
    return write(this, edits.add, input, options);
  }

  /** Adds, merges and removes until the collection matches the data. */
  set(records: Items<Member, Extract<Item, Id>> | null, options?: CollectionWriteOptions): this;
  set(json: unknown, options: Parsing): this;
  set(input: unknown, options?: CollectionWriteOptions): this {
    if (options) checkSetOptions(this, options);
    write(this, edits.set, input, options);
    return this;
  }

  /** Replaces every member, with no `add` or `remove` events. */
  reset(
    records?: Items<Member, Extract<Item, Id>> | null,
    options?: CollectionWriteOptions,
  ): Member[];
  reset(json: unknown, options: Parsing): Member[];
  reset(input?: unknown, options?: CollectionWriteOptions): Member[] {
    return write(this, edits.reset, input, options);
  }

  /** Removes members, and disposes those that the collection owned unless `unset` is given. */
  remove(
    references: readonly Reference<Member>[] | Members<Member>,
    options?: WriteOptions,
  ): Member[];
  remove(reference: Reference<Member>, options?: WriteOptions): Member | undefined;
  remove(input: unknown, options?: WriteOptions): unknown {
    const list = isCollection(input) ? input.slice() : input;
    return Array.isArray(list)
      ? write(this, edits.remove, list, options)
      : write(this, edits.remove, [list], options)[0];
  }

  push(records: Items<Member, Extract<Item, Id>>, options?: CollectionWriteOptions): Member[] {
    return this.add(records, { at: -1, ...options });
  }

  unshift(records: Items<Member, Extract<Item, Id>>, options?: CollectionWriteOptions): Member[] {
    return this.add(records, { at: 0, ...options });
  }

  /** Removes the last member without disposing it. */
  pop(options?: WriteOptions): Member | undefined {
    return this.remove(this.at(-1), { unset: true, ...options });
  }

  shift(options?: WriteOptions): Member | undefined {
    return this.remove(this.at(0), { unset: true, ...options });
  }

  sort(options?: WriteOptions): this {
    if (options && typeof options !== 'object') throw errors().sortArgument(this);
    write(this, edits.sort, null, options);
    return this;
  }

  /** Edits each member in a transaction of its own, and all of them in one of the collection's. */
  updateEach(edit: (record: Member, index: number) => void, options?: WriteOptions): void {
    const editOne = (record: Member, index: number): void =>
      (record as unknown as Record).transaction(() => edit(record, index), options);
    this.transaction(() => this.forEach(editOne), options);
  }

  /** A collection that refers to some of this one's members, and is serialized as their ids. */
  createSubset(
    records?: Items<Member, Id> | null,
    options?: CollectionOptions<Member>,
  ): Collection<Member, Id>;
  createSubset(this: Collection, records?: unknown, options?: object): unknown {
    const Type = this.constructor as typeof Collection;
    return extras().createSubsetOf(Type, () => this, records, { model: this.model, ...options });
  }

  /** A copy, with copies of the members that this collection owns. */
  clone(): this;
  clone(this: Collection): unknown {
    const members =
      this._holding === 'owns' ? this._members.map((record) => record.clone()) : this._members;
    return new (this.constructor as typeof Collection)(members, {
      model: this.model,
      comparator: this.comparator,
      sort: false,
    });
  }

  /** Makes the members equal to the source's, updating those that have the same id in place. */
  assignFrom(source: Items<Member>): this;
  assignFrom(this: Collection, source: unknown): unknown {
    if (!isCollection(source) || this._holding !== 'owns') return this.set(source as []);
    return this.set(
      source.map((record) =>
        record instanceof this.model ? record.clone() : (record as Record)._toData(),
      ) as [],
    );
  }

  toJSON(options?: WriteOptions): Item[] {
    // Without a JIT, overwriting a copy is three times as fast as growing an array.
    const json: unknown[] = this._members.slice();
    const { length } = json;
    for (let index = 0; index < length; index++)
      json[index] = (json[index] as Record).toJSON(options);
    return json as Item[];
  }

  /** @internal */
  _withId(this: Collection, id: unknown): Record | undefined {
    if (this._holding === 'refers') this._refresh();
    return id == null ? undefined : currentIndex(this)[idKey(id)!];
  }

  /** @internal Brings a subset up to date with its source. */
  _refresh(): void {}

  /** @internal */
  _edit(edit: edits.Edit, update: CollectionUpdate, items: readonly unknown[]): void {
    edit(update, items);
  }

  /** @internal */
  _onListChange(): void {
    this._version++;
    this._suspects = undefined;
    invalidate(this);
  }

  /** @internal */
  _apply(this: Collection, data: unknown, options: WriteOptions): Update | null {
    const update = applyWrite(this, { edit: edits.set, input: data }, options);
    return update.changesList || update.merged.length > 0 ? update : null;
  }

  /** @internal */
  _notifyCommit(this: Collection, options: WriteOptions): void {
    notifyChanges(this, options);
  }

  /** @internal */
  _onChildChange(this: Collection, child: Node, options: WriteOptions, changeId: number): void {
    run(this, notifyMemberChange, child as Record, options, changeId);
  }

  /** @internal */
  _onMemberIdChange(this: Collection, member: Node, previousId: unknown): void {
    reindex(this, member as Record, previousId);
  }

  /** @internal */
  _validateParts(this: Collection): NestedErrors | null {
    // A subset is not told when its members change.
    if (this._holding === 'refers' && this.validate !== Observable.prototype.validate)
      doNotCache(this);
    return this._holding === 'owns' ? validateMembers(this) : null;
  }

  /** @internal */
  _part(this: Collection, cid: string): unknown {
    return withCid(this, cid);
  }

  /** @internal */
  _errorKey(this: Collection, reference: unknown): string | undefined {
    return this.get(reference as Id)?.cid;
  }

  /** @internal */
  _toData(): unknown {
    return this._members.map((record) => (this._holding === 'owns' ? record._toData() : record));
  }

  /** @internal */
  _height(): number {
    return this._members.reduce(
      (height, record) => (record._owner === this ? Math.max(height, record._height()) : height),
      0,
    );
  }

  /** @internal */
  _revive(this: Collection): void {
    if (!this._isDisposed) return;
    currentIndex(this);
    this._isDisposed = false;
    this._unowned = null;
    for (const record of this._members) link(this, record);
  }

  /** @internal */
  _disposeParts(this: Collection): void {
    if (this._isDisposed) return;
    this._isDisposed = true;
    abortReads(this);
    const members = this._members;
    const owned = members.filter((record) => record._owner === this);
    for (let index = 0; index < members.length; index++) release(this, members[index]);
    this._unowned = new Set(members);
    this._suspects = undefined;
    invalidate(this);
    owned.forEach(discard);
  }
}

Collection.prototype._holding = 'owns';
Collection.prototype._onlyPassesOn = true;
