import path from 'node:path';
import type { CompiledApp } from '../../build/compiled-app';
import type { SourcePosition } from '../../build/positions';
import { readText } from '../../build/text-file';

/**
 * The text of a line, and the column at which it has the method or variable that made a link.
 * Without that name, it is the column at which the text starts.
 */
export function sourceLineAt(
  { projectDir }: CompiledApp,
  { file, line }: SourcePosition,
  name = '',
): { code: string; column: number } {
  if (!file) return { code: '', column: 0 };
  const text = readText(path.resolve(projectDir, file)).split(/\r\n?|\n/)[line - 1] ?? '';
  const word = [...text.matchAll(/[\w$]+/g)].find(([each]) => each === name);
  return { code: text.trim(), column: (word?.index ?? text.search(/\S|$/)) + 1 };
}
