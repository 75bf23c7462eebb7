// From places in the compiled app to the user's files.
import path from 'node:path';
import type { CompiledApp } from './compiled-app';
import { markupLine } from './markup-line';
import type { SourcePosition } from './positions';
import { readText } from './text-file';

/** A place in a running script. Both numbers count from 1. */
export interface Frame {
  file: string;
  line: number;
  column: number;
}

const known = new WeakMap<CompiledApp, Map<string, SourcePosition | undefined>>();

function findPosition(
  compiled: CompiledApp,
  { file, line, column }: Frame,
): SourcePosition | undefined {
  const written = compiled.originalPosition(file, line, column);
  const view = written ? undefined : compiled.viewOf(file);
  if (!view) return written;
  const xml = readText(path.join(compiled.projectDir, view));
  const code = readText(path.join(compiled.resourcesDir, file));
  return { file: view, line: markupLine(xml, code, { line, column }, compiled.platform) };
}

/**
 * The user's line behind a place in an untraced script: in a view's XML, if Alloy generated that
 * code.
 */
export function positionOf(compiled: CompiledApp, frame: Frame): SourcePosition | undefined {
  const positions = known.get(compiled) ?? new Map<string, SourcePosition | undefined>();
  const key = `${frame.file}:${frame.line}:${frame.column}`;
  if (!positions.has(key)) known.set(compiled, positions.set(key, findPosition(compiled, frame)));
  return positions.get(key);
}

export function textAt({ projectDir }: CompiledApp, { file, line }: SourcePosition): string {
  const lines = readText(path.resolve(projectDir, file)).split(/\r\n?|\n/);
  return lines[line - 1]?.trim() ?? '';
}

/** The place in one line of a stack trace. Its path may itself hold parentheses. */
export function frameIn(text: string): Frame | undefined {
  const [, file, line, column] =
    /^\s+at (?:.*? \(|async )??(\/.+?):(\d+):(\d+)\)?$/.exec(text) ?? [];
  return file ? { file, line: Number(line), column: Number(column) } : undefined;
}

export function framesOf(stack: string): Frame[] {
  return stack.split('\n').flatMap((text) => frameIn(text) ?? []);
}
