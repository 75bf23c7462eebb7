// A unified diff of bytes, not of text, so that it applies to files in any encoding. Latin-1 maps
// each byte to one character and back.
import { load } from '../build/kit';
import type { FileChange } from './workspace';

const CONTEXT_LINES = 3;

/** Git reads a name up to a tab, and needs that tab if the name has a space. */
function header(mark: string, name: string): string {
  const bytes = Buffer.from(name).toString('latin1');
  return `${mark} ${bytes}${name.includes(' ') ? '\t' : ''}`;
}

/** A range of no lines is numbered by the line before it. */
function range(start: number, count: number): string {
  return `${count === 0 ? start - 1 : start},${count}`;
}

function linesOf({ file, before, after }: FileChange): string[] {
  const { structuredPatch } = load('diff') as typeof import('diff');
  const oldText = before?.toString('latin1') ?? '';
  const options = { context: CONTEXT_LINES };
  const { hunks } = structuredPatch(file, file, oldText, after.toString('latin1'), '', '', options);
  return [
    header('---', before ? `a/${file}` : '/dev/null'),
    header('+++', `b/${file}`),
    ...hunks.flatMap(({ oldStart, oldLines, newStart, newLines, lines }) => [
      `@@ -${range(oldStart, oldLines)} +${range(newStart, newLines)} @@`,
      ...lines,
    ]),
  ];
}

/** For `git apply` or `patch -p1`, in the project's folder. */
export function unifiedDiff(changes: FileChange[]): Buffer {
  const lines = changes.flatMap(linesOf);
  return Buffer.from(lines.map((line) => `${line}\n`).join(''), 'latin1');
}
