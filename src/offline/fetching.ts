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
import { type Converter, converterFor } from './converter';
import { giveId } from './live-records';
import { currentIdOf } from './references';
import type { Replica, RunningFetch } from './replica';
import { isConnectionFailure, isGone } from './sending/failures';
import { type Item, queryOf, selectStored, storeList, storeRecord } from './storing-replies';
import { isId, isTemporary } from './temporary-ids';
import { pick } from './values';
import { isWholeList } from './whole-list';

type Reply = ReturnType<Endpoint['list']>;

/** The options that concern the device, which the remote endpoint does not get. */
const LOCAL_OPTIONS = ['local', 'complete', 'where', 'order', 'limit', 'offset'];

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
  target: Record | Collection,
  converter: Converter,
  list: PlainData[],
  options: IOOptions,
): PlainData[] {
  const hasOwnParse = converter.hasOwnParse || target.parse !== Collection.prototype.parse;
  if (!hasOwnParse && options.parse !== false) return list;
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

interface Steps<Answer> {
  readonly target: Record | Collection;
  send(remote: Endpoint, options: IOOptions): Reply;
  accept(reply: unknown, fetch: RunningFetch): Answer;
  recover(error: Error, fetch: RunningFetch): Answer;
}

function askServer<Answer>(replica: Replica, options: IOOptions, steps: Steps<Answer>): Reply {
  const fetch: RunningFetch = { target: steps.target, overtaken: new Set(), isOutdated: false };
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
      const accepted = steps.accept(reply, fetch);
      const { target, localOptions } = fetch;
      // A failure is announced by the target's `error` event.
      if (localOptions) target.fetch(localOptions).catch(() => {});
      return accepted;
    },
    (error) => steps.recover(error, fetch),
  );
  const end = (): boolean => replica.fetches.delete(fetch);
  answer.then(end, end);
  return Object.assign(answer, { abort: request.abort });
}

function itemsOf(reply: unknown, collection: Collection, options: IOOptions): Item[] {
  const converter = converterFor(collection.model);
  const name = classNameOf(collection);
  const list = options.parse === false ? reply : collection.parse(reply, options);
  demand(Array.isArray(list), `${name} needs a list in the reply (parse() can pick it out)`, list);
  return list.map((item, index) => {
    const data = converter.unwrap(item, options);
    demand(data, `${name}[${index}] needs an object of attributes, also after parse()`, item);
    const values = converter.someValues(data);
    const id = values[converter.idAttribute];
    demand(isId(id), `${name}[${index}] needs its "${converter.idAttribute}" to be stored`, id);
    return { id, data, values };
  });
}

export function fetchList(replica: Replica, options: IOOptions, collection: Collection): Reply {
  const converter = converterFor(collection.model);
  const answerWith = (list: PlainData[], isLocal: boolean): PlainData[] =>
    marked(inputsOf(collection, converter, list, options), options, isLocal);
  const stored = (): PlainData[] => selectStored(replica, converter, queryOf(options));

  replica.live.watchCollection(collection);
  if (options.local) {
    repeatAfterRunning(replica, collection, options);
    return Promise.resolve(answerWith(stored(), true));
  }
  return askServer(replica, options, {
    target: collection,
    send: (remote, remoteOptions) => remote.list(remoteOptions, collection),
    accept(reply, fetch) {
      // An empty reply, or a 304, says that nothing has changed.
      if (reply === undefined) return answerWith(stored(), false);
      const items = itemsOf(reply, collection, options);
      const isWhole = isWholeList(replica.remote, options, reply, items.length);
      return answerWith(storeList(replica, { fetch, items, isWhole, collection, options }), false);
    },
    recover(error, fetch) {
      const wasCleared = fetch.isOutdated && error?.name === 'AbortError';
      if (!isConnectionFailure(error) && !wasCleared) throw error;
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
    if (replica.queue.has(id)) replica.live.watchRecord(id, record);
    const [input] = inputsOf(record, converter, [data], options);
    return marked(input, options, isLocal);
  }
  const stored = (): PlainData | undefined =>
    storage.transaction('read', (transaction) => transaction.getRow(id));

  if (options.local) repeatAfterRunning(replica, record, options);
  if (options.local || isTemporary(id)) return Promise.resolve(answerWith(stored(), true));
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
      if (isGone(error)) return answerWith(storeRecord(replica, fetch, id), true, error);
      if (!isConnectionFailure(error)) throw error;
      return answerWith(stored(), true, error);
    },
  });
}
