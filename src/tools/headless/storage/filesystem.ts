import { posix } from 'node:path';
import { Module } from '../proxy/module';
import { Native, nativeOf } from '../proxy/native';
import { type Blob, bytesOf } from './blob';
import { Place } from './place';
import type { StorageHost } from './storage';
import type { Stream } from './streams';

const FREE_SPACE = 2 ** 33;

/** Titanium reports a failure by returning false. */
function succeeds(action: () => void): boolean {
  try {
    action();
    return true;
  } catch {
    return false;
  }
}

export class File extends Native<StorageHost> {
  place!: Place;

  get bytes(): Buffer | undefined {
    return this.place.read();
  }

  set bytes(bytes: Buffer) {
    if (!succeeds(() => this.place.write(bytes))) this.fail(`cannot write to ${this.place.url}`);
  }

  get $nativePath(): string {
    const { isDirectory, url } = this.place;
    return isDirectory ? url.replace(/\/?$/, '/') : url;
  }

  get $name(): string {
    return posix.basename(this.place.path);
  }

  get $parent(): object {
    return fileAt(this.device, this.place.url, '..').proxy;
  }

  get $size(): number {
    return this.place.size;
  }

  get $hidden(): boolean {
    return this.$name.startsWith('.');
  }

  get $readonly(): boolean {
    return this.place.isResource;
  }

  get $writable(): boolean {
    return !this.place.isResource;
  }

  get $writeable(): boolean {
    return this.$writable;
  }

  $exists(): boolean {
    return this.place.exists;
  }

  $isFile(): boolean {
    return this.place.isFile;
  }

  $isDirectory(): boolean {
    return this.place.isDirectory;
  }

  $resolve(): string {
    return this.$nativePath;
  }

  $extension(): string {
    return posix.extname(this.place.path).slice(1);
  }

  $createdAt(): Date {
    return this.device.realm.date(this.place.createdAt);
  }

  $modifiedAt(): Date {
    return this.device.realm.date(this.place.modifiedAt);
  }

  $createTimestamp(): number {
    return this.place.createdAt;
  }

  $modificationTimestamp(): number {
    return this.place.modifiedAt;
  }

  $spaceAvailable(): number {
    return this.place.isResource && !this.device.traits.resourcesAreFiles ? 0 : FREE_SPACE;
  }

  $getDirectoryListing(): string[] | null {
    return this.place.isDirectory ? this.place.list() : null;
  }

  $read(): object | null {
    const { bytes } = this;
    return bytes ? this.device.create<Blob>('Ti.Blob').holding(bytes, this).proxy : null;
  }

  $open(mode: unknown): object {
    return this.device.create<Stream>('Ti.Filesystem.FileStream').openOn(this, mode).proxy;
  }

  $write(data: unknown, appends = false): boolean {
    return succeeds(() => this.place.write(bytesOf(data), appends));
  }

  $append(data: unknown): boolean {
    return this.$write(data, true);
  }

  $createFile(): boolean {
    return !this.place.exists && this.$write('');
  }

  $createDirectory(): boolean {
    return succeeds(() => this.place.makeDirectory(true));
  }

  $deleteFile(): boolean {
    return this.place.isFile && succeeds(() => this.place.remove(false));
  }

  $deleteDirectory(recursive?: unknown): boolean {
    return succeeds(() => this.place.remove(Boolean(recursive)));
  }

  $copy(path: unknown): boolean {
    return this.place.isFile && succeeds(() => this.beside(path).write(bytesOf(this.proxy)));
  }

  $move(path: unknown): boolean {
    return succeeds(() => this.place.moveTo(this.beside(path)));
  }

  /** Unlike `move`, it stays in the same folder. */
  $rename(name: unknown): boolean {
    const staysHere = posix.dirname(this.beside(name).url) === posix.dirname(this.place.url);
    return staysHere && this.$move(name);
  }

  // Alloy's sql adapter still calls this setter.
  $setRemoteBackup(): void {}

  /** A relative path starts in this file's folder. */
  private beside(path: unknown): Place {
    const text = textOf(path);
    const isRelative = !/^(\/|[\w-]+:)/.test(text);
    return Place.of(this.device, isRelative ? `${this.place.url}/../${text}` : text);
  }
}

function textOf(part: unknown): string {
  const file = nativeOf(part);
  return file instanceof File ? file.place.url : String(part ?? '');
}

export function fileAt(device: StorageHost, ...parts: unknown[]): File {
  const file = device.create<File>('Ti.Filesystem.File');
  file.place = Place.of(device, parts.flat().map(textOf).join('/'));
  return file;
}

export class Filesystem extends Module<StorageHost> {
  $resourcesDirectory = 'app:///';
  $applicationDirectory = 'app:///';
  $resRawDirectory = 'app:///';
  $applicationDataDirectory = 'file:///data/';
  $applicationSupportDirectory = 'file:///data/';
  $externalStorageDirectory = 'file:///data/';
  $applicationCacheDirectory = 'file:///cache/';
  $externalCacheDirectory = 'file:///cache/';
  $tempDirectory = 'file:///temp/';
  $separator = '/';
  $lineEnding = '\n';

  $getFile(...parts: unknown[]): object {
    return fileAt(this.device, ...parts).proxy;
  }

  $getAsset(path: unknown): object | null {
    return fileAt(this.device, path).$read();
  }

  $openStream(mode: unknown, ...parts: unknown[]): object {
    return fileAt(this.device, ...parts).$open(mode);
  }

  $createTempFile(): object {
    const file = this.nextTemporary();
    file.$createFile();
    return file.proxy;
  }

  $createTempDirectory(): object {
    const directory = this.nextTemporary();
    directory.$createDirectory();
    return directory.proxy;
  }

  $isExternalStoragePresent(): boolean {
    return true;
  }

  private nextTemporary(): File {
    return fileAt(this.device, this.$tempDirectory, `tmp${this.device.storage.uniqueName()}`);
  }
}
