// From what the workers saw to the entries of a report.
import type { CompiledApp } from '../build/compiled-app';
import { relativePath } from '../build/files';
import { positionOf } from '../build/frames';
import { placeOf } from '../build/positions';
import type { ScreenConfig } from './config';
import { type Leak, NO_FINDINGS, type Problem, type ScreenReport } from './report';
import type { Outcome, Trouble } from './run/protocol';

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

export function problemOf(
  { message, frames, configLine }: Trouble,
  compiled: CompiledApp,
  configFile?: string,
): Problem {
  const positions = frames.flatMap((frame) => positionOf(compiled, frame) ?? []);
  const position = positions.find(({ file }) => !file.includes('node_modules/')) ?? positions[0];
  const line = configLine ?? frames.find(({ file }) => file === configFile)?.line;
  const inConfig =
    configFile && line ? { file: relativePath(compiled.projectDir, configFile), line } : undefined;
  const advice = ADVICE.find(([pattern]) => pattern.test(message))?.[1];
  return { reason: advice ? `${message}. ${advice}` : message, ...(position ?? inConfig) };
}

const isNamedBy = (leak: Leak, text: string): boolean =>
  text === leak.file || text === placeOf(leak) || leak.holder.includes(text);

/** How a screen's leaks differ from those that the config file expects. */
function surpriseIn(leaks: Leak[], expected: true | string[]): string | undefined {
  if (leaks.length === 0) return 'The config file expects it to leak, and it does not.';
  if (expected === true) return undefined;
  const missing = expected.find((text) => !leaks.some((leak) => isNamedBy(leak, text)));
  if (missing) return `The config file expects a leak that it does not have: ${missing}.`;
  const extra = leaks.find((leak) => !expected.some((text) => isNamedBy(leak, text)));
  return extra && `The config file does not expect the leak at ${placeOf(extra)}.`;
}

type Verdict = Omit<ScreenReport, 'controller' | 'platform' | 'caveats'>;

export function verdictOf(
  { findings = NO_FINDINGS }: Outcome,
  { expectLeak = false }: ScreenConfig = {},
): Verdict {
  const status = findings.leaks.length > 0 ? 'leaked' : 'clean';
  const expected = typeof expectLeak === 'string' ? [expectLeak] : expectLeak;
  if (expected === false || (expected !== true && expected.length === 0))
    return { status, passed: status === 'clean', ...findings };
  const reason = surpriseIn(findings.leaks, expected);
  return { status, passed: !reason, ...(reason && { reason }), ...findings };
}

export function failed(problem: Problem): Verdict {
  return { status: 'error', passed: false, ...problem, ...NO_FINDINGS };
}

export function skipped(reason: string | true): Verdict {
  return {
    status: 'skipped',
    passed: true,
    reason: reason === true ? 'The config file skips it.' : reason,
    ...NO_FINDINGS,
  };
}
