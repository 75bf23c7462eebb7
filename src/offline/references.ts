// References to records that the server does not have yet, such as a new note's `listId`.
//
// When a write is stored, it notes the temporary ids of other records among its values, whichever
// offline endpoint those belong to. It is not sent while it has any. Once such a record is created,
// its id is replaced in each write that mentions it, in their rows, and in their records.
import { type Id, log } from '../core';
import { type Replica, replicas } from './replica';
import { type Draft, withServerId, type Write } from './storage/write';
import { isTemporary, replaceId, temporaryIdsIn } from './temporary-ids';
import { differences } from './values';

/** What has become of the record that had a temporary id. */
type Fate =
  | { readonly state: 'created'; id: Id }
  /** An unknown value only looks like a temporary id, and is left alone. */
  | { readonly state: 'waiting' | 'abandoned' | 'unknown' };

/** The temporary ids that `clear()` has taken out of storage. Records in memory may have them. */
export const clearedIds = new Set<string>();

export function fateOf(temporaryId: Id): Fate {
  const all = [...replicas.values()];
  if (all.some(({ storage }) => storage.queueIfLoaded?.has(temporaryId)))
    return { state: 'waiting' };
  // Storage also knows of the tables whose endpoint the app has not made yet.
  const databases = new Map(all.map(({ storage }) => [storage.access.database, storage]));
  for (const storage of databases.values()) {
    const fate = storage.transaction('load', ({ tables }): Fate => {
      const id = tables.serverIdOf(temporaryId);
      if (id != null) return { state: 'created', id };
      if (tables.hasWriteFor(temporaryId)) return { state: 'waiting' };
      return { state: id === null ? 'abandoned' : 'unknown' };
    });
    if (fate.state !== 'unknown') return fate;
  }
  return { state: clearedIds.has(`${temporaryId}`) ? 'abandoned' : 'unknown' };
}

/** The server's id in place of a temporary one, if it is known. */
export function currentIdOf(id: Id): Id {
  if (!isTemporary(id)) return id;
  const fate = fateOf(id);
  return fate.state === 'created' ? fate.id : id;
}

export const mentionedIds = ({ body, values, options, listUrl }: Draft): string[] => [
  ...new Set(temporaryIdsIn([body, values, options, listUrl])),
];

/** Replaces the temporary ids that are out of date in a new write, and notes those that are not. */
export function withReferences(given: Draft): Draft {
  let draft = given;
  const references: string[] = [];
  for (const mentioned of mentionedIds(given)) {
    if (mentioned === `${given.id}`) continue;
    const fate = fateOf(mentioned);
    if (fate.state === 'created') draft = withServerId(draft, mentioned, fate.id);
    else if (fate.state !== 'unknown') references.push(mentioned);
  }
  return { ...draft, references };
}

function replaceReferences(replica: Replica, temporaryId: Id, id: Id): void {
  const { queue, storage, live } = replica;
  const writes = [...(queue.referrers.get(`${temporaryId}`) ?? [])];
  if (writes.length === 0) return;
  const recordIds = new Set(writes.map((write) => write.id));
  storage.transaction('update', (transaction) => {
    for (const write of writes)
      queue.change(transaction, write, withServerId(write, temporaryId, id));
    for (const recordId of recordIds) {
      const { values } = queue.lastOf(recordId)!;
      if (values)
        transaction.putRow(recordId, differences(values, replaceId(values, temporaryId, id)));
    }
  });
  for (const write of writes) replica.reports.ready(write);
  for (const recordId of recordIds)
    live.update(recordId, (current) => differences(current, replaceId(current, temporaryId, id)));
}

/** Tells every endpoint that a record has been created, or with no `id` that it never will be. */
export function announceFate(temporaryId: Id, id?: Id): void {
  for (const replica of replicas.values()) {
    const referrers = replica.storage.queueIfLoaded?.referrers.get(`${temporaryId}`);
    if (!referrers) continue;
    try {
      if (id !== undefined) replaceReferences(replica, temporaryId, id);
    } catch (error) {
      log('error', 'offline-failed', `A reference was not replaced yet: ${error}`, { error });
    }
    // Whatever still has the reference looks it up again when its turn comes.
    for (const write of referrers) replica.reports.ready(write);
  }
}

/** Replaces the ids of records that were created while this endpoint was not there to hear. */
export function catchUp(replica: Replica): void {
  for (const temporaryId of [...replica.queue.referrers.keys()]) {
    const fate = fateOf(temporaryId);
    if (fate.state === 'created') replaceReferences(replica, temporaryId, fate.id);
  }
}

/** Brings a write's references up to date. Gives one that leads nowhere, if it has any. */
export function findBrokenReference(replica: Replica, write: Write): string | undefined {
  for (const temporaryId of write.references) {
    const fate = fateOf(temporaryId);
    if (fate.state === 'unknown' || fate.state === 'abandoned') return temporaryId;
    if (fate.state === 'created') replaceReferences(replica, temporaryId, fate.id);
  }
  return undefined;
}
