import type { Attribute } from '../attributes/attribute';
import { madeFor } from '../attributes/nested-attribute';
import { locate, wrongShape } from '../input-error';
import { createState, type Node, type State, stateOf, type Update } from '../node';
import { attempt, failures, notify, throwFailures } from '../notify';
import { applyAndAnnounce, Observable } from '../observable';
import { NO_OPTIONS, type WriteOptions } from '../options';
import { discard } from '../ownership';
import { copyPlain, hasOwn, isPlainObject, type PlainData, put } from '../plain-data';
import { commit, run, transact, writeWatcher } from '../transaction';
import { invalidate } from '../validation';
import type { Record } from './record';
import { methodOf, parsed, store, throughSetHooks, toStored, visibleValue } from './values';

/** Accepts plain data, another record, a Backbone model, or an object of the app's own class. */
export function asData(record: Record, input: unknown): PlainData {
  if (input instanceof Observable && '_schema' in input) {
    const data = input._toData() as PlainData;
    for (const name in record._extra) if (!hasOwn(data, name)) put(data, name, undefined);
    return data;
  }
  if (
    Object.prototype.toString.call(input) === '[object Object]' &&
    !(input instanceof Observable)
  ) {
    const { cid, attributes } = input as PlainData;
    return (cid && isPlainObject(attributes) ? copyPlain(attributes) : input) as PlainData;
  }
  throw wrongShape('an object of attributes', input).at(record);
}

function notePrevious(state: State, name: string, previous: unknown): void {
  if (state.firstChanged === null) {
    state.firstChanged = name;
    state.firstPrevious = previous;
  } else if (state.firstChanged !== name && !(state.otherPrevious ??= new Map()).has(name)) {
    state.otherPrevious.set(name, previous);
  }
}

function callWatchers(record: Record, attribute: Attribute): void {
  for (const watcher of attribute.declaration.watchers) {
    attempt(() =>
      methodOf(record, watcher).call(
        record,
        visibleValue(record, attribute, attribute.read(record)),
        attribute.name,
      ),
    );
  }
}

function notifyChange(
  record: Record,
  attribute: Attribute,
  options: WriteOptions,
  state: State,
): void {
  state.pending = options;
  if (attribute.isWatched) callWatchers(record, attribute);
  const hub = record._hub;
  if (hub !== null && (hub.all !== null || hub.channels[attribute.event] !== undefined)) {
    notify(
      hub,
      record,
      attribute.event,
      record,
      attribute.present(attribute.read(record), record),
      options,
    );
  }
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

/** Whether the value goes when the record lets go of it. */
export const dependsOn = (record: Record, attribute: Attribute, value: unknown): boolean =>
  attribute.link !== null &&
  !!value &&
  ((value as Node)._owner === record || madeFor.get(value as Node) === record);

interface Write {
  attribute: Attribute;
  previous: unknown;
  isOrphaned: boolean;
}

class RecordUpdate implements Update {
  readonly steps: (Write | Update)[] = [];

  constructor(
    readonly record: Record,
    readonly options: WriteOptions,
  ) {}

  announce(): void {
    run(this.record, announceSteps, this.steps, this.options, 0);
  }

  undo(): void {
    for (const step of this.steps.reverse()) {
      if ('attribute' in step)
        store(this.record, step.attribute, step.previous, step.attribute.read(this.record));
      else step.undo();
    }
  }
}

function announceSteps(
  record: Record,
  steps: RecordUpdate['steps'],
  options: WriteOptions,
  state: State,
): void {
  const { length } = steps;
  for (let index = 0; index < length; index++) {
    const { attribute, previous } = steps[index] as Partial<Write>;
    if (attribute) notePrevious(state, attribute.name, previous);
  }
  for (let index = 0; index < length; index++) {
    const step = steps[index] as Write & Update;
    if (!step.attribute) step.announce();
    else if (!options.silent) notifyChange(record, step.attribute, options, state);
    if (step.isOrphaned && !options.unset) discard(step.previous as Node);
  }
}

const CANCELLED = {};

function applyValue(
  record: Record,
  attribute: Attribute,
  input: unknown,
  options: WriteOptions,
): Write | Update | null {
  const value = options.parse ? parsed(record, attribute, input, options) : input;
  let previous = attribute.read(record);
  if (value === previous) return null;
  if (attribute.link !== null && previous && value != null) {
    const update = attribute.updateInPlace!(previous as Node, value, options);
    if (update !== undefined) return update;
  }
  let stored = toStored(record, attribute, value, options);
  if (attribute.equal(stored, previous)) return null;
  if (attribute.declaration.setHooks.length > 0) {
    stored = throughSetHooks(record, attribute, stored, CANCELLED);
    previous = attribute.read(record);
    if (stored === CANCELLED || attribute.equal(stored, previous)) return null;
  }
  const isOrphaned = dependsOn(record, attribute, previous);
  store(record, attribute, stored, previous);
  return { attribute, previous, isOrphaned };
}

export function applyToRecord(
  record: Record,
  input: unknown,
  options: WriteOptions,
): Update | null {
  const schema = record._schema;
  let data = (options.parse ? record.parse(input, options) : input) as PlainData;
  if (data == null) return null;
  if (data.constructor !== Object) data = asData(record, data);

  // Writes that set hooks make wait for this update's announcement.
  const state = schema.hooked.length > 0 ? stateOf(record) : null;
  if (state) state.depth++;
  let update: RecordUpdate | null = null;
  let name = '';
  try {
    for (name of Object.keys(data)) {
      const attribute = schema.byName[name] ?? schema.undeclared(record, name);
      const step =
        attribute &&
        !options._keeps?.(record, name, data[name]) &&
        applyValue(record, attribute, data[name], options);
      if (step) (update ??= new RecordUpdate(record, options)).steps.push(step);
    }
  } catch (error) {
    update?.undo();
    throw locate(error, record, `.${name}`, data[name]);
  } finally {
    if (state) state.depth--;
  }
  return update ?? (state?.pending ? new RecordUpdate(record, options) : null);
}

export function setAttribute(record: Record, attribute: Attribute, value: unknown): void {
  transact(record, applyAndAnnounce, { [attribute.name]: value }, NO_OPTIONS);
}

function announceAssignment(
  record: Record,
  attribute: Attribute,
  previous: unknown,
  state: State,
): void {
  notePrevious(state, attribute.name, previous);
  notifyChange(record, attribute, NO_OPTIONS, state);
}

/** Follows the commonest write, `record.name = value`, which the setter has already stored. */
export function afterAssignment(record: Record, attribute: Attribute, previous: unknown): void {
  if (record._validation !== undefined) invalidate(record);
  if (writeWatcher !== null) writeWatcher(record, attribute.name);
  const state = record._state ?? createState(record);
  if (state.depth > 0 || state.pending !== null)
    return transact(record, announceAssignment, attribute, previous);

  // `transact`, unrolled for a transaction that consists of this write.
  const mark = failures.length;
  state.depth = 1;
  state.cause = 0;
  state.firstChanged = attribute.name;
  state.firstPrevious = previous;
  state.otherPrevious = null;
  try {
    notifyChange(record, attribute, NO_OPTIONS, state);
  } catch (error) {
    failures.push(error);
  }
  commit(record, state);
  if (failures.length > mark) throwFailures(mark);
}
