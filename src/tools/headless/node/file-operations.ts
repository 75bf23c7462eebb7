// What the fs module does, on the same paths as Ti.Filesystem. Its errors name the app's paths,
// never those on this computer.
import fs from 'node:fs';
import { posix } from 'node:path';
import { Place } from '../storage/place';
import type { StorageHost } from '../storage/storage';
import { isObject, type Table } from '../types';

const ERRORS: Record<string, [errno: number, text: string]> = {
  ENOENT: [-2, 'no such file or directory'],
  EBADF: [-9, 'bad file descriptor'],
  EACCES: [-13, 'permission denied'],
  EEXIST: [-17, 'file already exists'],
  ENOTDIR: [-20, 'not a directory'],
  EISDIR: [-21, 'illegal operation on a directory'],
  ENOTEMPTY: [-66, 'directory not empty'],
};

function failure(code: string, syscall: string, path: unknown, dest?: string): Error {
  const [errno, text] = ERRORS[code] ?? ERRORS.EACCES;
  const paths = dest ? `'${path}' -> '${dest}'` : `'${path}'`;
  const error = new Error(`${code}: ${text}, ${syscall} ${paths}`);
  return Object.assign(error, { errno, code, syscall, path }, dest && { dest });
}

/** Options are an object, or just the encoding. */
const optionsOf = (options: unknown): Table =>
  isObject(options) ? options : { encoding: options };

function bytesOf(data: unknown, options?: unknown): Buffer {
  if (ArrayBuffer.isView(data)) return Buffer.from(data as Uint8Array);
  const { encoding } = optionsOf(options);
  return Buffer.from(String(data), encoding as BufferEncoding);
}

interface OpenFile {
  readonly path: string;
  position: number;
}

export class FileOperations {
  private readonly openFiles = new Map<unknown, OpenFile>();
  private nextDescriptor = 3;

  constructor(private readonly device: StorageHost) {}

  exists(path: unknown): boolean {
    return typeof path === 'string' && Place.of(this.device, path).exists;
  }

  access(path: unknown, mode = 0): void {
    const place = this.existing('access', path);
    const forbidden = fs.constants.X_OK | (place.isResource ? fs.constants.W_OK : 0);
    if (mode & forbidden) throw failure('EACCES', 'access', path);
  }

  stat(path: unknown): Table {
    const { size, isFile, isDirectory, createdAt, modifiedAt } = this.existing('stat', path);
    const { realm } = this.device;
    return {
      size,
      blksize: 4096,
      blocks: Math.ceil(size / 4096),
      ...{ birthtime: realm.date(createdAt), birthtimeMs: createdAt },
      ...{ ctime: realm.date(createdAt), ctimeMs: createdAt },
      ...{ mtime: realm.date(modifiedAt), mtimeMs: modifiedAt },
      ...{ atime: realm.date(modifiedAt), atimeMs: modifiedAt },
      isFile: () => isFile,
      isDirectory: () => isDirectory,
      isSymbolicLink: () => false,
    };
  }

  lstat(path: unknown): Table {
    return this.stat(path);
  }

  fstat(descriptor: number): Table {
    return this.stat(descriptor);
  }

  realpath(path: string): string {
    const normal = posix.normalize(path);
    const parent = posix.dirname(normal);
    // The error names the first part that is missing.
    if (!this.exists(normal) && parent !== normal) this.realpath(parent);
    this.existing('lstat', normal);
    return normal;
  }

  readdir(path: unknown, options?: unknown): unknown[] {
    const place = this.existing('scandir', path);
    if (!place.isDirectory) throw failure('ENOTDIR', 'scandir', path);
    const wantsBuffers = optionsOf(options).encoding === 'buffer';
    return place.list().map((name) => (wantsBuffers ? Buffer.from(name) : name));
  }

  readFile(path: unknown, options?: unknown): Buffer | string {
    const bytes = this.existing('open', path).read();
    if (!bytes) throw failure('EISDIR', 'read', path);
    const { encoding } = optionsOf(options);
    return encoding ? bytes.toString(encoding as BufferEncoding) : bytes;
  }

  writeFile(path: unknown, data: unknown, options?: unknown): void {
    const appends = String(optionsOf(options).flag).startsWith('a');
    this.change('open', path, (place) => place.write(bytesOf(data, options), appends));
    // Code names files after Date.now(), and counts on the next name being another.
    this.device.clock.now++;
  }

  appendFile(path: unknown, data: unknown, options?: unknown): void {
    this.writeFile(path, data, { ...optionsOf(options), flag: 'a' });
  }

  copyFile(path: unknown, dest: string, mode = 0): void {
    if (mode & fs.constants.COPYFILE_EXCL && this.exists(dest))
      throw failure('EEXIST', 'copyfile', path, dest);
    this.writeFile(dest, this.readFile(path));
  }

  truncate(path: unknown, length = 0): void {
    this.writeFile(path, Buffer.concat([this.readFile(path) as Buffer], length));
  }

  mkdir(path: unknown, options?: unknown): void {
    const isRecursive = Boolean(optionsOf(options).recursive);
    this.change('mkdir', path, (place) => place.makeDirectory(isRecursive));
  }

  mkdtemp(prefix: unknown): string {
    if (typeof prefix !== 'string') throw new TypeError('The "prefix" argument must be a string.');
    const path = prefix + this.device.storage.uniqueName();
    this.mkdir(path);
    return path;
  }

  rename(path: string, dest: string): void {
    const target = Place.of(this.device, dest);
    if (!this.exists(path)) throw failure('ENOENT', 'rename', path, dest);
    if (target.isDirectory) throw failure('EISDIR', 'rename', path, dest);
    this.change('rename', path, (place) => place.moveTo(target));
  }

  unlink(path: unknown): void {
    if (this.existing('unlink', path).isDirectory) throw failure('EISDIR', 'unlink', path);
    this.change('unlink', path, (place) => place.remove(false));
  }

  rmdir(path: unknown, options?: unknown): void {
    if (!this.existing('rmdir', path).isDirectory) throw failure('ENOTDIR', 'rmdir', path);
    this.change('rmdir', path, (place) => place.remove(Boolean(optionsOf(options).recursive)));
  }

  rm(path: unknown, options?: unknown): void {
    const { force, recursive } = optionsOf(options);
    if (force && !this.exists(path)) return;
    if (recursive && this.existing('rm', path).isDirectory) this.rmdir(path, options);
    else this.unlink(path);
  }

  open(path: string, flags = 'r'): number {
    if (flags.includes('x') && this.exists(path)) throw failure('EEXIST', 'open', path);
    if (/^[wa]/.test(flags)) this.writeFile(path, '', { flag: flags });
    const { size } = this.existing('open', path);
    this.openFiles.set(this.nextDescriptor, { path, position: flags.startsWith('a') ? size : 0 });
    return this.nextDescriptor++;
  }

  close(descriptor: number): void {
    this.openFile('close', descriptor);
    this.openFiles.delete(descriptor);
  }

  read(
    descriptor: number,
    into: Uint8Array,
    offset = 0,
    length = into.length - offset,
    at?: number,
  ): number {
    const file = this.openFile('read', descriptor);
    const start = at ?? file.position;
    const bytes = (this.readFile(descriptor) as Buffer).subarray(start, start + length);
    into.set(bytes, offset);
    if (at == null) file.position += bytes.length;
    return bytes.length;
  }

  /** Takes `(buffer, offset, length, position)` or `(text, position, encoding)`. */
  write(descriptor: number, data: unknown, ...rest: (number | undefined)[]): number {
    const file = this.openFile('write', descriptor);
    const [offset = 0, length = Infinity] = rest;
    const isText = typeof data === 'string';
    const bytes = isText ? bytesOf(data, rest[1]) : bytesOf(data).subarray(offset, offset + length);
    const at = isText ? rest[0] : rest[2];
    const start = at ?? file.position;
    const before = this.readFile(descriptor) as Buffer;
    const after = Buffer.concat([before], Math.max(before.length, start + bytes.length));
    after.set(bytes, start);
    this.writeFile(descriptor, after);
    if (at == null) file.position += bytes.length;
    return bytes.length;
  }

  private openFile(syscall: string, descriptor: unknown): OpenFile {
    const file = this.openFiles.get(descriptor);
    if (!file) throw failure('EBADF', syscall, descriptor);
    return file;
  }

  /** `path` may also be a descriptor. */
  private placeOf(syscall: string, path: unknown): Place {
    if (typeof path === 'number') return Place.of(this.device, this.openFile(syscall, path).path);
    if (path == null) throw new TypeError('The "path" argument must be a string.');
    return Place.of(this.device, String(path));
  }

  private existing(syscall: string, path: unknown): Place {
    const place = this.placeOf(syscall, path);
    if (!place.exists) throw failure('ENOENT', syscall, path);
    return place;
  }

  private change(syscall: string, path: unknown, action: (place: Place) => void): void {
    const place = this.placeOf(syscall, path);
    try {
      action(place);
    } catch (error) {
      throw failure((error as NodeJS.ErrnoException).code ?? 'EACCES', syscall, path);
    }
  }
}
