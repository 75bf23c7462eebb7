// The answers to a create that need more than a refusal or a retry, because an earlier try may
// have stored the record. By the Idempotency-Key draft, 409 means that the earlier try is still
// running, and 422 that the key was used with another body.
import type { IOError } from '../../io/errors';
import type { Replica } from '../replica';
import type { Answer, Draft, Write } from '../storage/write';
import { isBareKey, newKey } from './bodies';
import { isGone, isPage, leavesDoubt, verdictOn } from './failures';
import { readCurrent, sendWrite } from './requests';

/** How a server rejects a key that it has seen with another body. */
const SPENT_KEY_STATUSES = [400, 409, 422];

/** No server works on a request for longer. After that, a 409 is a conflict after all. */
const MINUTES_OF_WORK = 2;

export function isStillRunning(replica: Replica, write: Write, error: IOError): boolean {
  const isOverdue = replica.troubles.get(write)?.hasHadStatus(409, MINUTES_OF_WORK);
  if (error.status !== 409 || isOverdue) return false;
  // The system's client or a proxy may have repeated the request by itself.
  const saysSo = /idempoten/i.test(JSON.stringify(error.body ?? '')) && !write.isKeySpent;
  return saysSo || replica.isInDoubt(write);
}

/** A success whose body cannot be read has stored the record too. A Wi-Fi login page has not. */
export const isGarbledSuccess = (error: IOError): boolean =>
  error.name === 'ReplyError' &&
  verdictOn(error) === 'unavailable' &&
  !error._isAboutOtherRequest &&
  (error.status === 201 || !isPage(error));

export function isKeyRejected(write: Write, { status }: IOError): boolean {
  // A server that insists on quotes has never accepted this key.
  if (status === 400 && isBareKey(write.idempotencyKey!)) return true;
  return !!(write.isKeySpent || write.triedBodies) && SPENT_KEY_STATUSES.includes(status);
}

/** A server may repeat its 500 for a key, whatever body comes with it. */
export function mayBeReplayedFailure(replica: Replica, write: Write, error: IOError): boolean {
  const trouble = replica.troubles.get(write);
  if (!write.isKeySpent || error.status !== 500 || !trouble?.isSuspect) return false;
  return trouble.isSingledOut || !replica.isInDoubt(write);
}

function change({ queue, storage }: Replica, write: Write, changes: Partial<Draft>): void {
  storage.transaction('create', (transaction) => queue.change(transaction, write, changes));
}

/**
 * The server knows the key with another body, and may have stored that one. So each earlier body
 * is sent again, for its reply with the id. Only if none has one does the create get a new key,
 * and this gives nothing.
 */
export async function recoverAnswer(replica: Replica, write: Write): Promise<Answer | undefined> {
  if (!write.isKeySpent) change(replica, write, { isKeySpent: true });
  for (const body of write.triedBodies ?? []) {
    try {
      return await sendWrite(replica, { ...write, body, references: [] });
    } catch (error) {
      if (leavesDoubt(error)) replica.noteTry(write);
      const verdict = verdictOn(error);
      const isFinal = verdict === 'refused' || verdict === 'conflict' || verdict === 'failed';
      if (!isFinal || isStillRunning(replica, write, error as IOError)) throw error;
    }
  }
  const renewed = { idempotencyKey: newKey(), isKeySpent: undefined, triedBodies: undefined };
  if (replica.queue.writes.has(write)) change(replica, write, renewed);
  return undefined;
}

/** For a record with an id from `newId`: the server's version, if an earlier try has stored it. */
export async function findStored(replica: Replica, write: Write): Promise<Answer | undefined> {
  try {
    const answer = await readCurrent(replica, write);
    return answer.reply == null ? undefined : answer;
  } catch (error) {
    if (isGone(error) || verdictOn(error) === 'refused') return undefined;
    throw error;
  }
}
