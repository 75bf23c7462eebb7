// All that one offline endpoint keeps on the device: the app's table, its part of the queue,
// and the files that wait.
import { log } from '../../core';
import type { OpenDatabase, SqliteAccess } from '../../io/sqlite/access';
import type { Converter } from '../converter';
import { isTemporary } from '../temporary-ids';
import { Attachments, pathsIn } from './attachments';
import { copiesOf, takeMigrated } from './migrating';
import { type OnRevision, Queue } from './queue';
import { type PostponedChange, Tables } from './tables';
import { Transaction } from './transaction';
import type { Write } from './write';

const FILE_ATTRIBUTES = 'file attributes';

export class Storage {
  /** As SQLite compares names: without regard to the case of ASCII letters. */
  readonly tableName: string;
  /** The database and the table. */
  readonly key: string;
  readonly attachments: Attachments;
  onRevision: OnRevision = () => {};
  /** Whether the writes have yet to go through a migration, for which the class is needed. */
  isMigrationDue = false;
  /** The attributes that have had a blob or file. Their `null` may only mean that it was sent. */
  fileAttributes: readonly string[] = [];
  /** Of the class that used the endpoint last, if any has. */
  converter: Converter | undefined;
  private loadedQueue: Queue | undefined;
  private hasTables = false;
  private mayHavePostponed = true;

  constructor(readonly access: SqliteAccess) {
    this.tableName = access.table.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
    this.key = `${access.database}/${this.tableName}`;
    this.attachments = new Attachments(this.key);
    access.migrateAlong((database) => {
      const tables = new Tables(database, this.tableName);
      tables.create();
      return copiesOf(tables);
    });
  }

  /** Read on first use. It throws a StorageError if it cannot be. */
  get queue(): Queue {
    this.loadedQueue ??= this.transaction('load', (transaction) => {
      const { tables } = transaction;
      this.isMigrationDue = transaction.areCopiesDue();
      this.fileAttributes = (tables.readState(FILE_ATTRIBUTES) as string[] | undefined) ?? [];
      return this.queueOf(tables.readWrites());
    });
    return this.loadedQueue;
  }

  get queueIfLoaded(): Queue | undefined {
    return this.loadedQueue;
  }

  /** Runs `work` at once, and stores all that it does or nothing. Transactions do not nest. */
  transaction<Result>(method: string, work: (transaction: Transaction) => Result): Result {
    let transaction!: Transaction;
    const hadTables = this.hasTables;
    // After a failure the tables are made sure of again: the app may have deleted the database.
    this.hasTables = false;
    const inTransaction = (database: OpenDatabase): Result => {
      transaction = new Transaction(database, this.tableName, this.converter);
      if (!hadTables) transaction.tables.create();
      return work(transaction);
    };
    const result = this.access.transaction(method, inTransaction, this.converter?.Bare);
    this.hasTables = true;
    for (const action of transaction.commitActions) action();
    return result;
  }

  /** From now on rows can be read and written. Changes that had to wait for that are made. */
  useClass(converter: Converter): void {
    const { queue } = this;
    this.converter = converter;
    if (this.isMigrationDue)
      this.transaction('load', (each) => takeMigrated(each, queue, converter));
    this.isMigrationDue = false;
    if (!this.mayHavePostponed) return;
    const changes = this.transaction('load', ({ tables }) => tables.readPostponed());
    if (changes.length > 0) this.makePostponed(changes);
    this.mayHavePostponed = false;
  }

  noteFileAttributes(transaction: Transaction, names: readonly string[]): void {
    if (names.every((name) => this.fileAttributes.includes(name))) return;
    const all = [...new Set([...this.fileAttributes, ...names])];
    transaction.tables.writeState(FILE_ATTRIBUTES, all);
    transaction.afterCommit(() => (this.fileAttributes = all));
  }

  deleteUnusedFiles(): void {
    if (this.attachments.isInUse) this.attachments.keepOnly(pathsIn([...this.queue.writes]));
  }

  /** Gives the temporary ids that it had knowledge of. */
  clear(): string[] {
    this.hasTables = false;
    const temporaryIds = this.transaction('clear', ({ tables }) => {
      const known = tables.temporaryIds();
      tables.clear();
      return known;
    });
    const old = this.loadedQueue;
    for (const write of old?.writes ?? []) this.onRevision(write, true);
    this.loadedQueue = this.queueOf([]);
    this.fileAttributes = [];
    this.deleteUnusedFiles();
    return [...temporaryIds, ...(old?.ids().filter(isTemporary) ?? [])];
  }

  private queueOf(writes: readonly Write[]): Queue {
    return new Queue(writes, (write, isLeaving) => this.onRevision(write, isLeaving));
  }

  private makePostponed(changes: PostponedChange[]): void {
    try {
      this.transaction('load', (transaction) => {
        for (const change of changes) this.makeChange(transaction, change);
      });
    } catch (error) {
      // One value that the table cannot take must not hold up the others, or every later request.
      if (changes.length > 1) {
        for (const change of changes) this.makePostponed([change]);
        return;
      }
      this.transaction('load', ({ tables }) => tables.deletePostponed(changes[0]));
      log('error', 'offline-failed', `A reply's values were not stored: ${error}`, { error });
    }
  }

  private makeChange(transaction: Transaction, change: PostponedChange): void {
    const { tables } = transaction;
    const serverId = isTemporary(change.id) ? tables.serverIdOf(change.id) : undefined;
    const id = serverId ?? change.id;
    if (change.values) transaction.putRow(id, this.converter!.someValues(change.values));
    else transaction.removeRow(id);
    tables.deletePostponed(change);
  }
}
