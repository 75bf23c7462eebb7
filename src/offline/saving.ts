// save, create and destroy. Each stores the row and adds a write to the queue, in one transaction.
// The server is not asked here: the sender does that afterwards.
import {
  classNameOf,
  demand,
  type Id,
  type IOOptions,
  isPlainObject,
  type PlainData,
  type Record,
} from '../core';
import { type Converter, converterFor } from './converter';
import { mergeWrites } from './merging';
import { announceFate, currentIdOf, withReferences } from './references';
import type { Replica } from './replica';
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

/** A `restIO` has this when its URL depends on the record. */
type WithListUrl = { _listUrlOf?(record: Record): string };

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

function valuesToKeep(record: Record, converter: Converter): PlainData {
  const values = converter.valuesOf(record);
  for (const name of Object.keys(values)) {
    if ((record.get(name) as Titanium.Blob | null)?.apiName !== 'Ti.Blob') continue;
    throw new TypeError(
      `${classNameOf(record)}.${name} is a blob, which cannot be sent as JSON. ` +
        "Save a file's path, or the blob as base64 text.",
    );
  }
  return jsonCopy(values);
}

function newTemporaryId({ queue }: Replica, converter: Converter, taken: Set<string>): Id {
  let id = randomTemporaryId();
  while (queue.has(id) || taken.has(`${id}`)) id--;
  return converter.hasTextIds ? `${id}` : id;
}

function actionOf({ queue }: Replica, id: Id, { body, options }: Save): Action {
  if (!body) return 'destroy';
  // A record whose create was discarded still has its temporary id. Saving it creates it after all.
  if (isTemporary(id) && !queue.has(id)) return 'create';
  return options.patch ? 'patch' : 'update';
}

/** All of a write that can be known without the record's row. */
function draftOf(replica: Replica, save: Save, taken: Set<string>): Draft {
  const { record } = save;
  const converter = converterFor(record.constructor);
  const { idAttribute } = converter;
  demand(save.id == null || isId(save.id), "The record's id must be text or a number", save.id);
  const id = save.id == null ? newTemporaryId(replica, converter, taken) : currentIdOf(save.id);
  taken.add(`${id}`);

  const action = actionOf(replica, id, save);
  const values = save.body ? { ...valuesToKeep(record, converter), [idAttribute]: id } : null;
  const isPartOfCreate = action === 'create' && save.id != null && save.options.patch;
  const body = isPartOfCreate ? record.toJSON() : save.body;
  return withReferences({
    id,
    action,
    idempotencyKey: action === 'create' ? Ti.Platform.createUUID() : undefined,
    body: body ? jsonCopy(body as PlainData) : null,
    idAttribute,
    values,
    edited: [],
    references: [],
    options: optionsToKeep(save.options),
    listUrl: (replica.remote as WithListUrl)._listUrlOf?.(record),
    needsClass: converter.hasOwnParse || converter.hasOwnToJSON || undefined,
  });
}

/** A patch changes only what it sends. The record's other edits stay in memory. */
function valuesAfter({ action, body, values }: Draft, row: PlainData | null): PlainData | null {
  if (action !== 'patch' || !row) return values;
  // Where `toJSON` has renamed a key, the patch is the whole record.
  const isRenamed = Object.keys(body!).some((name) => !(name in values!));
  return isRenamed ? values : { ...row, ...pick(values!, (name) => name in body!) };
}

function store(replica: Replica, transaction: Transaction, draft: Draft, record: Record): void {
  const { queue } = replica;
  const { id } = draft;
  const stored = transaction.getRow(id);
  const row = stored ? converterFor(record.constructor).allValues(stored) : null;
  const values = valuesAfter(draft, row);
  const changes = values && row ? differences(row, values) : values;
  if (changes) transaction.putRow(id, changes);
  else transaction.removeRow(id);

  const first = queue.firstOf(id);
  // The server never had this record.
  if (draft.action === 'destroy' && isTemporary(id) && !first) return;
  const edited = Object.keys(changes ?? {}).filter((name) => name !== draft.idAttribute);
  const write: Draft = { ...draft, values, edited, base: first ? undefined : row };
  if (first?.refusal) {
    mergeWrites(transaction, queue, id, write);
    transaction.afterCommit(() => replica.reports.ready(first));
  } else {
    const added = queue.add(transaction, write);
    transaction.afterCommit(() => replica.reports.ready(added));
  }
}

/** Stores all of these or none, and gives the id of each. */
export function storeWrites(replica: Replica, method: string, saves: readonly Save[]): Id[] {
  const { live, queue, storage } = replica;
  const taken = new Set<string>();
  const drafts = saves.map((save) => draftOf(replica, save, taken));
  storage.transaction(method, (transaction) => {
    drafts.forEach((draft, index) => store(replica, transaction, draft, saves[index].record));
  });

  drafts.forEach(({ id, action }, index) => {
    const { record, options } = saves[index];
    live.watchCollection(options.collection);
    if (action === 'destroy') live.noteDestroy(id, options.collection);
    else live.watchRecord(id, record);
    replica.noteChange(id);
    if (isTemporary(id) && !queue.has(id)) announceFate(id);
  });
  return drafts.map(({ id }) => id);
}
