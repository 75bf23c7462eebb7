import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import { posix } from 'node:path';
import { Module } from '../proxy/module';
import { Native } from '../proxy/native';
import type { VirtualDevice } from '../virtual-device';
import { blobOf, bytesOf } from './blob';

const RESOURCES = 'app://';
const STORAGE = 'file://';

/** A file in the app's resources, which are read-only, or in its storage. */
export class File extends Native {
  $nativePath = '';

  get location(): string {
    const { bundle, storage } = this.device;
    const isResource = this.$nativePath.startsWith(RESOURCES);
    const path = this.$nativePath.slice((isResource ? RESOURCES : STORAGE).length);
    return isResource ? (bundle.locate(path) ?? '') : storage.locate(path);
  }

  get bytes(): Buffer | undefined {
    return this.$isFile() ? fs.readFileSync(this.location) : undefined;
  }

  get $name(): string {
    return posix.basename(this.$nativePath);
  }

  get $parent(): object {
    return fileAt(this.device, this.$nativePath, '..').proxy;
  }

  get $size(): number {
    return this.bytes?.length ?? 0;
  }

  $exists = (): boolean => fs.existsSync(this.location);
  $isFile = (): boolean => this.$exists() && fs.statSync(this.location).isFile();
  $isDirectory = (): boolean => this.$exists() && !this.$isFile();
  $resolve = (): string => this.$nativePath;
  $extension = (): string => posix.extname(this.$nativePath).slice(1);
  $getDirectoryListing = (): string[] | null =>
    this.$isDirectory() ? fs.readdirSync(this.location) : null;
  $createFile = (): boolean =>
    this.change(() => fs.writeFileSync(this.location, '', { flag: 'wx' }));
  $createDirectory = (): boolean =>
    this.change(() => fs.mkdirSync(this.location, { recursive: true }));
  $deleteFile = (): boolean => this.change(() => fs.unlinkSync(this.location));
  $deleteDirectory = (recursive?: boolean): boolean =>
    this.change(() =>
      recursive ? fs.rmSync(this.location, { recursive }) : fs.rmdirSync(this.location),
    );
  $append = (data: unknown): boolean => this.$write(data, true);
  $copy = (path: string): boolean => this.$isFile() && fileAt(this.device, path).$write(this.proxy);
  $move = (path: string): boolean => this.$copy(path) && this.$deleteFile();
  // Alloy's sql adapter still calls this setter.
  $setRemoteBackup = (): void => {};

  $read(): object | null {
    const { bytes } = this;
    return bytes ? blobOf(this.device, bytes) : null;
  }

  $write(data: unknown, append = false): boolean {
    return this.change(() =>
      fs.writeFileSync(this.location, bytesOf(data), { flag: append ? 'a' : 'w' }),
    );
  }

  /** Titanium reports a failure by returning false. */
  private change(action: () => unknown): boolean {
    if (this.device.hasCrashed || this.$nativePath.startsWith(RESOURCES)) return false;
    try {
      action();
      return true;
    } catch {
      return false;
    }
  }
}

/** A path that names no directory of Ti.Filesystem is in the resources. */
export function fileAt(device: VirtualDevice, ...parts: unknown[]): File {
  const [, root = RESOURCES, path] = /^(app:\/\/|file:\/\/)?(.*)$/s.exec(
    parts.join('/'),
  ) as string[];
  return device.create<File>('Ti.Filesystem.File', { nativePath: root + posix.resolve('/', path) });
}

export class Filesystem extends Module {
  $resourcesDirectory = `${RESOURCES}/`;
  $applicationDataDirectory = `${STORAGE}/data/`;
  $applicationSupportDirectory = `${STORAGE}/data/`;
  $externalStorageDirectory = `${STORAGE}/data/`;
  $applicationCacheDirectory = `${STORAGE}/cache/`;
  $externalCacheDirectory = `${STORAGE}/cache/`;
  $tempDirectory = `${STORAGE}/temp/`;
  $separator = '/';
  $lineEnding = '\n';
  $getFile = (...parts: unknown[]): object => fileAt(this.device, ...parts).proxy;
  $createTempFile = (): object => this.temporary((file) => file.$createFile());
  $createTempDirectory = (): object => this.temporary((file) => file.$createDirectory());

  private temporary(create: (file: File) => void): object {
    const file = fileAt(this.device, this.$tempDirectory, randomUUID());
    create(file);
    return file.proxy;
  }
}
