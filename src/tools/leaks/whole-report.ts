// Makes one report of the checks of all platforms.
import path from 'node:path';
import { distinct } from '../build/lists';
import { byPlace, placeOf } from '../build/positions';
import type { Check } from './check-app';
import { groupHolds } from './native/section';
import type { HandlerError, Report, ScreenReport, UnseenLine } from './report';
import { withoutSecrets } from './secrets';
import { routesFrom } from './server/learnt-routes';
import type { Settings } from './settings';
import { suspectsAmong } from './unseen';

const keyOfError = (error: HandlerError): string => (error.file ? placeOf(error) : error.reason);

/** A screen is checked in part if one of its own lines, or one of its parts' lines, never ran. */
function withThoroughness(
  screen: ScreenReport,
  { parts }: Pick<Report, 'parts'>,
  unseenIn: Set<string | undefined>,
): ScreenReport {
  const own = parts
    .filter(({ partOf }) => partOf.includes(screen.controller))
    .map(({ controller }) => controller);
  const hasUnseen = [screen.controller, ...own].some((name) => unseenIn.has(name));
  return hasUnseen && screen.checked === 'whole' ? { ...screen, checked: 'part' } : screen;
}

export function reportOf(checks: Check[], settings: Settings): Report {
  const { project, cycles, isExploring, now } = settings;
  const all = <Item>(itemsOf: (check: Check) => Item[]): Item[] => checks.flatMap(itemsOf);
  const seen = new Set(all((check) => check.seen));
  const neverRan = (line: UnseenLine): boolean => !seen.has(placeOf(line));
  const unseen = distinct(all((check) => check.unseen).filter(neverRan), placeOf).sort(byPlace);
  const { index } = checks[0].outline;
  const unseenIn = new Set(unseen.map(({ file }) => index.controllerOf(file)));
  const parts = all((check) => check.parts);
  const thrown = all((check) => check.thrown).sort(
    (a, b) => Number(b.isLikely ?? false) - Number(a.isLikely ?? false),
  );
  return withoutSecrets({
    project: path.basename(project.dir),
    cycles,
    screens: all((check) => check.screens).map((screen) =>
      withThoroughness(screen, { parts }, unseenIn),
    ),
    parts,
    standIns: distinct(all((check) => check.standIns)).sort(),
    missingRoutes: distinct(all((check) => check.missingRoutes)).sort(),
    learntRoutes: routesFrom(
      Object.assign({}, ...checks.map(({ plan }) => plan.replies)) as Check['plan']['replies'],
      now,
    ),
    warnings: distinct(all((check) => check.warnings)),
    explored: isExploring,
    passages: all((check) => check.passages),
    coverage: { lines: seen.size + unseen.length, ran: seen.size },
    unseen,
    suspects: suspectsAmong(index, unseen),
    excused: all((check) => check.excused),
    thrown: distinct(thrown, keyOfError),
    failures: all((check) => check.failures),
    nativeHolds: groupHolds(
      all((check) => check.holds),
      settings.config.nativeHolds === 'fail',
    ),
  });
}
