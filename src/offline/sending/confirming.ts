// What happens once the server has taken a write. In one transaction:
//
// 1. The write leaves the queue.
// 2. After a create, the server's id replaces the temporary one in the row and in later writes.
// 3. What the server changed (a version, a timestamp) goes into the row, unless a later write has
//    edited that attribute. It also goes into the record's next write, which would otherwise send
//    the old value back. A file that was sent gives way to the reply's value, or to `null`.
//
// Then the records in memory follow.
import { type Id, isPlainObject, log, type PlainData } from '../../core';
import type { Converter } from '../converter';
import { announceFate } from '../references';
import type { Replica } from '../replica';
import { type Answer, type Draft, withServerId, type Write } from '../storage/write';
import { pathsIn, withoutFiles } from '../storage/attachments';
import { isId, isTemporary, temporaryIdsIn } from '../temporary-ids';
import { differences, isSameValue, pick } from '../values';
import { withIfMatch } from './requests';

/** What the server has said about a record. */
export interface Confirmation {
  readonly id: Id;
  /** As the reply has it, after the class's own `parse`. */
  readonly data: PlainData;
  readonly etag?: string;
  /** Of a create: the server had this record already, and has not taken the values. */
  readonly isAdopted?: boolean;
}

/** The attributes in a reply, or nothing if it has none: a write may be answered with "OK". */
export function dataIn({ storage }: Replica, write: Write, reply: unknown): PlainData | undefined {
  if (!isPlainObject(reply) && !Array.isArray(reply)) return undefined;
  try {
    if (storage.converter) return storage.converter.unwrap(reply, { parse: true });
  } catch (error) {
    log('error', 'offline-failed', `A reply could not be parsed: ${error}`, { error });
    return undefined;
  }
  return isPlainObject(reply) && !write.needsClass ? reply : undefined;
}

/** The part of a reply's data that the table keeps. */
export const valuesIn = ({ storage }: Replica, write: Write, data: PlainData): PlainData =>
  storage.converter?.someValues(data) ??
  pick(data, (name) => name in (write.values ?? write.base ?? data));

/** Gives nothing for a create whose reply names no id. */
export function readAnswer(
  replica: Replica,
  write: Write,
  answer: Answer,
): Confirmation | undefined {
  const { idAttribute } = write;
  const { reply, etag } = answer;
  if (write.action === 'destroy') return { id: write.id, data: {} };
  const data = dataIn(replica, write, reply) ?? {};
  if (write.action !== 'create') {
    const isAboutIt = `${data[idAttribute] ?? write.id}` === `${write.id}`;
    return { id: write.id, data: isAboutIt ? data : {}, etag };
  }
  const ownId = isTemporary(write.id) ? undefined : write.id;
  const given = data[idAttribute] ?? answer.createdId ?? ownId;
  if (!isId(given)) return undefined;
  const id = valuesIn(replica, write, { [idAttribute]: given })[idAttribute];
  return isId(id) ? { id, data, etag } : undefined;
}

/** A write as it would have been, had it been saved on top of the `confirmed` values. */
function rebased(write: Draft, confirmed: PlainData | null, converter?: Converter): Draft {
  if (!write.values || !confirmed) return { ...write, base: confirmed };
  const values = { ...write.values, ...pick(confirmed, (name) => !write.edited.includes(name)) };
  const bodyOf = (each: PlainData): PlainData => converter?.bodyOf(each) ?? each;
  const changes = differences(bodyOf(write.values), bodyOf(values));
  const isSent = (name: string): boolean => write.action !== 'patch' || name in write.body!;
  return { ...write, base: confirmed, values, body: { ...write.body, ...pick(changes, isSent) } };
}

/**
 * A create that later saves were merged into keeps its key, so the server may have replayed its
 * reply to an earlier try. Unless the reply shows the edits, they are sent again as an update. So
 * are the values that the create went without, because they had a temporary id.
 */
function needsUpdate(write: Write, answered: PlainData): boolean {
  function isInDoubt(name: string): boolean {
    const value = write.values![name];
    if (temporaryIdsIn(value).length > 0) return true;
    const canTell = name in answered && pathsIn(value).length === 0;
    return canTell ? !isSameValue(answered[name], value) : !!write.isKeySpent;
  }
  return !!write.isRewritten && write.edited.some(isInDoubt);
}

const AS_UPDATE: Partial<Draft> = {
  action: 'update',
  idempotencyKey: undefined,
  isRewritten: undefined,
  isKeySpent: undefined,
  triedBodies: undefined,
  refusal: undefined,
  serverValues: undefined,
  answer: undefined,
};

/**
 * A fetch may bring a record before its create is confirmed, and the user may edit that twin too.
 * These are the record's values after the writes to both.
 */
function valuesAfter(writes: readonly Write[], id: Id): PlainData | null {
  const { values, idAttribute } = writes[writes.length - 1];
  const editsOf = (write: Write): PlainData =>
    pick(write.values ?? {}, (name) => write.edited.includes(name));
  return values && Object.assign({}, values, ...writes.map(editsOf), { [idAttribute]: id });
}

/** The writes that have to change when `write` is confirmed, in the order of the queue. */
function followersOf({ queue }: Replica, write: Write, id: Id, staysAsUpdate: boolean): Write[] {
  const own = queue.writesOf(write.id);
  if (write.action !== 'create') return own.slice(1, 2);
  const ofTwin = `${id}` === `${write.id}` ? [] : queue.writesOf(id);
  const followers = [...own.slice(staysAsUpdate ? 0 : 1), ...ofTwin];
  return followers.sort((a, b) => a.position - b.position);
}

export function confirm(replica: Replica, write: Write, confirmation: Confirmation): void {
  const { live, queue, storage } = replica;
  const { id, data, etag } = confirmation;
  // `write` itself may change below.
  const { action, id: oldId, idAttribute, values: sent } = write;
  const isCreate = action === 'create';
  const isNewId = isCreate && `${id}` !== `${oldId}`;
  const hasTwinWrites = isNewId && queue.has(id);

  const answered = valuesIn(replica, write, data);
  const confirmed = sent && { ...withoutFiles(sent), ...answered, [idAttribute]: id };
  const staysAsUpdate = confirmation.isAdopted || needsUpdate(write, answered);
  const isServersToChange = (name: string): boolean =>
    name !== idAttribute &&
    !queue.isEditedAfter(write, name) &&
    !(staysAsUpdate && write.edited.includes(name));
  const followers = followersOf(replica, write, id, staysAsUpdate);
  const last = hasTwinWrites ? followers[followers.length - 1] : queue.lastOf(oldId)!;
  const isDestroyed = last.action === 'destroy';
  const news = hasTwinWrites
    ? (valuesAfter(followers, id) ?? {})
    : pick(differences(sent ?? {}, confirmed ?? {}), isServersToChange);

  storage.transaction(action, (transaction) => {
    if (isNewId) transaction.changeRowId(idAttribute, oldId, id);
    if (!isDestroyed) transaction.putRow(id, news);
    else if (hasTwinWrites) transaction.removeRow(id);

    followers.forEach((follower, index) => {
      let next: Draft = follower === write ? { ...write, ...AS_UPDATE } : follower;
      if (isNewId) next = withServerId(next, oldId, id);
      if (index === 0) {
        next = rebased(next, confirmed, storage.converter);
        // Its If-Match is out of date because of our own write, which is no conflict.
        next = { ...next, options: withIfMatch(next.options, etag) };
      }
      queue.change(transaction, follower, next);
    });
    if (!staysAsUpdate) queue.remove(transaction, write);
  });

  replica.unconfirmedCreates.delete(write);
  // Attributes that are never saved are in no row, but a record takes them.
  const unstored = pick(data, (name) => name !== idAttribute && !(name in answered));
  // An edit that the app has not saved yet stays.
  const changesFor = (current: PlainData): PlainData =>
    pick({ ...unstored, ...news }, (name) => isSameValue(current[name], sent?.[name]));
  if (isNewId) live.changeId(oldId, id, changesFor);
  else live.update(id, changesFor);
  if (isNewId && isDestroyed) live.remove(id);
  replica.noteChange(oldId);
  replica.noteChange(id);
  if (followers.length > 0) replica.reports.ready(followers[0]);
  if (isNewId) announceFate(oldId, id);
  replica.reports.sent(isNewId ? { id, action, temporaryId: oldId } : { id, action });
}
