// Calls of a class's own `parse`. One that unwraps an envelope finds nothing in data that has none,
// such as an item of a list, and that must not pass for a blank record or an empty list.
import { errors, warnings } from './lazy';
import type { Observable } from './observable';
import type { WriteOptions } from './options';

function isBlank(data: unknown): boolean {
  if (typeof data !== 'object') return data === undefined || data === '';
  return data === null || Object.values(data).every((value) => value === undefined);
}

/** For input that makes up the whole of a node: a new record, or the list of a collection. */
export function parseWhole(node: Observable, input: unknown, options: WriteOptions): unknown {
  const data = node.parse(input, options);
  if (data !== undefined || isBlank(input)) return data;
  throw errors().nothingParsed().at(node);
}

export function parseNewRecord(record: Observable, input: unknown, options: WriteOptions): unknown {
  const data = parseWhole(record, input, options);
  if (data !== input && isBlank(data) && !isBlank(input)) warnings().emptyParse(record, input);
  return data;
}

/** For an update of a record, which may have nothing in it. `null` says so on purpose. */
export function parseUpdate(record: Observable, input: unknown, options: WriteOptions): unknown {
  const data = record.parse(input, options);
  if (data === undefined && !isBlank(input)) warnings().emptyParse(record, input);
  return data;
}
