// The fs module. Each operation of FileOperations is given in three forms: `readFileSync`,
// `readFile` with a callback, and `promises.readFile`.
import { constants } from 'node:fs';
import type { StorageHost } from '../storage/storage';
import { type Callback, isFunction, type Table } from '../types';
import { FileOperations } from './file-operations';
import type { Mirror } from './mirror';

const OPERATIONS = [
  ...['access', 'appendFile', 'close', 'copyFile', 'exists', 'fstat', 'mkdir', 'mkdtemp'],
  ...['open', 'read', 'readdir', 'readFile', 'realpath', 'rename', 'rm', 'rmdir', 'stat'],
  ...['lstat', 'truncate', 'unlink', 'write', 'writeFile'],
] as (keyof FileOperations)[];

/** Titanium accepts these, and does nothing. */
const IGNORED = ['chmod', 'chown', 'fchmod', 'fchown', 'fdatasync', 'fsync', 'utimes'];

const { F_OK, R_OK, W_OK, X_OK, COPYFILE_EXCL } = constants;

export function fsOf(device: StorageHost, mirror: Mirror): unknown {
  const operations = new FileOperations(device);
  const promises: Table = {};
  const fs: Table = { constants: { F_OK, R_OK, W_OK, X_OK, COPYFILE_EXCL }, promises };

  function argumentsOfCallback(name: string, run: Callback, args: unknown[]): unknown[] {
    try {
      const result = mirror.adopt(run(...args));
      if (name === 'exists') return [result];
      // These two also give back the buffer.
      return name === 'read' || name === 'write' ? [null, result, args[1]] : [null, result];
    } catch (error) {
      return [mirror.adopt(error)];
    }
  }

  function define(name: string, run: Callback): void {
    fs[`${name}Sync`] = run;
    promises[name] = async (...args: unknown[]) => run(...args);
    fs[name] = (...args: unknown[]): void => {
      const callback = args.pop();
      if (!isFunction(callback)) throw device.realm.typeError(`fs.${name}() needs a callback.`);
      device.clock.schedule(callback, 0, argumentsOfCallback(name, run, args));
    };
  }

  for (const name of OPERATIONS) define(name, (operations[name] as Callback).bind(operations));
  for (const name of IGNORED) define(name, () => {});
  for (const name of ['watchFile', 'unwatchFile']) fs[name] = () => {};
  return mirror.twinOf(fs);
}
