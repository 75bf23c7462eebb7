// A create that the server has taken, with a reply that names no id. Sending it again could make a
// twin. So it counts as refused until a list has a new item with its values, whose id it then takes.
// The queue asks for the list at once and after each later save, and any fetch can bring the item.
import type { Collection, IOOptions } from '../../core';
import { type Item, itemsOf, resembles } from '../items';
import { sendAgain } from '../merging';
import type { Replica } from '../replica';
import type { Draft, Write } from '../storage/write';
import type { WriteFailure } from '../types';
import { jsonCopy } from '../values';
import { confirm } from './confirming';
import { verdictOn } from './failures';

export const noIdIn = (reply: unknown): WriteFailure => ({
  name: 'ReplyError',
  message: 'The server took the record, but its reply names no id.',
  status: 0,
  body: reply,
});

/** A reply that says no is a ReplyError too, but has its status. */
export const lacksId = ({ action, refusal }: Draft): boolean =>
  action === 'create' && refusal?.name === 'ReplyError' && refusal.status === 0;

/** Has the sender ask for the list, in this write's turn. */
export function lookForId(replica: Replica, write: Write, mayResend: boolean): void {
  replica.lookUps.set(write, { mayResend });
  replica.reports.ready(write);
}

function adopt(replica: Replica, write: Write, items: readonly Item[], mayBeStored: boolean): void {
  const { queue, storage } = replica;
  const alike = items.filter((item) => resembles(write, item));
  if (alike.length === 0) return;
  const unknown = storage.transaction('list', (transaction) =>
    alike.filter(({ id }) => !queue.has(id) && !transaction.getRow(id)),
  );
  // Of equal items, the last is likely to be the newest.
  const item = unknown.pop() ?? (mayBeStored ? alike.pop() : undefined);
  if (item) confirm(replica, write, { id: item.id, data: item.data });
}

/** Confirms the creates that lack an id, if these items have their records. */
export function takeMissingIds(replica: Replica, items: readonly Item[]): void {
  const creates = [...replica.queue.refused].filter(lacksId);
  for (const write of creates.reverse()) adopt(replica, write, items, false);
}

async function listFor(replica: Replica, write: Write): Promise<Item[]> {
  const { Model } = replica.storage.converter!;
  // The app's own collection may have a `parse` that picks the list out of the reply.
  const collection = replica.live.anyCollection() ?? (new Model.Collection() as Collection);
  const { headers, timeout } = jsonCopy(write.options);
  const options: IOOptions = { parse: true, headers, timeout, _listUrl: write.listUrl };
  try {
    return itemsOf(
      await replica.ask((remote) => remote.list(options, collection)),
      collection,
      options,
    );
  } catch (error) {
    if (error instanceof TypeError || verdictOn(error) === 'refused') return [];
    throw error;
  }
}

/** Rejects if it has to be tried again later. */
export async function lookUpId(replica: Replica, write: Write): Promise<void> {
  const { lookUps, queue } = replica;
  const items = await listFor(replica, write);
  const isRetry = !!lookUps.get(write)?.mayResend;
  const isStillLacking = (): boolean => queue.writes.has(write) && lacksId(write);
  lookUps.delete(write);
  if (isStillLacking()) adopt(replica, write, items, isRetry);
  if (!isStillLacking()) return;
  // The list does not have it. It is sent again only if the app asks, and dropped with a destroy.
  if (isRetry || queue.lastOf(write.id)!.action === 'destroy') sendAgain(replica, write);
  else replica.reports.refused(write);
}
