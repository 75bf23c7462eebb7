// Learnt replies, as plain data, and the edits that learning makes to them.
import { valueFor } from '../../app-index/guesses';

export type Scalar = string | number | boolean | null;
export type Json = Scalar | Json[] | JsonObject;
export type JsonObject = { [key: string]: Json };

/** By the key of a call. Each has a `json`, an `xml` or a `body`, and may have a `status`. */
export type Replies = Record<string, JsonObject>;

/** A place in a reply: the key of its call, and then keys such as 'json', 'items', 0. */
export type Path = [call: string, ...keys: (string | number)[]];

/** `{ [ENCODED]: value }` stands for a text that has that value in it as JSON. */
export const ENCODED = '$encoded';

export const isJsonObject = (value: Json | undefined): value is JsonObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** The first value of a field. A text is made of the field's name, so that it can be followed. */
export function placeholderAt(path: Path): Scalar {
  const name = path
    .slice(1)
    .filter((key) => typeof key === 'string' && key !== ENCODED)
    .at(-1) as string;
  return valueFor('placeholder', name) ?? `Some ${name}`;
}

export function valueAt(replies: Replies, path: Path): Json | undefined {
  let value: Json | undefined = replies;
  for (const key of path)
    value =
      typeof value === 'object' && value && Object.hasOwn(value, key)
        ? (value as JsonObject)[key]
        : undefined;
  return value;
}

/** A copy that has another value in one place. It shares all that is unchanged. */
export function withValue<Whole extends Json>(
  whole: Whole,
  [key, ...rest]: (string | number)[],
  value: Json,
): Whole {
  if (key === undefined) return value as Whole;
  // An earlier edit may have given this place another type.
  if (
    typeof whole !== 'object' ||
    whole === null ||
    Array.isArray(whole) !== (typeof key === 'number')
  )
    return whole;
  const inner = withValue((whole as JsonObject)[key], rest, value);
  if (inner === undefined) return whole;
  return (
    Array.isArray(whole)
      ? Object.assign([...whole], { [key]: inner })
      : { ...(whole as JsonObject), [key]: inner }
  ) as Whole;
}

/** What two workers have learnt of the same place, together. The first wins a conflict. */
export function merged(first: Json | undefined, second: Json | undefined, path: Path): Json {
  if (first === undefined || second === undefined)
    return (first === undefined ? second : first) as Json;
  if (Array.isArray(first) && Array.isArray(second)) {
    const length = Math.max(first.length, second.length);
    return Array.from({ length }, (_, at) => merged(first[at], second[at], [...path, at]));
  }
  if (isJsonObject(first) && isJsonObject(second)) {
    const keys = Object.keys({ ...first, ...second });
    return Object.fromEntries(
      keys.map((key) => [key, merged(first[key], second[key], [...path, key])]),
    );
  }
  const isBlank = isJsonObject(first)
    ? Object.keys(first).length === 0
    : first === placeholderAt(path);
  return isBlank && second !== placeholderAt(path) ? second : first;
}

/** FNV-1a, as a number of six digits. */
export function idAt(path: Path): number {
  let hash = 2166136261;
  for (const letter of path.join('\n')) hash = Math.imul(hash ^ letter.charCodeAt(0), 16777619);
  return 100000 + ((hash >>> 0) % 900000);
}

export type Visitor = (value: Json, path: Path) => void;

/**
 * The JSON that the app gets. Each object has an `id` that no other has. An id survives copying,
 * a Backbone model and a database, so it tells which part of which reply the app is reading.
 */
export function plainJson(value: Json, path: Path, visit?: Visitor): Json {
  const inner = (each: Json, key: string | number): Json => plainJson(each, [...path, key], visit);
  let plain = value;
  if (Array.isArray(value)) {
    plain = value.map(inner);
  } else if (isJsonObject(value) && ENCODED in value) {
    plain = JSON.stringify(inner(value[ENCODED], ENCODED));
  } else if (isJsonObject(value)) {
    const { id, ...others } = value;
    const entries = Object.entries(others).map(([key, each]) => [key, inner(each, key)]);
    plain = {
      id: typeof id === 'string' ? String(idAt(path)) : idAt(path),
      ...Object.fromEntries(entries),
    };
  }
  visit?.(plain, path);
  return plain;
}
