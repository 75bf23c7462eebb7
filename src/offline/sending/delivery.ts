// One try at one write: send it, and act on what comes back.
import { log } from '../../core';
import type { IOError } from '../../io/errors';
import { resembles } from '../items';
import { findBrokenReference } from '../references';
import type { Replica } from '../replica';
import { isEarlyRequest } from '../request-check';
import { findMissingPath } from '../storage/attachments';
import type { Answer, Write } from '../storage/write';
import { isTemporary, temporaryIdsIn } from '../temporary-ids';
import { confirm, readAnswer, valuesIn } from './confirming';
import { type Conflict, decide, examine, isAlreadyStored } from './conflicts';
import {
  findStored,
  isKeyRejected,
  isGarbledSuccess,
  isStillRunning,
  mayBeReplayedFailure,
  recoverAnswer,
} from './creating';
import { asFailure, isGone, isPage, leavesDoubt, verdictOn, wasTurnedAway } from './failures';
import { lookUpId, noIdIn } from './missing-ids';
import { refuse } from './refusing';
import { sendWrite } from './requests';

/** After this many decisions in a row that led to another conflict, the write counts as refused. */
const MOST_DECISIONS = 3;

/** What a Wi-Fi login page or a proxy answers with, as well as a server. */
const PAGE_STATUSES = [403, 404, 405, 410];

/** The writes about which `onConflict` is making up its mind. */
const deciding = new WeakSet<Write>();
const decisionCounts = new WeakMap<Write, number>();

const nextTick = (): Promise<void> => new Promise((resolve) => setTimeout(resolve, 0));

const isFirst = (replica: Replica, write: Write): boolean =>
  !replica.isRetired && replica.queue.firstOf(write.id) === write;

export function reportFailure(error: unknown): void {
  log('error', 'offline-failed', `The offline queue could not go on: ${error}`, { error });
}

/** Whether the write is next for its record, and waits for nothing that the app has to do. */
export function canTry(replica: Replica, write: Write): boolean {
  const { converter, isMigrationDue } = replica.storage;
  if (!isFirst(replica, write) || deciding.has(write) || isMigrationDue) return false;
  if (write.refusal) return replica.lookUps.has(write) && !!converter;
  return !write.answer || !!converter;
}

/** Rejects if the write has to be tried again later. Says whether the server took it. */
export async function attempt(replica: Replica, write: Write): Promise<boolean> {
  if (write.refusal) {
    await lookUpId(replica, write);
    return false;
  }
  let answer = write.answer ?? replica.unstoredAnswers.get(write);
  if (!answer && !isComplete(replica, write)) return false;
  answer ??= await send(replica, write);
  // A fetch that is on its way from the table to its collection must get there before ids change.
  if (answer && replica.fetches.size > 0) await nextTick();
  if (!answer || !isFirst(replica, write)) return false;
  accept(replica, write, answer);
  return true;
}

/** Whether the records and files that the write mentions are there. If one never will be, refuses. */
function isComplete(replica: Replica, write: Write): boolean {
  const broken = findBrokenReference(replica, write);
  if (broken) {
    const message = `It refers to a record that was never created (temporary id ${broken}).`;
    refuse(replica, write, { name: 'ReferenceError', message, status: 0 });
    return false;
  }
  const missing = findMissingPath(write.body);
  if (missing) {
    const message = `Its file ${missing} has been deleted.`;
    refuse(replica, write, { name: 'NotFoundError', message, status: 0 });
    return false;
  }
  // Two new records may refer to each other after an edit. So an edited create does not wait: it
  // goes without those values, and an update brings them later. A URL cannot do without.
  const canGoWithout = write.action === 'create' && write.isRewritten;
  const needed = canGoWithout ? temporaryIdsIn([write.listUrl, write.options]) : write.references;
  return !write.references.some((reference) => needed.includes(reference));
}

function markUnsent({ queue, storage }: Replica, write: Write, isUnsent: true | undefined): void {
  storage.transaction(write.action, (transaction) =>
    queue.change(transaction, write, { isUnsent }),
  );
}

/** Makes the request, and keeps track of whether the server may have carried it out. */
async function request(replica: Replica, write: Write): Promise<Answer> {
  const { isUnsent } = write;
  const hasOwnId = write.action === 'create' && !isTemporary(write.id);
  if (hasOwnId && !isUnsent && replica.tries.get(write) !== 'none') {
    const stored = await findStored(replica, write);
    if (stored) return stored;
  }
  const wasInDoubt = replica.isInDoubt(write);
  const hadNoNetwork = Ti.Network.online === false;
  if (isUnsent) markUnsent(replica, write, undefined);
  replica.noteTry(write);
  try {
    return await sendWrite(replica, write);
  } catch (error) {
    const couldNotLeave = hadNoNetwork && Object(error).name === 'NetworkError';
    if (!wasInDoubt && (couldNotLeave || !leavesDoubt(error))) replica.tries.set(write, 'answered');
    if (isUnsent && isFirst(replica, write) && (couldNotLeave || wasTurnedAway(error)))
      markUnsent(replica, write, true);
    throw error;
  }
}

/** Gives the server's answer, or nothing if the write was dealt with in another way. */
async function send(replica: Replica, write: Write): Promise<Answer | undefined> {
  try {
    return await request(replica, write);
  } catch (thrown) {
    const error = thrown as IOError;
    if (!isFirst(replica, write)) return undefined;
    if (mayBeFromNetwork(replica, write, error)) throw error;
    // An earlier try may have deleted it, and either way it is gone.
    if (write.action === 'destroy' && isGone(error)) return {};
    if (write.action === 'create' && isGarbledSuccess(Object(error))) return { reply: error.body };
    if (mayBeReplayedFailure(replica, write, Object(error))) return sendPastKey(replica, write);
    const verdict = isEarlyRequest(thrown) && thrown.isAbandoned ? 'refused' : verdictOn(error);
    if (verdict !== 'refused' && verdict !== 'conflict') throw error;
    return onRejected(replica, write, error, verdict === 'conflict');
  }
}

/** For a create whose key the server knows with another body. */
async function sendPastKey(replica: Replica, write: Write): Promise<Answer | undefined> {
  const answer = await recoverAnswer(replica, write);
  return answer ?? (isFirst(replica, write) ? send(replica, write) : undefined);
}

/** An HTML page counts as the server's answer once the server answers other requests properly. */
function mayBeFromNetwork(replica: Replica, write: Write, error: IOError): boolean {
  if (!isPage(error) || !PAGE_STATUSES.includes(error.status)) return false;
  const trouble = replica.troubles.get(write);
  // A refusal loses nothing, so it need not wait for that proof for ever.
  const wouldBeDropped = write.action === 'destroy' && isGone(error);
  return !trouble?.isSingledOut && (wouldBeDropped || !trouble?.hasLasted(2));
}

async function onRejected(
  replica: Replica,
  write: Write,
  error: IOError,
  isConflict: boolean,
): Promise<Answer | undefined> {
  // The two versions cannot be compared yet.
  if (isConflict && write.needsClass && !replica.storage.converter) throw error;
  const conflict = isConflict ? await examine(replica, write, error) : undefined;
  if (!isFirst(replica, write)) return undefined;
  if (write.action === 'create') {
    if (conflict && isOwnRecord(replica, conflict)) return { reply: conflict.reply };
    if (!conflict?.remote && isStillRunning(replica, write, error)) throw error;
    if (isKeyRejected(write, error)) return sendPastKey(replica, write);
  }
  if (conflict) return onConflict(replica, conflict);
  refuse(replica, write, asFailure(error));
  return undefined;
}

/** After a lost reply, a server with a unique column answers with the record that we made. */
function isOwnRecord(replica: Replica, { write, remote }: Conflict): boolean {
  if (!remote || !replica.isInDoubt(write)) return false;
  return resembles(write, { id: write.id, data: remote, values: valuesIn(replica, write, remote) });
}

async function onConflict(replica: Replica, conflict: Conflict): Promise<Answer | undefined> {
  const { write, error } = conflict;
  if (isAlreadyStored(replica, conflict)) return { reply: conflict.reply, etag: conflict.etag };

  const count = decisionCounts.get(write) ?? 0;
  if (!replica.options.onConflict || count >= MOST_DECISIONS) {
    decisionCounts.delete(write);
    refuse(replica, write, asFailure(error));
    return undefined;
  }
  decisionCounts.set(write, count + 1);
  deciding.add(write);
  replica.troubles.delete(write);
  const decision = decide(replica, conflict)
    .catch(reportFailure)
    .then(() => {
      deciding.delete(write);
      if (canTry(replica, write)) replica.reports.ready(write);
    });
  // A function that asks the user must not hold up the other records.
  await Promise.race([decision, nextTick()]);
  return undefined;
}

/** Stores what the server has answered, or keeps it until that can be done. */
export function accept(replica: Replica, write: Write, answer: Answer): void {
  const { converter } = replica.storage;
  const canRead = !write.needsClass || write.action === 'destroy' || !!converter;
  replica.unstoredAnswers.set(write, answer);
  try {
    if (canRead) storeAnswer(replica, write, answer);
    else keepAnswer(replica, write, answer);
  } catch (error) {
    if (!write.answer) keepAnswer(replica, write, answer);
    // With no class, the table may be out of reach because its migrations cannot run yet.
    if (converter) throw error;
  }
  replica.unstoredAnswers.delete(write);
  decisionCounts.delete(write);
}

function storeAnswer(replica: Replica, write: Write, answer: Answer): void {
  const confirmation = readAnswer(replica, write, answer);
  if (!confirmation) return refuse(replica, write, noIdIn(answer.reply));
  try {
    confirm(replica, write, confirmation);
  } catch (error) {
    // A value that the record or the table cannot take must not keep the write in the queue.
    confirm(replica, write, { ...confirmation, data: {} });
    log('error', 'offline-failed', `A reply's values were not stored: ${error}`, { error });
  }
}

function keepAnswer(replica: Replica, write: Write, answer: Answer): void {
  const { queue, storage } = replica;
  storage.transaction(write.action, (transaction) => queue.change(transaction, write, { answer }));
  replica.noteChange(write.id);
}
