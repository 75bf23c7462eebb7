import type { Id, PlainData } from '../../core';
import { replaceId, replaceInText } from '../temporary-ids';
import type { Action, WriteFailure } from '../types';

/** One save or destroy in the queue. It holds all that is needed to send it after a restart. */
export interface Write {
  /** Its place in the queue, and among the writes of all other endpoints. */
  readonly position: number;
  readonly id: Id;
  readonly action: Action;
  /** Only a create has one. */
  readonly idempotencyKey?: string;
  /** What is sent. A destroy has none. */
  readonly body: PlainData | null;

  readonly idAttribute: string;
  /** The whole record after this write, or `null` after a destroy. */
  readonly values: PlainData | null;
  /** The names of the values that this write changed. */
  readonly edited: readonly string[];
  /** In a record's first write: the values that the server had, as far as the device knows. */
  readonly base?: PlainData | null;
  /** In a first write: what a fetch has brought since then, or `null` if the record is gone. */
  readonly serverValues?: PlainData | null;
  /** The temporary ids of other records that it mentions. It waits until those are created. */
  readonly references: readonly string[];
  /** The `headers`, `params` and `timeout` that the save was given. */
  readonly options: PlainData;
  /** The list's URL, where that depends on the record. */
  readonly listUrl?: string;
  /** Whether the class has its own `parse` or `toJSON`, without which a reply cannot be read. */
  readonly needsClass?: boolean;

  /** With the option `mergeWrites`: whether the server is known not to have it. */
  readonly isUnsent?: boolean;
  /** Of a create that later saves were merged into. `edited` names what changed since then. */
  readonly isRewritten?: boolean;
  /** Of such a create: whether the server has seen its key with another body. */
  readonly isKeySpent?: boolean;
  /** Of such a create: those other bodies, if the server may have stored one. */
  readonly triedBodies?: readonly PlainData[];
  readonly refusal?: WriteFailure;
  /** The server has taken the write, and the device has yet to store what it said. */
  readonly answer?: Answer;
}

export interface Answer {
  readonly reply?: unknown;
  readonly etag?: string;
  /** The id in the Location header of the reply to a create. */
  readonly createdId?: Id;
}

/** A write that is not in the queue yet. */
export type Draft = Omit<Write, 'position'>;

/** The same write, with the server's id wherever it had a temporary one. */
export function withServerId<Given extends Draft>(write: Given, temporaryId: Id, id: Id): Given {
  return {
    ...write,
    id: `${write.id}` === `${temporaryId}` ? id : write.id,
    body: replaceId(write.body, temporaryId, id),
    values: replaceId(write.values, temporaryId, id),
    base: replaceId(write.base, temporaryId, id),
    options: replaceId(write.options, temporaryId, id),
    listUrl: write.listUrl && replaceInText(write.listUrl, temporaryId, encodeURIComponent(id)),
    references: write.references.filter((reference) => reference !== `${temporaryId}`),
  };
}
