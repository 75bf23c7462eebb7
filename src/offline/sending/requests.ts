// Turns a stored write into a call of the remote endpoint.
import type { IOOptions, PlainData, Record } from '../../core';
import type { HttpResponse } from '../../io/http/types';
import { standInFor } from '../converter';
import type { Replica } from '../replica';
import { withFiles } from '../storage/attachments';
import type { Answer, Write } from '../storage/write';
import { isTemporary } from '../temporary-ids';
import { jsonCopy, pick } from '../values';
import { bodyOfCreate, headerForKey } from './bodies';

const isIfMatch = (name: string): boolean => name.toLowerCase() === 'if-match';

const headersOf = (options: PlainData): PlainData => (options.headers ?? {}) as PlainData;

/** The same options with another If-Match, if they have one and there is an `etag` to put in. */
export function withIfMatch(options: PlainData, etag: string | undefined): PlainData {
  if (!etag || !Object.keys(headersOf(options)).some(isIfMatch)) return options;
  const others = pick(headersOf(options), (name) => !isIfMatch(name));
  return { ...options, headers: { ...others, 'If-Match': etag } };
}

/** An endpoint's methods take a record. The app's own may be long gone, so they get a copy. */
function recordFor({ storage }: Replica, write: Write): Record {
  const id = isTemporary(write.id) ? undefined : write.id;
  const values = { ...(write.values ?? write.base), [write.idAttribute]: id };
  if (storage.converter) return storage.converter.recordOf(values);
  const StandIn = standInFor(write.idAttribute, 'open');
  return new StandIn(values);
}

/** A file that was sent leaves `null` behind. Sending that would delete the file on the server. */
function bodyOfUpdate({ storage }: Replica, { action, body, edited }: Write): PlainData {
  const isLeftByFile = (name: string): boolean =>
    body![name] === null && storage.fileAttributes.includes(name) && !edited.includes(name);
  return pick(body!, (name) => action === 'patch' || !isLeftByFile(name));
}

type Call = (options: IOOptions, record: Record) => ReturnType<Replica['remote']['list']>;

async function call(
  replica: Replica,
  write: Write,
  given: PlainData,
  start: Call,
): Promise<Answer> {
  const options: IOOptions = { parse: true, ...jsonCopy(given), _listUrl: write.listUrl };
  const record = recordFor(replica, write);
  try {
    const reply = await replica.ask(() => start(options, record));
    const response = options.response as HttpResponse | undefined;
    const createdId = replica.remote._createdId?.(options).id;
    return { reply: jsonCopy(reply), etag: response?.headers?.etag, createdId };
  } finally {
    record.dispose();
  }
}

export function sendWrite(replica: Replica, write: Write): Promise<Answer> {
  const { remote } = replica;
  const { action, id } = write;
  const extra: PlainData = {};
  if (action === 'patch') extra.patch = true;
  if (action === 'create') {
    extra.headers = {
      'Idempotency-Key': headerForKey(write.idempotencyKey!),
      ...headersOf(write.options),
    };
  }
  return call(replica, write, { ...write.options, ...extra }, (options, record) => {
    if (action === 'create') return remote.create(withFiles(bodyOfCreate(write)), options, record);
    if (action === 'destroy') return remote.destroy(id, options, record);
    // A remote that sends only what has changed has to be told what the server had before.
    // What an edited attribute has there is not known, since an earlier try may have got through.
    const isEdited = (name: string): boolean => write.edited.includes(name);
    const canCompare = !write.needsClass || !!replica.storage.converter;
    if (write.base && canCompare) remote._noteStored?.(record, write.base, isEdited);
    return remote.update(id, withFiles(bodyOfUpdate(replica, write)), options, record);
  });
}

/** Asks for the server's version of the record that a write is about. */
export function readCurrent(replica: Replica, write: Write): Promise<Answer> {
  const headers = pick(headersOf(write.options), (name) => !/^if-/i.test(name));
  return call(replica, write, { ...write.options, headers }, (options, record) =>
    replica.remote.read(write.id, options, record),
  );
}
