// Holds a run against the baseline.
import { expectsLeak, surpriseIn } from '../leaks/expectations';
import type { Leak, Report, ScreenReport } from '../leaks/report';
import { type Entry, identityOf, keyOf } from './entries';
import { BASELINE_FILE } from './file';
import { failingLeaksOf, findingsIn, type Run, wasLookedFor } from './run';

function acceptIn(
  screen: ScreenReport,
  run: Run,
  isAccepted: (leak: Leak) => boolean,
): ScreenReport {
  const accepted = failingLeaksOf(screen, run).filter(isAccepted);
  if (accepted.length === 0) return screen;
  const leaks = screen.leaks.map((leak) =>
    accepted.includes(leak) ? { ...leak, accepted: true } : leak,
  );
  const others = screen.leaks.filter((leak) => !accepted.includes(leak));
  const expected = run.expectedOf(screen.controller);
  if (!expectsLeak(expected)) return { ...screen, leaks, passed: others.length === 0 };
  const reason = surpriseIn(others, expected);
  return { ...screen, leaks, passed: reason === undefined, reason };
}

/** Gives the report in which the baseline's causes are marked, and fail no screen. */
export function withBaseline(entries: Entry[], run: Run): Report {
  const findings = findingsIn(run);
  const linesOf = (entry: Entry): number[] => findings.get(keyOf(entry))?.lines ?? [];
  // Of equal lines nothing tells which one is new, so the first ones are taken for the old.
  const acceptedLines = new Map(
    entries.map((entry) => [keyOf(entry), linesOf(entry).slice(0, entry.count)]),
  );
  const isAccepted = (leak: Leak): boolean =>
    acceptedLines.get(keyOf(leak))?.includes(leak.line) ?? false;

  const unmatched = entries
    .filter((entry) => linesOf(entry).length < entry.count && wasLookedFor(entry, run))
    .map((entry) => ({ ...identityOf(entry), count: entry.count - linesOf(entry).length }));
  const doubts = entries
    .filter((entry) => linesOf(entry).length > entry.count)
    .map(
      (entry) =>
        `${entry.file}: Lines ${linesOf(entry).join(', ')} are equal, and ${BASELINE_FILE} accepts ` +
        `${entry.count} of them. Any of them may be the new one.`,
    );
  const { report } = run;
  return {
    ...report,
    screens: report.screens.map((screen) => acceptIn(screen, run, isAccepted)),
    warnings: [...report.warnings, ...doubts],
    baseline: {
      file: BASELINE_FILE,
      accepted: [...acceptedLines.values()].flat().length,
      unmatched,
    },
  };
}
