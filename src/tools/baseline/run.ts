// What one run of the finder has found, and what it has looked for, in the baseline's terms.
import type { ScreenConfig } from '../leaks/config';
import { expectsLeak, surpriseIn } from '../leaks/expectations';
import type { Leak, Report, ScreenReport } from '../leaks/report';
import { type Entry, identityOf, keyOf, sortedSet } from './entries';

export interface Run {
  report: Report;
  /** Whether `--only` lets a screen be checked. */
  isSelected(screen: string): boolean;
  /** A screen's `expectLeak` in the config file. */
  expectedOf(screen: string): ScreenConfig['expectLeak'];
}

/** The causes that one entry would stand for. */
export interface Finding {
  entry: Entry;
  /** In the order of the file. */
  lines: number[];
}

/** The leaks that make a screen fail. Those that the config file names are not the baseline's. */
export function failingLeaksOf(screen: ScreenReport, { expectedOf }: Run): Leak[] {
  if (screen.passed) return [];
  const expected = expectedOf(screen.controller);
  const texts = expectsLeak(expected) ? [expected].flat() : [];
  return screen.leaks.filter((leak) => texts.every((text) => surpriseIn([leak], text)));
}

/** By the key of their entry. A line that shows on several screens or platforms is one cause. */
export function findingsIn(run: Run): Map<string, Finding> {
  const findings = new Map<string, Finding>();
  for (const screen of run.report.screens) {
    for (const leak of failingLeaksOf(screen, run)) {
      const known = findings.get(keyOf(leak));
      const lines = [...new Set([...(known?.lines ?? []), leak.line])].sort((a, b) => a - b);
      const entry = {
        ...identityOf(leak),
        count: lines.length,
        screens: sortedSet([...(known?.entry.screens ?? []), screen.controller]),
        platforms: sortedSet([...(known?.entry.platforms ?? []), screen.platform]),
      };
      findings.set(keyOf(leak), { entry, lines });
    }
  }
  return findings;
}

const hasVerdict = ({ status }: ScreenReport): boolean => status === 'clean' || status === 'leaked';

export const hasVerdicts = ({ screens }: Report): boolean => screens.some(hasVerdict);

/**
 * Whether the run would have found an entry's causes. It would not on another platform, outside
 * `--only`, or on a screen that could not be checked.
 */
export function wasLookedFor({ screens, platforms }: Entry, run: Run): boolean {
  const all = run.report.screens;
  const ranOn = (platform: string): boolean =>
    all.some((screen) => screen.platform === platform && hasVerdict(screen));
  const isOwn = ({ controller, platform }: ScreenReport): boolean =>
    screens.includes(controller) && platforms.includes(platform);
  return (
    hasVerdicts(run.report) &&
    platforms.every(ranOn) &&
    screens.every(run.isSelected) &&
    all.filter(isOwn).every(hasVerdict)
  );
}
