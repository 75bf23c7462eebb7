import { log } from '../../events/logger';
import { define, ensureDefined } from '../../mixins/define';
import { type Class, lineage, recipeOf } from '../../mixins/recipe';
import { Attribute, type AttributeKind, BARE } from '../attributes/attribute';
import type { DateFormat } from '../attributes/dates';
import { checkSpec, createAttribute } from '../attributes/type-spec';
import { classNameOf, describe } from '../input-error';
import { Observable } from '../observable';
import { NO_OPTIONS } from '../options';
import { hasOwn, type PlainData } from '../plain-data';
import { generate, type Generated } from './generate';
import type { Record } from './record';
import { afterAssignment, setAttribute } from './update';
import { initialValue, serializeInto, visibleValue } from './values';

type RecordClass = Class & { attributes?: unknown; idAttribute: string };

// Data that brings new keys without end must not grow a class's memory without end.
const MAX_REMEMBERED_KEYS = 1000;

const attributeGetters = new WeakSet<object>();

// They are attributes like any other, but only `get` and `set` reach them.
const isPropertyless = (name: string): boolean => name === 'constructor' || name === '__proto__';

// The fields that the kit or Backbone may put on a record, or look for on it.
const isReserved = (name: string): boolean =>
  /^_(\$.*|callbacks|cid|extra|hub|listen(ers|Id|ing|ingTo)|onMemberIdChange|owner|silenced|state|suspects|validation)$/s.test(
    name,
  );

function collectSpecs(Type: Class, specs: Map<string, unknown>): Map<string, unknown> {
  for (const each of lineage(Type).reverse()) {
    for (const mixin of [...recipeOf(each).mixins].reverse())
      if (typeof mixin === 'function') collectSpecs(mixin as Class, specs);
    const declared = hasOwn(each, 'attributes') ? ((each as RecordClass).attributes ?? {}) : {};
    if (typeof declared !== 'object' || Array.isArray(declared)) {
      throw new TypeError(
        `${classNameOf(Type.prototype)}.attributes must be an object, but is ${describe(declared)}.`,
      );
    }
    for (const [name, spec] of Object.entries(declared)) specs.set(name, spec);
  }
  return specs;
}

function hidesMember(prototype: object | null, name: string): boolean {
  if (!prototype) return false;
  const member = Object.getOwnPropertyDescriptor(prototype, name);
  return member
    ? !(member.get && attributeGetters.has(member.get))
    : hidesMember(Object.getPrototypeOf(prototype), name);
}

/** A key that an open record keeps without a declaration. */
class OpenAttribute extends Attribute {
  readonly property: PropertyDescriptor;

  constructor(name: string) {
    super(name, BARE);
    this.property = {
      configurable: true,
      get(this: Record) {
        return this._extra![name];
      },
      set(this: Record, value: unknown) {
        this.set(name, value);
      },
    };
    const hasProperty = !isReserved(name);
    this.read = (record) => record._extra![name];
    this.write = (record, value) => {
      if (value === undefined) delete record._extra![name];
      else record._extra![name] = value;
      if (hasProperty && !(name in record)) Object.defineProperty(record, name, this.property);
    };
  }
}

/** The attributes of one record class. */
export class Schema {
  readonly attributes: Attribute[];
  readonly byName: { [name: string]: Attribute | undefined } = Object.create(null);
  readonly id: Attribute;
  readonly idAttribute: string;
  /** Whether the class declares no attributes, and so keeps any key. */
  readonly open: boolean;
  /** The attributes that hold records or collections, have set hooks, listen to their values, or can be invalid. */
  readonly linked: Attribute[];
  readonly hooked: Attribute[];
  readonly listening: Attribute[];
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
    const specs = collectSpecs(Type, new Map());
    this.open = specs.size === 0;
    for (const [name, spec] of specs)
      if (name !== idAttribute) checkSpec(`${classNameOf(prototype)}.${name}`, spec);
    if (!specs.has(idAttribute)) specs.set(idAttribute, undefined);
    const attributes = (this.attributes = [...specs].map(
      ([name, spec]) => (this.byName[name] = createAttribute(name, spec)),
    ));
    this.idAttribute = idAttribute;
    this.id = this.byName[idAttribute]!;
    this.id.isId = true;
    this.linked = attributes.filter(({ link }) => link);
    this.hooked = attributes.filter(({ declaration }) => declaration.setHooks.length);
    this.listening = attributes.filter(({ declaration }) => declaration.events);
    this.checked = attributes.filter(
      ({ declaration, problem }) => problem || declaration.required || declaration.checks.length,
    );
    this.checksReferences = attributes.some(
      ({ kind, declaration: { checks } }) =>
        /reference|shared|subset/.test(kind) &&
        (checks.length > 0 || prototype.validate !== Observable.prototype.validate),
    );
    this.isFlat =
      !this.open && this.linked.length + this.hooked.length + this.listening.length === 0;

    for (const { name } of attributes) {
      if (
        name !== 'id' &&
        !isPropertyless(name) &&
        (isReserved(name) || hidesMember(prototype, name))
      ) {
        throw new TypeError(
          `${classNameOf(prototype)}: the attribute "${name}" would hide the record's own "${name}". ` +
            'Rename one of them (parse() and toJSON() can map a key), or use a get or set hook.',
        );
      }
    }

    const constants = attributes.map((each) =>
      each.quickTest ? initialValue(prototype, each, undefined, NO_OPTIONS) : undefined,
    );
    this.code = generate(attributes, constants, {
      initial: initialValue,
      undeclared: (record, data) => this.fillUndeclared(record, data),
      get: visibleValue,
      set: setAttribute,
      assigned: afterAssignment,
      serialize: serializeInto,
    });
    this.code.accessors.forEach(({ read, write, get, set }, index) => {
      const attribute = Object.assign(attributes[index], { read, write, get });
      attributeGetters.add(get);
      const property = { get, set, configurable: true };
      if (attribute.isId) Object.defineProperty(prototype, 'id', property);
      if (attribute.name !== 'id' && !isPropertyless(attribute.name))
        Object.defineProperty(prototype, attribute.name, property);
    });
  }

  /** The attribute for a key that is being written but was not declared, if the class keeps such keys. */
  undeclared(record: Record, name: string): Attribute | undefined {
    const { otherKeys } = this;
    if (otherKeys.has(name)) return otherKeys.get(name);
    const attribute = this.open ? new OpenAttribute(name) : undefined;
    if (otherKeys.size >= MAX_REMEMBERED_KEYS) return attribute;
    otherKeys.set(name, attribute);
    if (!attribute)
      log(
        'warn',
        'undeclared-attribute',
        `${classNameOf(record)} has no attribute "${name}", so that key was dropped.`,
        { name },
      );
    return attribute;
  }

  find(record: Record, name: string): Attribute | undefined {
    return this.byName[name] ?? (this.open ? this.undeclared(record, name) : undefined);
  }

  attributesOf(record: Record): Attribute[] {
    return this.open
      ? [
          ...this.attributes,
          ...Object.keys(record._extra!).map((name) => this.undeclared(record, name)!),
        ]
      : this.attributes;
  }

  private fillUndeclared(record: Record, data: PlainData): void {
    for (const name of Object.keys(data)) {
      const attribute = this.byName[name] ? undefined : this.undeclared(record, name);
      attribute?.write(record, initialValue(record, attribute, data[name], NO_OPTIONS));
    }
  }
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

export function schemaOf(Type: Class): SchemaSummary {
  ensureDefined(Type);
  // `attributes()` defines its class at once, before the app can give it an `idAttribute`.
  if ((Type.prototype as Record)._schema.idAttribute !== (Type as RecordClass).idAttribute)
    define(Type);
  return (Type.prototype as Record)._schema;
}
