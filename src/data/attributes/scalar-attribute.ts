// Attributes of text, numbers and booleans, and the base of those of dates.
//
// Input is converted to the declared type. Where that would lose something, the record holds a
// KeptInput in place of the value, and its JSON gives the input back as it came.
import { idKey } from '../ids';
import { describe } from '../input-error';
import { CLONING, type WriteOptions } from '../options';
import { copyPlain, equalPlain, plainJSON } from '../plain-data';
import { Attribute, type AttributeKind, type Declaration } from './attribute';
import { losesDigits, readBoolean, readNumber, readString } from './scalars';

class KeptInput {
  constructor(
    readonly input: unknown,
    /** What the input reads as, or `undefined` if it cannot be read. */
    readonly value: unknown,
  ) {}

  /** As an id, it goes by its input. */
  toString(): string {
    return String(idKey(this.input));
  }
}

/** Whether a write brings data from storage, rather than a value of the app's. */
export const isFromStorage = (options: WriteOptions): boolean =>
  !!options.parse || options === CLONING;

export interface Scalar {
  readonly kind: AttributeKind;
  readonly quickTest: string | null;
  /** Gives `undefined` for what it cannot read. */
  read(value: unknown): unknown;
  blank(): unknown;
  /** What the attribute reads as while its input is unreadable. */
  standIn(): unknown;
}

export const SCALARS: { readonly [constructorName: string]: Scalar } = {
  String: {
    kind: 'string',
    quickTest: "typeof value === 'string'",
    read: readString,
    blank: () => '',
    standIn: () => null,
  },
  Number: {
    kind: 'number',
    // The difference is NaN for NaN and the infinities, and this needs no call.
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
};

export class ScalarAttribute extends Attribute {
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

  override convert(input: unknown, holder: object, options: WriteOptions): unknown {
    const value = this.scalar.read(input);
    if (value === undefined) return new KeptInput(copyPlain(input), undefined);
    const isKept = value !== null && this.keeps(input, value, options, holder);
    return isKept ? new KeptInput(input, value) : value;
  }

  /** Whether the JSON has to give this input back, although it could be read as `value`. */
  protected keeps(input: unknown, value: unknown, options: WriteOptions, holder: object): boolean;
  protected keeps(input: unknown, value: unknown, options: WriteOptions): boolean {
    return this.kind === 'number' && isFromStorage(options) && losesDigits(input, value);
  }

  override equal(next: unknown, current: unknown): boolean {
    if (next instanceof KeptInput)
      return current instanceof KeptInput && equalPlain(next.input, current.input);
    // Writing back the value that was read is not an edit.
    const isReadable = current instanceof KeptInput && current.value !== undefined;
    return equalPlain(next, isReadable ? current.value : current);
  }

  override present(stored: unknown): unknown {
    return stored instanceof KeptInput ? (stored.value ?? this.scalar.standIn()) : stored;
  }

  /** The input, if it was kept and still stands for the value: a Date can be changed in place. */
  protected inputOr(stored: unknown): unknown {
    if (!(stored instanceof KeptInput)) return stored;
    return equalPlain(this.scalar.read(stored.input), stored.value) ? stored.input : stored.value;
  }

  override serialize(stored: unknown): unknown {
    return plainJSON(this.inputOr(stored));
  }

  override jsonOf(input: unknown): unknown {
    return input == null ? input : this.serialize(this.scalar.read(input));
  }

  override copy(stored: unknown): unknown {
    return copyPlain(this.inputOr(stored));
  }

  override problem(stored: unknown): unknown {
    if (!(stored instanceof KeptInput) || stored.value !== undefined) return undefined;
    const { storedAs } = this.declaration;
    const format = storedAs ? ` (stored as ${storedAs})` : '';
    return `${this.name}: cannot read ${describe(stored.input)} as a ${this.kind}${format}`;
  }
}
