import { checkOptions, demand, hasOwn } from '../../core';
import type { Collection, Endpoint, Id, IOOptions, PlainData, Record } from '../../core';
import { refuseOptions } from '../arguments';
import { createdReply, isMembersId, locally, NotFound, warnOfServerOptions } from '../local';
import { type Model, modelOf } from '../model';
import { accessTo } from './access';
import type { Connection } from './connection';
import { isBlob } from './formats';
import { type Migrations, numbered } from './migrations';
import { clausesOf, whereOf } from './query';
import { select, selectValues, whereId } from './select';
import { tryShortcut } from './shortcut';
import { sql } from './sql';
import { Store, type Use } from './store';
import type { Table } from './table';
import { deleteByIds, deleteRows, type Item, ItemError, storeAll } from './writes';

export interface SqliteOptions {
  /** By default it is the name of `file` without its extension, or else Alloy's `_alloy_`. */
  readonly database?: string;
  /** A database among the app's resources, which is copied on first use. */
  readonly file?: string;
  /** Changes to the table, by number. Each runs once, in order, before the table is used. */
  readonly migrations?: Migrations;
  /** Never close the database, as Alloy's adapter does. The app must then not delete it. */
  readonly keepOpen?: boolean;
}

/** A blob has no JSON form, so it is taken from the record itself. */
function withBlobs(json: PlainData, record: Record): PlainData {
  const keys = Object.keys(json).filter(
    (key) => typeof json[key] === 'object' && isBlob(record.get(key)),
  );
  if (keys.length === 0) return json;
  return { ...json, ...Object.fromEntries(keys.map((key) => [key, record.get(key)])) };
}

/** Adds `null` for what has been unset. An open record has a property for each key it ever had. */
function withUnset(table: Table, json: PlainData, record: Record): PlainData {
  const unset = [...table.columns.values()].filter(({ key, attribute }) => {
    if (hasOwn(json, key) || key === table.id.key) return false;
    const isOwn = attribute ? attribute.serialized : hasOwn(record, key);
    return !table.isOpen || (isOwn && record.get(key) === undefined);
  });
  if (unset.length === 0) return json;
  return { ...json, ...Object.fromEntries(unset.map(({ key }) => [key, null])) };
}

interface Saving {
  readonly record: Record;
  readonly json: PlainData;
  readonly id?: Id;
  readonly isPatch?: boolean;
}

function itemOf(table: Table, { record, json: given, id, isPatch }: Saving): Item {
  const json = withBlobs(given, record);
  return {
    id,
    record,
    json: isPatch || id == null ? json : withUnset(table, json, record),
    whole: () => (isPatch ? withBlobs(record.toJSON(), record) : json),
  };
}

/** A new record is answered with its id. */
const replyTo = ({ record, id }: Saving, item: Item): PlainData | undefined =>
  id == null ? createdReply(record, item.json, item.id!) : undefined;

/** A collection may have members of subclasses, which have more attributes. */
function byModel<Entry>(entries: Entry[], recordOf: (entry: Entry) => Record): Map<Model, Entry[]> {
  const groups = new Map<Model, Entry[]>();
  for (const entry of entries) {
    const Model = modelOf(recordOf(entry));
    if (!groups.has(Model)) groups.set(Model, []);
    groups.get(Model)!.push(entry);
  }
  return groups;
}

function save(store: Store, db: Connection, savings: Saving[], options: IOOptions): unknown[] {
  const groups = byModel(savings, ({ record }) => record);
  const uses: Use[] = [...groups].map(([Model, group]) => ({
    Model,
    keys: [...new Set(group.flatMap(({ json }) => Object.keys(json)))],
  }));
  const givenIds = new Set(savings.flatMap(({ id }) => (id == null ? [] : `${id}`)));
  const isTaken = (id: Id): boolean => givenIds.has(`${id}`) || isMembersId(options, id);
  const items = new Map<Saving, Item>();
  try {
    store.transaction(db, uses, () => {
      for (const [Model, group] of groups) {
        const table = store.tableFor(db, Model);
        for (const saving of group) items.set(saving, itemOf(table, saving));
        storeAll(
          db,
          table,
          group.map((saving) => items.get(saving)!),
          isTaken,
        );
      }
    });
  } catch (error) {
    if (!(error instanceof ItemError)) throw error;
    if (savings.length === 1) throw error.reason;
    const index = savings.findIndex((saving) => items.get(saving) === error.item);
    throw new Error(`nothing was saved, because of the record at index ${index}: ${error.message}`);
  }
  return savings.map((saving) => replyTo(saving, items.get(saving)!));
}

function saveOne(store: Store, db: Connection, saving: Saving, options: IOOptions): unknown {
  const remembered = store.remembered(modelOf(saving.record));
  if (remembered) {
    const { table, isCurrent } = remembered;
    const item = itemOf(table, saving);
    const isTaken = (id: Id): boolean => isMembersId(options, id);
    if (tryShortcut(db, table, item, isCurrent, isTaken)) return replyTo(saving, item);
  }
  return save(store, db, [saving], options)[0];
}

function deleteWhere(db: Connection, table: Table, options: IOOptions): unknown[] {
  const where = whereOf(db, table, options.where);
  const rows = selectValues(db, [table.id.name], sql`${table.name} ${where}`);
  if (rows.length > 0) deleteRows(db, table, where, rows.length);
  return rows.map(([id]) => table.id.decode(id));
}

/** Stores records in a table of Ti.Database, one column per attribute, as Alloy's adapter does. */
export function sqliteIO(tableName: string, options: SqliteOptions = {}): Endpoint {
  // Android returns no rows for a PRAGMA that has an equals sign anywhere in it.
  const isName = typeof tableName === 'string' && /^[^=]+$/.test(tableName);
  demand(isName, 'sqliteIO needs the name of a table, with no "=" in it', tableName);
  checkOptions('sqliteIO', options, {
    database: 'string',
    file: 'string',
    migrations: 'object',
    keepOpen: 'boolean',
  });
  const { file, keepOpen } = options;
  const database = options.database ?? file?.replace(/^.*\/|\.[^./]*$/g, '') ?? '_alloy_';
  const settings = {
    database,
    tableName,
    file,
    keepOpen,
    migrations: numbered(options.migrations ?? {}),
  };
  const store = new Store(settings);
  const url = `sqlite:${database}/${tableName}`;

  const opened = <Result>(method: string, work: (db: Connection) => Result): Promise<Result> =>
    locally(method, url, () => store.open(work));

  function withTable<Result>(
    method: string,
    target: Record | Collection,
    work: (db: Connection, table: Table) => Result,
  ): Promise<Result> {
    const Model = modelOf(target);
    return opened(method, (db) =>
      store.transaction(db, [{ Model }], () => work(db, store.tableFor(db, Model))),
    );
  }

  const endpoint: Endpoint = {
    list: (query, collection) =>
      withTable('list', collection, (db, table) => {
        warnOfServerOptions(query, url);
        return select(db, table, clausesOf(db, table, query));
      }),
    read: (id, query, record) =>
      withTable('read', record, (db, table) => {
        refuseOptions(query, {
          'where query': 'a record is read by its id. Fetch a collection to search',
        });
        warnOfServerOptions(query, url);
        const rows = select(db, table, whereId(table, id));
        if (rows.length === 0) throw new NotFound(id!);
        if (rows.length > 1) throw new Error(`several rows have the id ${id}.`);
        return rows[0];
      }),
    create: (json, given, record) =>
      opened('create', (db) => saveOne(store, db, { record, json }, given)),
    update: (id, json, given, record) =>
      opened('update', (db) =>
        saveOne(store, db, { record, json, id, isPatch: given.patch }, given),
      ),
    destroy: (id, _options, record) =>
      withTable('destroy', record, (db, table) => deleteByIds(db, table, [id])),
    saveAll(list, given, records) {
      const savings = records.map((record, index) => ({
        record,
        json: list[index],
        id: record.id,
      }));
      return opened('saveAll', (db) => save(store, db, savings, given));
    },
    destroyAll: (ids, _options, records) =>
      withTable('destroyAll', records[0], (db, table) => deleteByIds(db, table, ids)),
    destroyWhere: (query, collection) =>
      withTable('destroyWhere', collection, (db, table) => deleteWhere(db, table, query)),
  };
  return Object.assign(endpoint, { _sqlite: accessTo(store, settings, url) });
}
