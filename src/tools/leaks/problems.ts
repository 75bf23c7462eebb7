// From an error in a worker to the user's line, and what to do about it.
import type { CompiledApp } from '../build/compiled-app';
import { relativePath } from '../build/files';
import { type Frame, positionOf } from '../build/frames';
import { placeOf, type SourcePosition } from '../build/positions';
import type { Problem } from './report';
import type { Trouble } from './run/observations';

/** What to do about errors whose own message does not say. */
const ADVICE: [RegExp, string][] = [
  [
    /^Requested module not found: [^./]/,
    'An npm package must be installed and among the dependencies; a native module must be in tiapp.xml.',
  ],
  [
    /\.[gs]et[A-Z]\w* is not a function$/,
    'If that is the getter or setter of a Titanium property: SDK 10 dropped those.',
  ],
];

/** The innermost line that the user wrote, or else one in a package. */
export function positionAmong(frames: Frame[], compiled: CompiledApp): SourcePosition | undefined {
  const positions = frames.flatMap((frame) => positionOf(compiled, frame) ?? []);
  return positions.find(({ file }) => !file.includes('node_modules/')) ?? positions[0];
}

export function problemOf(
  { message, frames, configLine }: Trouble,
  compiled: CompiledApp,
  configFile?: string,
): Problem {
  const line = configLine ?? frames.find(({ file }) => file === configFile)?.line;
  const inConfig =
    configFile && line ? { file: relativePath(compiled.projectDir, configFile), line } : undefined;
  const advice = ADVICE.find(([pattern]) => pattern.test(message))?.[1];
  const reason = advice ? `${message}. ${advice}` : message;
  return { reason, ...(positionAmong(frames, compiled) ?? inConfig) };
}

/** Such as 'app/alloy.js:2: missing is not defined'. */
export function describeProblem(problem: Problem): string {
  return problem.file ? `${placeOf(problem)}: ${problem.reason}` : problem.reason;
}
