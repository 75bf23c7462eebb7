// What the last transaction changed, and what a write would.
import type { Attribute } from '../attributes/attribute';
import { NO_OPTIONS } from '../options';
import { equalPlain, type PlainData, put } from '../plain-data';
import type { Record } from './record';
import { toStored } from './values';

export function previousOf(record: Record, attribute: Attribute): unknown {
  const state = record._state;
  if (state?.firstChanged === attribute.name) return state.firstPrevious;
  return state?.otherPrevious?.has(attribute.name)
    ? state.otherPrevious.get(attribute.name)
    : attribute.read(record);
}

export function lastChanges(record: Record): PlainData {
  const state = record._state;
  const changed = {};
  for (const name of state?.firstChanged == null
    ? []
    : [state.firstChanged, ...(state.otherPrevious?.keys() ?? [])]) {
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

export function differences(record: Record, values: PlainData): PlainData {
  const different = {};
  for (const [name, value] of Object.entries(values)) {
    const attribute = record._schema.find(record, name);
    if (attribute && !holds(record, attribute, value)) put(different, name, value);
  }
  return different;
}
