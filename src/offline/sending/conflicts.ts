// A conflict: the server's record has changed since the device saw it. The app's `onConflict` gets
// both versions, and its decision takes the place of all the writes that the record has waiting.
import { describe, type Id, isPlainObject, log, type PlainData } from '../../core';
import type { IOError } from '../../io/errors';
import { dropWrites } from '../discarding';
import { mergeWrites, placeFor } from '../merging';
import { withReferences } from '../references';
import type { Replica } from '../replica';
import type { Write } from '../storage/write';
import { isId } from '../temporary-ids';
import { differences, jsonCopy, pick } from '../values';
import { confirm, dataIn, valuesIn } from './confirming';
import { asFailure, verdictOn } from './failures';
import { refuse } from './refusing';
import { readCurrent, withIfMatch } from './requests';

export interface Conflict {
  readonly write: Write;
  readonly error: IOError;
  /** The server's version, or `null` if it has none or does not show it. */
  readonly remote: PlainData | null;
  /** The reply that `remote` was read from. */
  readonly reply: unknown;
  readonly etag?: string;
}

/** Some servers answer a conflict with their version. Others give an error, perhaps with an id. */
function versionInError(replica: Replica, write: Write, error: IOError): PlainData | null {
  const data = dataIn(replica, write, error.body);
  const id = data?.[write.idAttribute];
  if (!data || !isId(id)) return null;
  const isSameRecord = write.action === 'create' || `${id}` === `${write.id}`;
  const hasAttributes = Object.keys(valuesIn(replica, write, data)).length > 1;
  return isSameRecord && hasAttributes ? data : null;
}

/** Finds the server's version. It throws if that has to be tried again later. */
export async function examine(replica: Replica, write: Write, error: IOError): Promise<Conflict> {
  const fromError = {
    write,
    error,
    remote: versionInError(replica, write, error),
    reply: error.body,
    etag: error.headers?.etag,
  };
  if (write.action === 'create') return fromError;
  try {
    const { reply, etag } = await readCurrent(replica, write);
    const remote = dataIn(replica, write, reply);
    return remote ? { write, error, remote, reply, etag: etag ?? fromError.etag } : fromError;
  } catch (failure) {
    // With no function to show it to, the version is not worth waiting for.
    const canGoOn = fromError.remote || !replica.options.onConflict;
    if (canGoOn || verdictOn(failure) === 'refused') return fromError;
    throw failure;
  }
}

/** After a lost reply, a write conflicts with itself: the server has all that it changes. */
export function isAlreadyStored(replica: Replica, { write, remote }: Conflict): boolean {
  if (!remote || !write.values || write.action === 'create' || write.edited.length === 0)
    return false;
  const differing = differences(valuesIn(replica, write, remote), write.values);
  return write.edited.every((name) => !(name in differing));
}

/** Replaces a record's writes by one that saves `chosen` or, with `null`, deletes the record. */
function rewrite(replica: Replica, conflict: Conflict, chosen: PlainData | null): void {
  const { live, queue, storage } = replica;
  const { write, remote, etag } = conflict;
  const { id, idAttribute } = write;
  const last = queue.lastOf(id)!;
  const base = remote ? { ...write.base, ...valuesIn(replica, write, remote) } : write.base;
  const own = last.values ?? base ?? {};
  const values = chosen && { ...own, ...valuesIn(replica, write, chosen), [idAttribute]: id };
  // Keys that the class does not declare, such as a revision, go back to the server too.
  const data = chosen && { ...chosen, ...values };
  const saveAction = last.action === 'patch' ? 'patch' : 'update';
  const decided = withReferences({
    ...last,
    action: values ? saveAction : 'destroy',
    body: data && (storage.converter?.bodyOf(data) ?? data),
    values,
    edited: Object.keys(differences(base ?? {}, values ?? {})),
    options: withIfMatch(last.options, etag),
  });

  const writes = [...queue.writesOf(id)];
  const kept = placeFor(replica, writes);
  const overrides = { base, serverValues: undefined };
  const changes = values && differences(last.values ?? {}, values);
  storage.transaction('update', (transaction) => {
    if (changes) transaction.putRow(id, changes);
    mergeWrites(transaction, replica, { writes, kept, latest: decided, overrides });
  });
  if (changes && last.values) live.update(id, () => pick(changes, (name) => name !== idAttribute));
  if (values && !last.values) live.putBack(id, values);
  replica.noteChange(id);
  replica.reports.ready(write);
  replica.reports.ready(kept);
}

/**
 * The server has the record that a create was to make. The create is confirmed with that record's
 * id and stays in the queue as an update, about which the decision is then carried out.
 */
function adopt(replica: Replica, { write, remote, etag }: Conflict): void {
  const id = valuesIn(replica, write, remote!)[write.idAttribute] as Id;
  confirm(replica, write, { id, data: {}, etag, isAdopted: true });
}

function carryOut(replica: Replica, conflict: Conflict, local: unknown, decision: unknown): void {
  const { write, remote, error } = conflict;
  const isDecided = isPlainObject(decision) || decision === remote || decision === local;
  if (!isDecided) {
    if (decision != null)
      throw new TypeError(`it must give values, but gave ${describe(decision)}.`);
    return refuse(replica, write, asFailure(error));
  }
  const chosen = jsonCopy(decision as PlainData | null);
  if (write.action === 'create' && remote) adopt(replica, conflict);
  // With no version on either side, `null` is the device's: the destroy is sent again.
  if (decision !== remote || decision === local) return rewrite(replica, conflict, chosen);
  dropWrites(replica, write.id, remote && { ...write.base, ...valuesIn(replica, write, remote) });
}

/** Asks the app, which may take its time, and does as it says. */
export async function decide(replica: Replica, conflict: Conflict): Promise<void> {
  const { write, remote } = conflict;
  const last = replica.queue.lastOf(write.id)!;
  const local = jsonCopy(last.values);
  const error = asFailure(conflict.error);
  const details = { id: write.id, action: write.action, base: jsonCopy(write.base ?? null), error };
  const isStillFirst = (): boolean => replica.queue.firstOf(write.id) === write;
  try {
    const decision = await replica.options.onConflict!.call(undefined, local, remote, details);
    if (!isStillFirst()) return;
    // The decision knows nothing of a save that was made meanwhile, so the app is asked again.
    if (replica.queue.lastOf(write.id) !== last) return replica.reports.ready(write);
    carryOut(replica, conflict, local, decision);
  } catch (problem) {
    log('error', 'handler-failed', `onConflict failed: ${problem}`, { error: problem });
    if (isStillFirst()) refuse(replica, write, error);
  }
}
