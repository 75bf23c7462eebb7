// Reads what a record class declares, and refuses or reports what could not work as declared.
import { type Class, lineage, recipeOf } from '../../mixins/recipe';
import type { Attribute, Declaration } from '../attributes/attribute';
import { declarationOf, TypeSpec } from '../attributes/type-spec';
import { classNameOf } from '../input-error';
import { kindOfClass } from '../kinds';
import { errors, warnings } from '../lazy';
import { hasOwn, isPlainObject } from '../plain-data';

const attributeGetters = new WeakSet<object>();

// They are attributes like any other, but only `get` and `set` reach them.
const isPropertyless = (name: string): boolean => name === 'constructor' || name === '__proto__';

/** The fields that the kit or Backbone may put on a record, or look for on it. */
export const isReserved = (name: string): boolean =>
  /^_(\$.*|callbacks|cid|extra|hub|listen(ers|Id|ing|ingTo)|onMemberIdChange|owner|silenced|state|suspects|validation)$/s.test(
    name,
  );

const isType = (value: unknown): boolean =>
  value instanceof TypeSpec ||
  kindOfClass(value) !== undefined ||
  ([String, Number, Boolean, Date] as unknown[]).includes(value);

/** The specs of a class, its mixins and its bases: for each name, the one that counts first. */
function collectSpecs(Type: Class, specs: Map<string, unknown[]>): Map<string, unknown[]> {
  for (const each of lineage(Type).reverse()) {
    for (const mixin of [...recipeOf(each).mixins].reverse())
      if (typeof mixin === 'function') collectSpecs(mixin as Class, specs);
    if (!hasOwn(each, 'attributes')) continue;
    const declared = (each as { attributes?: unknown }).attributes ?? {};
    if (typeof declared !== 'object' || Array.isArray(declared))
      throw errors().notAttributes(Type.prototype, declared);
    for (const [name, spec] of Object.entries(declared))
      specs.set(name, [spec, ...(specs.get(name) ?? [])]);
  }
  return specs;
}

/** Catches declarations in the styles of other libraries, which would be misread here. */
function checkSpec(label: string, spec: unknown): void {
  const { type: Type, value } = declarationOf(spec);
  if (spec === undefined) {
    warnings().undefinedAttribute(label);
  } else if ((Array.isArray(value) || isPlainObject(value)) && Object.values(value).some(isType)) {
    throw errors().typeInDefault(label);
  } else if (typeof Type === 'function' && !Type.prototype) {
    throw errors().notAClass(label);
  }
}

/** An attribute that is declared again is replaced, but its earlier watchers stay. */
export function declarationsOf(Type: Class, idAttribute: string): Map<string, Declaration> {
  const declarations = new Map<string, Declaration>();
  for (const [name, specs] of collectSpecs(Type, new Map())) {
    if (name !== idAttribute) checkSpec(`${classNameOf(Type.prototype)}.${name}`, specs[0]);
    const [own, ...earlier] = specs.map(declarationOf);
    const inherited = new Set(earlier.flatMap(({ watchers }) => watchers));
    for (const watcher of own.watchers) inherited.delete(watcher);
    declarations.set(name, { ...own, watchers: [...own.watchers, ...inherited] });
  }
  return declarations;
}

function hidesMember(prototype: object | null, name: string): boolean {
  if (!prototype) return false;
  const member = Object.getOwnPropertyDescriptor(prototype, name);
  if (!member) return hidesMember(Object.getPrototypeOf(prototype), name);
  return !(member.get && attributeGetters.has(member.get));
}

export function checkAttribute(prototype: object, attribute: Attribute): void {
  const { name, kind, link, declaration } = attribute;
  const hasProperty = name !== 'id' && !isPropertyless(name);
  if (hasProperty && (isReserved(name) || hidesMember(prototype, name)))
    throw errors().hidesMember(prototype, name);

  const label = `${classNameOf(prototype)}.${name}`;
  const isPlainValue = /string|number|boolean|date|array/.test(kind);
  if (isPlainValue && typeof declaration.value === 'function')
    warnings().ignoredDeclaration(label, 'functionDefault');
  if ((isPlainValue || kind === 'reference') && declaration.events)
    warnings().ignoredDeclaration(label, 'events');
  if (link === null && declaration.changeEvents)
    warnings().ignoredDeclaration(label, 'changeEvents');
}

/** Gives the prototype the attribute's property. The id attribute is `id` as well. */
export function defineAccessors(
  prototype: object,
  { name, isId }: Attribute,
  get: () => unknown,
  set: (value: unknown) => void,
): void {
  attributeGetters.add(get);
  const property = { get, set, configurable: true };
  if (isId) Object.defineProperty(prototype, 'id', property);
  if (name !== 'id' && !isPropertyless(name)) Object.defineProperty(prototype, name, property);
}
