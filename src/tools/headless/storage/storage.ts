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

export const STORAGE_FOLDERS = ['data', 'cache', 'temp', 'databases'];

/** What a phone keeps for an app between runs. */
export class Storage {
  readonly properties: Map<string, unknown>;
  /** Not the proxies: those are the app's to drop. */
  readonly connections = new Set<Database>();
  /** The SQL of each result set that has not been closed. */
  readonly openResultSets = new Set<{ sql: string }>();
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

  closeConnections(): void {
    for (const connection of this.connections) connection.close();
    this.connections.clear();
  }

  erase(): void {
    if (this.dir) fs.rmSync(this.dir, { recursive: true, force: true });
    this.dir = undefined;
  }
}
