import { isUtf8 } from 'node:buffer';
import fs from 'node:fs';
import { BuildError } from './build-error';

export interface TextFile {
  /** Without the byte-order mark. */
  text: string;
  /** Turns text into bytes in the file's own encoding, with its byte-order mark if it had one. */
  encode(text: string): Buffer;
}

const BOM = '\uFEFF';

/**
 * By default, a file that is not Unicode is read as Latin-1, which keeps every byte of any legacy
 * code page through an edit.
 */
export function openText(file: string, fallback: BufferEncoding = 'latin1'): TextFile {
  const bytes = fs.readFileSync(file);
  const mark = bytes.toString('hex', 0, 2);
  const isUtf16 = (mark === 'fffe' || mark === 'feff') && bytes.length % 2 === 0;
  const eightBit = isUtf8(bytes) ? 'utf8' : fallback;
  const encoding = isUtf16 ? 'utf16le' : eightBit;
  const inByteOrder = (buffer: Buffer): Buffer =>
    isUtf16 && mark === 'feff' ? buffer.swap16() : buffer;
  const decoded = inByteOrder(bytes).toString(encoding);
  const prefix = decoded.startsWith(BOM) ? BOM : '';
  return {
    text: decoded.slice(prefix.length),
    encode: (text) => inByteOrder(Buffer.from(prefix + text, encoding)),
  };
}

/**
 * Reads stray bytes as Alloy and the SDK do, so that one of them does not spoil the rest of a UTF-8
 * file.
 */
export function readText(file: string): string {
  return openText(file, 'utf8').text;
}

/** A warning if `text`, which `readText` gave for the file, has characters that were not UTF-8. */
export function warningAboutEncoding(file: string, name: string, text: string): string | undefined {
  const index = text.indexOf('\uFFFD');
  if (index < 0 || openText(file).text === text) return undefined;
  const line = text.slice(0, index).split('\n').length;
  return `${name}:${line}: some characters are not UTF-8 and will be garbled. Save the file as UTF-8.`;
}

export function readJson<T>(file: string): T {
  const text = readText(file);
  try {
    return JSON.parse(text) as T;
  } catch (error) {
    throw new BuildError(`${file} is not valid JSON: ${(error as Error).message}`);
  }
}
