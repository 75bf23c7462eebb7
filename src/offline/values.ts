// Small operations on a record's values as JSON. A missing value and `null` count as the same,
// because a column cannot tell them apart.
import { equalPlain, type PlainData } from '../core';

export const isSameValue = (a: unknown, b: unknown): boolean => equalPlain(a ?? null, b ?? null);

export const jsonCopy = <Value>(value: Value): Value =>
  value === undefined ? value : JSON.parse(JSON.stringify(value));

export const pick = (values: PlainData, isWanted: (name: string) => boolean): PlainData =>
  Object.fromEntries(Object.entries(values).filter(([name]) => isWanted(name)));

/** The values that turn `from` into `to`. */
export function differences(from: PlainData, to: PlainData): PlainData {
  const names = Object.keys({ ...from, ...to });
  const changed = names.filter((name) => !isSameValue(from[name], to[name]));
  return Object.fromEntries(changed.map((name) => [name, to[name] ?? null]));
}

export const isEmpty = (values: object): boolean => Object.keys(values).length === 0;
