// How Ti.Codec and Ti.Buffer turn numbers and text into bytes, and back.

export const BIG_ENDIAN = 0;
export const LITTLE_ENDIAN = 1;

interface NumberType {
  readonly size: number;
  /** Both are little-endian. */
  write(bytes: Buffer, value: number): unknown;
  read(bytes: Buffer): number;
}

/** A value that is too large loses its high bits. */
function integerOf(size: number): NumberType {
  const truncated = (value: number): number => Number(BigInt.asIntN(size * 8, wholeOf(value)));
  return {
    size,
    write: (bytes, value) => bytes.writeIntLE(truncated(value), 0, size),
    read: (bytes) => bytes.readIntLE(0, size),
  };
}

const wholeOf = (value: number): bigint => BigInt(Math.trunc(value) || 0);

export const NUMBER_TYPES = new Map<unknown, NumberType>([
  ['byte', integerOf(1)],
  ['short', integerOf(2)],
  ['int', integerOf(4)],
  [
    'long',
    {
      size: 8,
      write: (bytes, value) => bytes.writeBigInt64LE(BigInt.asIntN(64, wholeOf(value))),
      read: (bytes) => Number(bytes.readBigInt64LE()),
    },
  ],
  [
    'float',
    {
      size: 4,
      write: (bytes, value) => bytes.writeFloatLE(value),
      read: (bytes) => bytes.readFloatLE(),
    },
  ],
  [
    'double',
    {
      size: 8,
      write: (bytes, value) => bytes.writeDoubleLE(value),
      read: (bytes) => bytes.readDoubleLE(),
    },
  ],
]);

export function encodeNumber(value: number, type: NumberType, byteOrder: unknown): Buffer {
  const bytes = Buffer.alloc(type.size);
  type.write(bytes, value);
  return byteOrder === BIG_ENDIAN ? bytes.reverse() : bytes;
}

export function decodeNumber(source: Buffer, type: NumberType, byteOrder: unknown): number {
  const bytes = Buffer.from(source);
  return type.read(byteOrder === BIG_ENDIAN ? bytes.reverse() : bytes);
}

const BYTE_ORDER_MARK = '\ufeff';

export function encodeText(text: string, charset: unknown): Buffer {
  if (charset === 'utf16') return encodeText(BYTE_ORDER_MARK + text, 'utf16be');
  if (charset === 'utf16be') return Buffer.from(text, 'utf16le').swap16();
  if (charset === 'utf16le') return Buffer.from(text, 'utf16le');
  return Buffer.from(text, charset === 'ascii' || charset === 'latin1' ? 'latin1' : 'utf8');
}

export function decodeText(bytes: Buffer, charset: unknown): string {
  if (charset === 'ascii' || charset === 'latin1') return bytes.toString('latin1');
  if (!String(charset).startsWith('utf16')) return bytes.toString();
  const units = Buffer.from(bytes.subarray(0, bytes.length - (bytes.length % 2)));
  const isMarkedLittle = charset === 'utf16' && units[0] === 0xff && units[1] === 0xfe;
  if (charset !== 'utf16le' && !isMarkedLittle) units.swap16();
  const text = units.toString('utf16le');
  return text.startsWith(BYTE_ORDER_MARK) ? text.slice(1) : text;
}
