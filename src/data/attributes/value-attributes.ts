// Attributes of lists, objects and functions, and the choice of an attribute by its type.
import { wrongShape } from '../input-error';
import { extras } from '../lazy';
import { copyPlain, hasOwn } from '../plain-data';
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
    // The walk refuses cyclic data now, rather than on some later save.
    copyPlain(value);
    return value;
  }
}

/** Built-in types are told by name, since another realm's `Array` or `Date` is not ours. */
export function typeNameOf({ type: Type }: Declaration): string {
  return Type === Date ? 'Date' : ((Type as { name?: string } | undefined)?.name ?? '');
}

export function createValueAttribute(name: string, declaration: Declaration): Attribute {
  if (declaration.type == null) return new Attribute(name, declaration);
  const typeName = typeNameOf(declaration);
  if (typeName === 'Date') return new DateAttribute(name, declaration);
  if (hasOwn(SCALARS, typeName)) return new ScalarAttribute(name, declaration, SCALARS[typeName]);
  if (hasOwn(CONTAINERS, typeName))
    return new ContainerAttribute(name, declaration, CONTAINERS[typeName]);
  return new (extras().CustomAttribute)(name, declaration);
}
