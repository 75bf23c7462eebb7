// A path on the phone. It is either in the app's resources, which are read-only, or in its storage,
// which is a temporary folder here. Ti.Filesystem and the fs module both go through this class.
import fs from 'node:fs';
import { posix } from 'node:path';
import { STORAGE_FOLDERS, type StorageHost } from './storage';

/** The date of the resources, and of what the app has not written itself. */
const INSTALLED_AT = Date.UTC(2024, 0, 1);

/** Apps put file:// before paths that have it already, and path.join() leaves one slash of it. */
const SCHEME = /^(?:(app|file|appdata|appdata-private):\/{0,2})+/;

const ANDROID_ASSETS = /^\/android_asset\/Resources(?=\/|$)/;

export class Place {
  static of(device: StorageHost, text: string): Place {
    const scheme = SCHEME.exec(text)?.[1];
    const path = posix.resolve('/', text.replace(SCHEME, ''));
    if (scheme?.startsWith('appdata')) return new Place(device, posix.join('/data', path), false);
    if (ANDROID_ASSETS.test(path))
      return new Place(device, path.replace(ANDROID_ASSETS, '') || '/', true);
    if (scheme) return new Place(device, path, scheme === 'app');
    // It may be a nativePath whose file:// the app has cut off.
    const resource = new Place(device, path, true);
    const looksStored = text.startsWith('/') && STORAGE_FOLDERS.includes(path.split('/')[1]);
    if (!looksStored || resource.exists) return resource;
    return new Place(device, path, false);
  }

  private constructor(
    private readonly device: StorageHost,
    readonly path: string,
    readonly isResource: boolean,
  ) {}

  get url(): string {
    return `${this.isResource ? 'app' : 'file'}://${this.path}`;
  }

  /** Where it is on this computer. */
  get location(): string {
    const { bundle, storage } = this.device;
    return this.isResource ? (bundle.locate(this.path) ?? '') : storage.locate(this.path);
  }

  get exists(): boolean {
    return fs.existsSync(this.location);
  }

  get isFile(): boolean {
    return this.exists && fs.statSync(this.location).isFile();
  }

  get isDirectory(): boolean {
    return this.exists && !this.isFile;
  }

  get size(): number {
    return this.isFile ? fs.statSync(this.location).size : 0;
  }

  get createdAt(): number {
    return this.times.created;
  }

  get modifiedAt(): number {
    return this.times.modified;
  }

  read(): Buffer | undefined {
    return this.isFile ? fs.readFileSync(this.location) : undefined;
  }

  list(): string[] {
    return fs.readdirSync(this.location).sort();
  }

  // The methods that change something throw Node's errors.

  write(bytes: Uint8Array, appends = false): void {
    this.change(() => fs.writeFileSync(this.location, bytes, { flag: appends ? 'a' : 'w' }));
  }

  makeDirectory(recursive: boolean): void {
    this.change(() => fs.mkdirSync(this.location, { recursive }));
  }

  remove(recursive: boolean): void {
    this.expectWritable();
    if (this.isDirectory && !recursive) fs.rmdirSync(this.location);
    else fs.rmSync(this.location, { recursive });
  }

  moveTo(target: Place): void {
    this.expectWritable();
    const { times } = this;
    target.change(() => fs.renameSync(this.location, target.location));
    this.device.storage.fileTimes.set(target.path, times);
  }

  /** They follow the virtual clock, not the disk's. */
  private get times(): { created: number; modified: number } {
    const { storage, traits } = this.device;
    const isDated = this.exists && (!this.isResource || traits.resourcesAreFiles);
    if (!isDated) return { created: 0, modified: 0 };
    const written = this.isResource ? undefined : storage.fileTimes.get(this.path);
    return written ?? { created: INSTALLED_AT, modified: INSTALLED_AT };
  }

  private change(action: () => void): void {
    const { clock, storage } = this.device;
    this.expectWritable();
    const created = this.exists ? this.createdAt : clock.now;
    action();
    storage.fileTimes.set(this.path, { created, modified: clock.now });
  }

  private expectWritable(): void {
    if (this.isResource || this.device.hasCrashed)
      throw Object.assign(new Error(`${this.url} is read-only.`), { code: 'EACCES' });
  }
}
