// save, create and destroy. Each stores the row and adds a write to the queue, in one transaction.
// The server is not asked here: the sender does that afterwards.
import {
  demand,
  type Id,
  type IOOptions,
  isPlainObject,
  type PlainData,
  type Record,
} from '../core';
import { refuseLostBinary } from '../io/io-core';
import { type Converter, converterFor, jsonToKeep } from './converter';
import type { Followers } from './followers';
import { mergeUnsent, replaceIfFailing } from './merging';
import { announceFate, currentIdOf, withReferences } from './references';
import type { Replica } from './replica';
import { loadAllQueues } from './sending/all-queues';
import { newKey } from './sending/bodies';
import { reportFailure } from './sending/delivery';
import { tryRefusedAgain } from './sending/refusing';
import { sender } from './sending/sender';
import { pathsIn } from './storage/attachments';
import { refuseUnreadableRow } from './storage/row-size';
import type { Transaction } from './storage/transaction';
import type { Draft } from './storage/write';
import { isId, isTemporary, randomTemporaryId } from './temporary-ids';
import type { Action } from './types';
import { differences, jsonCopy, pick } from './values';

/** One call of the endpoint. A create has no `id`, and a destroy no `body`. */
export interface Save {
  readonly record: Record;
  readonly id?: Id | null;
  readonly body?: PlainData;
  readonly options: IOOptions;
}

/** Whoever gives one of these expects another request than the queue would make. */
const FOREIGN_OPTIONS = ['url', 'method', 'attrs', 'data', 'local'];

/** The options that go with the write to the server. They have to survive a restart as JSON. */
function optionsToKeep(options: IOOptions): PlainData {
  const foreign = FOREIGN_OPTIONS.find((name) => options[name] != null);
  if (foreign) {
    throw new TypeError(
      `"${foreign}" is not an option here: an offline write is stored and then sent, ` +
        'and takes only "headers", "params" and "timeout" along.',
    );
  }
  const { params, timeout } = options;
  // This asks for a PUT from a remote that would otherwise send only what has changed.
  const patch = options.patch === false ? false : undefined;
  const headers = typeof options.headers === 'function' ? options.headers() : options.headers;
  demand(headers == null || isPlainObject(headers), '"headers" must be a plain object', headers);
  demand(params == null || isPlainObject(params), '"params" must be an object', params);
  return jsonCopy({ headers, params, timeout, patch });
}

function newId({ options, queue }: Replica, converter: Converter, taken: Set<string>): Id {
  const isTaken = (id: Id): boolean => queue.has(id) || taken.has(`${id}`);
  if (options.newId) {
    const given = options.newId();
    const id = isId(given) && converter.someValues({ [converter.idAttribute]: given });
    const isUsable = id && isId(id[converter.idAttribute]) && !isTaken(given);
    demand(isUsable, 'newId must give a new id each time, as text or a number', given);
    return id[converter.idAttribute] as Id;
  }
  let id = randomTemporaryId();
  while (isTaken(id)) id--;
  return converter.hasTextIds ? `${id}` : id;
}

function actionOf({ queue }: Replica, id: Id, save: Save): Action {
  if (!save.body) return 'destroy';
  // A record whose create was discarded still has its temporary id. Saving it creates it after all.
  if (save.id == null || (isTemporary(id) && !queue.has(id))) return 'create';
  return save.options.patch ? 'patch' : 'update';
}

function bodyOf(replica: Replica, save: Save, action: Action, values: PlainData): PlainData {
  const { record, options } = save;
  const converter = converterFor(record.constructor);
  const id = values[converter.idAttribute];
  // The record does not have the id from `newId` yet.
  const lacksId = save.id == null && !isTemporary(id);
  if (lacksId && converter.hasOwnToJSON) return converter.bodyOf(values);
  const isPartOfCreate = action === 'create' && save.id != null && options.patch;
  const json = isPartOfCreate ? (record.toJSON() as PlainData) : save.body!;
  const body = jsonToKeep(json, record, replica.storage.attachments);
  return lacksId ? { ...body, [converter.idAttribute]: id } : body;
}

/** All of a write that can be known without the record's row. */
function draftOf(replica: Replica, save: Save, taken: Set<string>): Draft {
  const { record } = save;
  const converter = converterFor(record.constructor);
  const { idAttribute } = converter;
  demand(save.id == null || isId(save.id), "The record's id must be text or a number", save.id);
  const id = save.id == null ? newId(replica, converter, taken) : currentIdOf(save.id);
  taken.add(`${id}`);

  const options = optionsToKeep(save.options);
  const action = actionOf(replica, id, save);
  const values = save.body
    ? jsonCopy({ ...converter.valuesOf(record, replica.storage.attachments), [idAttribute]: id })
    : null;
  const body = values && jsonCopy(bodyOf(replica, save, action, values));
  refuseLostBinary(body);
  return withReferences({
    id,
    action,
    idempotencyKey: action === 'create' ? newKey() : undefined,
    body,
    idAttribute,
    values,
    edited: [],
    references: [],
    options,
    listUrl: replica.rest?.listUrlOf?.call(undefined, record),
    needsClass: converter.hasOwnParse || converter.hasOwnToJSON || undefined,
    isUnsent: replica.options.mergeWrites || undefined,
  });
}

/** A patch changes only what it sends. The record's other edits stay in memory. */
function valuesAfter({ action, body, values }: Draft, row: PlainData | null): PlainData | null {
  if (action !== 'patch' || !row) return values;
  // Where `toJSON` has renamed a key, the patch is the whole record.
  const isRenamed = Object.keys(body!).some((name) => !(name in values!));
  return isRenamed ? values : { ...row, ...pick(values!, (name) => name in body!) };
}

function store(
  replica: Replica,
  transaction: Transaction,
  draft: Draft,
  { record, followers }: { record: Record; followers: Followers },
): void {
  const { queue, storage } = replica;
  const { id } = draft;
  const stored = transaction.getRow(id);
  const row = stored ? converterFor(record.constructor).allValues(stored) : null;
  const values = valuesAfter(draft, row);
  if (values) refuseUnreadableRow(id, values);
  const changes = values && row ? differences(row, values) : values;
  if (changes) transaction.putRow(id, changes);
  else transaction.removeRow(id);
  followers.note(id, row, changes);

  const first = queue.firstOf(id);
  // The server never had this record.
  if (draft.action === 'destroy' && isTemporary(id) && !first) return;
  const edited = Object.keys(changes ?? {}).filter((name) => name !== draft.idAttribute);
  const withFiles = edited.filter((name) => pathsIn(values![name]).length > 0);
  storage.noteFileAttributes(transaction, withFiles);
  const added = queue.add(transaction, { ...draft, values, edited, base: first ? undefined : row });
  replica.tries.set(added, 'none');
  transaction.afterCommit(() => replica.reports.added(added));
}

/** Lets a new write replace the earlier ones of its record, where those should not be sent. */
function replaceEarlier(replica: Replica, id: Id): void {
  const { queue } = replica;
  const [first, last] = [queue.firstOf(id), queue.lastOf(id)];
  if (!first || first === last) return;
  const isUnderWay = first === sender.current;
  if (first.refusal && !isUnderWay) return tryRefusedAgain(replica, first, false);
  if (isUnderWay || !replaceIfFailing(replica, first, true)) mergeUnsent(replica, last!);
}

/** Stores all of these or none, and gives the id of each. */
export function storeWrites(replica: Replica, method: string, saves: readonly Save[]): Id[] {
  const { live, queue, storage } = replica;
  // A new write's position has to be higher than those of all other endpoints.
  loadAllQueues();
  const taken = new Set<string>();
  const followers = live.followers(saves.map(({ record }) => record));
  let drafts: Draft[];
  try {
    drafts = saves.map((save) => draftOf(replica, save, taken));
    storage.transaction(method, (transaction) => {
      drafts.forEach((draft, index) =>
        store(replica, transaction, draft, { record: saves[index].record, followers }),
      );
    });
  } catch (error) {
    storage.deleteUnusedFiles();
    throw error;
  }

  drafts.forEach(({ id, action }, index) => {
    const { record, options } = saves[index];
    live.watchCollection(options.collection);
    if (action === 'destroy') live.noteDestroy(id, options.collection);
    else live.watchRecord(id, record);
    replica.noteChange(id);
    try {
      replaceEarlier(replica, id);
    } catch (error) {
      // The save is stored all the same.
      reportFailure(error);
    }
    if (isTemporary(id) && !queue.has(id)) announceFate(id);
  });
  followers.follow();
  return drafts.map(({ id }) => id);
}
