// The `change:name` events of a record, and what it remembers of its last transaction.
import type { Attribute } from '../attributes/attribute';
import { changedNames, type Node, type State } from '../node';
import { methodOf } from '../observable';
import { NO_OPTIONS, type WriteOptions } from '../options';
import { equalPlain, type PlainData, put } from '../plain-data';
import { deferErrors, notify, reportWrite, transact } from '../transaction';
import { invalidate } from '../validation';
import type { Record } from './record';
import { toStored, visibleValue } from './values';

export function notePrevious(state: State, name: string, previous: unknown): void {
  if (state.firstChanged === null) {
    state.firstChanged = name;
    state.firstPrevious = previous;
  } else if (state.firstChanged !== name) {
    state.otherPrevious ??= new Map();
    if (!state.otherPrevious.has(name)) state.otherPrevious.set(name, previous);
  }
}

function callWatchers(record: Record, attribute: Attribute): void {
  for (const watcher of attribute.declaration.watchers) {
    deferErrors(() => {
      const value = visibleValue(record, attribute, attribute.read(record));
      methodOf(record, watcher).call(record, value, attribute.name);
    });
  }
}

/** Calls the attribute's watchers and handlers, and marks the transaction as having a change. */
export function notifyChange(
  record: Record,
  attribute: Attribute,
  options: WriteOptions,
  state: State,
): void {
  state.pending = options;
  if (attribute.isWatched) callWatchers(record, attribute);
  const hub = record._hub;
  if (!hub || (!hub.all && !hub.channels[attribute.event])) return;
  const value = attribute.present(attribute.read(record), record);
  notify(hub, record, attribute.event, record, value, options);
}

export function notifyChildChange(
  record: Record,
  child: Node,
  options: WriteOptions,
  state: State,
): void {
  if (record._validation !== undefined) invalidate(record);
  const { linked } = record._schema;
  for (let index = 0; index < linked.length; index++) {
    const attribute = linked[index];
    if (attribute.read(record) === child && attribute.declaration.changeEvents !== false)
      notifyChange(record, attribute, options, state);
  }
}

function announceOne(record: Record, attribute: Attribute, previous: unknown, state: State): void {
  notePrevious(state, attribute.name, previous);
  notifyChange(record, attribute, NO_OPTIONS, state);
}

/** Follows `record.name = value`, once the setter has stored the value. */
export function announceAssignment(record: Record, attribute: Attribute, previous: unknown): void {
  if (record._validation !== undefined) invalidate(record);
  reportWrite(record, attribute.name);
  transact(record, announceOne, attribute, previous);
}

/** The stored value of an attribute before the last transaction. */
export function previousOf(record: Record, attribute: Attribute): unknown {
  const state = record._state;
  if (state?.firstChanged === attribute.name) return state.firstPrevious;
  return state?.otherPrevious?.has(attribute.name)
    ? state.otherPrevious.get(attribute.name)
    : attribute.read(record);
}

export function lastChanges(record: Record): PlainData {
  const changed = {};
  for (const name of changedNames(record._state)) {
    const attribute = record._schema.find(record, name)!;
    if (!attribute.equal(attribute.read(record), previousOf(record, attribute)))
      put(changed, name, record.get(name));
  }
  return changed;
}

function holds(record: Record, attribute: Attribute, value: unknown): boolean {
  const stored = attribute.read(record);
  // Converting would build a record or collection, and that has effects.
  if (attribute.link !== null)
    return stored === value || equalPlain(attribute.serialize(stored), value);
  return attribute.equal(toStored(record, attribute, value, NO_OPTIONS), stored);
}

/** Those of the values that a write would change. */
export function differences(record: Record, values: PlainData): PlainData {
  const different = {};
  for (const [name, value] of Object.entries(values)) {
    const attribute = record._schema.find(record, name);
    if (attribute && !holds(record, attribute, value)) put(different, name, value);
  }
  return different;
}
