// Blobs and files among a record's values. JSON has no form for them.
import { isBinary as isBlobOrFile } from '../checks/values';
import { Collection, isPlainObject, type PlainData, Record } from '../core';

export type Binary = Titanium.Blob | Titanium.Filesystem.File;

export const isBinary = isBlobOrFile as (value: unknown) => value is Binary;

export const isFile = (binary: Binary): binary is Titanium.Filesystem.File =>
  binary.apiName !== 'Ti.Blob';

/** A list, or an object that is only data. */
export const isContainer = (value: unknown): value is PlainData =>
  Array.isArray(value) || isPlainObject(value);

/** A copy of a list or object, with `change` applied to each of its values. */
export function mapValues(
  container: PlainData,
  change: (value: unknown, key: string) => unknown,
): PlainData {
  if (Array.isArray(container))
    return container.map((item, index) => change(item, `${index}`)) as never;
  return Object.fromEntries(
    Object.keys(container).map((key) => [key, change(container[key], key)]),
  );
}

export const hasBinary = (value: unknown): boolean =>
  isContainer(value) ? Object.values(value).some(hasBinary) : isBinary(value);

function partOf(source: unknown, key: string): unknown {
  if (source instanceof Record) return source.get(key);
  if (source instanceof Collection) return source.at(Number(key));
  return isContainer(source) ? source[key] : undefined;
}

/** Anything else under a blob's key is what the class's own `toJSON` wants to send. */
const isJsonOfProxy = (json: unknown): boolean =>
  json === null || (isContainer(json) && ('apiName' in json || Object.keys(json).length === 0));

/**
 * `toJSON` turns a blob into a few of its properties, or none. This walks a record beside its JSON, and
 * puts each blob and file back in its place.
 */
export function withBinaries<Json>(json: Json, source: unknown): Json {
  if (isBinary(source)) return isJsonOfProxy(json) ? (source as Json) : json;
  if (!isContainer(json)) return json;
  return mapValues(json, (value, key) =>
    typeof value === 'object' ? withBinaries(value, partOf(source, key)) : value,
  ) as Json;
}

/** Throws for what is left of a blob that the class's own `toJSON` has moved to another key. */
export function refuseLostBinary(json: unknown, name = 'The body'): void {
  if (!isContainer(json)) return;
  if (json.apiName === 'Ti.Blob' || json.apiName === 'Ti.Filesystem.File') {
    throw new TypeError(
      `${name} is the JSON of a ${json.apiName}, which lacks its bytes. ` +
        'Have toJSON() give the blob or file itself under that key.',
    );
  }
  for (const key of Object.keys(json)) refuseLostBinary(json[key], `"${key}"`);
}
