// What each platform makes of the argument of `send`.
import { posix } from 'node:path';
import type { Traits } from '../platforms';
import { binaryOf } from '../storage/blob';
import { isObject, type Table } from '../types';

export interface Payload {
  body?: Buffer;
  /** Used unless the app set a content type. */
  type?: string;
  query?: string;
}

const FORM = 'application/x-www-form-urlencoded';
const BINARY = 'application/octet-stream';
const BOUNDARY = 'ti-anneal-form-boundary';

function partOf(name: string, value: unknown): Buffer {
  const bytes = binaryOf(value);
  let headers = `Content-Disposition: form-data; name="${name}"`;
  if (bytes) {
    const { nativePath, mimeType = BINARY } = value as Table;
    const filename = typeof nativePath === 'string' ? posix.basename(nativePath) : name;
    headers += `; filename="${filename}"\r\nContent-Type: ${mimeType}`;
  }
  const pieces = [`--${BOUNDARY}\r\n${headers}\r\n\r\n`, bytes ?? String(value), '\r\n'];
  return Buffer.concat(pieces.map((piece) => Buffer.from(piece)));
}

function multipart(fields: Table): Payload {
  const parts = Object.entries(fields).map(([name, value]) => partOf(name, value));
  const body = Buffer.concat([...parts, Buffer.from(`--${BOUNDARY}--\r\n`)]);
  return { body, type: `multipart/form-data; boundary=${BOUNDARY}` };
}

const formOf = (fields: Table): string =>
  Object.entries(fields)
    .map((field) => field.map((text) => encodeURIComponent(String(text))).join('='))
    .join('&');

export function payloadOf(data: unknown, method: string, traits: Traits): Payload {
  if (data == null) return {};
  const bytes = binaryOf(data);
  if (!traits.sendsBodyWithAnyMethod && !['POST', 'PUT', 'PATCH'].includes(method))
    return method === 'GET' && isObject(data) && !bytes ? { query: formOf(data) } : {};
  if (bytes) return { body: bytes, type: BINARY };
  if (!isObject(data)) return { body: Buffer.from(String(data)), type: traits.stringBodyType };
  if (Object.values(data).some(binaryOf)) return multipart(data);
  const nested = traits.sendsNestedObjectAsJson && Object.values(data).find(isObject);
  if (nested) return { body: Buffer.from(JSON.stringify(nested)), type: 'application/json' };
  return { body: Buffer.from(formOf(data)), type: FORM };
}
