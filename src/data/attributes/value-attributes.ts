import { describe, wrongShape } from '../input-error';
import { copyPlain, equalPlain, isPlainObject, plainJSON } from '../plain-data';
import { Attribute, type AttributeKind, type Declaration } from './attribute';
import { readBoolean, readDate, readNumber, readString } from './scalars';

/** Input that is not of the declared type. It is kept, so that the error can name it and a save does not lose it. */
class Unreadable {
  constructor(readonly input: unknown) {}

  toString(): string {
    return String(this.input);
  }
}

const inputOf = (stored: unknown): unknown =>
  stored instanceof Unreadable ? stored.input : stored;

interface Scalar {
  readonly kind: AttributeKind;
  readonly quickTest: string | null;
  read(value: unknown): unknown;
  blank(): unknown;
  /** What the attribute reads as while its input is unreadable. */
  standIn(): unknown;
}

const SCALARS: { readonly [constructorName: string]: Scalar } = {
  String: {
    kind: 'string',
    quickTest: "typeof value === 'string'",
    read: readString,
    blank: () => '',
    standIn: () => null,
  },
  Number: {
    kind: 'number',
    quickTest: "typeof value === 'number' && value - value === 0",
    read: readNumber,
    blank: () => 0,
    standIn: () => NaN,
  },
  Boolean: {
    kind: 'boolean',
    quickTest: "typeof value === 'boolean'",
    read: readBoolean,
    blank: () => false,
    standIn: () => null,
  },
  Date: {
    kind: 'date',
    quickTest: null,
    read: readDate,
    blank: () => new Date(),
    standIn: () => new Date(NaN),
  },
};

class ScalarAttribute extends Attribute {
  constructor(
    name: string,
    declaration: Declaration,
    private readonly scalar: Scalar,
  ) {
    super(name, declaration);
    this.kind = scalar.kind;
    this.quickTest = scalar.quickTest;
  }

  override blank(): unknown {
    return this.scalar.blank();
  }

  override convert(value: unknown): unknown {
    const result = this.scalar.read(value);
    return result === undefined ? new Unreadable(copyPlain(value)) : result;
  }

  override equal(a: unknown, b: unknown): boolean {
    return equalPlain(inputOf(a), inputOf(b));
  }

  override present(stored: unknown): unknown {
    return stored instanceof Unreadable ? this.scalar.standIn() : stored;
  }

  override serialize(stored: unknown): unknown {
    return plainJSON(inputOf(stored));
  }

  override copy(stored: unknown): unknown {
    return copyPlain(inputOf(stored));
  }

  override problem(stored: unknown): unknown {
    return (
      stored instanceof Unreadable &&
      `${this.name}: cannot read ${describe(stored.input)} as a ${this.kind}`
    );
  }
}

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

/** Built-in types are told by name, since a test runner's `Date` or another realm's `Array` is not ours. */
export function createValueAttribute(name: string, declaration: Declaration): Attribute {
  if (declaration.type == null) return new Attribute(name, declaration);
  const typeName = declaration.type === Date ? 'Date' : (declaration.type as Constructor).name;
  if (Object.keys(SCALARS).includes(typeName))
    return new ScalarAttribute(name, declaration, SCALARS[typeName]);
  if (Object.keys(CONTAINERS).includes(typeName))
    return new ContainerAttribute(name, declaration, CONTAINERS[typeName]);
  return new CustomAttribute(name, declaration);
}
