import { styleText } from 'node:util';
import { placeOf } from '../../build/positions';
import type { Leak, Report, ScreenReport } from '../report';
import {
  callersOf,
  causesOf,
  conclusionOf,
  costOf,
  notesOf,
  remarksOf,
  screenList,
  TABLE_HEADER,
  tableRow,
} from './summary';

type Style = 'bold' | 'dim' | 'green' | 'red' | 'yellow';
type Paint = (style: Style, text: string) => string;

const plain: Paint = (_, text) => text;

/** The app's text must not steer the terminal. */
const printable = (text: string): string => text.replace(/(?![\n\t])\p{Cc}/gu, '\uFFFD');

const LONGEST_CODE = 160;

function colourOf({ status, passed }: ScreenReport): Style {
  if (passed) return status === 'clean' ? 'green' : 'dim';
  return status === 'error' ? 'yellow' : 'red';
}

function table({ screens }: Report, paint: Paint): string {
  const rows = [TABLE_HEADER, ...screens.map(tableRow)].map((row) => row.map(printable));
  const widths = TABLE_HEADER.map((_, column) =>
    Math.max(...rows.map((row) => row[column].length)),
  );
  return rows
    .map(([name, platform, controllers, views, status], index) => {
      const cells = [
        name.padEnd(widths[0]),
        platform.padEnd(widths[1]),
        controllers.padStart(widths[2]),
        views.padStart(widths[3]),
      ].join('  ');
      return index === 0
        ? paint('dim', `${cells}  ${status}`)
        : `${cells}  ${paint(colourOf(screens[index - 1]), status)}`;
    })
    .join('\n');
}

/** `facts` stand between the path and the fix. */
export function formatLeak(leak: Leak, facts: string[], paint = plain): string {
  const callers = callersOf(leak);
  const details = [
    `| ${leak.code.length > LONGEST_CODE ? `${leak.code.slice(0, LONGEST_CODE)}…` : leak.code}`,
    ...leak.path.map((step, index) => (index === 0 ? step : `  → ${step}`)),
    ...(callers.length > 0 ? [`Through: ${callers.join(', ')}`] : []),
    ...facts,
    `Fix: ${leak.fix}`,
  ];
  return [
    paint('bold', printable(placeOf(leak))),
    ...details.map((line) => `  ${printable(line)}`),
  ].join('\n');
}

export function formatText(report: Report, hasColours: boolean): string {
  const paint: Paint = hasColours ? (style, text) => styleText(style, text) : plain;
  return [
    `What survives ${report.cycles} visits to each screen and a forced garbage collection:`,
    table(report, paint),
    ...causesOf(report).map(({ leak, screens }) =>
      formatLeak(leak, [`Screens: ${screenList(screens)}`, costOf(leak)], paint),
    ),
    printable(remarksOf(report).join('\n')),
    printable(notesOf(report).join('\n')),
    paint('bold', conclusionOf(report)),
  ]
    .filter(Boolean)
    .join('\n\n');
}
