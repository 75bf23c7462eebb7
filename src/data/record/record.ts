import { Messenger } from '../../events/messenger';
import type { Self } from '../../events/types';
import { addMethods } from '../../mixins/recipe';
import type { Attribute } from '../attributes/attribute';
import { shared, type, type TypeSpec } from '../attributes/type-spec';
import type { Collection } from '../collection/collection';
import type { CollectionClass } from '../collection/types';
import { abortReads } from '../io-methods';
import { isCollection } from '../kinds';
import { extras, warnings } from '../lazy';
import type { Node, Update } from '../node';
import { applyAndAnnounce, Observable } from '../observable';
import { CLONING, NO_OPTIONS, type WriteOptions } from '../options';
import { allOrNothing, discard, release } from '../ownership';
import { parseNewRecord } from '../parsing';
import type { Endpoint, IOEvents, RecordIO } from '../persistence';
import { type PlainData, put } from '../plain-data';
import { deferErrors, notify, run, transact } from '../transaction';
import type { Id, Inputs, Json, Name, OpenSpecs, Source, ValueAt, Values } from '../types';
import { invalidate, type NestedErrors } from '../validation';
import { validateAttributes } from './attribute-validation';
import { differences, lastChanges, notifyChildChange, previousOf } from './changes';
import { collectionClassOf, nameCollectionClass } from './collection-class';
import { fillAndInitialize, listenToValues, prepareFirstUse } from './construct';
import { Schema } from './schema';
import { applyIfSame, applyToRecord, asData } from './update';
import { relink, serializeInto } from './values';

export type RecordEvents<Specs> = IOEvents & {
  change: [record: Self, options: WriteOptions];
  add: [record: Self, collection: Collection, options: WriteOptions];
  remove: [record: Self, collection: Collection, options: WriteOptions];
} & (string extends keyof Specs
    ? unknown
    : {
        [Key in Name<Specs> as `change:${Key}`]: [
          record: Self,
          value: ValueAt<Specs, Key>,
          options: WriteOptions,
        ];
      });

const NO_DATA: PlainData = {};

function mapAttributes(
  record: Record,
  pick: (attribute: Attribute, stored: unknown) => unknown,
): PlainData {
  const result = {};
  for (const attribute of record._schema.attributesOf(record))
    put(result, attribute.name, pick(attribute, attribute.read(record)));
  return result;
}

export interface Record<Specs = OpenSpecs> extends RecordIO {
  /** Carries the attributes for the compiler; it does not exist at run time. */
  readonly _specs?: Specs;
  isValid(name?: Name<Specs>): boolean;
  getValidationError(name?: Name<Specs>): unknown;
}

/**
 * An observable object with typed attributes. Declare them with `static attributes`, or extend
 * `attributes({...})`.
 */
// eslint-disable-next-line @typescript-eslint/no-unsafe-declaration-merging
export class Record<Specs = OpenSpecs> extends Observable<RecordEvents<Specs>> {
  declare static attributes?: object;
  declare static endpoint?: Endpoint;
  static idAttribute = 'id';
  /** @internal */ static readonly _staticKeys = [
    'attributes',
    'idAttribute',
    'Collection',
    'endpoint',
  ];

  /** @internal */ declare _schema: Schema;
  /** @internal The values of an open record. */
  declare _extra?: PlainData;
  /** The value of the attribute that `idAttribute` names. */
  declare id: Id | undefined;

  constructor(values?: Inputs<NoInfer<Specs>> | null, options?: WriteOptions);
  constructor(json: unknown, options: WriteOptions & { parse: true });
  constructor(values?: unknown, given?: WriteOptions) {
    super();
    const options = given ?? NO_OPTIONS;
    const self = this as unknown as Record;
    let schema = this._schema;
    if (schema.usedBy !== this.constructor) schema = prepareFirstUse(self);
    const input = options.parse && values != null ? parseNewRecord(self, values, options) : values;
    let data = (input ?? NO_DATA) as PlainData;
    if (data.constructor !== Object) data = asData(self, data);
    if (schema.isFlat) {
      schema.code.fill(self, data, options);
      this.initialize(values, options);
    } else {
      allOrNothing(fillAndInitialize, self, { data, values }, options);
    }
  }

  /** The class of collections of this record. */
  static get Collection(): CollectionClass {
    return collectionClassOf(this) as never;
  }

  static set Collection(Class: abstract new (...args: never[]) => object) {
    Object.defineProperty(this, 'Collection', { value: Class, writable: true, configurable: true });
  }

  static get has(): TypeSpec<Record, object, object> {
    return type(this) as never;
  }

  static get shared(): TypeSpec<Record | null, object, never> {
    return shared(this) as never;
  }

  /** An attribute that refers to a member of `source`. */
  static from<Instance extends object>(
    this: abstract new (...args: never[]) => Instance,
    source: Source,
  ): TypeSpec<Instance | null, Instance | Id, Id | null> {
    return extras().memberSpec(source) as never;
  }

  /** @internal */
  static _onDefine(): void {
    (Messenger._onDefine as (this: unknown) => void).call(this);
    const schema = new Schema(this);
    const onlyPassesOn = schema.linked.every(
      ({ isWatched, declaration }) => !isWatched && declaration.changeEvents !== false,
    );
    addMethods(this, { _schema: schema, _onlyPassesOn: onlyPassesOn });
    nameCollectionClass(this);
    // An offline endpoint needs its class to read replies that arrive before any request.
    (this.endpoint as { _useClass?(Model: unknown): void } | undefined)?._useClass?.(this);
  }

  get<Key extends Name<Specs>>(name: Key): ValueAt<Specs, Key>;
  get(this: Record, name: string): unknown {
    const attribute = this._schema.byName[name];
    return attribute ? attribute.get.call(this) : this._extra?.[name];
  }

  set<Key extends Name<Specs>>(name: Key, value: Inputs<Specs>[Key], options?: WriteOptions): this;
  set(values: Inputs<Specs>, options?: WriteOptions): this;
  set(json: unknown, options: WriteOptions & { parse: true }): this;
  set(first: unknown, second?: unknown, third?: WriteOptions): this {
    // A reply that is only text must not be taken for a name.
    const isReply = arguments.length === 2 && (second as WriteOptions | null)?.parse === true;
    const isNamed = typeof first === 'string' && arguments.length > 1 && !isReply;
    const values = isNamed ? { [first]: second } : first;
    const options = (isNamed ? third : (second as WriteOptions)) ?? NO_OPTIONS;
    transact(this, applyAndAnnounce, values, options);
    if (options.validate === true && !this.isValid()) warnings().ignoredOption(this, 'validate');
    return this;
  }

  isNew(): boolean {
    return this.id == null;
  }

  /** The collection that owns this record. */
  get collection(): Collection | undefined {
    return isCollection(this._owner) ? this._owner : undefined;
  }

  /** The record that owns this one, directly or through a collection. */
  getOwner(): Record | undefined {
    return ((this.collection ?? this)._owner ?? undefined) as Record | undefined;
  }

  /** The attributes that the last transaction changed, with their new values. */
  get changed(): Partial<Values<Specs>> {
    return lastChanges(this as unknown as Record) as Partial<Values<Specs>>;
  }

  /** `changed`, or those of the given values that differ from the record's; `false` if none. */
  changedAttributes(): Partial<Values<Specs>> | false;
  changedAttributes<Given extends Inputs<Specs>>(values: Given): Partial<Given> | false;
  changedAttributes(this: Record, values?: PlainData): unknown {
    const changed = values ? differences(this, values) : this.changed;
    return Object.keys(changed).length > 0 && changed;
  }

  hasChanged(name?: Name<Specs>): boolean {
    const names: unknown[] = Object.keys(this.changed);
    return name === undefined ? names.length > 0 : names.includes(name);
  }

  /** An attribute's value before the last transaction. */
  previous<Key extends Name<Specs>>(name: Key): ValueAt<Specs, Key>;
  previous(this: Record, name: string): unknown {
    const attribute = this._schema.find(this, name);
    return attribute?.present(previousOf(this, attribute), this);
  }

  previousAttributes(): Values<Specs>;
  previousAttributes(this: Record): unknown {
    return mapAttributes(this, ({ name }) => this.previous(name));
  }

  /** A copy, with copies of all that this record owns. */
  clone(): this;
  clone(this: Record): unknown {
    return new (this.constructor as typeof Record)(
      mapAttributes(this, (attribute, stored) => attribute.copy(stored)),
      CLONING,
    );
  }

  /** Makes this record's values equal to the source's, updating nested objects in place. */
  assignFrom(source: this | Inputs<Specs>): this {
    return this.set(source as Inputs<Specs>);
  }

  toJSON(options?: WriteOptions): Json<Specs>;
  toJSON(this: Record, options?: WriteOptions): unknown {
    const schema = this._schema;
    const json = schema.code.toJSON(this, options);
    if (schema.open)
      for (const name in this._extra) serializeInto(json, this, schema.find(this, name)!, options);
    return json;
  }

  /** @internal */
  _apply(this: Record, data: unknown, options: WriteOptions): Update | null {
    return applyToRecord(this, data, options);
  }

  /** @internal */
  _applyIfSame(this: Record, data: unknown, options: WriteOptions): Update | null | undefined {
    return applyIfSame(this, data, options);
  }

  /** @internal */
  _notifyCommit(options: WriteOptions): void {
    if (this._hub) notify(this._hub, this, 'change', this, options);
  }

  /** @internal */
  _onChildChange(this: Record, child: Node, options: WriteOptions, changeId: number): void {
    run(this, notifyChildChange, child, options, changeId);
  }

  /** @internal */
  _validateParts(this: Record): NestedErrors | null {
    return validateAttributes(this);
  }

  /** @internal */
  _part(this: Record, name: string): unknown {
    return this._schema.byName[name]?.read(this);
  }

  /** @internal */
  _errorKey(name: unknown): string {
    return String(name);
  }

  /** @internal */
  _toData(this: Record): unknown {
    return mapAttributes(this, (attribute, stored) => attribute.toData(stored));
  }

  /** @internal */
  _height(this: Record): number {
    let below = 0;
    for (const { read } of this._schema.linked) {
      const child = read(this) as Node | null;
      if (child?._owner === this) below = Math.max(below, child._height());
    }
    return below + 1;
  }

  /** @internal */
  _revive(this: Record): void {
    if (this._schema.isFlat) return;
    for (const { read } of this._schema.linked) if (read(this)) relink(this, read(this) as Node);
    listenToValues(this);
  }

  /** @internal */
  _disposeParts(this: Record): void {
    if (this._state) abortReads(this);
    if (this._owner) deferErrors(() => this.collection?.remove(this, { unset: true }));
    const { linked } = this._schema;
    for (let index = 0; index < linked.length; index++) {
      const child = linked[index].read(this) as Node | null;
      if (!child) continue;
      const goesToo = linked[index].goesWith!(child, this);
      invalidate(this);
      release(this, child);
      if (goesToo) discard(child);
    }
  }
}

// Stands in until the first class is defined, so that the constructor needs only one test.
addMethods(Record, { _schema: { usedBy: null } });
