// The records in a reply.
import {
  classNameOf,
  type Collection,
  demand,
  type Id,
  type IOOptions,
  type PlainData,
} from '../core';
import { converterFor } from './converter';
import { pathsIn } from './storage/attachments';
import type { Write } from './storage/write';
import { isId } from './temporary-ids';
import { isSameValue } from './values';

export interface Item {
  readonly id: Id;
  /** All that the server said, for the record in memory. */
  readonly data: PlainData;
  /** The part of it that the table keeps. */
  readonly values: PlainData;
}

/** Reads each item of a list with the record class's `parse`. */
export function itemsIn(list: unknown, collection: Collection, options: IOOptions): Item[] {
  const converter = converterFor(collection.model);
  const name = classNameOf(collection);
  demand(Array.isArray(list), `${name} needs a list in the reply (parse() can pick it out)`, list);
  return list.map((item, index) => {
    const data = converter.unwrap(item, options);
    demand(data, `${name}[${index}] needs an object of attributes, also after parse()`, item);
    const values = converter.someValues(data);
    const id = values[converter.idAttribute];
    demand(isId(id), `${name}[${index}] needs its "${converter.idAttribute}" to be stored`, id);
    return { id, data, values };
  });
}

/** The items of a whole reply, which goes through the collection's `parse` first. */
export const itemsOf = (reply: unknown, collection: Collection, options: IOOptions): Item[] =>
  itemsIn(options.parse === false ? reply : collection.parse(reply, options), collection, options);

/** Whether an item has the values of a create. Blank values and files are the server's to fill in. */
export function resembles({ values: sent, idAttribute }: Write, { values }: Item): boolean {
  const isTelling = (name: string): boolean =>
    name !== idAttribute && !!sent![name] && pathsIn(sent![name]).length === 0;
  const names = Object.keys(sent!).filter((name) => isTelling(name) && name in values);
  return names.length > 0 && names.every((name) => isSameValue(sent![name], values[name]));
}
