import {
  type Collection,
  demand as demandWith,
  describe,
  Messenger,
  type Record,
} from '../../core';
import { load } from '../on-demand';
import { isController } from '../alloy-runtime';

type Loose = { readonly [name: string]: unknown };

/** As `describe`, but it names views and controllers for what they are. */
function describeArgument(value: unknown): string {
  const apiName = (value as Loose | null)?.apiName;
  if (apiName) return `a ${apiName}`;
  return isController(value) ? 'a controller' : describe(value);
}

export function demand(isMet: unknown, need: string, value: unknown): asserts isMet {
  demandWith(isMet, need, value, describeArgument);
}

// These ask about Messenger first, so that binding Backbone's models does not load the records.
export const isKitRecord = (value: unknown): value is Record =>
  value instanceof Messenger && value instanceof load.records().Record;

export const isKitCollection = (value: unknown): value is Collection =>
  value instanceof Messenger && value instanceof load.records().Collection;

export const hasMethod = (value: unknown, name: string): boolean =>
  typeof (value as Loose | null | undefined)?.[name] === 'function';

// A record may have an attribute of that name.
export const isCollection = (value: unknown): boolean =>
  !isKitRecord(value) && Array.isArray((value as Loose | null)?.models);

/** Reads an attribute of a kit record or a Backbone model, or a property of anything else. */
export function readerOf(caller: string, source: object, name: string): () => unknown {
  const model = source as { get(name: string): unknown };
  if (isKitRecord(source)) {
    const { byName, open } = source._schema;
    const isGetter = name in source && !hasMethod(source, name);
    if (byName[name] || (open && !isGetter)) return () => model.get(name);
    if (!isGetter)
      throw new TypeError(
        `${caller}: there is no attribute "${name}". The record has ${Object.keys(byName).join(', ')}.`,
      );
  } else if ('attributes' in source && hasMethod(source, 'get')) {
    return () => model.get(name);
  }
  return () => (source as Loose)[name];
}
