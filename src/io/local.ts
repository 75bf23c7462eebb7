// What the endpoints that store on the phone have in common.
import { describe, type Id, type IOOptions, log, type PlainData, type Record } from '../core';
import type { SchemaSummary } from '../core';
import { ioError, messageOf } from './errors';
import { hasOwnParse, modelOf } from './model';

/**
 * The answer to a create. Only the id is news, but a class's own `parse` expects a whole record.
 */
export function createdReply(record: Record, json: PlainData, id: Id): PlainData {
  const reply = { [modelOf(record).idAttribute]: id };
  return hasOwnParse(record) ? { ...json, ...reply } : reply;
}

/** An id in the shape that Alloy's adapters use. */
export const guid = (): string =>
  'xxxxxxxx-xxxx-xxxx-xxxx-xxxxxxxxxxxx'.replace(/x/g, () =>
    Math.floor(Math.random() * 16).toString(16),
  );

export class NotFound extends Error {
  constructor(id: Id) {
    super(`there is no record with the id ${describe(id)}.`);
  }
}

export function checkedId(id: unknown): Id {
  if (typeof id === 'string' || Number.isFinite(id)) return id as Id;
  const hint = Number.isNaN(id) ? ' An id that is not a safe number needs id: String.' : '';
  throw new TypeError(`the record's id must be text or a number, but is ${describe(id)}.${hint}`);
}

export const hasNumberId = ({ attributes, idAttribute }: SchemaSummary): boolean =>
  attributes.some(({ name, kind }) => name === idAttribute && kind === 'number');

/** For a class whose id is a Number: it would read "007" as 7, and then write to another record. */
export function refuseRespelledId(id: unknown): void {
  if (typeof id !== 'string' || !/^\s*[+-]?[\d.e]+\s*$/i.test(id)) return;
  const number = Number(id);
  if (Math.abs(number) <= Number.MAX_SAFE_INTEGER && String(number) !== id)
    throw new TypeError(`the id "${id}" would be read as ${number}. Declare the id as a String.`);
}

/** Whether a member that may not be stored yet has the id, so that a new record cannot get it. */
export const isMembersId = ({ collection }: IOOptions, id: Id): boolean => !!collection?.has(id);

/** An app may try a screen on local data first, so these are not refused. */
export function warnOfServerOptions(options: IOOptions, url: string): void {
  const name = ['params', 'data'].find((each) => Object.keys(options[each] ?? {}).length > 0);
  if (name)
    log('warn', 'ignored-option', `${url} has no use for "${name}", and ignores it.`, { name });
}

export function asIOError(cause: unknown, method: string, url: string): Error {
  if (cause instanceof NotFound)
    return ioError('NotFoundError', { method, url }, messageOf(cause), { status: 404 });
  return ioError('StorageError', { method, url }, messageOf(cause), { cause });
}

/** Runs `work` at once, so that a write is stored before the app can be closed. */
export async function locally<Result>(
  method: string,
  url: string,
  work: () => Result,
): Promise<Result> {
  try {
    return work();
  } catch (cause) {
    throw asIOError(cause, method, url);
  }
}
