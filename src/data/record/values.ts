// Reading and writing one attribute of one record, without events.
import type { HandlerMap } from '../../events/types';
import type { Attribute, Hook } from '../attributes/attribute';
import { classNameOf, locate } from '../input-error';
import type { Node } from '../node';
import { CLONING, NO_OPTIONS, type WriteOptions } from '../options';
import { adopt, observe, release } from '../ownership';
import { type PlainData, put } from '../plain-data';
import { writeWatcher } from '../transaction';
import { invalidate } from '../validation';
import type { Record } from './record';

/** Counts changes of ids, which tells subsets to index their members again. */
export let idChanges = 0;

export function methodOf(object: object, method: unknown): Hook {
  const found = typeof method === 'string' ? (object as PlainData)[method] : method;
  if (typeof found !== 'function')
    throw new TypeError(`${classNameOf(object)} has no method "${method}" to handle the event.`);
  return found as Hook;
}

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
  const {
    name,
    declaration: { toJSON },
  } = attribute;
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
  const { parse } = attribute.declaration;
  return parse && options.parse && value != null
    ? parse.call(record, value, attribute.name)
    : value;
}

export function defaultOf(record: Record, attribute: Attribute): unknown {
  const { value } = attribute.declaration;
  // A default of '' or 0 would give all new records one id.
  if (attribute.isId && !value) return value === null ? null : undefined;
  return toStored(
    record,
    attribute,
    value === undefined ? attribute.blank() : attribute.copy(value),
    NO_OPTIONS,
  );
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
    if (result !== stored)
      store(
        record,
        attribute,
        result === undefined ? defaultOf(record, attribute) : result,
        stored,
      );
  }
}

/** Makes the links from a record to a child match what its attributes hold. One child may be in several. */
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

/** Stores a value, and keeps links, indexes and cached validation right before any handler can look. */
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
    idChanges++;
    for (const holder of [record._owner, ...(record._state?.observers ?? [])])
      holder?._onMemberIdChange?.(record, previous);
  }
  writeWatcher?.(record, attribute.name);
}
