import { copyPlain, equalPlain, plainJSON } from '../plain-data';
import { Attribute, type AttributeKind } from './attribute';

type Constructor = new (value?: unknown) => object;

/** A value of any other class: built by its constructor, and serialized by its `toJSON`. */
export class CustomAttribute extends Attribute {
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
    // A declared default may be input for the constructor.
    if (!(stored instanceof (this.declaration.type as Constructor))) return copyPlain(stored);
    const json = this.serialize(stored);
    if (json !== stored) return json;
    // With no JSON to build another from, the copy is made field by field. A built-in object, such
    // as a RegExp or a typed array, keeps its content out of reach of that.
    const isBuiltIn = Object.prototype.toString.call(stored) !== '[object Object]';
    if (isBuiltIn && (Object.keys(stored).length === 0 || ArrayBuffer.isView(stored)))
      return (stored as { slice?(start: number): unknown }).slice?.(0) ?? stored;
    return Object.assign(Object.create(Object.getPrototypeOf(stored)), copyPlain({ ...stored }));
  }
}
