// Adds lines at the top of a script, below whatever has to stay first.
import type { types } from '@babel/core';
import { lineEndOf } from './style';

// Comments that only work at the top of a file.
const PRAGMA = /^\s*(?:@ts-(?:no)?check|\/ *<reference|eslint-(?:disable(?!-)|env)|globals? )/;
const BLANK_LINE_OR_END = /^[ \t]*(?:(?:\r?\n[ \t]*){2}|\s*$)/;

/**
 * Where the file's heading ends: its directives and leading imports, or else the comments that
 * are not about its first statement.
 */
function endOfHeading(code: string, { program, comments }: types.File): number {
  const firstIndex = program.body.findIndex(({ type }) => type !== 'ImportDeclaration');
  const imports = firstIndex < 0 ? program.body : program.body.slice(0, firstIndex);
  const firstStart = program.body[0]?.start ?? Infinity;
  const standsAlone = ({ start = 0, end, value }: types.Comment): boolean =>
    start < firstStart && (PRAGMA.test(value) || BLANK_LINE_OR_END.test(code.slice(end)));
  return (
    [...program.directives, ...imports].at(-1)?.end ??
    comments?.filter(standsAlone).at(-1)?.end ??
    0
  );
}

/** Where to insert what text, so that `lines` run before the rest of the script. */
export function belowHeading(
  code: string,
  ast: types.File,
  lines: string[],
): { at: number; text: string } {
  const eol = lineEndOf(code);
  const block = lines.join(eol);
  const heading = endOfHeading(code, ast);
  if (heading === 0) return { at: 0, text: block + eol + (code.trim() ? eol : '') };
  const restOfLine = /^[ \t]*(?:\/\/.*)?(?=[\r\n]|$)/.exec(code.slice(heading))?.[0];
  if (restOfLine === undefined) return { at: heading, text: eol + eol + block + eol };
  return { at: heading + restOfLine.length, text: eol + eol + block };
}
