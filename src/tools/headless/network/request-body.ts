import { binaryOf } from '../storage/blob';
import { isObject, type Table } from '../types';

export interface Payload {
  body?: Buffer;
  /** Used unless the app set a content type. */
  type?: string;
  query?: string;
}

const FORM = 'application/x-www-form-urlencoded';
const BOUNDARY = 'ti-anneal-form-boundary';

function multipart(fields: Table): Payload {
  const parts = Object.entries(fields).flatMap(([name, value]) => {
    const bytes = binaryOf(value);
    const disposition = `form-data; name="${name}"${bytes ? `; filename="${name}"` : ''}`;
    return [
      `--${BOUNDARY}\r\nContent-Disposition: ${disposition}\r\n\r\n`,
      bytes ?? String(value),
      '\r\n',
    ];
  });
  const body = Buffer.concat([...parts, `--${BOUNDARY}--\r\n`].map((part) => Buffer.from(part)));
  return { body, type: `multipart/form-data; boundary=${BOUNDARY}` };
}

const formOf = (fields: Table): string =>
  Object.entries(fields)
    .map((field) => field.map((text) => encodeURIComponent(String(text))).join('='))
    .join('&');

/** What each platform makes of the argument of `send`. */
export function payloadOf(data: unknown, method: string, isAndroid: boolean): Payload {
  if (data == null) return {};
  const bytes = binaryOf(data);
  if (isAndroid && !['POST', 'PUT', 'PATCH'].includes(method)) {
    return method === 'GET' && isObject(data) && !bytes ? { query: formOf(data) } : {};
  }
  if (bytes) return { body: bytes, type: 'application/octet-stream' };
  if (!isObject(data))
    return { body: Buffer.from(String(data)), type: isAndroid ? FORM : undefined };
  if (Object.values(data).some(binaryOf)) return multipart(data);
  // On iOS a nested object takes the place of the whole form.
  const nested = isAndroid ? undefined : Object.values(data).find(isObject);
  return nested
    ? { body: Buffer.from(JSON.stringify(nested)), type: 'application/json' }
    : { body: Buffer.from(formOf(data)), type: FORM };
}
