// After a refusal, sending the same write again would often be refused again, although a later save
// has corrected it. So a record's waiting writes are merged into one that has its newest values.
import type { PlainData } from '../core';
import { mentionedIds } from './references';
import type { Queue } from './storage/queue';
import type { Transaction } from './storage/transaction';
import type { Draft } from './storage/write';
import type { Action } from './types';
import { differences } from './values';

function actionOf(writes: readonly Draft[]): Action {
  if (writes[writes.length - 1].action === 'destroy') return 'destroy';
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
  return {
    edited: [...new Set([...changedBefore, ...changed])],
    isRewritten: true,
    isKeySpent: true,
  };
}

/** One write with the effect of all these. A create and a destroy together leave nothing to do. */
function merge(writes: readonly Draft[]): Draft | undefined {
  const first = writes[0];
  const last = writes[writes.length - 1];
  const action = actionOf(writes);
  if (first.action === 'create' && action === 'destroy') return undefined;
  const merged: Draft = {
    ...first,
    action,
    body: bodyOf(writes),
    values: last.values,
    edited: [...new Set(writes.flatMap(({ edited }) => edited))],
    options: last.options,
    listUrl: last.listUrl,
    refusal: undefined,
    ...(action === 'create' && rewritten(first, last.values!)),
  };
  const references = new Set(writes.flatMap((write) => write.references));
  return { ...merged, references: mentionedIds(merged).filter((id) => references.has(id)) };
}

/** Puts one write in place of those that a record has waiting, and of `latest` if it is given. */
export function mergeWrites(
  transaction: Transaction,
  queue: Queue,
  id: Draft['id'],
  latest?: Draft,
  overrides?: Partial<Draft>,
): void {
  const [first, ...later] = queue.writesOf(id);
  const merged = merge(latest ? [first, ...later, latest] : [first, ...later]);
  if (merged) queue.change(transaction, first, { ...merged, ...overrides });
  else queue.remove(transaction, first);
  for (const write of later) queue.remove(transaction, write);
}
