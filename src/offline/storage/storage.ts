// All that one offline endpoint keeps on the device: the app's table, and its part of the queue.
import { log } from '../../core';
import type { OpenDatabase, SqliteAccess } from '../../io/sqlite/access';
import type { Converter } from '../converter';
import { isTemporary } from '../temporary-ids';
import { Queue } from './queue';
import type { PostponedChange } from './tables';
import { Transaction } from './transaction';

export class Storage {
  /** As SQLite compares names: without regard to the case of ASCII letters. */
  readonly tableName: string;
  /** Of the class that used the endpoint last, if any has. */
  converter: Converter | undefined;
  private loadedQueue: Queue | undefined;
  private hasTables = false;
  private mayHavePostponed = true;

  constructor(readonly access: SqliteAccess) {
    this.tableName = access.table.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
  }

  /** Read on first use. It throws a StorageError if it cannot be. */
  get queue(): Queue {
    this.loadedQueue ??= new Queue(this.transaction('load', ({ tables }) => tables.readWrites()));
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
    this.converter = converter;
    if (!this.mayHavePostponed) return;
    const changes = this.transaction('load', ({ tables }) => tables.readPostponed());
    if (changes.length > 0) this.makePostponed(changes);
    this.mayHavePostponed = false;
  }

  clear(): void {
    this.hasTables = false;
    this.transaction('clear', ({ tables }) => tables.clear());
    this.loadedQueue = new Queue([]);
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
