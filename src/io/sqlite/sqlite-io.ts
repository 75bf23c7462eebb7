import type { Collection, Endpoint, PlainData, Record } from '../../core';
import { ioError, messageOf } from '../errors';
import { checkOptions, demand, refuseOptions } from '../io-core';
import { createdReply, locally, NotFound } from '../local';
import { modelOf } from '../model';
import type { Rows, SqliteAccess } from './access';
import { Connection, raw, sql } from './connection';
import { isBlob } from './formats';
import { clausesOf } from './query';
import { insert, select, update, whereId } from './rows';
import { Table, valueFor } from './table';

export interface SqliteOptions {
  /** The database's name. By default it is that of `file` without its extension, or else Alloy's `_alloy_`. */
  readonly database?: string;
  /** A database among the app's resources, which is copied on first use. */
  readonly file?: string;
}

/** A blob has no JSON form, so it is taken from the record itself. */
const withBlobs = (json: PlainData, record: Record): PlainData =>
  Object.fromEntries(
    Object.entries(json).map(([key, value]) => [
      key,
      typeof value === 'object' && isBlob(record.get(key)) ? record.get(key) : value,
    ]),
  );

/** A declared attribute that the JSON lacks has been unset. */
const completed = (table: Table, json: PlainData): PlainData =>
  table.isOpen
    ? json
    : { ...Object.fromEntries([...table.columns.keys()].map((key) => [key, null])), ...json };

/** Stores a record, and answers with its id if it is new. */
function put(
  table: Table,
  record: Record,
  json: PlainData,
  isPatch?: boolean,
): PlainData | undefined {
  const { id } = record;
  const values = withBlobs(json, record);
  if (id == null) return createdReply(record, values, insert(table, values));
  if (!update(table, id, isPatch ? values : completed(table, values)))
    insert(table, withBlobs(record.toJSON(), record), id);
  return undefined;
}

const rowsOf = (table: Table): Rows => ({
  select: (query) => select(table, clausesOf(table, query)),
  get: (id) => select(table, whereId(table, id))[0],
  update: (id, json) => update(table, id, json),
  insert: (id, json) => void insert(table, json, id),
  remove: (id) => void table.connection.run(sql`DELETE FROM ${table.name} ${whereId(table, id)}`),
  changeId: (from, to) =>
    void table.connection.run(
      sql`UPDATE ${table.name} SET ${table.id.name} = ${valueFor(table.id, to)} ${whereId(table, from)}`,
    ),
});

/** Stores records in a table of Ti.Database, one column per attribute, as Alloy's sql adapter does. */
export function sqliteIO(tableName: string, options: SqliteOptions = {}): Endpoint {
  // Android returns no rows for a PRAGMA that has an equals sign anywhere in it.
  demand(
    typeof tableName === 'string' && /^[^=]+$/.test(tableName),
    'sqliteIO needs the name of a table, with no "=" in it',
    tableName,
  );
  checkOptions('sqliteIO', options, { database: 'string', file: 'string' });
  const { file, database: name = file?.replace(/^.*\/|\.[^./]*$/g, '') ?? '_alloy_' } = options;

  // Nothing is kept between calls, so the app and Alloy's migrations are free to change or delete the database.
  const withTable = <Result>(
    method: string,
    target: Record | Collection,
    work: (table: Table) => Result,
  ): Promise<Result> =>
    locally(method, `sqlite:${name}/${tableName}`, () => {
      const database = file ? Ti.Database.install(file, name) : Ti.Database.open(name);
      const connection = new Connection(database);
      try {
        return connection.transaction(() =>
          work(new Table(connection, tableName, modelOf(target))),
        );
      } finally {
        database.close();
      }
    });

  const access: SqliteAccess = {
    database: name,
    table: tableName,
    transaction(method, work) {
      const database = file ? Ti.Database.install(file, name) : Ti.Database.open(name);
      const connection = new Connection(database);
      try {
        return connection.transaction(() =>
          work({
            run: (text, ...values) => connection.run(raw(text, ...values)),
            rows: (Model) => rowsOf(new Table(connection, tableName, Model)),
          }),
        );
      } catch (cause) {
        const url = `sqlite:${name}/${tableName}`;
        throw ioError('StorageError', { method, url }, messageOf(cause), { cause });
      } finally {
        database.close();
      }
    },
  };

  return {
    ...{ _sqlite: access },
    list: (query, collection) =>
      withTable('list', collection, (table) => select(table, clausesOf(table, query))),
    read: (id, query, record) =>
      withTable('read', record, (table) => {
        refuseOptions(query, {
          'where query': 'a record is read by its id. Fetch a collection to search',
        });
        const [json] = select(table, whereId(table, id));
        if (!json) throw new NotFound(id!);
        return json;
      }),
    create: (json, _options, record) =>
      withTable('create', record, (table) => put(table, record, json)),
    update: (_id, json, { patch }, record) =>
      withTable('update', record, (table) => put(table, record, json, patch)),
    destroy: (id, _options, record) =>
      withTable('destroy', record, (table) => {
        table.connection.run(sql`DELETE FROM ${table.name} ${whereId(table, id)}`);
      }),
    saveAll: (list, _options, records) =>
      withTable('saveAll', records[0], (table) =>
        list.map((json, index) => {
          try {
            return put(table, records[index], json);
          } catch (error) {
            throw new Error(
              `nothing was saved, because of the record at index ${index}: ${messageOf(error)}`,
            );
          }
        }),
      ),
  };
}
