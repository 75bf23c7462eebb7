// A schema is what a record class knows about its attributes. Each class gets its own when it is
// defined, and keeps it on its prototype as `_schema`.
import { define, ensureDefined } from '../../mixins/define';
import type { Class } from '../../mixins/recipe';
import { Attribute, type AttributeKind, BARE } from '../attributes/attribute';
import type { DateFormat } from '../attributes/dates';
import { createAttribute } from '../attributes/type-spec';
import { warnings } from '../lazy';
import { applyAndAnnounce, Observable } from '../observable';
import { NO_OPTIONS } from '../options';
import type { PlainData } from '../plain-data';
import { commitAssignment, transact } from '../transaction';
import { announceAssignment } from './changes';
import { checkAttribute, declarationsOf, defineAccessors, isReserved } from './declarations';
import { generate, type Generated } from './generate';
import type { Record } from './record';
import { initialValue, serializeInto, visibleValue } from './values';

type RecordClass = Class & { idAttribute: string };

// Data that brings new keys without end must not grow a class's memory without end.
const MAX_REMEMBERED_KEYS = 1000;

/** The attribute for a key that an open record keeps without a declaration. */
function openAttribute(name: string): Attribute {
  const attribute = new Attribute(name, BARE);
  const hasProperty = !isReserved(name);
  const property: PropertyDescriptor = {
    configurable: true,
    get(this: Record) {
      return this._extra![name];
    },
    set(this: Record, value: unknown) {
      this.set(name, value);
    },
  };
  attribute.read = (record: Record) => record._extra![name];
  attribute.write = (record: Record, value) => {
    if (value === undefined) delete record._extra![name];
    else record._extra![name] = value;
    if (hasProperty && !(name in record)) Object.defineProperty(record, name, property);
  };
  return attribute;
}

function setAttribute(record: Record, attribute: Attribute, value: unknown): void {
  transact(record, applyAndAnnounce, { [attribute.name]: value }, NO_OPTIONS);
}

export class Schema {
  readonly attributes: Attribute[] = [];
  readonly byName: { [name: string]: Attribute | undefined } = Object.create(null);
  readonly id: Attribute;
  readonly idAttribute: string;
  /** Whether the class declares no attributes, and so keeps any key. */
  readonly open: boolean;
  /** The attributes that hold records or collections. */
  readonly linked: Attribute[];
  /** The attributes that have set hooks. */
  readonly hooked: Attribute[];
  /** The attributes whose values the record listens to. */
  readonly listening: Attribute[];
  /** The attributes that can be invalid. */
  readonly checked: Attribute[];
  /** Whether `code.fill` is all that a new record needs. */
  readonly isFlat: boolean;
  /** Whether validation may read references, which change without telling the record. */
  readonly checksReferences: boolean;
  readonly code: Generated;
  /** The class, once its first instance has been made. */
  usedBy: unknown = null;
  private readonly otherKeys = new Map<string, Attribute | undefined>();

  constructor(Type: RecordClass) {
    const { idAttribute, prototype } = Type;
    const { attributes } = this;
    const declarations = declarationsOf(Type, idAttribute);
    this.open = declarations.size === 0;
    if (!declarations.has(idAttribute)) declarations.set(idAttribute, BARE);
    for (const [name, declaration] of declarations) {
      const attribute = createAttribute(name, declaration);
      checkAttribute(prototype, attribute);
      attributes.push(attribute);
      this.byName[name] = attribute;
    }
    this.idAttribute = idAttribute;
    this.id = this.byName[idAttribute]!;
    this.id.isId = true;

    this.linked = attributes.filter(({ link }) => link);
    this.hooked = attributes.filter(({ declaration }) => declaration.setHooks.length > 0);
    this.listening = attributes.filter(({ declaration }) => declaration.events);
    this.checked = attributes.filter(({ problem, hasRules }) => problem || hasRules);
    this.isFlat =
      !this.open && this.linked.length + this.hooked.length + this.listening.length === 0;
    const hasOwnValidate = prototype.validate !== Observable.prototype.validate;
    this.checksReferences = attributes.some(
      ({ kind, declaration }) =>
        /reference|shared|subset/.test(kind) && (hasOwnValidate || declaration.checks.length > 0),
    );

    const constants = attributes.map((attribute) =>
      attribute.quickTest ? initialValue(prototype, attribute, undefined, NO_OPTIONS) : undefined,
    );
    this.code = generate(attributes, constants, {
      initial: initialValue,
      undeclared: (record, data) => this.fillUndeclared(record, data),
      get: visibleValue,
      set: setAttribute,
      commit: commitAssignment,
      announce: announceAssignment,
      serialize: serializeInto,
    });
    this.code.accessors.forEach(({ read, write, get, set }, index) => {
      Object.assign(attributes[index], { read, write, get });
      defineAccessors(prototype, attributes[index], get, set);
    });
  }

  /** The attribute for an undeclared key that is being written, if the class keeps such keys. */
  undeclared(record: Record, name: string): Attribute | undefined {
    const { otherKeys } = this;
    if (otherKeys.has(name)) return otherKeys.get(name);
    const attribute = this.open ? openAttribute(name) : undefined;
    if (otherKeys.size >= MAX_REMEMBERED_KEYS) return attribute;
    otherKeys.set(name, attribute);
    if (!attribute) warnings().undeclaredAttribute(record, name);
    return attribute;
  }

  find(record: Record, name: string): Attribute | undefined {
    return this.byName[name] ?? (this.open ? this.undeclared(record, name) : undefined);
  }

  /** The declared attributes, and those that an open record has beyond them. */
  attributesOf(record: Record): Attribute[] {
    if (!this.open) return this.attributes;
    const extra = Object.keys(record._extra!).map((name) => this.undeclared(record, name)!);
    return this.attributes.concat(extra);
  }

  private fillUndeclared(record: Record, data: PlainData): void {
    for (const name of Object.keys(data)) {
      const attribute = this.byName[name] ? undefined : this.undeclared(record, name);
      attribute?.write(record, initialValue(record, attribute, data[name], NO_OPTIONS));
    }
  }
}

/**
 * Completes the class if need be, and gives its schema. `attributes()` defines its class at once,
 * so that a mistake shows at its line; an `idAttribute` that is assigned later takes effect here.
 */
export function completeSchema(Type: Class): Schema {
  const prototype = Type.prototype as Record;
  ensureDefined(Type);
  if (prototype._schema.idAttribute !== (Type as RecordClass).idAttribute) define(Type);
  return prototype._schema;
}

/** What storage needs to know about a record class. */
export interface SchemaSummary {
  readonly idAttribute: string;
  readonly open: boolean;
  readonly attributes: readonly {
    readonly name: string;
    readonly kind: AttributeKind;
    readonly serialized: boolean;
    readonly declaration: {
      readonly toJSON?: unknown;
      readonly parse?: unknown;
      readonly storedAs?: DateFormat;
    };
    /** The JSON for an input, before any hook. It is `undefined` if the input cannot be read. */
    jsonOf(value: unknown): unknown;
  }[];
}

export const schemaOf: (Type: Class) => SchemaSummary = completeSchema;
