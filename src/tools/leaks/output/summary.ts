// What the text and the HTML report both say.
import { placeOf } from '../../build/positions';
import type { Leak, Report, ScreenReport } from '../report';

/** One cause, with every screen and platform on which it showed. */
export interface Cause {
  leak: Leak;
  screens: ScreenReport[];
}

const MOST_ROUTES = 10;

const count = (number: number, noun: string): string =>
  `${number.toLocaleString('en-US')} ${noun}${number === 1 ? '' : 's'}`;

export function causesOf({ screens }: Report): Cause[] {
  const causes = new Map<string, Cause>();
  for (const screen of screens) {
    for (const leak of screen.leaks) {
      const key = `${placeOf(leak)} ${leak.holder}`;
      if (!causes.has(key)) causes.set(key, { leak, screens: [] });
      causes.get(key)?.screens.push(screen);
    }
  }
  return [...causes.values()];
}

/** Such as 'detail (ios, android), list (ios)'. */
export function screenList(screens: Pick<ScreenReport, 'controller' | 'platform'>[]): string {
  const platformsOf = (name: string): string =>
    screens
      .filter(({ controller }) => controller === name)
      .map(({ platform }) => platform)
      .join(', ');
  return [...new Set(screens.map(({ controller }) => controller))]
    .map((name) => `${name} (${platformsOf(name)})`)
    .join(', ');
}

export function sizeOf({ objectsPerVisit, bytesPerVisit }: Leak): string {
  const objects =
    objectsPerVisit === 1 ? '1 controller or view' : `${objectsPerVisit} controllers and views`;
  return `${objects}, ${(bytesPerVisit / 1024).toFixed(1)} kB`;
}

export function costOf(leak: Leak): string {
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

function statusOf({ status, passed, leaks }: ScreenReport): string {
  if (status === 'clean') return passed ? 'clean' : 'should leak';
  if (status !== 'leaked') return status;
  if (passed) return 'leaked, as expected';
  return leaks.every(({ growth }) => growth === 'latest') ? 'leaked (latest only)' : 'leaked';
}

/** What there is to say about screens besides their leaks. The same thing on two platforms is said once. */
export function remarksOf({ screens }: Report): string[] {
  const remarksOn = ({ reason, caveats, ...place }: ScreenReport): string[] =>
    reason === undefined
      ? caveats
      : [`${place.file ? `${placeOf(place)}: ` : ''}${reason}`, ...caveats];
  return [...new Set(screens.flatMap(remarksOn))].map(
    (remark) =>
      `${screenList(screens.filter((screen) => remarksOn(screen).includes(remark)))}: ${remark}`,
  );
}

export function notesOf({ screens, parts, standIns, missingRoutes, warnings }: Report): string[] {
  const notes = [...warnings];
  if (screens.some(({ status }) => status === 'error')) {
    notes.push(
      'In anneal.config.js, a screen can get the args, routes, modules or logged-in user that it needs, as in ' +
        "module.exports = { screens: { detail: { args: { id: 1 } } } }. See ti-anneal's docs/leak-testing.md.",
    );
  }
  if (
    screens.some(
      ({ controller, status, passed }) => controller === 'index' && status === 'leaked' && !passed,
    )
  ) {
    notes.push(
      'A leak in index, or in a tab that stays open with it, matters only if the app creates index again, such as after a logout. ' +
        'If it never does, skip those screens in anneal.config.js.',
    );
  }
  if (parts.length > 0) {
    notes.push(
      `Checked inside the screens that create them: ${[...new Set(parts.map(({ controller }) => controller))].join(', ')}.`,
    );
  }
  if (missingRoutes.length > 0) {
    const more =
      missingRoutes.length > MOST_ROUTES ? ` and ${missingRoutes.length - MOST_ROUTES} more` : '';
    notes.push(
      'These requests failed as if offline, so the code for their replies was not checked: ' +
        `${missingRoutes.slice(0, MOST_ROUTES).join(', ')}${more}. Answer them with routes in anneal.config.js.`,
    );
  }
  if (standIns.length > 0)
    notes.push(`Stand-ins, which do nothing, took the place of: ${standIns.join(', ')}.`);
  return notes;
}

export function conclusionOf({ screens }: Report): string {
  const tally = (label: string, test: (screen: ScreenReport) => boolean): string[] => {
    const { length } = screens.filter(test);
    return length > 0 ? [`${length} ${label}`] : [];
  };
  return `${[
    ...tally('leaked', ({ status, passed }) => status === 'leaked' && !passed),
    ...tally('should have leaked', ({ status, passed }) => status === 'clean' && !passed),
    ...tally('could not be checked', ({ status }) => status === 'error'),
    ...tally('clean', ({ status, passed }) => status === 'clean' && passed),
    ...tally('leaked as expected', ({ status, passed }) => status === 'leaked' && passed),
    ...tally('skipped', ({ status }) => status === 'skipped'),
  ].join(', ')}.`;
}

export const TABLE_HEADER = ['Screen', 'Platform', 'Controllers', 'Views', 'Status'];

export function tableRow(screen: ScreenReport): string[] {
  const { controller, platform, status, controllers, views } = screen;
  const wasRun = status === 'clean' || status === 'leaked';
  return [
    controller,
    platform,
    ...[controllers, views].map((number) => (wasRun ? String(number) : '-')),
    statusOf(screen),
  ];
}
