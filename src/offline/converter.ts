// A record's data comes in three forms, and a Converter turns one into another:
//
// - a reply or a body, as the server spells it. The class's own `parse` and `toJSON` deal with it;
// - values: JSON under the attributes' names. The table and the queue keep these;
// - input, which `set` takes without parsing.
//
// It works through short-lived records of a subclass that has no `parse` or `toJSON` of its own.
import {
  type IOOptions,
  isPlainObject,
  type PlainData,
  Record,
  schemaOf,
  type SchemaSummary,
} from '../core';
import { warnOfWideId, withBinaries } from '../io/io-core';
import { type Attachments, withBlobs, withPlaceholders } from './storage/attachments';
import { jsonCopy, pick } from './values';

export type RecordClass = typeof Record;

function bareSubclassOf(Model: RecordClass): RecordClass {
  const Bare = class extends Model {};
  Object.defineProperty(Bare, 'name', { value: Model.name });
  Object.defineProperty(Bare, 'endpoint', { value: undefined });
  // Defining a class merges its mixins in, so the members are replaced after that.
  schemaOf(Bare);
  for (const name of ['parse', 'toJSON', 'initialize', 'dispose'] as const)
    Object.defineProperty(Bare.prototype, name, { value: Record.prototype[name] });
  return Bare as RecordClass;
}

/** A record's JSON, with a placeholder for each of its blobs and files. */
export const jsonToKeep = (json: PlainData, record: Record, attachments?: Attachments): PlainData =>
  withPlaceholders(withBinaries(json, record), attachments);

export class Converter {
  /** The class that describes the table. */
  readonly Bare: RecordClass;
  readonly idAttribute: string;
  readonly hasOwnParse: boolean;
  readonly hasOwnToJSON: boolean;
  private readonly schema: SchemaSummary;
  private readonly declared: Set<string>;

  constructor(readonly Model: RecordClass) {
    this.schema = schemaOf(Model);
    this.Bare = bareSubclassOf(Model);
    this.idAttribute = this.schema.idAttribute;
    this.hasOwnParse = Model.prototype.parse !== Record.prototype.parse;
    this.hasOwnToJSON = Model.prototype.toJSON !== Record.prototype.toJSON;
    this.declared = new Set(this.schema.attributes.map(({ name }) => name));
  }

  get hasTextIds(): boolean {
    const id = this.schema.attributes.find(({ name }) => name === this.idAttribute);
    return id?.kind === 'string';
  }

  /** With `attachments`, blobs and files that are new are copied there. */
  valuesOf(record: Record, attachments?: Attachments): PlainData {
    return jsonToKeep(Record.prototype.toJSON.call(record) as PlainData, record, attachments);
  }

  /** What the class's own `parse` makes of a reply about one record, if that is an object. */
  unwrap(reply: unknown, options: IOOptions, record?: Record): PlainData | undefined {
    let data = reply;
    if (this.hasOwnParse && options.parse !== false && reply != null) {
      const parser: Record = record ?? Object.create(this.Model.prototype);
      data = parser.parse(reply, options);
    }
    if (!isPlainObject(data)) return undefined;
    const parsed = data;
    warnOfWideId(this.Model, parsed[this.idAttribute]);
    return pick(parsed, (name) => parsed[name] !== undefined);
  }

  /** Every value of a record that is made from this data, with defaults for the rest. */
  allValues(data: PlainData): PlainData {
    return this.withBare(data, (bare) => {
      // A class may keep its id out of its JSON, but a row needs it.
      return jsonCopy({ [this.idAttribute]: bare.id, ...(bare.toJSON() as PlainData) });
    });
  }

  /** The values of those attributes that the data names. */
  someValues(data: PlainData): PlainData {
    return pick(this.allValues(data), (name) => name in data);
  }

  /** The input for those attributes that the data names. */
  inputOf(data: PlainData): PlainData {
    const input = this.withBare(data, (bare) => bare._toData() as PlainData);
    return withBlobs(pick(input, (name) => name in data));
  }

  /** A record of the class itself. The caller disposes it. */
  recordOf(values: PlainData): Record {
    return new this.Model(this.inputOf(values));
  }

  bodyOf(values: PlainData): PlainData {
    if (!this.hasOwnToJSON) return values;
    const record = this.recordOf(values);
    try {
      return jsonCopy(jsonToKeep(record.toJSON() as PlainData, record));
    } finally {
      record.dispose();
    }
  }

  /** Leaves out the keys that are not attributes of the class. */
  declaredPart(data: PlainData): PlainData {
    return this.schema.open ? data : pick(data, (name) => this.declared.has(name));
  }

  private withBare<Result>(data: PlainData, look: (bare: Record) => Result): Result {
    const bare = new this.Bare(this.declaredPart(data), { parse: true });
    try {
      return look(bare);
    } finally {
      bare.dispose();
    }
  }
}

const converters = new WeakMap<RecordClass, Converter>();

export function converterFor(Model: unknown): Converter {
  const Class = Model as RecordClass;
  if (!converters.has(Class)) converters.set(Class, new Converter(Class));
  return converters.get(Class)!;
}

const standIns = new Map<string, RecordClass>();

/**
 * A class to use while the app's own is not known. An open one keeps any value, and the other
 * kind only the id.
 */
export function standInFor(idAttribute: string, kind: 'open' | 'id only'): RecordClass {
  const key = `${kind} ${idAttribute}`;
  if (!standIns.has(key)) {
    const attributes = kind === 'open' ? {} : { [idAttribute]: undefined };
    standIns.set(key, class extends Record {}.define({ idAttribute, attributes }) as RecordClass);
  }
  return standIns.get(key)!;
}
