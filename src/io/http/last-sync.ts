// What the server is known to hold for each record: the last that it sent or accepted, key by key.
// A PUT takes the spelling of unedited values from it, and a patch leaves those values out.
import { copyPlain, equalPlain, hasOwn, put, sameId } from '../../core';
import type { Collection, PlainData, Record } from '../../core';
import { warnOfWideId } from '../io-core';
import { hasOwnToJSON, modelOf } from '../model';
import { inStoredSpelling, isDefault, valueToWrite } from '../spelling';

const held = new WeakMap<Record, PlainData>();

/** Stands for a value whose write has no answer yet, or failed. It equals nothing. */
const UNKNOWN = Symbol('unknown');

/** A reply about an owner changes its nested records too, behind what is noted for them. */
function forgetParts(record: Record): void {
  for (const { link, kind, read } of record._schema.linked) {
    const part = link === 'owns' && read(record);
    if (!part || kind === 'subset') continue;
    for (const each of kind === 'record' ? [part as Record] : (part as Collection).models) {
      held.delete(each);
      forgetParts(each);
    }
  }
}

/** Nothing, if the record has been given another id since. */
function heldFor(record: Record): PlainData | undefined {
  const values = held.get(record);
  const id = values?.[record._schema.idAttribute];
  return id == null || sameId(id, record.id) ? values : undefined;
}

function note(record: Record, values: PlainData, isOutdated?: (name: string) => boolean): void {
  const { byName, open, idAttribute } = record._schema;
  const known = heldFor(record) ?? {};
  for (const name of Object.keys(values)) {
    const isAttribute = open || byName[name];
    if (!isAttribute || values[name] === undefined) continue;
    if (!isOutdated?.(name)) put(known, name, copyPlain(values[name]));
    else if (!hasOwn(known, name)) put(known, name, UNKNOWN);
  }
  put(known, idAttribute, values[idAttribute] ?? known[idAttribute] ?? record.id);
  held.set(record, known);
}

export function noteReply(
  record: Record,
  values: PlainData,
  isOutdated?: (name: string) => boolean,
): void {
  warnOfWideId(modelOf(record), values[record._schema.idAttribute]);
  note(record, values, isOutdated);
  forgetParts(record);
}

/** Notes a write as it goes out. Call the result once the server has accepted it. */
export function noteWrite(record: Record, json: PlainData): () => void {
  const { idAttribute } = record._schema;
  const known = heldFor(record);
  const sent = copyPlain(json) as PlainData;
  for (const name of Object.keys(sent)) {
    const mayChange = known && name !== idAttribute && !equalPlain(known[name], sent[name]);
    if (mayChange) put(known, name, UNKNOWN);
  }
  return () => note(record, sent);
}

export const spelledAsHeld = (record: Record, json: PlainData): PlainData =>
  inStoredSpelling(record, json, heldFor(record) ?? {}, 'values');

/** The part of a whole record's JSON that differs from what the server holds. */
export function changesIn(record: Record, json: PlainData): PlainData {
  const known = heldFor(record);
  if (!known) return json;
  const isUnchanged = (name: string): boolean => {
    if (!hasOwn(known, name)) return isDefault(record, name, json[name]);
    return equalPlain(
      valueToWrite(record, name, json[name], known[name], 'everything'),
      known[name],
    );
  };
  const changes = Object.fromEntries(Object.entries(json).filter(([name]) => !isUnchanged(name)));
  for (const name of Object.keys(known)) {
    const isUnset = !hasOwn(json, name) && record.get(name) === undefined && known[name] != null;
    const isSent = record._schema.byName[name]?.serialized ?? !hasOwnToJSON(record);
    if (isUnset && isSent) put(changes, name, null);
  }
  return changes;
}
