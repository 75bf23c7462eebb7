// The report for a terminal. The dearest cause comes first, and the count of screens last.
import { styleText } from 'node:util';
import { placeOf } from '../../build/positions';
import { formatHolds } from '../native/section';
import type { Leak, Report, ScreenReport } from '../report';
import { failuresOf, notesOf, reasonsOf, type Section, sectionsOf } from './notes';
import {
  callersOf,
  type Cause,
  causesOf,
  conclusionOf,
  costOf,
  count,
  isPlainlyClean,
  repliesOf,
  screenList,
  screensThatRan,
  TABLE_HEADER,
  tableRow,
  thoroughnessOf,
} from './summary';

type Style = 'bold' | 'dim' | 'green' | 'red' | 'yellow';
type Paint = (style: Style, text: string) => string;

const plain: Paint = (_, text) => text;

/** The app's text must not steer the terminal. */
const printable = (text: string): string => text.replace(/(?![\n\t])\p{Cc}/gu, '\uFFFD');

const LONGEST_CODE = 160;
const MOST_ITEMS = 10;

function colourOf({ status, passed }: ScreenReport): Style {
  if (passed) return status === 'clean' ? 'green' : 'dim';
  return status === 'error' ? 'yellow' : 'red';
}

function table(screens: ScreenReport[], paint: Paint): string {
  if (screens.length === 0) return '';
  const rows = [TABLE_HEADER, ...screens.map(tableRow)].map((row) => row.map(printable));
  const widths = TABLE_HEADER.map((_, column) =>
    Math.max(...rows.map((row) => row[column].length)),
  );
  const lines = rows.map(([name, platform, controllers, views, status], index) => {
    const cells = [
      name.padEnd(widths[0]),
      platform.padEnd(widths[1]),
      controllers.padStart(widths[2]),
      views.padStart(widths[3]),
    ].join('  ');
    if (index === 0) return paint('dim', `${cells}  ${status}`);
    return `${cells}  ${paint(colourOf(screens[index - 1]), status)}`;
  });
  return lines.join('\n');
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
  const lines = details.map((line) => `  ${printable(line)}`);
  return [paint('bold', printable(placeOf(leak))), ...lines].join('\n');
}

function formatCause({ leak, screens }: Cause, isExplored: boolean, paint: Paint): string {
  const steps = isExplored && leak.steps.length > 0 ? [`Steps: ${leak.steps.join(' → ')}`] : [];
  return formatLeak(
    leak,
    [
      `Screens: ${screenList(screens)}`,
      ...steps,
      ...repliesOf(leak).map((reply) => `Reply: ${reply}`),
      costOf(leak),
    ],
    paint,
  );
}

function formatSection(
  { title, items, folded = [] }: Section,
  showsAll: boolean,
  paint: Paint,
): string {
  const all = [...items, ...folded];
  const shown = showsAll || title === 'Warnings' ? all : items.slice(0, MOST_ITEMS);
  const rest = all.length - shown.length;
  const more = shown.length > 0 ? `and ${rest} more` : count(rest, 'item');
  const lines = rest > 0 ? [...shown, `${more}, which --all lists`] : shown;
  return [paint('bold', `${title}:`), ...lines.map((line) => `  ${printable(line)}`)].join('\n');
}

/** With `showsAll`, clean screens get a row too, and no list is cut short. */
export function formatText(report: Report, hasColours: boolean, showsAll = false): string {
  const paint: Paint = hasColours ? (style, text) => styleText(style, text) : plain;
  const failures = printable(failuresOf(report).join('\n'));
  const screens = screensThatRan(report);
  if (screens.length === 0 && failures) return failures;
  const blocks = [
    `What survives ${report.cycles} visits to each screen and a garbage collection:`,
    ...causesOf(report).map((cause) => formatCause(cause, report.explored, paint)),
    table(showsAll ? screens : screens.filter((screen) => !isPlainlyClean(screen)), paint),
    failures,
    printable(reasonsOf(report).join('\n')),
    printable(formatHolds(report.nativeHolds, showsAll)),
    ...sectionsOf(report, showsAll).map((section) => formatSection(section, showsAll, paint)),
    printable(notesOf(report).join('\n')),
    [thoroughnessOf(report), paint('bold', conclusionOf(report))].filter(Boolean).join('\n'),
  ];
  return blocks.filter(Boolean).join('\n\n');
}
