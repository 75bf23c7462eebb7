// fetch: ask the server, store what it says, and answer. With no connection, answer from the table.
//
// The device is "ahead" on a record while that has writes waiting, and also if it learnt something
// about it after the fetch began. The reply then has no say on that record, neither in the table
// nor in the answer: the stored row stands in for the server's item.
import {
  classNameOf,
  Collection,
  demand,
  describe,
  type Endpoint,
  type Id,
  type IOOptions,
  type PlainData,
  type Record,
} from '../core';
import { ioError } from '../io/io-core';
import { giveId } from './applying';
import { type Converter, converterFor } from './converter';
import { itemsOf } from './items';
import { currentIdOf, fateOf } from './references';
import type { Replica, RunningFetch } from './replica';
import { isEarlyRequest } from './request-check';
import { isConnectionFailure, isGone, isPage } from './sending/failures';
import { takeMissingIds } from './sending/missing-ids';
import { withBlobs } from './storage/attachments';
import { queryOf, selectStored, storeList, storeRecord } from './storing-replies';
import { isId, isTemporary, replaceId, temporaryIdsIn } from './temporary-ids';
import { pick } from './values';
import { isWholeList } from './whole-list';

type Reply = ReturnType<Endpoint['list']>;

/** The options that concern the device, which the remote endpoint does not get. */
const LOCAL_OPTIONS = ['local', 'complete', 'where', 'order', 'limit', 'offset'];

/** The options that may have ids inside. Others, such as `context`, can be any object. */
const DATA_OPTIONS = ['params', 'headers', 'path', 'where'];

/** Says where an answer came from, to the handlers and to whoever awaits the fetch. */
function marked<Answer extends object>(
  answer: Answer,
  options: IOOptions,
  isLocal: boolean,
): Answer {
  Object.assign(options, { isLocal });
  // An attribute of that name is left alone.
  if ('isLocal' in answer) return answer;
  return Object.defineProperty(answer, 'isLocal', { value: isLocal });
}

/**
 * A class's own `parse` expects what the server sends, and has had its turn. So for such a class
 * the answer is made ready for `set`, and the request is told not to parse it.
 */
function inputsOf(
  { storage }: Replica,
  target: Record | Collection,
  converter: Converter,
  list: PlainData[],
  options: IOOptions,
): PlainData[] {
  const hasOwnParse = converter.hasOwnParse || target.parse !== Collection.prototype.parse;
  if (!hasOwnParse && options.parse !== false)
    return storage.attachments.isInUse ? withBlobs(list) : list;
  Object.assign(options, { parse: false });
  return list.map((data) => converter.inputOf(data));
}

/**
 * A target ignores the reply to a fetch once a later one has been answered, even if that only read
 * the table. So a local fetch is made again when the server's reply has been stored.
 */
function repeatAfterRunning(
  replica: Replica,
  target: Record | Collection,
  options: IOOptions,
): void {
  for (const fetch of replica.fetches)
    if (fetch.target === target) fetch.localOptions = { ...options };
}

/**
 * Puts the server's ids in the place of temporary ones among the options. Says whether one is left
 * that is meant for the server, which cannot know that record. request-check.ts sees to the URL.
 */
function mentionsNewRecord(options: IOOptions): boolean {
  let isEarly = false;
  for (const [name, value] of Object.entries(options)) {
    if (typeof value === 'object' && !DATA_OPTIONS.includes(name)) continue;
    for (const temporaryId of temporaryIdsIn(value)) {
      const fate = fateOf(temporaryId);
      if (fate.state === 'created')
        Object.assign(options, { [name]: replaceId(options[name], temporaryId, fate.id) });
      else if (fate.state !== 'unknown' && name !== 'where') isEarly = true;
    }
  }
  return isEarly;
}

export const startFetch = (target?: Record | Collection): RunningFetch => ({
  target,
  overtaken: new Set(),
  isOutdated: false,
  isCleared: false,
});

/** Runs `work` as a fetch, which hears of the writes and replies that overtake it. */
export async function whileFetching<Result>(
  replica: Replica,
  work: (fetch: RunningFetch) => Promise<Result>,
): Promise<Result> {
  const fetch = startFetch();
  replica.fetches.add(fetch);
  try {
    return await work(fetch);
  } finally {
    replica.fetches.delete(fetch);
  }
}

interface Steps<Answer> {
  readonly target: Record | Collection;
  send(remote: Endpoint, options: IOOptions): Reply;
  /** `sent` is the options that the remote endpoint got. */
  accept(reply: unknown, fetch: RunningFetch, sent: IOOptions): Answer;
  recover(error: Error, fetch: RunningFetch): Answer;
}

function askServer<Answer>(replica: Replica, options: IOOptions, steps: Steps<Answer>): Reply {
  const fetch = startFetch(steps.target);
  const remoteOptions: IOOptions = pick(
    options as PlainData,
    (name) => !LOCAL_OPTIONS.includes(name),
  );
  // This fetch is the target's latest now.
  for (const older of replica.fetches)
    if (older.target === fetch.target) older.localOptions = undefined;
  replica.fetches.add(fetch);
  const request = replica.ask((remote) => steps.send(remote, remoteOptions));
  const answer = request.then(
    (reply) => {
      if (remoteOptions.response) Object.assign(options, { response: remoteOptions.response });
      const accepted = steps.accept(reply, fetch, remoteOptions);
      const { localOptions } = fetch;
      // A failure is announced by the target's `error` event.
      if (localOptions) steps.target.fetch(localOptions).catch(() => {});
      return accepted;
    },
    (error) => steps.recover(error, fetch),
  );
  const end = (): boolean => replica.fetches.delete(fetch);
  answer.then(end, end);
  return Object.assign(answer, { abort: request.abort });
}

export function fetchList(replica: Replica, options: IOOptions, collection: Collection): Reply {
  const converter = converterFor(collection.model);
  const answerWith = (list: PlainData[], isLocal: boolean): PlainData[] =>
    marked(inputsOf(replica, collection, converter, list, options), options, isLocal);
  const stored = (): PlainData[] => selectStored(replica, converter, queryOf(options));

  replica.live.watchCollection(collection);
  const isEarly = mentionsNewRecord(options);
  if (options.local) repeatAfterRunning(replica, collection, options);
  if (options.local || isEarly) return Promise.resolve(answerWith(stored(), true));
  return askServer(replica, options, {
    target: collection,
    send: (remote, remoteOptions) => remote.list(remoteOptions, collection),
    accept(reply, fetch, sent) {
      // An empty reply, or a 304, says that nothing has changed.
      if (reply === undefined) return answerWith(stored(), false);
      const items = itemsOf(reply, collection, options);
      const isWhole = isWholeList(replica, options, { sent, reply, count: items.length });
      if (!fetch.isCleared) takeMissingIds(replica, items);
      return answerWith(storeList(replica, { fetch, items, isWhole, collection, options }), false);
    },
    recover(error, fetch) {
      const wasCleared = fetch.isCleared && error?.name === 'AbortError';
      if (!isConnectionFailure(error) && !isEarlyRequest(error) && !wasCleared) throw error;
      return answerWith(stored(), true);
    },
  });
}

export function fetchRecord(
  replica: Replica,
  givenId: Id | undefined,
  options: IOOptions,
  record: Record,
): Reply {
  demand(isId(givenId), "The record's id must be text or a number", givenId);
  const { storage } = replica;
  const converter = converterFor(record.constructor);
  const id = currentIdOf(givenId);
  if (id !== givenId && record.id === givenId) giveId(record, id);

  function answerWith(data: PlainData | undefined, isLocal: boolean, failure?: Error): PlainData {
    if (!data) {
      const url = `sqlite:${storage.access.database}/${storage.access.table}`;
      const problem = `there is no record with the id ${describe(id)}.`;
      throw failure ?? ioError('NotFoundError', { method: 'read', url }, problem, { status: 404 });
    }
    replica.live.watchRecord(id, record);
    const [input] = inputsOf(replica, record, converter, [data], options);
    return marked(input, options, isLocal);
  }
  const stored = (): PlainData | undefined =>
    storage.transaction('read', (transaction) => transaction.getRow(id));

  if (options.local) repeatAfterRunning(replica, record, options);
  const isEarly = mentionsNewRecord(options) || isTemporary(id);
  if (options.local || isEarly) return Promise.resolve(answerWith(stored(), true));
  return askServer(replica, options, {
    target: record,
    send: (remote, remoteOptions) => remote.read(id, remoteOptions, record),
    accept(reply, fetch) {
      if (reply === undefined) return answerWith(stored() ?? {}, false);
      const data = converter.unwrap(reply, options, record);
      demand(data, `${classNameOf(record)} needs an object of attributes in the reply`, reply);
      const values = { [converter.idAttribute]: id, ...converter.someValues(data) };
      // An id such as "me" stands for a record that has an id of its own.
      const ownId = values[converter.idAttribute];
      const item = { id: isId(ownId) ? ownId : id, data, values };
      return answerWith(storeRecord(replica, fetch, item.id, item), false);
    },
    recover(error, fetch) {
      // An HTML page may be from a proxy, and is no ground for deleting a row.
      if (isGone(error) && !isPage(error))
        return answerWith(storeRecord(replica, fetch, id), true, error);
      if (!isConnectionFailure(error) && !isEarlyRequest(error)) throw error;
      return answerWith(stored(), true, error);
    },
  });
}
