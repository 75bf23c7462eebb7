// What the endpoints that store on the phone have in common.
import { describe, type Id, type PlainData, type Record } from '../core';
import { ioError, messageOf } from './errors';
import { hasOwnParse, modelOf } from './model';

/** The answer to a create. Only the id is news, but a class's own `parse` expects a whole record. */
export const createdReply = (record: Record, json: PlainData, id: Id): PlainData => ({
  ...(hasOwnParse(record) && json),
  [modelOf(record).idAttribute]: id,
});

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
  if (typeof id !== 'string' && typeof id !== 'number')
    throw new TypeError(`the record's id must be text or a number, but is ${describe(id)}.`);
  return id;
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
    const isMissing = cause instanceof NotFound;
    throw ioError(
      isMissing ? 'NotFoundError' : 'StorageError',
      { method, url },
      messageOf(cause),
      isMissing ? { status: 404 } : { cause },
    );
  }
}
