// An endpoint over a store that keeps one object per id. memoryIO and propertiesIO are such stores.
import type { Endpoint, Id, IOOptions, PlainData, Record } from '../core';
import { refuseOptions } from './arguments';
import {
  checkedId,
  createdReply,
  hasNumberId,
  isMembersId,
  locally,
  NotFound,
  refuseRespelledId,
  warnOfServerOptions,
} from './local';
import { modelOf, schemaFor } from './model';
import { inStoredSpelling } from './spelling';

export interface KeyedStore {
  all(idAttribute: string): PlainData[];
  get(id: Id, idAttribute: string): PlainData | undefined;
  set(id: Id, json: PlainData, idAttribute: string): void;
  delete(id: Id, idAttribute: string): void;
  /** Each call gives another one. */
  newId(record: Record): Id;
}

const SQL_OPTIONS = {
  'where order limit offset query':
    'only sqliteIO can search. Filter the collection, or give it a comparator',
};

/** What a save keeps of the stored object: the keys that the class does not declare. */
function keptOf(stored: PlainData, record: Record): PlainData {
  const { attributes, open } = schemaFor(record);
  // An open record has every key, so one that it lacks has been dropped.
  if (open) return {};
  const unset = attributes
    .filter(({ name, serialized }) => serialized && record.get(name) === undefined)
    .map(({ name }) => name);
  return Object.fromEntries(Object.entries(stored).filter(([key]) => !unset.includes(key)));
}

export function keyedEndpoint(url: string, store: KeyedStore): Endpoint {
  function put(id: Id, json: PlainData, record: Record, isPatch?: boolean): void {
    const { idAttribute } = modelOf(record);
    const stored = store.get(checkedId(id), idAttribute);
    if (!stored)
      return store.set(id, { ...record.toJSON(), ...json, [idAttribute]: id }, idAttribute);
    const kept = isPatch ? stored : keptOf(stored, record);
    const values = inStoredSpelling(record, json, stored, 'everything');
    store.set(id, { ...kept, ...values, [idAttribute]: stored[idAttribute] }, idAttribute);
  }

  function freeId(record: Record, options: IOOptions): Id {
    for (;;) {
      const id = store.newId(record);
      if (!isMembersId(options, id) && !store.get(id, modelOf(record).idAttribute)) return id;
    }
  }

  function checkReadOptions(options: IOOptions): void {
    refuseOptions(options, SQL_OPTIONS);
    warnOfServerOptions(options, url);
  }

  return {
    _isLocal: true,
    list: (options, collection) =>
      locally('list', url, () => {
        checkReadOptions(options);
        refuseOptions(options, { id: 'fetch a record to read one id' });
        const schema = schemaFor(collection);
        const all = store.all(schema.idAttribute);
        if (hasNumberId(schema))
          for (const json of all) refuseRespelledId(json[schema.idAttribute]);
        return all;
      }),
    read: (id, options, record) =>
      locally('read', url, () => {
        checkReadOptions(options);
        const stored = store.get(checkedId(id), modelOf(record).idAttribute);
        if (!stored) throw new NotFound(id!);
        if (hasNumberId(schemaFor(record))) refuseRespelledId(id);
        return stored;
      }),
    create: (json, options, record) =>
      locally('create', url, () => {
        const id = freeId(record, options);
        put(id, json, record);
        return createdReply(record, json, id);
      }),
    update: (id, json, options, record) =>
      locally('update', url, () => put(id, json, record, options.patch)),
    destroy: (id, _options, record) =>
      locally('destroy', url, () => void store.delete(checkedId(id), modelOf(record).idAttribute)),
  };
}
