import type { Id, PlainData } from '../core';
import { announceFate } from './references';
import type { Replica } from './replica';
import { isGone } from './sending/failures';
import { isTemporary } from './temporary-ids';
import { differences, pick } from './values';

/** Drops a record's waiting writes, and gives it the values `kept`. With `null` it is deleted. */
export function dropWrites(replica: Replica, id: Id, kept: PlainData | null): void {
  const { live, queue, storage } = replica;
  const writes = [...queue.writesOf(id)];
  const { values } = writes[writes.length - 1];
  const changes = kept && values ? differences(values, kept) : kept;
  storage.transaction('discard', (transaction) => {
    for (const write of writes) queue.remove(transaction, write);
    if (changes) transaction.putRow(id, changes);
    else transaction.removeRow(id);
  });

  replica.unconfirmedCreates.delete(writes[0]);
  if (!kept) live.remove(id);
  else if (!values) live.putBack(id, kept);
  else live.update(id, () => pick(changes!, (name) => name !== writes[0].idAttribute));
  replica.noteChange(id);
  if (isTemporary(id)) announceFate(id);
}

/** Takes a record back to what the server had before its first waiting write. */
export function discardWrites(replica: Replica, id: Id): void {
  const first = replica.queue.firstOf(id);
  if (!first) return;
  const isOnServer = first.action !== 'create' && !isGone(first.refusal);
  dropWrites(replica, id, isOnServer ? (first.base ?? null) : null);
}
