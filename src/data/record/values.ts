// Reading and writing one attribute of one record, without events.
import type { HandlerMap } from '../../events/types';
import type { Attribute } from '../attributes/attribute';
import { noteIdChange } from '../ids';
import { locate } from '../input-error';
import type { Node } from '../node';
import { methodOf } from '../observable';
import { CLONING, NO_OPTIONS, type WriteOptions } from '../options';
import { adopt, observe, release } from '../ownership';
import { type PlainData, put } from '../plain-data';
import { reportWrite } from '../transaction';
import { invalidate } from '../validation';
import type { Record } from './record';

/** What the app reads: the presented value, after the get hooks. */
export function visibleValue(record: Record, attribute: Attribute, stored: unknown): unknown {
  let value = attribute.present(stored, record);
  const { getHooks } = attribute.declaration;
  for (let index = 0; index < getHooks.length; index++)
    value = getHooks[index].call(record, value, attribute.name);
  return value;
}

export function serializeInto(
  json: PlainData,
  record: Record,
  attribute: Attribute,
  options?: WriteOptions,
): void {
  const { name } = attribute;
  const { toJSON } = attribute.declaration;
  const stored = attribute.read(record);
  try {
    const value = toJSON
      ? toJSON.call(record, attribute.present(stored, record), name)
      : attribute.serialize(stored, options);
    if (value !== undefined) put(json, name, value);
  } catch (error) {
    throw locate(error, record, `.${name}`, stored);
  }
}

export const toStored = (
  record: Record,
  attribute: Attribute,
  value: unknown,
  options: WriteOptions,
): unknown => (value == null ? value : attribute.convert(value, record, options));

export function parsed(
  record: Record,
  attribute: Attribute,
  value: unknown,
  options: WriteOptions,
): unknown {
  const { parse, parsesNull } = attribute.declaration;
  const isSkipped = value === undefined || (value === null && !parsesNull);
  return parse && options.parse && !isSkipped ? parse.call(record, value, attribute.name) : value;
}

function defaultOf(record: Record, attribute: Attribute): unknown {
  const { value } = attribute.declaration;
  // A default of '' or 0 would give all new records one id.
  if (attribute.isId && !value) return value === null ? null : undefined;
  const input = value === undefined ? attribute.blank() : attribute.copy(value);
  return toStored(record, attribute, input, NO_OPTIONS);
}

/** What the set hooks make of a value, or `cancelled`. */
export function throughSetHooks(
  record: Record,
  attribute: Attribute,
  stored: unknown,
  cancelled: unknown,
): unknown {
  let result = stored;
  for (const hook of attribute.declaration.setHooks) {
    const value = attribute.present(result, record);
    const replacement = hook.call(record, value, attribute.name);
    if (replacement === undefined) return cancelled;
    if (!Object.is(replacement, value))
      result = toStored(record, attribute, replacement, NO_OPTIONS);
  }
  return result;
}

export function initialValue(
  record: Record,
  attribute: Attribute,
  value: unknown,
  options: WriteOptions,
): unknown {
  try {
    const input = parsed(record, attribute, value, options);
    return input === undefined
      ? defaultOf(record, attribute)
      : toStored(record, attribute, input, options);
  } catch (error) {
    throw locate(error, record, `.${attribute.name}`, value);
  }
}

/** Runs once every attribute has a value, so that a hook can read the others. */
export function runInitialSetHooks(record: Record, options: WriteOptions): void {
  if (options === CLONING) return;
  for (const attribute of record._schema.hooked) {
    const stored = attribute.read(record);
    if (stored == null) continue;
    const result = throughSetHooks(record, attribute, stored, undefined);
    if (result === undefined) store(record, attribute, defaultOf(record, attribute), stored);
    else if (result !== stored) store(record, attribute, result, stored);
  }
}

/** Makes the record own, observe or let go of a child, by all the attributes that hold it. */
export function relink(record: Record, child: Node): void {
  const { linked } = record._schema;
  let owning: Attribute | undefined;
  let isHeld = false;
  for (let index = 0; index < linked.length; index++) {
    if (linked[index].read(record) !== child) continue;
    isHeld = true;
    if (linked[index].link === 'owns') owning = linked[index];
  }
  if (owning) return adopt(record, child, `.${owning.name}`);
  release(record, child);
  if (isHeld) observe(record, child);
}

export function attributeHandlers(record: Record, attribute: Attribute): HandlerMap {
  const handlers = {};
  for (const [names, handler] of Object.entries(attribute.declaration.events!))
    put(handlers, names, methodOf(record, handler));
  return handlers;
}

/** Stores a value, and puts links, indexes and cached validation right before any handler runs. */
export function store(
  record: Record,
  attribute: Attribute,
  stored: unknown,
  previous: unknown,
): void {
  const handlers = attribute.declaration.events && attributeHandlers(record, attribute);
  if (handlers) {
    record.listenTo(stored as object, handlers);
    if (previous) record.stopListening(previous as object, handlers);
  }
  attribute.write(record, stored);
  if (record._validation !== undefined) invalidate(record);
  if (attribute.link !== null) {
    if (previous) relink(record, previous as Node);
    if (stored) relink(record, stored as Node);
  } else if (attribute.isId) {
    noteIdChange();
    for (const holder of [record._owner, ...(record._state?.observers ?? [])])
      holder?._onMemberIdChange?.(record, previous);
  }
  reportWrite(record, attribute.name);
}
