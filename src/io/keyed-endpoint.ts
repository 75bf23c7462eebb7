import type { Endpoint, Id, PlainData, Record } from '../core';
import { refuseOptions } from './io-core';
import { checkedId, createdReply, locally, NotFound } from './local';
import { modelOf, schemaFor } from './model';

/** Keeps one object per id. */
export interface KeyedStore {
  all(idAttribute: string): PlainData[];
  get(id: Id, idAttribute: string): PlainData | undefined;
  set(id: Id, json: PlainData, idAttribute: string): void;
  delete(id: Id, idAttribute: string): void;
  newId(record: Record): Id;
}

const SQL_OPTIONS = {
  'where order limit offset query':
    'only sqliteIO can search. Filter the collection, or give it a comparator',
};

/** What a save keeps of the stored object: keys that the class does not declare are someone else's. An open record has them all. */
function keptOf(stored: PlainData, record: Record): PlainData {
  const { attributes, open } = schemaFor(record);
  const unset = attributes
    .filter(({ name, serialized }) => serialized && record.get(name) === undefined)
    .map(({ name }) => name);
  return open
    ? {}
    : Object.fromEntries(Object.entries(stored).filter(([key]) => !unset.includes(key)));
}

export function keyedEndpoint(url: string, store: KeyedStore): Endpoint {
  function put(id: Id, json: PlainData, record: Record, isPatch?: boolean): void {
    const { idAttribute } = modelOf(record);
    const stored = store.get(checkedId(id), idAttribute);
    const base = !stored ? record.toJSON() : isPatch ? stored : keptOf(stored, record);
    store.set(id, { ...base, ...json, [idAttribute]: id }, idAttribute);
  }

  return {
    list: (options, collection) =>
      locally('list', url, () => {
        refuseOptions(options, SQL_OPTIONS);
        return store.all(modelOf(collection).idAttribute);
      }),
    read: (id, options, record) =>
      locally('read', url, () => {
        refuseOptions(options, SQL_OPTIONS);
        const stored = store.get(checkedId(id), modelOf(record).idAttribute);
        if (!stored) throw new NotFound(id!);
        return stored;
      }),
    create: (json, _options, record) =>
      locally('create', url, () => {
        const id = store.newId(record);
        put(id, json, record);
        return createdReply(record, json, id);
      }),
    update: (id, json, options, record) =>
      locally('update', url, () => put(id, json, record, options.patch)),
    destroy: (id, _options, record) =>
      locally('destroy', url, () => void store.delete(checkedId(id), modelOf(record).idAttribute)),
  };
}
