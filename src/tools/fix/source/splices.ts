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
  /** Where a line of the original is now. */
  editedLine(line: number): number;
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

function editorOf(original: string, splices: Splice[]): MagicString {
  const editor = new (load('magic-string') as typeof MagicString)(original);
  const distinct = new Map(splices.map((splice) => [JSON.stringify(splice), splice]));
  for (const splice of [...distinct.values()].sort((a, b) => a.rank - b.rank))
    apply(editor, splice);
  return editor;
}

/** For each line of the edited text, its line in the original. */
function originsOf(original: string, splices: Splice[]): number[] {
  // The editor knows only line feeds. A lone carriage return is as long as one.
  const unified = (text: string): string => text.replace(/\r(?!\n)/g, '\n');
  const alike = splices.map(({ text, movesTo, ...splice }) => ({
    ...splice,
    text: unified(text),
    movesTo: movesTo && { ...movesTo, after: unified(movesTo.after) },
  }));
  let origin = 0;
  return editorOf(unified(original), alike)
    .generateDecodedMap()
    .mappings.map((segments) => (origin = segments[0]?.[2] ?? origin) + 1);
}

export function applySplices(original: string, splices: Splice[]): EditedText {
  let known: number[] | undefined;
  const origins = (): number[] => (known ??= originsOf(original, splices));
  return {
    text: editorOf(original, splices).toString(),
    originalLine: (line) => origins()[line - 1] ?? origins().at(-1)!,
    editedLine: (line) => origins().indexOf(line) + 1 || line,
  };
}
