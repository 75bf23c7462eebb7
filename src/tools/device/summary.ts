import type { ProbeReport, ProbeResult } from '../../probe/types';

const COUNTS = ['controllers', 'subscriptions', 'timers', 'requests'] as const;

function noteOn({ status, expected, reason, retained }: ProbeResult, cycles: number): string {
  if (reason !== undefined) return reason;
  if (expected) return status === 'leaked' ? 'as expected' : 'but it was expected to leak';
  return status === 'leaked' ? `${retained} of ${cycles} visits stayed in memory` : '';
}

/** The report as a table with the probe's own counts. */
export function summaryOf({ status, platform, cycles, screens }: ProbeReport): string {
  const rows = [
    ['screen', 'status', ...COUNTS, ''],
    ...screens.map((screen) => [
      screen.controller,
      screen.status,
      ...COUNTS.map((name) => String(screen[name])),
      noteOn(screen, cycles),
    ]),
  ];
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const table = rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column]))
      .join('  ')
      .trimEnd(),
  );
  const advice =
    status === 'leaked' ? ' To find the line that leaks, run "anneal leaks" without --device.' : '';
  return [...table, '', `On ${platform}: ${status}.${advice}`].join('\n');
}
