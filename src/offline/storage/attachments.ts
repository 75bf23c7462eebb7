// Blobs and files in offline records. A save copies each into the endpoint's own folder. The row
// and the write have a placeholder with the copy's path: { "annealFile": "anneal-files/..." }.
// A copy is deleted when no write in the queue mentions it any more.
import type { PlainData } from '../../core';
import { type Binary, isBinary, isContainer, isFile, mapValues } from '../../io/io-core';

type File = Titanium.Filesystem.File;

const ROOT = 'anneal-files';
/** The endpoint's folder, a folder for the copy, and its name. Nothing else can be reached. */
const PATH = /^anneal-files\/[\w-]+\/[\w-]+\/(?!\.\.?$)[^/]+$/;

/** Titanium takes a file's type from its name. Most types are named like their subtype. */
const EXTENSIONS: { readonly [type: string]: string | undefined } = {
  'application/octet-stream': 'bin',
  'audio/mpeg': 'mp3',
  'image/jpeg': 'jpg',
  'text/plain': 'txt',
  'video/quicktime': 'mov',
};

/** The copy of each blob and file, so that a second save of a record does not count as an edit. */
const copies = new WeakMap<Binary, { readonly path: string; readonly version: string }>();

const fileAt = (path: string): File =>
  Ti.Filesystem.getFile(Ti.Filesystem.applicationDataDirectory, path);

/** A file may be written again, and a blob appended to. */
const versionOf = (binary: Binary): string =>
  isFile(binary) ? `${binary.size} ${+binary.modifiedAt()}` : `${binary.length}`;

function pathIn(value: unknown): string | undefined {
  const path = isContainer(value) ? value.annealFile : undefined;
  return typeof path === 'string' && PATH.test(path) ? path : undefined;
}

function nameFor(binary: Binary): string {
  const name = binary.nativePath?.split('/').pop();
  if (name) return name.replace(/[^\w.-]/g, '_');
  const type = `${(binary as Titanium.Blob).mimeType}`.split(';')[0];
  return `file.${EXTENSIONS[type] ?? /\/(\w+)/.exec(type)?.[1] ?? 'bin'}`;
}

/** The paths in all the placeholders of some JSON. */
export function pathsIn(json: unknown): string[] {
  const path = pathIn(json);
  if (path) return [path];
  return isContainer(json) ? Object.values(json).flatMap(pathsIn) : [];
}

export const findMissingPath = (json: unknown): string | undefined =>
  pathsIn(json).find((path) => !fileAt(path).exists());

function replacePlaceholders<Json>(json: Json, valueFor: (path: string) => unknown): Json {
  const path = pathIn(json);
  if (path) return valueFor(path) as Json;
  if (!isContainer(json)) return json;
  return mapValues(json, (value) => replacePlaceholders(value, valueFor)) as Json;
}

/** For a request. */
export const withFiles = <Json>(json: Json): Json => replacePlaceholders(json, fileAt);

/** For a row whose files have been sent. */
export const withoutFiles = <Json>(json: Json): Json => replacePlaceholders(json, () => null);

/** For a record, which can show a blob in an ImageView. */
export const withBlobs = <Json>(json: Json): Json =>
  replacePlaceholders(json, (path) => {
    const file = fileAt(path);
    const blob = file.exists() ? file.read() : null;
    if (blob) copies.set(blob, { path, version: versionOf(blob) });
    return blob;
  });

/** With no `attachments` nothing is copied, and a blob that was never saved gets an empty path. */
export function withPlaceholders<Json>(json: Json, attachments?: Attachments): Json {
  if (isBinary(json))
    return { annealFile: attachments?.keep(json) ?? copies.get(json)?.path ?? '' } as Json;
  if (!isContainer(json)) return json;
  return mapValues(json as PlainData, (value) => withPlaceholders(value, attachments)) as Json;
}

export class Attachments {
  private readonly folder: string;
  private hasFolder: boolean | undefined;

  constructor(tableKey: string) {
    this.folder = `${ROOT}/${tableKey.replace(/\W/g, (sign) => `-${sign.charCodeAt(0)}-`)}`;
  }

  /** Whether there may be any copies. An app that saves no files looks only once. */
  get isInUse(): boolean {
    this.hasFolder ??= fileAt(this.folder).exists();
    return this.hasFolder;
  }

  /** Gives the path of a copy. */
  keep(binary: Binary): string {
    if (isFile(binary) && !binary.isFile())
      throw new TypeError(`The file ${binary.nativePath} cannot be saved: it does not exist.`);
    const version = versionOf(binary);
    const known = copies.get(binary);
    const isKept = known?.version === version && known.path.startsWith(`${this.folder}/`);
    if (isKept && fileAt(known.path).exists()) return known.path;

    const folder = `${this.folder}/${Ti.Platform.createUUID()}`;
    const path = `${folder}/${nameFor(binary)}`;
    this.hasFolder = true;
    fileAt(folder).createDirectory(true);
    if (!fileAt(path).write(isFile(binary) ? binary.read() : binary))
      throw new Error(`A blob or file could not be copied to ${path}. Is the disk full?`);
    copies.set(binary, { path, version });
    return path;
  }

  /** Deletes the copies that are not among these paths. */
  keepOnly(paths: readonly string[]): void {
    const folder = fileAt(this.folder);
    if (paths.length === 0) {
      this.hasFolder = folder.exists() && !folder.deleteDirectory(true);
      return;
    }
    const wanted = new Set(paths.map((path) => path.split('/')[2]));
    for (const name of folder.getDirectoryListing() ?? [])
      if (!wanted.has(name)) fileAt(`${this.folder}/${name}`).deleteDirectory(true);
  }
}
