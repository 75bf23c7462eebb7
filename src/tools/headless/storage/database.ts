import type * as Sqlite from 'node-sqlite3-wasm';
import { Module } from '../proxy/module';
import { Native } from '../proxy/native';
import { isFunction, listOf, type Table } from '../types';
import { type File, fileAt } from './filesystem';
import { commitsAChange, LOCKED, queryBesideTransaction } from './locks';
import type { ResultSet } from './result-set';
import { bind, type BoundStatement, refusalOf, startsLikeAQuery } from './sql-dialect';
import { leaveWalMode, openDatabase, query, type Rows, StepError } from './sqlite';
import type { StorageHost } from './storage';

/** A long batch in the background takes time, in which the app may close the database. */
const STATEMENTS_PER_MILLISECOND = 100;
const INSTANT_STATEMENTS = 1000;

export class Connection extends Native<StorageHost> {
  $name = '';
  private file!: File;
  private database?: Sqlite.Database;
  /** Each starts one piece of background work. */
  private readonly waiting: (() => void)[] = [];

  connect(name: string, file: File): this {
    const { location } = file.place;
    this.$name = name;
    this.file = file;
    leaveWalMode(location);
    this.database = openDatabase(location);
    this.device.storage.connections.set(this.database, location);
    // The disk is never cut off here, and these two make writes several times faster.
    if (!this.device.storage.hasTransaction(location)) {
      this.run('PRAGMA synchronous = OFF');
      this.run('PRAGMA journal_mode = MEMORY');
    }
    // A phone's SQLite leaves them off until the app asks. The driver was built with them on.
    this.run('PRAGMA foreign_keys = OFF');
    return this;
  }

  get $file(): object {
    return this.file.proxy;
  }

  get $lastInsertRowId(): number {
    const id = BigInt(this.count('last_insert_rowid()'));
    return Number(BigInt.asIntN(this.device.traits.rowIdBits, id));
  }

  get $rowsAffected(): number {
    return Number(this.count('changes()'));
  }

  $execute(sql: string, ...args: unknown[]): object | null {
    const values = args.length === 1 && Array.isArray(args[0]) ? listOf(args[0]) : args;
    const result = this.run(String(sql), values);
    const hasRows = this.device.traits.knowsQueriesByFirstWord
      ? startsLikeAQuery(sql)
      : result.columns.length > 0;
    this.warnOfReadLocks(String(sql));
    if (!hasRows) return null;
    const source = { database: this.database!, location: this.file.place.location };
    return this.device.create<ResultSet>('Ti.Database.ResultSet').fill(sql, result, source).proxy;
  }

  /** Its error says which statement failed, and has the results of those before it. */
  $executeAll(statements: unknown): unknown {
    const results = this.device.realm.adopt([]) as unknown[];
    try {
      for (const sql of listOf(statements)) results.push(this.$execute(String(sql)));
      return results;
    } catch (error) {
      throw Object.assign(error as Error, { index: results.length, results });
    }
  }

  $executeAsync(sql: string, ...args: unknown[]): Promise<unknown> | undefined {
    const callback = isFunction(args.at(-1)) ? args.pop() : undefined;
    return this.inBackground(() => this.$execute(sql, ...args), callback);
  }

  $executeAllAsync(statements: unknown, callback?: unknown): Promise<unknown> | undefined {
    const all = listOf(statements);
    const duration = Math.max(all.length - INSTANT_STATEMENTS, 0) / STATEMENTS_PER_MILLISECOND;
    return this.inBackground(() => this.$executeAll(all), callback, Math.floor(duration));
  }

  $close(): void {
    if (this.database && this.device.storage.connections.delete(this.database))
      this.database.close();
    this.database = undefined;
  }

  $remove(): void {
    this.$close();
    this.file.$deleteFile();
  }

  /** It is 0 once the database is closed. */
  private count(expression: string): number | bigint {
    return this.database?.isOpen ? (this.run(`SELECT ${expression}`).rows[0][0] as number) : 0;
  }

  private run(sql: string, values: unknown[] = []): Rows {
    const { hasCrashed, sdk, traits } = this.device;
    if (!this.database?.isOpen) this.fail(`the database '${this.$name}' is closed`);
    if (hasCrashed && !/^\s*(SELECT|ROLLBACK)\b/i.test(sql)) this.fail('the app has crashed');
    const refusal = refusalOf(sql, values, traits);
    if (refusal) this.fail(`${refusal}, in: ${sql}`);
    try {
      return this.query(this.database, bind(sql, values, traits));
    } catch (error) {
      const reason = `${(error as Error).message}, in: ${sql}`;
      // Before SDK 9, the bridge turned native exceptions into errors.
      const isFatal = traits.crashesOnFailedStatement && !sdk.predates(9);
      if (isFatal && error instanceof StepError)
        this.device.crash(`on iOS, try cannot catch the failure of a running statement: ${reason}`);
      return this.fail(reason);
    }
  }

  private query(database: Sqlite.Database, statement: BoundStatement): Rows {
    const { location } = this.file.place;
    try {
      return query(database, statement);
    } catch (error) {
      // A connection that is locked out of the file's schema says that there is no such table.
      const isBesideOne = !database.inTransaction && this.device.storage.hasTransaction(location);
      if (!isBesideOne && (error as Error).message !== LOCKED) throw error;
      return queryBesideTransaction(location, statement);
    }
  }

  // It is only a warning, because a collection may free the result set first, and with it the lock.
  private warnOfReadLocks(sql: string): void {
    const { database, device, file } = this;
    const isAlone = device.storage.connections.size < 2;
    if (isAlone || database?.inTransaction || !commitsAChange(sql)) return;
    for (const resultSet of device.storage.openResultSets) {
      const lock = resultSet.readLock;
      if (lock?.location !== file.place.location) continue;
      if (lock.database === database || !lock.database.isOpen) continue;
      resultSet.readLock = undefined;
      this.warn(
        `on iOS this write can fail with "${LOCKED}", because another connection ` +
          `has not closed the result set of: ${resultSet.sql}`,
      );
    }
  }

  // Where the platform keeps no order among statements in the background, the newest goes first.
  private inBackground(
    work: () => unknown,
    callback: unknown,
    duration = 0,
  ): Promise<unknown> | undefined {
    const { clock, realm, traits } = this.device;
    const turn = new realm.Promise<void>((resolve) => this.waiting.push(resolve));
    const promise = turn.then(work);
    clock.schedule(() => {
      const { waiting } = this;
      const start = traits.keepsBackgroundStatementsInOrder ? waiting.shift() : waiting.pop();
      start?.();
    }, duration);
    if (!isFunction(callback)) return promise;
    promise.then(
      (result) => callback(null, result),
      (error: Table) => (error.results ? callback(error, error.results) : callback(error)),
    );
    return undefined;
  }
}

export class DatabaseModule extends Module<StorageHost> {
  $FIELD_TYPE_STRING = 0;
  $FIELD_TYPE_INT = 1;
  $FIELD_TYPE_FLOAT = 2;
  $FIELD_TYPE_DOUBLE = 3;

  $open(name: unknown): object {
    const file = this.fileOf(name);
    return this.device.create<Connection>('Ti.Database.DB').connect(String(name), file).proxy;
  }

  /** Copies a database from the resources, unless that was done before. */
  $install(path: unknown, name: unknown): object {
    const file = this.fileOf(name);
    if (!file.$exists() && !fileAt(this.device, path).$copy(file.$nativePath))
      this.fail(`cannot install '${String(path)}': there is no such file`);
    return this.$open(name);
  }

  private fileOf(name: unknown): File {
    if (typeof name !== 'string' || !name)
      this.fail(`a database needs a name, not ${String(name) || 'an empty one'}`);
    if (name.startsWith('file://')) return fileAt(this.device, name);
    return fileAt(this.device, `file:///databases/${encodeURIComponent(name)}.sql`);
  }
}
