// Servers that wrap their JSON, as in { "data": [...] } or { "book": {...} }.
import { checkOptions, demand, hasOwn, isPlainObject, log, type PlainData } from '../../core';
import { about, ioError } from '../errors';
import type { HttpRequest, HttpResponse } from './types';

/** The keys under which the data is found. Text is the key of replies and of bodies alike. */
export type Envelope = string | EnvelopeKeys;

export interface EnvelopeKeys {
  /** Around a record in a reply, and around a list unless `list` is given. */
  readonly reply?: string;
  readonly list?: string;
  /** Around what a save sends. */
  readonly body?: string;
}

export function envelopeKeysOf(envelope: Envelope = {}): EnvelopeKeys {
  const keys = typeof envelope === 'string' ? { reply: envelope, body: envelope } : envelope;
  checkOptions("restIO's envelope", keys, { reply: 'string', list: 'string', body: 'string' });
  demand(!Object.values(keys).includes(''), "restIO's envelope needs the name of a key", '');
  return { ...keys, list: (keys as EnvelopeKeys).list ?? keys.reply };
}

export const wrapped = (json: PlainData | undefined, key: string | undefined): unknown =>
  json && key ? { [key]: json } : json;

/** A write that has been done must not fail for its reply's shape, so there it only warns. */
export function unwrapped(
  request: HttpRequest,
  response: HttpResponse,
  key: string | undefined,
  isRead: boolean,
): unknown {
  const { body } = response;
  if (!key || body === undefined) return body;
  if (isPlainObject(body) && hasOwn(body, key)) return body[key];
  const keys = isPlainObject(body)
    ? ` Its keys are: ${Object.keys(body).join(', ') || 'none'}.`
    : '';
  const problem = `the reply has no "${key}", which is the key of its envelope.${keys}`;
  if (isRead) throw ioError('ReplyError', request, problem, response);
  if (Object(body) === body) log('warn', 'unexpected-reply', about(request, problem), { response });
  return undefined;
}
