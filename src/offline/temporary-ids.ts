// A new record needs an id before the server has given it one. A temporary id is a negative number
// of 15 digits, which fits a column of any type. It is random and starts with -738, so a value
// that refers to such a record can be recognised wherever it is.
import { type Id, isPlainObject } from '../core';

const LOWEST = 738e12;
const COUNT = 1e12;
const WHOLE_ID = /^-738\d{12}$/;
const ID_IN_TEXT = /-738\d{12}(?!\d)/g;

export const randomTemporaryId = (): number => -(LOWEST + Math.floor(Math.random() * COUNT));

export const isId = (value: unknown): value is Id =>
  (typeof value === 'string' && value !== '') || Number.isFinite(value);

export const isTemporary = (value: unknown): boolean => isId(value) && WHOLE_ID.test(`${value}`);

/** The temporary ids among the values in some JSON, at any depth. */
export function temporaryIdsIn(json: unknown): string[] {
  if (typeof json === 'object' && json) return Object.values(json).flatMap(temporaryIdsIn);
  return isTemporary(json) ? [`${json}`] : [];
}

export const temporaryIdsInUrl = (url = ''): string[] => url.match(ID_IN_TEXT) ?? [];

/** A copy of some JSON with `id` in place of a temporary id. Where that was text, so is `id`. */
export function replaceId<Json>(json: Json, temporaryId: Id, id: Id | null | undefined): Json {
  const visit = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(visit);
    if (isPlainObject(value))
      return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, visit(item)]));
    if (!isId(value) || `${value}` !== `${temporaryId}`) return value;
    return typeof value === 'string' && id != null ? `${id}` : id;
  };
  return visit(json) as Json;
}
