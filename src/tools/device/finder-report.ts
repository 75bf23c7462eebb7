// The probe's report in the leak finder's terms, so that both are printed alike.
import type { ProbeReport, ProbeResult } from '../../probe/types';
import { NO_FINDINGS, type Report, type ScreenReport } from '../leaks/report';

const HINTS = ['subscriptions', 'timers', 'requests'] as const;

function caveatsOf(result: ProbeResult): string[] {
  const left = HINTS.filter((name) => result[name] > 0).map((name) => `${name} ${result[name]}`);
  return left.length > 0 ? [`Still running after its visits: ${left.join(', ')}.`] : [];
}

function screenOf(result: ProbeResult, { platform }: ProbeReport): ScreenReport {
  const { controller, status, reason, expected, retained, controllers, views = 0 } = result;
  return {
    ...NO_FINDINGS,
    controller,
    platform,
    status: status === 'inconclusive' ? 'error' : status,
    passed: status === (expected ? 'leaked' : 'clean'),
    reason,
    retained,
    controllers,
    views,
    caveats: caveatsOf(result),
    reached: 'directly',
    holders: [],
  };
}

export function asFinderReport(report: ProbeReport, project: string): Report {
  const advice = 'To find the line that leaks, run "anneal leaks" without --device.';
  return {
    project,
    cycles: report.cycles,
    screens: report.screens.map((result) => screenOf(result, report)),
    parts: [],
    standIns: [],
    missingRoutes: [],
    warnings: report.status === 'leaked' ? [advice] : [],
    explored: false,
    passages: [],
    learntRoutes: {},
    coverage: { lines: 0, ran: 0 },
    unseen: [],
    suspects: [],
    excused: [],
    thrown: [],
    failures: [],
  };
}
