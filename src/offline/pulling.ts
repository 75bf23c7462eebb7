// pull(): gets a list page by page, or only what has changed since the last time.
//
// Each page is stored in one transaction with the cursor that leads on from it, so a pull that is
// killed goes on at the next page.
//
// A pull that starts with no cursor sees the whole list, but not at one moment: a deletion on the
// server moves the later items up, and one of them may then be on no page. So a row that was on no
// page is not deleted on that ground. It is noted as "unchecked", and the server is asked for it.
import {
  checkOptions,
  type Collection,
  demand,
  type Id,
  type IOOptions,
  type PlainData,
} from '../core';
import type { HttpResponse } from '../io/http/types';
import { converterFor } from './converter';
import { startFetch, whileFetching } from './fetching';
import { type Item, itemsIn, itemsOf } from './items';
import { currentIdOf } from './references';
import type { Replica } from './replica';
import { isEarlyRequest } from './request-check';
import { isConnectionFailure, verdictOn } from './sending/failures';
import { takeMissingIds } from './sending/missing-ids';
import { storeChanges } from './storing-replies';
import { isId, isTemporary } from './temporary-ids';
import type { PullOptions, PulledPage, ServerChanges } from './types';
import { isSameValue, jsonCopy } from './values';

/** It is gone, or not this user's any more, or the list is all that the server offers. */
const STATUSES_OF_ABSENCE = [403, 404, 405, 410];

/** The pulls that are under way, by name. */
const running = new WeakMap<Replica, Map<string, Promise<boolean>>>();

function deletedIn({ deleted = [] }: ServerChanges, caller: string): Id[] {
  const isList = Array.isArray(deleted) && deleted.every(isId);
  demand(isList, `${caller} needs a list of ids as "deleted"`, deleted);
  return deleted.map(currentIdOf);
}

class Pull {
  private readonly name: string;

  constructor(
    private readonly replica: Replica,
    private readonly collection: Collection,
    private readonly options: PullOptions,
  ) {
    this.name = options.name ?? '';
  }

  /** Says whether it got to the end. */
  async run(): Promise<boolean> {
    const { replica, name, options } = this;
    const stored = replica.storage.transaction('list', ({ tables }) =>
      tables.readState(`cursor ${name}`),
    );
    try {
      let cursor = options.restart ? undefined : stored;
      let hasMore = true;
      while (hasMore) [cursor, hasMore] = await this.pullPage(cursor);
      await this.checkRows();
      return true;
    } catch (error) {
      const wasCleared = Object(error).name === 'AbortError';
      if (isConnectionFailure(error) || isEarlyRequest(error) || wasCleared) return false;
      throw error;
    }
  }

  private readPage(reply: unknown, sent: IOOptions, cursor: unknown): PulledPage {
    const response = sent.response as HttpResponse | undefined;
    const page = this.options.page(response?.body ?? reply, cursor, response);
    checkOptions('The result of page()', page, {
      items: 'object',
      deleted: 'object',
      next: 'string|number|object|boolean',
      cursor: 'string|number|object',
    });
    const isStuck = cursor !== undefined && isSameValue(page.next, cursor);
    demand(!isStuck, 'page() must give another "next" than the cursor of this page', page.next);
    return page;
  }

  /** Gives the cursor of the next page, and whether there is one. */
  private pullPage(cursor: unknown): Promise<[cursor: unknown, hasMore: boolean]> {
    const { replica, collection, name, options } = this;
    const sent: IOOptions = { parse: true, params: options.params(cursor) };
    return whileFetching(replica, async (fetch) => {
      const reply = await replica.ask((remote) => remote.list(sent, collection));
      if (fetch.isCleared) throw Object.assign(new Error('Cleared.'), { name: 'AbortError' });
      // An empty reply, or a 304, says that nothing has changed.
      if (reply === undefined) return [cursor, false];
      const page = this.readPage(reply, sent, cursor);
      const items = page.items
        ? itemsIn(page.items, collection, sent)
        : itemsOf(reply, collection, sent);
      const hasMore = page.next != null && page.next !== false && page.next !== '';
      const nextCursor = jsonCopy((hasMore ? page.next : page.cursor) ?? undefined);
      const isWhole = cursor === undefined && (options.complete ?? !replica.rest?.listUrlOf);

      takeMissingIds(replica, items);
      const changes = { items, deleted: deletedIn(page, 'page()') };
      storeChanges(replica, fetch, changes, (transaction, skipped) => {
        const { tables } = transaction;
        if (isWhole)
          tables.addUnchecked(
            name,
            transaction.rowIds().filter((id) => !isTemporary(id)),
          );
        tables.removeUnchecked(name, [...items.map(({ id }) => id), ...changes.deleted]);
        // The cursor moves past these, so no later page would bring them.
        tables.addUnchecked(name, skipped);
        tables.writeState(`cursor ${name}`, nextCursor);
      });
      return [nextCursor, hasMore];
    });
  }

  private async checkRows(): Promise<void> {
    const { replica, name } = this;
    const { storage } = replica;
    for (const id of storage.transaction('list', ({ tables }) => tables.readUnchecked(name))) {
      if (replica.isRetired) return;
      // The reply to its write will say what has become of it.
      if (!replica.queue.has(id)) await this.checkRow(id);
    }
  }

  private checkRow(id: Id): Promise<void> {
    const { replica, name } = this;
    return whileFetching(replica, async (fetch) => {
      const item = await this.read(id);
      if (item === undefined || fetch.isCleared) return;
      const changes = item ? { items: [item], deleted: [] } : { items: [], deleted: [id] };
      storeChanges(replica, fetch, changes, ({ tables }, skipped) => {
        if (skipped.length === 0) tables.removeUnchecked(name, [id]);
      });
    });
  }

  /** Gives `null` for a record that is gone, and nothing if the answer does not say. */
  private async read(id: Id): Promise<Item | null | undefined> {
    const { replica, collection } = this;
    const converter = converterFor(collection.model);
    const row = replica.storage.transaction('read', (transaction) => transaction.getRow(id));
    const record = converter.recordOf(row ?? { [converter.idAttribute]: id });
    const options: IOOptions = { parse: true, collection };
    try {
      const reply = await replica.ask((remote) => remote.read(id, options, record));
      const data = converter.unwrap(reply, options);
      const values = data && converter.someValues(data);
      const isIt = `${values?.[converter.idAttribute]}` === `${id}`;
      return isIt ? { id, data: data!, values: values! } : undefined;
    } catch (error) {
      if (verdictOn(error) !== 'refused') throw error;
      return STATUSES_OF_ABSENCE.includes(Object(error).status) ? null : undefined;
    } finally {
      record.dispose();
    }
  }
}

export async function pull(
  replica: Replica,
  collection: Collection,
  options: PullOptions,
): Promise<boolean> {
  checkOptions('pull', options, {
    params: 'function',
    page: 'function',
    name: 'string',
    complete: 'boolean',
    restart: 'boolean',
    where: 'object',
  });
  demand(options.params, 'pull needs "params", a function of the cursor', options.params);
  demand(options.page, 'pull needs "page", a function that reads a reply', options.page);
  const pulls = running.get(replica) ?? new Map<string, Promise<boolean>>();
  running.set(replica, pulls);
  const { name = '', where } = options;
  // Two pulls with one cursor take turns.
  const start = (): Promise<boolean> => new Pull(replica, collection, options).run();
  const outcome = pulls.get(name)?.then(start, start) ?? start();
  pulls.set(name, outcome);
  try {
    const isDone = await outcome;
    if (!collection._isDisposed && !replica.isRetired)
      await collection.fetch({ local: true, where });
    return isDone;
  } finally {
    if (pulls.get(name) === outcome) pulls.delete(name);
  }
}

/** Stores what a push message has brought, and queues no write. */
export function receive(replica: Replica, collection: Collection, given: ServerChanges): void {
  checkOptions('receive', given, { items: 'object', deleted: 'object' });
  const items = itemsIn(given.items ?? [], collection, { parse: true });
  const changes = { items, deleted: deletedIn(given, 'receive') };
  replica.live.watchCollection(collection);
  takeMissingIds(replica, items);
  const stored = storeChanges(replica, startFetch(), changes);
  const rows = replica.storage.transaction('list', (transaction) =>
    stored
      .filter((id) => !collection.has(id))
      .flatMap<PlainData>((id) => transaction.getRow(id) ?? []),
  );
  replica.live.addTo(collection, rows);
}
