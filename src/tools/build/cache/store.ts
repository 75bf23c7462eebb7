// Keeps the results of a compile's slow steps on disk, for all projects and processes of a user.
//
// A result is filed under a hash of everything that it depends on, so it is never out of date: a
// change gives another hash. Nothing here may fail a compile. What cannot be read is made again,
// and what cannot be written is not kept.
import { createHash, randomUUID } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

const MOST_BYTES = 200 * 1024 * 1024;
/** What even a tiny file takes on a disk. */
const BLOCK_BYTES = 4096;
/** How often the store is trimmed, and how exactly an entry's last use is known. */
const PERIOD_MS = 10 * 60 * 1000;

/** An entry, or one that a process was writing when it was killed. Nothing else is ever deleted. */
const ENTRY = /^[\da-f]{64}\.(?:json|[\da-f-]{36})$/;

function systemCacheDir(): string {
  const { LOCALAPPDATA, XDG_CACHE_HOME } = process.env;
  if (process.platform === 'win32' && LOCALAPPDATA) return LOCALAPPDATA;
  if (process.platform === 'darwin') return path.join(os.homedir(), 'Library', 'Caches');
  return XDG_CACHE_HOME || path.join(os.homedir(), '.cache');
}

/** None if the user has turned the store off, or has no home folder. */
export function storeDir(): string | undefined {
  const chosen = process.env.ANNEAL_CACHE;
  if (chosen) return chosen === 'off' ? undefined : path.resolve(chosen);
  return attempt(() => path.join(systemCacheDir(), 'ti-anneal'));
}

function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

export function hashOf(inputs: unknown[]): string {
  return createHash('sha256').update(JSON.stringify(inputs)).digest('hex');
}

function isOld(file: string): boolean {
  return Date.now() - (fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0) > PERIOD_MS;
}

function read<Result>(file: string): { result: Result } | undefined {
  const entry = attempt(() => JSON.parse(fs.readFileSync(file, 'utf8')));
  // The time of an entry is that of its last use.
  if (entry) attempt(() => isOld(file) && fs.utimesSync(file, new Date(), new Date()));
  return entry;
}

/** By a rename, so that another process reads all of the entry or none. */
function write(file: string, result: unknown): void {
  const draft = file.replace(/json$/, randomUUID());
  // Entries hold the user's code.
  fs.mkdirSync(path.dirname(file), { recursive: true, mode: 0o700 });
  fs.writeFileSync(draft, JSON.stringify({ result }), { mode: 0o600 });
  fs.renameSync(draft, file);
}

/**
 * What `make` gave when it last ran with these inputs. They must be all that decides its result,
 * and both must survive JSON. An error is not kept.
 */
export function kept<Result>(inputs: unknown[], make: () => Result): Result {
  const dir = storeDir();
  if (dir === undefined) return make();
  const file = path.join(dir, `${hashOf(inputs)}.json`);
  const entry = read<Result>(file);
  if (entry) return entry.result;
  const result = make();
  attempt(() => write(file, result));
  return result;
}

function deleteLeastUsed(dir: string, mostBytes: number): void {
  const entries = fs
    .readdirSync(dir)
    .filter((name) => ENTRY.test(name))
    .map((name) => path.join(dir, name))
    .flatMap((file) => attempt(() => ({ file, stats: fs.statSync(file) })) ?? [])
    .sort((a, b) => b.stats.mtimeMs - a.stats.mtimeMs);
  let bytes = 0;
  for (const { file, stats } of entries) {
    bytes += Math.ceil(stats.size / BLOCK_BYTES) * BLOCK_BYTES;
    if (bytes > mostBytes) fs.rmSync(file, { force: true });
  }
}

/** Cuts the store down to its size, unless that was done a short while ago. */
export function trimStore(mostBytes = MOST_BYTES): void {
  const dir = storeDir();
  if (dir === undefined) return;
  const stamp = path.join(dir, 'anneal-trimmed');
  attempt(() => {
    if (!isOld(stamp)) return;
    fs.writeFileSync(stamp, new Date().toISOString());
    deleteLeastUsed(dir, mostBytes);
  });
}
