// Puts what a fetch has brought into the table, except where the device is ahead of the reply.
import type { Collection, Id, IOOptions, PlainData } from '../core';
import { type Converter, converterFor } from './converter';
import type { Replica, RunningFetch } from './replica';
import type { Transaction } from './storage/transaction';
import type { Write } from './storage/write';
import { isTemporary } from './temporary-ids';
import { isEmpty, isSameValue, pick } from './values';

/** One record of a reply. */
export interface Item {
  readonly id: Id;
  /** All that the server said, for the record in memory. */
  readonly data: PlainData;
  /** The part of it that the table keeps. */
  readonly values: PlainData;
}

interface ListReply {
  readonly fetch: RunningFetch;
  readonly items: readonly Item[];
  readonly isWhole: boolean;
  readonly collection: Collection;
  readonly options: IOOptions;
}

/** The options of a fetch that choose among the stored rows. */
export const queryOf = ({ where, order, limit, offset }: IOOptions): PlainData => {
  const query: PlainData = { where, order, limit, offset };
  return pick(query, (name) => query[name] != null);
};

const isAhead = ({ queue }: Replica, fetch: RunningFetch, id: Id): boolean =>
  fetch.isOutdated || fetch.overtaken.has(`${id}`) || queue.has(id);

/** The replies to fetches that began earlier must not undo what this one has stored. */
function overtakeOlder(replica: Replica, fetch: RunningFetch, ids: Id[] | 'all'): void {
  for (const older of replica.fetches) {
    if (older === fetch) break;
    if (ids === 'all') older.isOutdated = true;
    else for (const id of ids) older.overtaken.add(`${id}`);
  }
}

export function selectStored(
  replica: Replica,
  converter: Converter,
  query: IOOptions,
): PlainData[] {
  const { queue, storage } = replica;
  const rows = storage.transaction('list', (transaction) => transaction.selectRows(query));
  if (query.order) return rows;
  // Temporary ids are random. New records go last, in the order in which they were made.
  const placeOf = (row: PlainData): number => {
    const id = row[converter.idAttribute] as Id;
    return isTemporary(id) ? (queue.firstOf(id)?.position ?? 0) : 0;
  };
  const places = new Map(rows.map((row) => [row, placeOf(row)]));
  return rows.sort((a, b) => places.get(a)! - places.get(b)!);
}

/** Whether an item has the values of a create. Blank values are the server's to fill in. */
function resembles({ values: sent, idAttribute }: Write, { values }: Item): boolean {
  const isTelling = (name: string): boolean => name !== idAttribute && !!sent![name];
  const names = Object.keys(sent!).filter((name) => isTelling(name) && name in values);
  return names.length > 0 && names.every((name) => isSameValue(sent![name], values[name]));
}

/**
 * When the reply to a create was lost, a list has the record under an id that the device does not
 * know. That item is left out until the create is confirmed, so the record does not show twice.
 */
function withoutTwins(replica: Replica, transaction: Transaction, items: readonly Item[]): Item[] {
  const creates = [...replica.unconfirmedCreates];
  return items.filter((item) => {
    const index = creates.findIndex((create) => resembles(create, item));
    if (index === -1 || replica.queue.has(item.id) || transaction.getRow(item.id)) return true;
    creates.splice(index, 1);
    return false;
  });
}

/** The rows that belong in the answer although the reply cannot know of them. */
function unlistedRows(replica: Replica, transaction: Transaction, reply: ListReply): PlainData[] {
  const { fetch, items, isWhole, collection, options } = reply;
  const { idAttribute } = collection.model;
  const listed = new Set(items.map(({ id }) => `${id}`));
  if (options.where) {
    return transaction.selectRows({ where: options.where }).filter((row) => {
      const id = row[idAttribute] as Id;
      return !listed.has(`${id}`) && isAhead(replica, fetch, id);
    });
  }
  const aheadIds = fetch.isOutdated
    ? transaction.rowIds().map(String)
    : [...new Set([...fetch.overtaken, ...replica.queue.ids()])];
  // Only the server knows what its filter lets through, so a filtered list keeps what it has.
  const ids = aheadIds.filter((id) => !listed.has(id) && (isWhole || collection.has(id)));
  return ids.flatMap<PlainData>((id) => transaction.getRow(id) ?? []);
}

/** Stores a list in one transaction, and gives the records that the collection should have. */
export function storeList(replica: Replica, reply: ListReply): PlainData[] {
  const { fetch, isWhole, collection, options } = reply;
  const listed = new Set(reply.items.map(({ id }) => `${id}`));
  const answer = replica.storage.transaction('list', (transaction) => {
    const items = withoutTwins(replica, transaction, reply.items);
    for (const id of isWhole ? transaction.rowIds() : []) {
      if (!listed.has(`${id}`) && !isAhead(replica, fetch, id)) transaction.removeRow(id);
    }
    const list = items.flatMap<PlainData>(({ id, data, values }) => {
      if (isAhead(replica, fetch, id)) return transaction.getRow(id) ?? [];
      transaction.putRow(id, values);
      return data;
    });
    return list.concat(unlistedRows(replica, transaction, reply));
  });
  overtakeOlder(replica, fetch, isWhole ? 'all' : [...listed]);

  // With `params` the server has chosen the rows. Otherwise a query is for the table to answer.
  const query = queryOf(options);
  if (isEmpty(query) || options.params) return answer;
  return selectStored(replica, converterFor(collection.model), query);
}

/** Stores one record, or with no item deletes it. Gives what the record should have. */
export function storeRecord(
  replica: Replica,
  fetch: RunningFetch,
  id: Id,
  item?: Item,
): PlainData | undefined {
  const answer = replica.storage.transaction('read', (transaction) => {
    if (isAhead(replica, fetch, id)) return transaction.getRow(id);
    if (item) transaction.putRow(id, item.values);
    else transaction.removeRow(id);
    return item?.data;
  });
  overtakeOlder(replica, fetch, [id]);
  return answer;
}
