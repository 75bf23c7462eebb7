// Puts one write, with a record's newest values, in the place of several. That is done:
//
// - after a refusal, and for a write that keeps failing. Sending that write again would be of no
//   use, while a later save may have corrected it;
// - with the option `mergeWrites`, for writes that have not reached the server.
import type { PlainData } from '../core';
import { announceFate, mentionedIds } from './references';
import type { Replica } from './replica';
import { allTables, allWrites } from './sending/all-queues';
import { asTried } from './sending/bodies';
import { Holdups, type Queued } from './sending/holdups';
import type { Transaction } from './storage/transaction';
import type { Draft, Write } from './storage/write';
import { isTemporary } from './temporary-ids';
import type { Action } from './types';
import { differences, isSameValue } from './values';

const lastOf = <Item>(list: readonly Item[]): Item => list[list.length - 1];

function actionOf(writes: readonly Draft[]): Action {
  if (lastOf(writes).action === 'destroy') return 'destroy';
  if (writes[0].action === 'create') return 'create';
  return writes.every(({ action }) => action === 'patch') ? 'patch' : 'update';
}

function bodyOf(writes: readonly Draft[]): PlainData | null {
  let merged: PlainData | null = null;
  for (const { action, body } of writes)
    merged = action === 'patch' ? Object.assign({}, merged, body) : body;
  return merged;
}

/** The server may have the create as it was first sent, so what has changed since is noted. */
function rewritten(create: Draft, values: PlainData): Partial<Draft> {
  const changed = Object.keys(differences(create.values!, values));
  if (changed.length === 0) return { edited: create.edited };
  const changedBefore = create.isRewritten ? create.edited : [];
  const edited = [...new Set([...changedBefore, ...changed])];
  return { edited, isRewritten: true, ...asTried(create) };
}

/** One write with the effect of all these. A create and a destroy together leave nothing to do. */
function merge(writes: readonly Draft[]): Draft | undefined {
  const first = writes[0];
  const last = lastOf(writes);
  const action = actionOf(writes);
  // A record with an id of the app's can be deleted whether or not the server has it.
  const isNothing = isTemporary(first.id) || first.isUnsent;
  if (first.action === 'create' && action === 'destroy' && isNothing) return undefined;
  const merged: Draft = {
    ...first,
    action,
    body: bodyOf(writes),
    values: last.values,
    edited: [...new Set(writes.flatMap(({ edited }) => edited))],
    options: last.options,
    listUrl: last.listUrl,
    refusal: undefined,
    isUnsent: first.isUnsent,
    idempotencyKey: action === 'create' ? first.idempotencyKey : undefined,
    ...(action === 'create' && rewritten(first, last.values!)),
  };
  const references = new Set(writes.flatMap((write) => write.references));
  return { ...merged, references: mentionedIds(merged).filter((id) => references.has(id)) };
}

/** The writes of other records that the user made between these. */
function writesBetween(writes: readonly Write[]): Queued[] {
  const [from, to] = [writes[0].position, lastOf(writes).position];
  if (to - from < writes.length) return [];
  const own = new Set(writes);
  return allWrites().filter(
    ({ write }) => write.position > from && write.position < to && !own.has(write),
  );
}

function dependsOn(later: readonly Queued[], earlier: readonly Queued[]): boolean {
  const holdups = new Holdups(allTables());
  for (const queued of earlier) holdups.add({ ...queued, isLasting: false });
  return later.some((queued) => holdups.blockerOf(queued));
}

const asQueued = ({ storage }: Replica, writes: readonly Write[]): Queued[] =>
  writes.map((write) => ({ write, table: storage.tableName }));

/**
 * The write whose place in the queue a merged write takes. That is the first, unless the later
 * ones have to follow another record's write. A destroy always keeps its own place.
 */
export function placeFor(replica: Replica, writes: readonly Write[]): Write {
  if (lastOf(writes).action === 'destroy') return lastOf(writes);
  const between = writesBetween(writes);
  const [first, ...later] = asQueued(replica, writes);
  const mustMove = dependsOn(later, between) && !dependsOn(between, [first]);
  return mustMove ? lastOf(writes) : writes[0];
}

interface Merge {
  /** Of one record, and next to each other among its writes. */
  readonly writes: readonly Write[];
  /** The one of them that stays in the queue, and becomes the merged write. */
  readonly kept: Write;
  /** A write that is not in the queue, and counts as the last. */
  readonly latest?: Draft;
  readonly overrides?: Partial<Draft>;
}

export function mergeWrites(transaction: Transaction, replica: Replica, given: Merge): void {
  const { queue } = replica;
  const { writes, kept, latest, overrides } = given;
  const merged = merge(latest ? [...writes, latest] : writes);
  if (merged) queue.change(transaction, kept, { ...merged, ...overrides });
  else if (isTemporary(kept.id)) transaction.tables.noteServerId(kept.id, null);
  for (const write of writes) if (write !== kept || !merged) queue.remove(transaction, write);
  if (merged && kept !== writes[0])
    transaction.afterCommit(() => replica.handOver(writes[0], kept));
}

function mergeNow(replica: Replica, writes: readonly Write[], kept: Write): void {
  const { queue, storage } = replica;
  storage.transaction('update', (transaction) =>
    mergeWrites(transaction, replica, { writes, kept }),
  );
  replica.noteChange(kept.id);
  if (queue.writes.has(kept)) return;
  replica.unconfirmedCreates.delete(writes[0]);
  if (!queue.has(kept.id)) announceFate(kept.id);
}

/** Merges all of a record's writes into one that is not refused, and has it sent. */
export function sendAgain(replica: Replica, first: Write): void {
  const writes = [...replica.queue.writesOf(first.id)];
  const kept = placeFor(replica, writes);
  // A refusal is the server's last word on the tries so far.
  if (first.refusal) replica.tries.set(first, 'answered');
  mergeNow(replica, writes, kept);
  replica.troubles.delete(first);
  replica.reports.ready(first);
  replica.reports.ready(kept);
}

/** Whether merging these would leave nothing to send. */
const wouldDrop = (first: Write, last: Write): boolean =>
  first.action === 'create' && last.action === 'destroy' && isTemporary(first.id);

/** Dropping a create that the server has stored would leave a record that the user has deleted. */
function mayDrop(replica: Replica, create: Write): boolean {
  const trouble = replica.troubles.get(create)!;
  if (!replica.isInDoubt(create)) return trouble.keepsFailing;
  return (
    trouble.keepsFailing && trouble.hasLasted(1) && (trouble.isAnswered || trouble.isSingledOut)
  );
}

/**
 * Lets the later writes of a record replace its first, if that keeps failing. A save that comes
 * after an error such as 500 is taken for a correction at once. Says whether it has done so.
 */
export function replaceIfFailing(replica: Replica, first: Write, isAfterSave = false): boolean {
  const trouble = replica.troubles.get(first);
  const last = replica.queue.lastOf(first.id);
  if (!trouble || last === first || first.refusal || replica.hasAnswer(first)) return false;
  const isCorrected = isAfterSave && trouble.isAnswered;
  const isDue = wouldDrop(first, last!)
    ? mayDrop(replica, first)
    : trouble.keepsFailing || isCorrected;
  if (isDue) sendAgain(replica, first);
  return isDue;
}

/** For `retry`, which replaces a write after one failure. `isNamed` says that it got the record. */
export function replaceOnRetry(replica: Replica, first: Write, isNamed: boolean): void {
  const trouble = replica.troubles.get(first);
  const last = replica.queue.lastOf(first.id)!;
  if (!trouble || last === first || replica.hasAnswer(first)) return;
  const mayLeaveRecord = wouldDrop(first, last) && replica.isInDoubt(first);
  const isDue = mayLeaveRecord ? isNamed && trouble.isAnswered : isNamed || trouble.isAnswered;
  if (isDue) sendAgain(replica, first);
}

function canMerge(replica: Replica, earlier: Write, later: Write): boolean {
  if (!earlier.isUnsent || !later.isUnsent || earlier.refusal) return false;
  if (earlier.action === 'destroy') return false;
  // A save's own headers, params and URL would be lost.
  const isSameRequest =
    isSameValue(earlier.options, later.options) && earlier.listUrl === later.listUrl;
  if (!isSameRequest && later.action !== 'destroy') return false;
  return !dependsOn(asQueued(replica, [later]), writesBetween([earlier, later]));
}

/** With the option `mergeWrites`, merges this write with the record's writes before and after it. */
export function mergeUnsent(replica: Replica, write: Write): void {
  if (!replica.options.mergeWrites) return;
  const writes = replica.queue.writesOf(write.id);
  let index = Math.max(writes.indexOf(write) - 1, 0);
  while (index + 1 < writes.length) {
    const [earlier, later] = [writes[index], writes[index + 1]];
    if (!canMerge(replica, earlier, later)) {
      index++;
      continue;
    }
    const isDestroy = later.action === 'destroy';
    mergeNow(replica, [earlier, later], isDestroy ? later : earlier);
    // A destroy can take the place of the write before that one too.
    if (isDestroy) index = Math.max(index - 1, 0);
  }
}
