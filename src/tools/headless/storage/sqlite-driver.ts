// Loads the SQLite driver, with its locks in memory.
//
// The driver locks a database by making a folder beside it, and removes that folder after each
// statement. That takes longer than most statements do. Only this process uses an app's storage,
// so the driver is given an `fs` that keeps those folders in a set.
import fs from 'node:fs';
import path from 'node:path';
import vm from 'node:vm';
import type * as Sqlite from 'node-sqlite3-wasm';
import { load } from '../../build/kit';

const locks = new Set<string>();

const fsWithLocksInMemory = {
  ...fs,
  mkdirSync(lock: string): void {
    if (locks.has(lock)) throw Object.assign(new Error(`${lock} exists.`), { code: 'EEXIST' });
    locks.add(lock);
  },
  rmdirSync(lock: string): void {
    locks.delete(lock);
  },
  accessSync(file: string, mode: number): void {
    if (!locks.has(file)) fs.accessSync(file, mode);
  },
};

function loadDriver(): typeof Sqlite {
  const filename = load.resolve('node-sqlite3-wasm');
  const parameters = ['module', 'exports', 'require', '__filename', '__dirname'];
  const run = vm.compileFunction(fs.readFileSync(filename, 'utf8'), parameters, { filename });
  const loadModule = (id: string): unknown => (id === 'node:fs' ? fsWithLocksInMemory : load(id));
  const loaded = { exports: {} };
  run(loaded, loaded.exports, loadModule, filename, path.dirname(filename));
  return loaded.exports as typeof Sqlite;
}

let driver: typeof Sqlite | undefined;

export function sqliteDriver(): typeof Sqlite {
  return (driver ??= loadDriver());
}
