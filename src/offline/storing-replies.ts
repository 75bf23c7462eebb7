// Puts what a fetch has brought into the table, except where the device is ahead of the reply.
import type { Collection, Id, IOOptions, PlainData } from '../core';
import { type Converter, converterFor } from './converter';
import { type Item, resembles } from './items';
import type { Replica, RunningFetch } from './replica';
import type { Transaction } from './storage/transaction';
import { isTemporary } from './temporary-ids';
import { differences, isEmpty, pick } from './values';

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

const isOvertaken = (fetch: RunningFetch, id: Id): boolean =>
  fetch.isOutdated || fetch.overtaken.has(`${id}`);

const isAhead = ({ queue }: Replica, fetch: RunningFetch, id: Id): boolean =>
  isOvertaken(fetch, id) || queue.has(id);

/** A waiting write keeps its row. What the server has now is noted in it, for a `discard`. */
function noteServerValues(
  { queue }: Replica,
  transaction: Transaction,
  id: Id,
  values: PlainData | null,
): void {
  const first = queue.firstOf(id)!;
  const known = first.serverValues === undefined ? first.base : first.serverValues;
  const serverValues = values && { ...known, ...values };
  const isNews =
    known && serverValues ? !isEmpty(differences(known, serverValues)) : !known !== !values;
  if (isNews) queue.change(transaction, first, { serverValues });
}

/** Stores what a reply says of one record, `null` if it is gone. Says whether the row took it. */
type Put = (id: Id, values: PlainData | null) => boolean;

/** Runs `work` in one transaction. Then the records in memory follow the rows that have changed. */
function storing<Result>(
  replica: Replica,
  fetch: RunningFetch,
  method: string,
  work: (transaction: Transaction, put: Put) => Result,
): Result {
  const { live, queue, storage } = replica;
  // Those that wait for a reply of their own get their values from that.
  const followers = live.followers([...replica.fetches].map(({ target }) => target));
  const result = storage.transaction(method, (transaction) =>
    work(transaction, (id, values) => {
      if (isOvertaken(fetch, id)) return false;
      if (queue.has(id)) {
        noteServerValues(replica, transaction, id, values);
        return false;
      }
      if (followers.has(id)) {
        const row = transaction.getRow(id);
        followers.note(id, row ? storage.converter!.allValues(row) : null, values);
      }
      if (values) transaction.putRow(id, values);
      else transaction.removeRow(id);
      return true;
    }),
  );
  followers.follow();
  return result;
}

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
    const first = queue.firstOf(row[converter.idAttribute] as Id);
    return first?.action === 'create' ? first.position : 0;
  };
  const places = new Map(rows.map((row) => [row, placeOf(row)]));
  return rows.sort((a, b) => places.get(a)! - places.get(b)!);
}

/**
 * When the reply to a create was lost, a list has the record under an id that the device does not
 * know. That item is left out until the create is confirmed, so the record does not show twice.
 */
function withoutTwins(replica: Replica, transaction: Transaction, items: readonly Item[]): Item[] {
  const creates = [...replica.unconfirmedCreates].filter(({ id }) => isTemporary(id));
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
  const answer = storing(replica, fetch, 'list', (transaction, put) => {
    const items = withoutTwins(replica, transaction, reply.items);
    // A record whose destroy waits has no row.
    const knownIds = isWhole ? [...transaction.rowIds(), ...replica.queue.ids()] : [];
    for (const id of knownIds) if (!listed.has(`${id}`)) put(id, null);
    const list = items.flatMap<PlainData>(({ id, data, values }) =>
      put(id, values) ? data : (transaction.getRow(id) ?? []),
    );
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
  const answer = storing(replica, fetch, 'read', (transaction, put) =>
    put(id, item?.values ?? null) ? item?.data : transaction.getRow(id),
  );
  overtakeOlder(replica, fetch, [id]);
  return answer;
}

/**
 * Stores the items and deletions of a page or a push message, and gives the ids of the items that
 * have a row. `alsoDo` joins the transaction. It gets the ids about which nothing could be stored.
 */
export function storeChanges(
  replica: Replica,
  fetch: RunningFetch,
  { items, deleted }: { readonly items: readonly Item[]; readonly deleted: readonly Id[] },
  alsoDo?: (transaction: Transaction, skipped: Id[]) => void,
): Id[] {
  const ids = [...items.map(({ id }) => id), ...deleted];
  const stored = storing(replica, fetch, 'list', (transaction, put) => {
    const shown = new Set(withoutTwins(replica, transaction, items));
    for (const { id, values } of shown) put(id, values);
    for (const id of deleted) put(id, null);
    const hidden = items.filter((item) => !shown.has(item)).map(({ id }) => id);
    alsoDo?.(transaction, [...hidden, ...ids.filter((id) => isOvertaken(fetch, id))]);
    return [...shown].map(({ id }) => id);
  });
  overtakeOlder(replica, fetch, ids);
  return stored;
}
