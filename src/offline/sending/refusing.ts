import { sendAgain } from '../merging';
import type { Replica } from '../replica';
import type { Write } from '../storage/write';
import type { WriteFailure } from '../types';
import { lacksId, lookForId } from './missing-ids';

/** Marks a write as refused. It then holds up its own record, and what depends on that. */
export function refuse(replica: Replica, write: Write, refusal: WriteFailure): void {
  const { queue, storage } = replica;
  const last = queue.lastOf(write.id)!;
  const isStored = lacksId({ ...write, refusal });
  replica.unconfirmedCreates.delete(write);
  replica.troubles.delete(write);
  // An edit to a record that the user has deleted since is nothing to trouble the app with.
  if (last !== write && last.action === 'destroy' && !isStored) return sendAgain(replica, write);

  storage.transaction(write.action, (transaction) =>
    queue.change(transaction, write, { refusal, answer: undefined, isUnsent: undefined }),
  );
  replica.noteChange(write.id);
  // The app hears of it only if the id cannot be found.
  if (isStored) lookForId(replica, write, false);
  else replica.reports.refused(write);
}

/** For when the user has saved or destroyed a refused record, or the app has called `retry`. */
export function tryRefusedAgain(replica: Replica, first: Write, isAskedFor: boolean): void {
  if (lacksId(first)) lookForId(replica, first, isAskedFor);
  else sendAgain(replica, first);
}
