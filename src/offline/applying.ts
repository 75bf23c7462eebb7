// Changes to the app's records, whose handlers may throw.
import { type Id, log, type PlainData, type Record } from '../core';
import { converterFor } from './converter';
import { isEmpty } from './values';

/** A handler that throws must not stop the queue. */
export function guarded(action: () => void): void {
  try {
    action();
  } catch (error) {
    log('error', 'handler-failed', `An offline endpoint's handler threw: ${error}`, { error });
  }
}

export function giveId(record: Record, id: Id): void {
  guarded(() => record.set(converterFor(record.constructor).idAttribute, id));
}

/** Gets the values that a record has now, and gives those that it is to take. */
export type ChangesFor = (current: PlainData) => PlainData;

export function applyChanges(record: Record, changesFor: ChangesFor): void {
  guarded(() => {
    const converter = converterFor(record.constructor);
    const changes = changesFor(converter.valuesOf(record));
    if (!isEmpty(changes)) record.set(converter.inputOf(changes));
  });
}
