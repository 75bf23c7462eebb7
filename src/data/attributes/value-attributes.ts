import { wrongShape } from '../input-error';
import { copyPlain, equalPlain, hasOwn, isPlainObject, plainJSON } from '../plain-data';
import { Attribute, type AttributeKind, type Declaration } from './attribute';
import { DateAttribute } from './date-attribute';
import { ScalarAttribute, SCALARS } from './scalar-attribute';

interface Container {
  readonly kind: AttributeKind;
  readonly expected: string;
  accepts(value: unknown): boolean;
  blank(): unknown;
}

const CONTAINERS: { readonly [constructorName: string]: Container } = {
  Array: { kind: 'array', expected: 'a list', accepts: Array.isArray, blank: () => [] },
  Object: {
    kind: 'object',
    expected: 'an object',
    accepts: (value) => typeof value === 'object',
    blank: () => ({}),
  },
  Function: {
    kind: 'function',
    expected: 'a function',
    accepts: (value) => typeof value === 'function',
    blank: () => () => undefined,
  },
};

class ContainerAttribute extends Attribute {
  constructor(
    name: string,
    declaration: Declaration,
    private readonly container: Container,
  ) {
    super(name, declaration);
    this.kind = container.kind;
    this.quickTest = null;
    if (this.kind === 'function' && !declaration.toJSON) this.serialized = false;
  }

  override blank(): unknown {
    return this.container.blank();
  }

  override convert(value: unknown): unknown {
    if (!this.container.accepts(value)) throw wrongShape(this.container.expected, value);
    copyPlain(value);
    return value;
  }
}

type Constructor = new (value?: unknown) => object;

/** Any other class. It is built from JSON by its constructor, and serialized by its `toJSON`. */
class CustomAttribute extends Attribute {
  override kind: AttributeKind = 'custom';
  override quickTest = null;

  override blank(): unknown {
    return new (this.declaration.type as Constructor)();
  }

  override convert(value: unknown): unknown {
    const Type = this.declaration.type as Constructor;
    return value instanceof Type ? value : new Type(value);
  }

  override equal(a: unknown, b: unknown): boolean {
    return a === b || equalPlain(this.serialize(a), this.serialize(b));
  }

  override serialize(stored: unknown): unknown {
    return plainJSON(stored instanceof Map || stored instanceof Set ? [...stored] : stored);
  }

  override copy(stored: unknown): unknown {
    const json = this.serialize(stored);
    // With no JSON form to build another from, the copy is made field by field.
    return json !== stored || !stored || isPlainObject(stored)
      ? json
      : Object.assign(Object.create(Object.getPrototypeOf(stored)), copyPlain({ ...stored }));
  }
}

/** Built-in types are told by name, since another realm's `Array` or `Date` is not ours. */
export function typeNameOf({ type: Type }: Declaration): string {
  return Type === Date ? 'Date' : ((Type as Constructor | undefined)?.name ?? '');
}

export function createValueAttribute(name: string, declaration: Declaration): Attribute {
  if (declaration.type == null) return new Attribute(name, declaration);
  const typeName = typeNameOf(declaration);
  if (typeName === 'Date') return new DateAttribute(name, declaration);
  if (hasOwn(SCALARS, typeName)) return new ScalarAttribute(name, declaration, SCALARS[typeName]);
  if (hasOwn(CONTAINERS, typeName))
    return new ContainerAttribute(name, declaration, CONTAINERS[typeName]);
  return new CustomAttribute(name, declaration);
}
