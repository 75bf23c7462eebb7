// Keeps a value that the app has not edited as storage spelled it.
//
// A record reads '19.90' as 19.9 and '2024-03-05' as a Date, and its JSON spells them in its own
// way. So before a write, each value is compared with the stored one. If the stored value reads as
// the very value that the record has, the stored value is written back.
import { copyPlain, equalPlain, hasOwn, isPlainObject, put, sameId } from '../core';
import type { Collection, PlainData, Record } from '../core';
import type { Attribute } from '../data/attributes/attribute';
import { hasOwnParse, hasOwnToJSON } from './model';

/**
 * 'everything' suits storage that gives back what it was given. A server may expect other values
 * than it sends, so with 'values', hooks have the last word and undeclared keys stay out.
 */
export type Keeping = 'everything' | 'values';

const isReshaped = (record: Record): boolean => hasOwnParse(record) || hasOwnToJSON(record);

/**
 * The attribute's JSON for an input, or `undefined` where building the value would have effects.
 */
function readingOf(record: Record, attribute: Attribute, input: unknown): unknown {
  if (input == null) return input;
  const isBuilt = attribute.kind === 'custom' || attribute.kind === 'reference';
  if (isBuilt) return attribute.serialize(attribute.convert(input, record, {}));
  return attribute.link === null ? attribute.jsonOf(input) : undefined;
}

/** Whether a fetch of the stored value would give the attribute the value that it has now. */
function readsAsCurrent(record: Record, attribute: Attribute, stored: unknown): boolean {
  const { parse } = attribute.declaration;
  try {
    const input =
      parse && stored != null ? parse.call(record, copyPlain(stored), attribute.name) : stored;
    const reading = readingOf(record, attribute, input);
    return (
      reading !== undefined && equalPlain(reading, attribute.serialize(attribute.read(record)))
    );
  } catch {
    // The app's hook or class cannot read it, so it is not the current value.
    return false;
  }
}

/** Whether a fetch of JSON that lacks the key would give the attribute this value. */
export function isDefault(record: Record, name: string, value: unknown): boolean {
  const attribute = record._schema.byName[name];
  if (!attribute || attribute.isId || attribute.declaration.toJSON) return false;
  const { value: declared } = attribute.declaration;
  if (declared !== undefined) return equalPlain(readingOf(record, attribute, declared), value);
  if (attribute.kind === 'record')
    return equalPlain(valueToWrite(record, name, value, {}, 'values'), {});
  if (attribute.link !== null) return equalPlain(value, []);
  return equalPlain(attribute.serialize(attribute.blank()), value);
}

function nestedRecord(record: Record, json: unknown, stored: unknown, keeping: Keeping): unknown {
  if (!isPlainObject(json) || !isPlainObject(stored) || isReshaped(record)) return json;
  const { idAttribute, byName, open } = record._schema;
  const storedId = stored[idAttribute];
  if (storedId != null && !sameId(storedId, record.id)) return json;
  const result: PlainData = {};
  for (const name of Object.keys(stored)) {
    const isSomeoneElses = keeping === 'everything' && !open && !byName[name]?.serialized;
    if (hasOwn(json, name))
      put(result, name, valueToWrite(record, name, json[name], stored[name], keeping));
    else if (isSomeoneElses) put(result, name, stored[name]);
  }
  for (const name of Object.keys(json))
    if (!hasOwn(stored, name) && !isDefault(record, name, json[name]))
      put(result, name, json[name]);
  return result;
}

/** Members are matched with the stored items by id or, lacking one, by being unedited. */
function nestedList(list: Collection, json: unknown, stored: unknown, keeping: Keeping): unknown {
  if (!Array.isArray(json) || !Array.isArray(stored) || json.length !== list.length) return json;
  const { idAttribute } = list.model;
  const items = stored.filter(isPlainObject);
  const byId = new Map(items.map((item) => [String(item[idAttribute]), item]));
  const withoutId = items.filter((item) => item[idAttribute] == null);
  const sources = list.map((member, index) => {
    if (!member.isNew()) return byId.get(String(member.id));
    const place = withoutId.findIndex((item) =>
      equalPlain(nestedRecord(member, json[index], item, 'everything'), item),
    );
    return place < 0 ? undefined : withoutId.splice(place, 1)[0];
  });
  // In a list of the same length, an item that is left over in its own place has been edited.
  const leftOver = (index: number): unknown =>
    stored.length === json.length && withoutId.includes(stored[index]) ? stored[index] : undefined;
  return list.map((member, index) =>
    nestedRecord(member, json[index], sources[index] ?? leftOver(index), keeping),
  );
}

/** What to write for one key of the record's JSON, given what is stored under it. */
export function valueToWrite(
  record: Record,
  name: string,
  value: unknown,
  stored: unknown,
  keeping: Keeping,
): unknown {
  if (stored === undefined || equalPlain(value, stored)) return value;
  const attribute = record._schema.find(record, name);
  if (!attribute) return value;
  const { kind, declaration } = attribute;
  if (declaration.parse || declaration.toJSON || kind === 'reference') {
    const canKeep = keeping === 'everything' && !isReshaped(record);
    return canKeep && readsAsCurrent(record, attribute, stored) ? stored : value;
  }
  const part = attribute.link === 'owns' && attribute.read(record);
  if (part && kind === 'record') return nestedRecord(part as Record, value, stored, keeping);
  if (part && kind === 'collection') return nestedList(part as Collection, value, stored, keeping);
  const isAttributesOwn = equalPlain(value, attribute.serialize(attribute.read(record)));
  return isAttributesOwn && readsAsCurrent(record, attribute, stored) ? stored : value;
}

/** The record's JSON, with the stored spelling for each value that has not been edited. */
export function inStoredSpelling(
  record: Record,
  json: PlainData,
  stored: PlainData,
  keeping: Keeping,
): PlainData {
  return Object.fromEntries(
    Object.entries(json).map(([name, value]) => [
      name,
      hasOwn(stored, name) ? valueToWrite(record, name, value, stored[name], keeping) : value,
    ]),
  );
}
