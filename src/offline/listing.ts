// Writes as the app sees them: copies that it can keep and show.
import type { Replica } from './replica';
import { sender } from './sending/sender';
import { withBlobs } from './storage/attachments';
import type { Write } from './storage/write';
import type { Refusal, WaitingWrite } from './types';
import { jsonCopy } from './values';

export function refusalOf({ live }: Replica, { id, action, values, refusal }: Write): Refusal {
  const [record] = live.find(id);
  return { id, action, values: withBlobs(values), record, error: jsonCopy(refusal!) };
}

function stateOf({ troubles }: Replica, write: Write): WaitingWrite['state'] {
  if (write.refusal) return 'refused';
  if (troubles.has(write)) return 'failing';
  return write === sender.current ? 'sending' : 'waiting';
}

export function waitingWriteOf(replica: Replica, write: Write): WaitingWrite {
  const { id, action, values, refusal } = write;
  const [record] = replica.live.find(id);
  const blocker = sender.blockerOf(write);
  return {
    id,
    action,
    values: withBlobs(values),
    record,
    state: stateOf(replica, write),
    error: jsonCopy(refusal ?? replica.troubles.get(write)?.error),
    waitsFor: blocker && { table: blocker.table, id: blocker.write.id },
  };
}
