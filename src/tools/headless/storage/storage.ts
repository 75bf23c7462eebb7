import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import type { Database } from 'node-sqlite3-wasm';
import type { Bundle } from '../engine/bundle';
import type { Host } from '../proxy/host';

export interface StorageHost extends Host {
  readonly bundle: Bundle;
  readonly storage: Storage;
  readonly hasCrashed: boolean;
  crash(reason: string): never;
}

/** A result set that has not been closed. */
export interface OpenResultSet {
  sql: string;
  /** Set while it keeps other connections from writing to the file. */
  readLock?: { readonly database: Database; readonly location: string };
}

export const STORAGE_FOLDERS = ['data', 'cache', 'temp', 'databases'];

/** What a phone keeps for an app between runs. */
export class Storage {
  readonly properties: Map<string, unknown>;
  /** With the location of each one's file. Not the proxies: those are the app's to drop. */
  readonly connections = new Map<Database, string>();
  readonly openResultSets = new Set<OpenResultSet>();
  /** When each file was written, on the virtual clock. */
  readonly fileTimes = new Map<string, { created: number; modified: number }>();
  private dir?: string;
  private namesGiven = 0;

  constructor(properties: object = {}) {
    this.properties = new Map(Object.entries(properties));
  }

  /** Where a path on the phone is on disk. No path leads out of the app's temporary folder. */
  locate(file: string): string {
    if (!this.dir) {
      this.dir = fs.mkdtempSync(path.join(os.tmpdir(), 'anneal-storage-'));
      for (const name of STORAGE_FOLDERS) fs.mkdirSync(path.join(this.dir, name));
    }
    return path.join(this.dir, path.posix.resolve('/', file.replaceAll('\\', '/')));
  }

  /** Six characters for a temporary file, the same in every run. */
  uniqueName(): string {
    this.namesGiven++;
    return String(this.namesGiven).padStart(6, '0');
  }

  /** Whether a connection to this file has a transaction open. */
  hasTransaction(location: string): boolean {
    return [...this.connections].some(([each, file]) => file === location && each.inTransaction);
  }

  closeConnections(): void {
    for (const connection of this.connections.keys()) connection.close();
    this.connections.clear();
  }

  erase(): void {
    if (this.dir) fs.rmSync(this.dir, { recursive: true, force: true });
    this.dir = undefined;
  }
}
