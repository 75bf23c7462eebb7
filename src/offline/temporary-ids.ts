// A new record needs an id before the server has given it one. A temporary id is a negative number
// of 15 digits, which fits a column of any type. It is random and starts with -738, so it can be
// recognised wherever it is: as a value, in a longer text, or as a key.
import type { Id } from '../core';
import { isContainer, mapValues } from '../io/io-core';

const LOWEST = 738e12;
const COUNT = 1e12;
const WHOLE_ID = /^-738\d{12}$/;
const ID_IN_TEXT = /-738\d{12}(?!\d)/g;

export const randomTemporaryId = (): number => -(LOWEST + Math.floor(Math.random() * COUNT));

export const isId = (value: unknown): value is Id =>
  (typeof value === 'string' && value !== '') || Number.isFinite(value);

export const isTemporary = (value: unknown): boolean => isId(value) && WHOLE_ID.test(`${value}`);

/** The temporary ids in some JSON, at any depth. */
export function temporaryIdsIn(json: unknown): string[] {
  if (Array.isArray(json)) return json.flatMap(temporaryIdsIn);
  if (isContainer(json)) return Object.entries(json).flatMap(temporaryIdsIn);
  return isId(json) ? (`${json}`.match(ID_IN_TEXT) ?? []) : [];
}

export const replaceInText = (text: string, temporaryId: Id, id: Id): string =>
  text.replace(ID_IN_TEXT, (found) => (found === `${temporaryId}` ? `${id}` : found));

/**
 * A copy of some JSON with `id` in place of a temporary id. Where that was text, so is `id`.
 * With `null` or `undefined`, that stands in for each whole value that has the temporary id.
 */
export function replaceId<Json>(json: Json, temporaryId: Id, id: Id | null | undefined): Json {
  const hasIt = (text: string): boolean => temporaryIdsIn(text).includes(`${temporaryId}`);

  function visit(value: unknown): unknown {
    if (Array.isArray(value)) return value.map(visit);
    if (isContainer(value)) {
      const entries = Object.entries(mapValues(value, visit));
      if (id == null) return Object.fromEntries(entries.filter(([key]) => !hasIt(key)));
      return Object.fromEntries(
        entries.map(([key, item]) => [replaceInText(key, temporaryId, id), item]),
      );
    }
    if (isId(value) && `${value}` === `${temporaryId}`)
      return typeof value === 'string' && id != null ? `${id}` : id;
    if (typeof value !== 'string' || !hasIt(value)) return value;
    return id == null ? id : replaceInText(value, temporaryId, id);
  }
  return visit(json) as Json;
}
