import type { CompiledApp } from '../build/compiled-app';
import { frameIn } from '../build/frames';
import { placeOf } from '../build/positions';
import type { AppError } from '../headless/journal';

/** A line of a stack trace with its place in the project, if it is in the user's files. */
function mapFrame(text: string, compiled?: CompiledApp): { text: string; place?: string } {
  const frame = frameIn(text);
  if (!frame || !compiled) return { text };
  const { file, line, column } = frame;
  const position = compiled.originalPosition(file, line, column);
  const place = position ? placeOf(position) : compiled.viewOf(file);
  return { text: place ? text.replace(`${file}:${line}:${column}`, () => place) : text, place };
}

/** The error with which an action fails when the app threw. */
export function failureOf([first, ...others]: readonly AppError[], compiled?: CompiledApp): Error {
  const frames = first.stack
    .split('\n')
    .filter((line) => /^\s+at /.test(line))
    .map((line) => mapFrame(line, compiled));
  const place = frames.find(
    (frame) => frame.place && !frame.place.includes('node_modules/'),
  )?.place;
  const more = others.length > 0 ? ` (and ${others.length} more: see app.errors)` : '';
  const failure = new Error(
    `Uncaught in the app${place ? ` at ${place}` : ''}: ${first.message}${more}`,
  );
  failure.stack = [`Error: ${failure.message}`, ...frames.map(({ text }) => text)].join('\n');
  return failure;
}
