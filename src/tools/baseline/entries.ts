// An entry names a cause by its file, its kind and the text of its line. It has no line number, so it
// still matches when the line moves. Nor has it the holder, whose wording may change.
import type { Platform } from '../build/project';
import type { Leak } from '../leaks/report';

export interface Identity {
  file: string;
  kind: string;
  code: string;
}

export interface Entry extends Identity {
  /** How many lines of the file have this text and this kind of leak. */
  count: number;
  /** Where it showed. These two tell whether a run has looked for it, and take no part in matching. */
  screens: string[];
  platforms: Platform[];
  /** The user's own words. */
  note?: string;
}

/** A line of a minified library can be the whole library. */
const LONGEST_CODE = 200;

export function identityOf({ file, kind, code }: Identity | Leak): Identity {
  const letters = [...code.trim().replace(/\s+/g, ' ')];
  return { file, kind, code: letters.slice(0, LONGEST_CODE).join('').trimEnd() };
}

/** macOS may spell the same accented name in another way than Linux does. */
export function keyOf(cause: Identity | Leak): string {
  const { file, code, kind } = identityOf(cause);
  return [file, code, kind].join('\n').normalize();
}

/** Not by locale, so that every machine writes the same file. */
const compare = (a: string, b: string): number => Number(a > b) - Number(a < b);

export const sortedSet = <Text extends string>(texts: Text[]): Text[] =>
  [...new Set(texts)].sort(compare);

export const sorted = (entries: Entry[]): Entry[] =>
  [...entries].sort((a, b) => compare(keyOf(a), keyOf(b)));
