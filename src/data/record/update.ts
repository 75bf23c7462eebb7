// A write to a record, in two steps.
//
// Applying puts every value in place, and lists what it did as steps: an attribute that got a new
// value, or the update of a nested record or collection. If some input is bad, the steps so far are
// undone. Otherwise they are announced, which triggers the events.
import type { Attribute } from '../attributes/attribute';
import { sameId } from '../ids';
import { locate, wrongShape } from '../input-error';
import { isNode, isRecord } from '../kinds';
import { type Node, type State, stateOf, type Update } from '../node';
import { hasOwnParse } from '../observable';
import { NO_OPTIONS, type WriteOptions } from '../options';
import { discard } from '../ownership';
import { parseUpdate } from '../parsing';
import { copyPlain, hasOwn, isPlainObject, type PlainData, put } from '../plain-data';
import { run } from '../transaction';
import { notePrevious, notifyChange } from './changes';
import type { Record } from './record';
import { parsed, store, throughSetHooks, toStored } from './values';

/** Accepts plain data, another record, a Backbone model, or an object of the app's own class. */
export function asData(record: Record, input: unknown): PlainData {
  if (isRecord(input)) {
    const data = input._toData() as PlainData;
    for (const name in record._extra) if (!hasOwn(data, name)) put(data, name, undefined);
    return data;
  }
  if (isNode(input) || Object.prototype.toString.call(input) !== '[object Object]')
    throw wrongShape('an object of attributes', input).at(record);
  const { cid, attributes } = input as PlainData;
  return (cid && isPlainObject(attributes) ? copyPlain(attributes) : input) as PlainData;
}

/** An attribute that got a new value. */
interface Write {
  readonly attribute: Attribute;
  readonly previous: unknown;
  /** Whether the previous value is to be disposed. */
  readonly discardsPrevious: boolean;
}

type Step = Write | (Update & { attribute?: undefined });

class RecordUpdate implements Update {
  constructor(
    readonly record: Record,
    readonly steps: Step[],
    readonly options: WriteOptions,
  ) {}

  announce(): void {
    run(this.record, announceSteps, this.steps, this.options, 0);
  }

  undo(): void {
    const { record } = this;
    for (const step of this.steps.reverse()) {
      if (step.attribute) store(record, step.attribute, step.previous, step.attribute.read(record));
      else step.undo();
    }
  }
}

function announceSteps(record: Record, steps: Step[], options: WriteOptions, state: State): void {
  // All previous values first, since the first handler may ask for any of them.
  for (let index = 0; index < steps.length; index++) {
    const step = steps[index];
    if (step.attribute) notePrevious(state, step.attribute.name, step.previous);
  }
  for (let index = 0; index < steps.length; index++) {
    const step = steps[index];
    if (!step.attribute) {
      step.announce();
      continue;
    }
    if (!options.silent) notifyChange(record, step.attribute, options, state);
    if (step.discardsPrevious && !options.unset) discard(step.previous as Node);
  }
}

const CANCELLED = {};

/** Returns `null` if the attribute stays as it is. */
function applyValue(
  record: Record,
  attribute: Attribute,
  value: unknown,
  options: WriteOptions,
): Step | null {
  let previous = attribute.read(record);
  if (value === previous) return null;
  const { link } = attribute;
  if (link !== null && previous && value != null) {
    const update = attribute.updateInPlace!(previous as Node, value, options);
    if (update !== undefined) return update;
  }
  let stored = toStored(record, attribute, value, options);
  if (attribute.equal(stored, previous)) return null;
  if (attribute.declaration.setHooks.length > 0) {
    stored = throughSetHooks(record, attribute, stored, CANCELLED);
    // A hook may have written to this very attribute.
    previous = attribute.read(record);
    if (stored === CANCELLED || attribute.equal(stored, previous)) return null;
  }
  const discardsPrevious = link !== null && !!previous && attribute.goesWith!(previous, record);
  store(record, attribute, stored, previous);
  return { attribute, previous, discardsPrevious };
}

function applyData(record: Record, data: PlainData, options: WriteOptions): Update | null {
  const schema = record._schema;
  const { parse, _keeps: keeps } = options;
  // With a transaction open, the writes that set hooks make wait for this update's announcement.
  const state = schema.hooked.length > 0 ? stateOf(record) : null;
  if (state) state.depth++;
  const names = Object.keys(data);
  let update: RecordUpdate | null = null;
  let name = '';
  try {
    for (let index = 0; index < names.length; index++) {
      name = names[index];
      const attribute = schema.byName[name] ?? schema.undeclared(record, name);
      if (!attribute || keeps?.(record, name, data[name])) continue;
      const value = parse ? parsed(record, attribute, data[name], options) : data[name];
      const step = applyValue(record, attribute, value, options);
      if (!step) continue;
      if (!update) update = new RecordUpdate(record, [step], options);
      else update.steps.push(step);
    }
  } catch (error) {
    update?.undo();
    throw locate(error, record, `.${name}`, data[name]);
  } finally {
    if (state) state.depth--;
  }
  return update ?? (state?.pending ? new RecordUpdate(record, [], options) : null);
}

function dataOf(record: Record, input: unknown, options: WriteOptions): PlainData | null {
  const data = options.parse ? parseUpdate(record, input, options) : input;
  if (data == null) return null;
  return data.constructor === Object ? (data as PlainData) : asData(record, data);
}

export function applyToRecord(
  record: Record,
  input: unknown,
  options: WriteOptions,
): Update | null {
  const data = dataOf(record, input, options);
  return data && applyData(record, data, options);
}

/** Gives `undefined` if the input has another id: it is then about another record altogether. */
export function applyIfSame(
  record: Record,
  input: unknown,
  options: WriteOptions,
): Update | null | undefined {
  const { id } = record._schema;
  const ownId = id.read(record);
  if (ownId == null) return applyToRecord(record, input, options);
  // The other record will parse the input again, and `parse` may change it.
  const isParsed = options.parse && hasOwnParse(record);
  const data = dataOf(record, isParsed ? copyPlain(input) : input, options);
  if (!data) return null;
  const givenId = toStored(record, id, parsed(record, id, data[id.name], options), NO_OPTIONS);
  const isSame = givenId === undefined || sameId(givenId, ownId);
  return isSame ? applyData(record, data, options) : undefined;
}
