import type { Id, PlainData } from '../core';
import { announceFate } from './references';
import type { Replica } from './replica';
import { isGone, isPage } from './sending/failures';
import { isTemporary } from './temporary-ids';
import { differences, pick } from './values';

/** Drops a record's waiting writes, and gives it the values `given`. With `null` it is deleted. */
export function dropWrites(
  replica: Replica,
  id: Id,
  given: PlainData | null,
  writes = [...replica.queue.writesOf(id)],
): void {
  const { live, queue, storage } = replica;
  const { values } = writes[writes.length - 1];
  // Values from an older version of the app lack the attributes that have been added since.
  const kept = given && { ...storage.converter?.allValues({}), ...given };
  const changes = kept && values ? differences(values, kept) : kept;
  storage.transaction('discard', (transaction) => {
    for (const write of writes) queue.remove(transaction, write);
    if (changes) transaction.putRow(id, changes);
    else transaction.removeRow(id);
    if (isTemporary(id) && !kept) transaction.tables.noteServerId(id, null);
  });

  replica.unconfirmedCreates.delete(writes[0]);
  if (!kept) live.remove(id);
  else if (!values) live.putBack(id, kept);
  else live.update(id, () => pick(changes!, (name) => name !== writes[0].idAttribute));
  replica.noteChange(id);
  if (isTemporary(id) && !kept) announceFate(id);
}

/** Takes a record back to the last values that the server is known to have. */
export function discardWrites(replica: Replica, id: Id): void {
  const [first, ...later] = replica.queue.writesOf(id);
  if (!first) return;
  // The server has taken this one, and its reply only waits for the class.
  if (first.answer && !replica.storage.converter) {
    if (later.length > 0) dropWrites(replica, id, first.values, later);
    return;
  }
  const known = first.serverValues === undefined ? first.base : first.serverValues;
  const isDeleted = isGone(first.refusal) && !isPage(first.refusal);
  dropWrites(replica, id, isDeleted ? null : (known ?? null));
}
