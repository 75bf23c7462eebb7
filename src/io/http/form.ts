// A body that has blobs or files goes as a multipart form, which Titanium's client builds from a
// flat object. Nested values get names such as book[tags][0], as Rails, PHP and Express read them.
import { isDate, type PlainData } from '../../core';
import { isBinary, isContainer, isFile } from '../files';

type Field = [name: string, value: unknown];

function fieldsOf(name: string, value: unknown): Field[] {
  if (isContainer(value))
    return Object.entries(value).flatMap(([key, item]) => fieldsOf(`${name}[${key}]`, item));
  if (value === undefined) return [];
  if (!isBinary(value)) return [[name, `${(isDate(value) ? value.toJSON() : value) ?? ''}`]];
  // The clients would send an empty part, or none.
  if (isFile(value) && !value.isFile())
    throw new TypeError(`"${name}" is a file that does not exist: ${value.nativePath}`);
  return [[name, value]];
}

export const formOf = (body: PlainData): PlainData =>
  Object.fromEntries(Object.entries(body).flatMap(([name, value]) => fieldsOf(name, value)));
