import { Messenger } from '../../events/messenger';
import type { Handler, HandlerMap } from '../../events/types';
import { ensureDefined } from '../../mixins/define';
import { idKey } from '../attributes/attribute';
import { locatorOf, SubsetAttribute } from '../attributes/reference-attributes';
import { shared, type, TypeSpec } from '../attributes/type-spec';
import { classNameOf, describe } from '../input-error';
import type { Node, Update } from '../node';
import { Observable } from '../observable';
import { type CollectionWriteOptions, NO_OPTIONS, type WriteOptions } from '../options';
import { allOrNothing, discard, release } from '../ownership';
import type { CollectionIO, Endpoint } from '../persistence';
import { abortReads } from '../io-methods';
import type { PlainData } from '../plain-data';
import type { Record } from '../record/record';
import { variantOf } from '../subclass';
import { run, writeWatcher } from '../transaction';
import type { AnyRecord, Id, Members, Source } from '../types';
import { doNotCache, invalidate, type NestedErrors } from '../validation';
import * as edits from './edits';
import { itemHandlersOf } from './item-events';
import { contains, currentIndex, type IdIndex, idOf, link, reindex, withCid } from './membership';
import { validateMembers } from './member-validation';
import { Queries } from './queries';
import { createSubsetOf } from './subset';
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
import { applyWrite, fillAndInitialize, write } from './write';

// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface Collection<
  Member extends AnyRecord = Record,
  // eslint-disable-next-line @typescript-eslint/no-unused-vars
  Item = MemberJson<Member>,
> extends CollectionIO<Member> {}

/** An ordered, observable set of records. `Item` is what `toJSON` gives for a member: its data, or in a subset its id. */
// eslint-disable-next-line @typescript-eslint/no-unsafe-declaration-merging
export class Collection<
  Member extends AnyRecord = Record,
  Item = MemberJson<Member>,
> extends Queries<Member, CollectionEvents<Member>> {
  declare static model: abstract new (...args: never[]) => AnyRecord;
  declare static comparator?: string | Handler | null;
  /** Handlers of the members' events: a function, a method's name, or `true` to trigger the event on the collection. */
  declare static itemEvents?: { readonly [names: string]: Handler | string | boolean };
  declare static endpoint?: Endpoint;
  /** @internal */ static readonly _kind = 'collection';
  /** @internal */ static readonly _staticKeys = ['model', 'comparator', 'itemEvents', 'endpoint'];

  /** The class of the members. */
  model: {
    new (values?: never, options?: WriteOptions): Member;
    readonly prototype: Member;
    readonly idAttribute: string;
  };
  comparator: Comparator<Member> | null | undefined;

  /** @internal */ declare _holding: 'owns' | 'observes' | 'refers';
  /** @internal */ declare _itemHandlers: HandlerMap | null;
  /** @internal */ _members: Record[] = [];
  /** @internal */ _byId: IdIndex = Object.create(null);
  /** @internal Built by the first look-up by cid. */
  _byCid: Map<string, Record> | null = null;
  /** @internal The members that this collection does not own. */
  _guests: Set<Record> | null = null;
  /** @internal */ _indexedAt = 0;
  /** @internal */ _hasDuplicateIds = false;
  /** @internal */ _journal: Journal | null = null;
  /** @internal Counts the changes to the list of members. */
  _version = 0;
  /** @internal */ _suspects: Set<Node> | null = null;
  /** @internal */ _isEditing = false;
  /** @internal */ _isDisposed = false;

  constructor(json: unknown, options: CollectionOptions<Member> & Parsing);
  constructor(records?: Items<NoInfer<Member>> | null, options?: CollectionOptions<Member>);
  constructor(records?: unknown, given?: CollectionOptions<Member>) {
    super();
    const options: CollectionOptions<Member> = given ?? NO_OPTIONS;
    const Type = this.constructor as typeof Collection;
    if (this._definedFor !== Type) ensureDefined(Type);
    this.model = (options.model ?? Type.model) as never;
    if ((this.model as { _kind?: string } | undefined)?._kind !== 'record') {
      throw new TypeError(
        `${classNameOf(this)}: the model must be a record class, but is ${describe(this.model)}.`,
      );
    }
    this.comparator = (
      options.comparator === undefined
        ? (Type.prototype.comparator ?? Type.comparator)
        : options.comparator
    ) as never;
    allOrNothing(fillAndInitialize, this as unknown as Collection, records, options as never);
  }

  /** The collection class of a record class, typed with that very class and so with its methods too. */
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
    const locateSource = locatorOf(source);
    return new TypeSpec({
      type: this,
      create: (name, declaration) => new SubsetAttribute(name, declaration, locateSource),
    });
  }

  /** @internal */
  static _onDefine(): void {
    (Messenger._onDefine as (this: unknown) => void).call(this);
    this.prototype._itemHandlers =
      this.prototype._holding === 'refers' ? null : itemHandlersOf(this);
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
      return (
        this._withId(reference) ??
        (typeof reference === 'string' && /^c\d+$/.test(reference)
          ? withCid(this, reference)
          : undefined)
      );
    }
    if (!(reference instanceof Observable))
      return this._withId(
        (reference as PlainData)[this.model.idAttribute] ??
          (reference as PlainData).id ??
          reference,
      );
    this._refresh();
    return contains(this, reference as Record)
      ? reference
      : '_schema' in reference
        ? this._withId(idOf(reference as Record))
        : undefined;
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
    const list = input instanceof Collection ? input.slice() : input;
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
    if (options && typeof options !== 'object')
      throw new TypeError(
        `${classNameOf(this)}: sort() takes only options. Set the comparator first.`,
      );
    write(this, edits.sort, null, options);
    return this;
  }

  /** Edits every member in a transaction of its own, and all of them in one of the collection's. */
  updateEach(edit: (record: Member, index: number) => void, options?: WriteOptions): void {
    this.transaction(
      () =>
        this.forEach((record, index) =>
          (record as unknown as Record).transaction(() => edit(record, index), options),
        ),
      options,
    );
  }

  /** A collection that refers to some of this one's members, and is serialized as their ids. */
  createSubset(
    records?: Items<Member, Id> | null,
    options?: CollectionOptions<Member>,
  ): Collection<Member, Id>;
  createSubset(this: Collection, records?: unknown, options?: object): unknown {
    const Type = this.constructor as typeof Collection;
    return createSubsetOf(Type, () => this, records, { model: this.model, ...options });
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
    if (!(source instanceof Collection) || this._holding !== 'owns') return this.set(source as []);
    return this.set(
      source.map((record) =>
        record instanceof this.model ? record.clone() : (record as Record)._toData(),
      ) as [],
    );
  }

  toJSON(options?: WriteOptions): Item[] {
    const members = this._members;
    const json = [];
    for (let index = 0; index < members.length; index++)
      json[index] = members[index].toJSON(options);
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

  /** @internal Notes that the list of members has changed. */
  _touch(isLookUp = false): void {
    this._version++;
    this._suspects = null;
    invalidate(this);
    if (!isLookUp) writeWatcher?.(this);
  }

  /** @internal */
  _apply(this: Collection, data: unknown, options: WriteOptions): Update | null {
    const update = applyWrite(this, [edits.set, data], options);
    return update.changesList || update.merged.length > 0 ? update : null;
  }

  /** @internal */
  _notifyCommit(this: Collection, options: WriteOptions): void {
    notifyChanges(this, options);
  }

  /** @internal */
  _onChildChange(this: Collection, child: Node, options: WriteOptions, wave: number): void {
    run(this, notifyMemberChange, child as Record, options, wave);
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
    this._guests = null;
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
    this._guests = new Set(members);
    this._suspects = null;
    invalidate(this);
    for (let index = 0; index < owned.length; index++) discard(owned[index]);
  }
}

Collection.prototype._holding = 'owns';
