// Ti.Buffer, and Ti.Codec, which reads and writes numbers and text in one.
import { Module } from '../proxy/module';
import { Native, nativeOf } from '../proxy/native';
import { isObject, type Table } from '../types';
import { blobOf } from './blob';
import {
  BIG_ENDIAN,
  decodeNumber,
  decodeText,
  encodeNumber,
  encodeText,
  LITTLE_ENDIAN,
  NUMBER_TYPES,
} from './encodings';

const isIndex = (name: string | symbol): name is string =>
  typeof name === 'string' && /^\d+$/.test(name);

export function expectBuffer(user: Native, value: unknown): TiBuffer {
  const buffer = nativeOf(value);
  return buffer instanceof TiBuffer ? buffer : user.fail(`expected a Ti.Buffer, not ${value}`);
}

export class TiBuffer extends Native {
  bytes: Buffer = Buffer.alloc(0);

  holding(bytes: Uint8Array): this {
    this.bytes = Buffer.from(bytes);
    return this;
  }

  override initialize(properties: unknown): void {
    const { length, ...rest } = isObject(properties) ? properties : ({} as Table);
    super.initialize({ byteOrder: LITTLE_ENDIAN, ...rest });
    const { value, type, byteOrder } = this.stored;
    if (typeof value === 'string') this.bytes = encodeText(value, type);
    if (typeof value === 'number') {
      const numberType = NUMBER_TYPES.get(type) ?? this.fail('a number needs a type');
      this.bytes = encodeNumber(value, numberType, byteOrder);
    }
    if (length !== undefined) this.$length = Number(length);
  }

  override get(target: object, name: string | symbol): unknown {
    return isIndex(name) ? this.bytes[Number(name)] : super.get(target, name);
  }

  override set(target: object, name: string | symbol, value: unknown): boolean {
    if (!isIndex(name)) return super.set(target, name, value);
    this.bytes[Number(name)] = Number(value);
    return true;
  }

  get $length(): number {
    return this.bytes.length;
  }

  set $length(length: number) {
    const resized = Buffer.alloc(length);
    this.bytes.copy(resized);
    this.bytes = resized;
  }

  /** A view of some of its bytes. It throws if they are not all there. */
  range(offset: unknown = 0, length: unknown = this.bytes.length - Number(offset)): Buffer {
    const start = Number(offset);
    const end = start + Number(length);
    if (start >= 0 && start <= end && end <= this.bytes.length)
      return this.bytes.subarray(start, end);
    return this.fail(`${length} bytes from ${offset} do not fit a length of ${this.bytes.length}`);
  }

  $append(source: unknown, sourceOffset?: number, length?: number): number {
    return this.$insert(source, this.bytes.length, sourceOffset, length);
  }

  $insert(source: unknown, offset: number, sourceOffset?: number, length?: number): number {
    if (offset === undefined) this.fail('insert() needs an offset');
    const added = expectBuffer(this, source).range(sourceOffset, length);
    this.bytes = Buffer.concat([this.range(0, offset), added, this.range(offset)]);
    return added.length;
  }

  $copy(source: unknown, offset = 0, sourceOffset?: number, length?: number): number {
    const copied = expectBuffer(this, source).range(sourceOffset, length);
    // Without a length, it copies as much as fits.
    return copied.copy(this.range(offset, length));
  }

  $clone(offset?: number, length?: number): object {
    const clone = this.device.create<TiBuffer>('Ti.Buffer', this.stored);
    return clone.holding(this.range(offset, length)).proxy;
  }

  $fill(byte: number, offset?: number, length?: number): void {
    if (byte === undefined) this.fail('fill() needs a byte');
    this.range(offset, length).fill(byte);
  }

  $clear(): void {
    this.bytes.fill(0);
  }

  $release(): void {
    this.$length = 0;
  }

  $toString(): string {
    return this.bytes.toString();
  }

  $toBlob(): object {
    return blobOf(this.device, this.bytes);
  }
}

export class Codec extends Module {
  $BIG_ENDIAN = BIG_ENDIAN;
  $LITTLE_ENDIAN = LITTLE_ENDIAN;

  $getNativeByteOrder(): number {
    return LITTLE_ENDIAN;
  }

  /** Returns the position after the number. */
  $encodeNumber({ source, dest, type, position = 0, byteOrder }: Table): number {
    if (typeof source !== 'number') this.fail(`expected a number as the source, not ${source}`);
    const numberType = NUMBER_TYPES.get(type) ?? this.fail(`${type} is not a type of number`);
    const range = expectBuffer(this, dest).range(position, numberType.size);
    return Number(position) + encodeNumber(source, numberType, byteOrder).copy(range);
  }

  $decodeNumber({ source, type, position, byteOrder }: Table): number {
    const numberType = NUMBER_TYPES.get(type) ?? this.fail(`${type} is not a type of number`);
    const range = expectBuffer(this, source).range(position, numberType.size);
    return decodeNumber(range, numberType, byteOrder);
  }

  /** Returns the position after the text. */
  $encodeString(options: Table): number {
    const { source, sourcePosition = 0, sourceLength = Infinity } = options;
    const { dest, destPosition = 0, charset } = options;
    const start = Number(sourcePosition);
    const bytes = encodeText(String(source).slice(start, start + Number(sourceLength)), charset);
    const range = expectBuffer(this, dest).range(destPosition, bytes.length);
    return Number(destPosition) + bytes.copy(range);
  }

  $decodeString({ source, position, length, charset }: Table): string {
    return decodeText(expectBuffer(this, source).range(position, length), charset);
  }
}
