import { mergeWrites } from '../merging';
import { announceFate } from '../references';
import type { Replica } from '../replica';
import type { Write } from '../storage/write';
import type { WriteFailure } from '../types';

/** Merges a record's writes into one that is not refused, and has it sent. */
export function sendAgain(replica: Replica, first: Write): void {
  const { queue, storage } = replica;
  storage.transaction('retry', (transaction) => mergeWrites(transaction, queue, first.id));
  replica.noteChange(first.id);
  if (queue.has(first.id)) replica.reports.ready(first);
  else announceFate(first.id);
}

/** Marks a write as refused. It then holds up its own record, and only that, until the app acts. */
export function refuse(replica: Replica, write: Write, refusal: WriteFailure): void {
  const { queue, storage } = replica;
  replica.unconfirmedCreates.delete(write);
  // An edit to a record that the user has deleted since is nothing to trouble the app with.
  const last = queue.lastOf(write.id)!;
  if (last !== write && last.action === 'destroy') return sendAgain(replica, write);

  storage.transaction(write.action, (transaction) =>
    queue.change(transaction, write, { refusal, answer: undefined }),
  );
  replica.noteChange(write.id);
  replica.reports.refused(write);
}
