// What the text and the HTML report both say of causes and screens.
import { append } from '../../build/lists';
import { placeOf } from '../../build/positions';
import { failsForHolds } from '../native/section';
import type { Leak, Report, ScreenReport } from '../report';

/** One cause, with every screen and platform on which it showed. */
export interface Cause {
  leak: Leak;
  screens: ScreenReport[];
}

/** For ranking only: on a device, each view holds native memory besides its JavaScript. */
const BYTES_PER_VIEW = 2048;

export function count(number: number, noun: string): string {
  return `${number.toLocaleString('en-US')} ${noun}${number === 1 ? '' : 's'}`;
}

const weightOf = ({ bytesPerVisit, objectsPerVisit }: Leak): number =>
  bytesPerVisit + objectsPerVisit * BYTES_PER_VIEW;

/** What grows comes before what does not, and then the larger before the smaller. */
function byCost(a: Leak, b: Leak): number {
  return Number(b.growth === 'grows') - Number(a.growth === 'grows') || weightOf(b) - weightOf(a);
}

/** The first screen speaks for a cause, unless that costs much more on another. */
function isClearlyWorse(leak: Leak, first: Leak): boolean {
  const grows = leak.growth === 'grows';
  if (grows !== (first.growth === 'grows')) return grows;
  return weightOf(leak) > 1.5 * weightOf(first);
}

function group(screens: ScreenReport[], leaksOf: (screen: ScreenReport) => Leak[]): Cause[] {
  const causes = new Map<string, Cause>();
  for (const screen of screens) {
    for (const leak of leaksOf(screen)) {
      const key = `${placeOf(leak)} ${leak.kind}`;
      const cause = causes.get(key) ?? { leak, screens: [] };
      if (isClearlyWorse(leak, cause.leak)) cause.leak = leak;
      cause.screens.push(screen);
      causes.set(key, cause);
    }
  }
  return [...causes.values()];
}

/** The dearest first, and those that the config file expects last. */
export function causesOf({ screens }: Report): Cause[] {
  const isExpected = (cause: Cause): number => Number(cause.screens.every(({ passed }) => passed));
  const used = screens.filter(({ unused }) => !unused);
  return group(used, ({ leaks }) => leaks.filter(({ accepted }) => !accepted)).sort(
    (a, b) => isExpected(a) - isExpected(b) || byCost(a.leak, b.leak),
  );
}

/** The causes that showed only in controllers which nothing uses. */
export function unusedCausesOf({ screens }: Report): Cause[] {
  return group(screens, ({ leaks }) => leaks).filter((cause) =>
    cause.screens.every(({ unused }) => unused),
  );
}

/** The causes that the baseline has, which `causesOf` leaves out. */
export function acceptedCausesOf({ screens }: Report): Cause[] {
  return group(screens, ({ leaks }) => leaks.filter(({ accepted }) => accepted));
}

/** What holds the screens that the app never closes. */
export function holdersOf({ screens }: Report): Cause[] {
  return group(screens, ({ holders }) => holders);
}

/** Such as 'detail (ios, android), list (ios)'. */
export function screenList(screens: Pick<ScreenReport, 'controller' | 'platform'>[]): string {
  const platforms = new Map<string, string[]>();
  for (const { controller, platform } of screens) append(platforms, controller, platform);
  const nameOf = ([name, on]: [string, string[]]): string =>
    `${name} (${on.sort().reverse().join(', ')})`;
  return [...platforms].map(nameOf).join(', ');
}

export function sizeOf({ objectsPerVisit, bytesPerVisit }: Leak): string {
  const objects =
    objectsPerVisit === 1 ? '1 controller or view' : `${objectsPerVisit} controllers and views`;
  return `${objects}, ${(bytesPerVisit / 1024).toFixed(1)} kB`;
}

export function costOf(leak: Leak): string {
  if (leak.objectsPerVisit === 0)
    return 'Piles up with every visit. It holds no view, but each one keeps running.';
  if (leak.growth === 'grows') return `Grows with every visit, by ${sizeOf(leak)}.`;
  if (leak.growth === 'latest')
    return `Does not grow: only the latest visit is kept (${sizeOf(leak)}).`;
  return `Does not grow: it keeps ${count(leak.visits, 'visit')} (${sizeOf(leak)} each).`;
}

/** The other lines that took part in making the link. */
export function callersOf(leak: Leak): string[] {
  const others = [...new Set(leak.stack.map(placeOf))].filter((place) => place !== placeOf(leak));
  return others.slice(0, 3);
}

function statusOf({ status, passed, leaks, unused }: ScreenReport): string {
  if (status === 'clean') return passed ? 'clean' : 'should leak';
  if (status !== 'leaked') return status;
  if (passed && leaks.some(({ accepted }) => accepted)) return 'leaked, accepted';
  if (passed) return unused ? 'leaked, probably unused' : 'leaked, as expected';
  const isLatestOnly = leaks.length > 0 && leaks.every(({ growth }) => growth === 'latest');
  return isLatestOnly ? 'leaked (latest only)' : 'leaked';
}

export const isPlainlyClean = ({ status, passed }: ScreenReport): boolean =>
  status === 'clean' && passed;

/** Without those of a platform on which the app did not start: one message speaks for them. */
export function screensThatRan({ screens, failures }: Report): ScreenReport[] {
  return screens.filter((screen) => !failures.some(({ platform }) => platform === screen.platform));
}

export function conclusionOf(report: Report): string {
  const screens = screensThatRan(report);
  const tally = (label: string, test: (screen: ScreenReport) => boolean): string[] => {
    const { length } = screens.filter(test);
    return length > 0 ? [`${length} ${label}`] : [];
  };
  const tallies = [
    ...tally('leaked', ({ status, passed }) => status === 'leaked' && !passed),
    ...tally('should have leaked', ({ status, passed }) => status === 'clean' && !passed),
    ...tally('could not be checked', ({ status }) => status === 'error'),
    ...tally('clean', isPlainlyClean),
    ...tally(
      'leaked as expected',
      ({ status, passed, unused }) => status === 'leaked' && passed && !unused,
    ),
    ...tally(
      'leaked but probably unused',
      ({ status, unused }) => status === 'leaked' && unused === true,
    ),
    ...tally('skipped', ({ status }) => status === 'skipped'),
  ];
  const ofHolds = failsForHolds(report.nativeHolds) ? ' Native holds fail the run.' : '';
  const ofScreens =
    (tallies.length > 0 ? `${tallies.join(', ')}.` : 'No screen was checked.') + ofHolds;
  const { baseline } = report;
  if (!baseline) return ofScreens;
  return `${ofScreens} ${count(baseline.accepted, 'cause')} accepted by ${baseline.file}.`;
}

/** How much of the app the verdicts rest on. Nothing, if that is all of it. */
export function thoroughnessOf(report: Report): string {
  const { lines, ran } = report.coverage;
  const [whole, part] = ['whole', 'part'].map(
    (how) => screensThatRan(report).filter(({ checked }) => checked === how).length,
  );
  if (part === 0 && ran === lines) return '';
  const share =
    lines > 0
      ? ` ${ran} of ${count(lines, 'subscribing line')} ran (${Math.floor((ran / lines) * 100)}%).`
      : '';
  return `Screens checked whole: ${whole}. Checked in part: ${part}.${share}`;
}

const LONGEST_REPLY = 300;

/** The learnt replies that led to a leak. */
export function repliesOf({ replies = [] }: Leak): string[] {
  return replies.map(({ request, reply }) => {
    const text = reply.error ?? String(reply.body ?? JSON.stringify(reply.json));
    const body = text.length > LONGEST_REPLY ? `${text.slice(0, LONGEST_REPLY)}…` : text;
    return `${request} → ${reply.status ? `${reply.status} ` : ''}${body}`;
  });
}

export const TABLE_HEADER = ['Screen', 'Platform', 'Controllers', 'Views', 'Status'];

export function tableRow(screen: ScreenReport): string[] {
  const { controller, platform, status, controllers, views } = screen;
  const wasRun = status === 'clean' || status === 'leaked';
  const numbers = [controllers, views].map((number) => (wasRun ? String(number) : '-'));
  return [controller, platform, ...numbers, statusOf(screen)];
}
