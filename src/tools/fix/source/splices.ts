// Changes to a text, as plain data. They name offsets in the original, so any selection of them
// can be applied together, and two repairs that need the same change make it once.
import type MagicString from 'magic-string';
import { load } from '../../build/kit';

/** The order of the texts that are inserted at one offset, from left to right. */
export const RANK = {
  endOfExpression: 0,
  afterStatement: 1,
  closingBrace: 2,
  heading: 3,
  openingBrace: 4,
  beforeStatement: 5,
  startOfExpression: 6,
};

export interface Splice {
  file: string;
  start: number;
  /** The same as `start` for an insertion. */
  end: number;
  text: string;
  rank: number;
  /** The text that is replaced goes there, between these two, with the splices inside it. */
  movesTo?: { offset: number; before: string; after: string };
}

export interface EditedText {
  text: string;
  /** The line of the original that a line came from. An added line counts as the one above it. */
  originalLine(line: number): number;
}

export function insertion(file: string, at: number, text: string, rank: number): Splice {
  return { file, start: at, end: at, text, rank };
}

export function replacement(file: string, start: number, end: number, text: string): Splice {
  return { file, start, end, text, rank: RANK.startOfExpression };
}

/** The one splice that turns one text into another. */
export function difference(file: string, before: string, after: string): Splice {
  const shortest = Math.min(before.length, after.length);
  let head = 0;
  while (head < shortest && before[head] === after[head]) head++;
  let tail = 0;
  while (tail < shortest - head && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  const text = after.slice(head, after.length - tail);
  return { file, start: head, end: before.length - tail, text, rank: RANK.heading };
}

function apply(editor: MagicString, { start, end, text, movesTo }: Splice): void {
  if (movesTo) {
    editor.appendLeft(start, text);
    editor.prependRight(start, movesTo.before).appendLeft(end, movesTo.after);
    editor.move(start, end, movesTo.offset);
  } else if (start === end) {
    editor.appendLeft(start, text);
  } else {
    editor.update(start, end, text);
  }
}

export function applySplices(original: string, splices: Splice[]): EditedText {
  const Editor = load('magic-string') as typeof MagicString;
  const editor = new Editor(original);
  const distinct = new Map(splices.map((splice) => [JSON.stringify(splice), splice]));
  for (const splice of [...distinct.values()].sort((a, b) => a.rank - b.rank))
    apply(editor, splice);

  const { mappings } = editor.generateDecodedMap();
  return {
    text: editor.toString(),
    originalLine(line) {
      const nearest = mappings
        .slice(0, line)
        .filter((segments) => segments.length > 0)
        .at(-1);
      return (nearest?.[0][2] ?? 0) + 1;
    },
  };
}
