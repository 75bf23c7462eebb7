import type * as Sqlite from 'node-sqlite3-wasm';
import { load } from '../../build/kit';
import { Module } from '../proxy/module';
import { Native } from '../proxy/native';
import { isFunction, listOf } from '../types';
import { type File, fileAt } from './filesystem';
import type { ResultSet } from './result-set';
import { bind, isAndroidQuery, refusalOf } from './sql-dialect';
import { query, type Rows, StepError } from './sqlite';

export class Connection extends Native {
  $name = '';
  private file!: File;
  private database?: Sqlite.Database;

  connect(name: string, file: File): this {
    const { Database } = load('node-sqlite3-wasm') as typeof Sqlite;
    this.$name = name;
    this.file = file;
    this.database = new Database(file.location);
    this.device.storage.connections.add(this.database);
    this.run('PRAGMA synchronous = OFF');
    return this;
  }

  get $file(): object {
    return this.file.proxy;
  }

  get $lastInsertRowId(): number {
    const id = Number(this.run('SELECT last_insert_rowid()').rows[0][0]);
    return this.device.isAndroid ? id | 0 : id;
  }

  get $rowsAffected(): number {
    return Number(this.run('SELECT changes()').rows[0][0]);
  }

  $execute(sql: string, ...args: unknown[]): object | null {
    const result = this.run(
      String(sql),
      args.length === 1 && Array.isArray(args[0]) ? listOf(args[0]) : args,
    );
    const hasRows = this.device.isAndroid ? isAndroidQuery(sql) : result.columns.length > 0;
    return hasRows
      ? this.device.create<ResultSet>('Ti.Database.ResultSet').fill(sql, result).proxy
      : null;
  }

  $executeAll(statements: unknown): unknown[] {
    return listOf(statements).map((sql) => this.$execute(String(sql)));
  }

  $executeAsync(sql: string, ...args: unknown[]): Promise<unknown> | undefined {
    const callback = isFunction(args.at(-1)) ? args.pop() : undefined;
    return this.inBackground(() => this.$execute(sql, ...args), callback);
  }

  $executeAllAsync(statements: unknown, callback?: unknown): Promise<unknown> | undefined {
    return this.inBackground(() => this.device.realm.adopt(this.$executeAll(statements)), callback);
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

  private run(sql: string, values: unknown[] = []): Rows {
    const { isAndroid } = this.device;
    if (!this.database?.isOpen) this.fail(`the database '${this.$name}' is closed`);
    if (this.device.hasCrashed && !/^\s*(SELECT|ROLLBACK)\b/i.test(sql))
      this.fail('the app has crashed');
    const refusal = refusalOf(sql, values, isAndroid);
    if (refusal) this.fail(`${refusal}, in: ${sql}`);
    try {
      return query(this.database, bind(sql, values, isAndroid));
    } catch (error) {
      const reason = `${(error as Error).message}, in: ${sql}`;
      // Before SDK 9, the bridge turned native exceptions into errors.
      const isFatal = !isAndroid && !this.device.bundle.manifest.sdk.predates(9);
      if (isFatal && error instanceof StepError)
        this.device.crash(`on iOS, try cannot catch the failure of a running statement: ${reason}`);
      return this.fail(reason);
    }
  }

  private readonly waiting: (() => void)[] = [];

  // iOS keeps no order among statements in the background, so here it takes the newest first.
  private inBackground(work: () => unknown, callback: unknown): Promise<unknown> | undefined {
    const { clock, isAndroid, realm } = this.device;
    const promise = new realm.Promise((resolve) =>
      this.waiting.push(() => resolve(undefined)),
    ).then(work);
    clock.schedule(() => (isAndroid ? this.waiting.shift() : this.waiting.pop())?.());
    if (!isFunction(callback)) return promise;
    promise.then((result) => callback(null, result), callback);
    return undefined;
  }
}

export class DatabaseModule extends Module {
  $FIELD_TYPE_STRING = 0;
  $FIELD_TYPE_INT = 1;
  $FIELD_TYPE_FLOAT = 2;
  $FIELD_TYPE_DOUBLE = 3;

  $open(name: unknown): object {
    return this.device.create<Connection>('Ti.Database.DB').connect(String(name), this.fileOf(name))
      .proxy;
  }

  /** Copies a database from the resources, unless that was done before. */
  $install(path: unknown, name: unknown): object {
    const [source, file] = [fileAt(this.device, path), this.fileOf(name)];
    if (!file.$exists() && !source.$copy(file.$nativePath))
      this.fail(`cannot install '${String(path)}': there is no such file`);
    return this.$open(name);
  }

  private fileOf(name: unknown): File {
    if (typeof name !== 'string' || !name)
      this.fail(`a database needs a name, not ${String(name) || 'an empty one'}`);
    return fileAt(
      this.device,
      name.startsWith('file://') ? name : `file:///databases/${encodeURIComponent(name)}.sql`,
    );
  }
}
