// Puts the checks of two platforms together, when the user has chosen neither.
import { placeOf } from '../build/positions';
import type { Check } from './check-app';
import { describeProblem } from './problems';
import type { ScreenReport } from './report';

/** Leaves screens out of a check, and out of its plan. */
function without(check: Check, isDropped: (screen: ScreenReport) => boolean): Check {
  const names = new Set(check.screens.filter(isDropped).map(({ controller }) => controller));
  const isKept = ({ controller }: { controller: string }): boolean => !names.has(controller);
  const plan = { ...check.plan, screens: check.plan.screens.filter(isKept) };
  return { ...check, plan, screens: check.screens.filter(isKept) };
}

const entryIn = ({ screens }: Check, name: string): ScreenReport | undefined =>
  screens.find(({ controller }) => controller === name);

/** A screen that runs on one platform only is taken to be meant for that one. */
function withoutThoseOf(other: Check, check: Check): Check {
  const runsOnlyThere = ({ controller, status }: ScreenReport): boolean =>
    status === 'error' && ['clean', 'leaked'].includes(entryIn(other, controller)?.status ?? '');
  const warnings = check.screens
    .filter(runsOnlyThere)
    .map(
      ({ controller, platform, reason = '', file, line }) =>
        `${controller} does not run on ${platform}, so only ${other.plan.platform} has its verdict. ${describeProblem({ reason, file, line })}`,
    );
  return { ...without(check, runsOnlyThere), warnings: [...check.warnings, ...warnings] };
}

/** Only the screens of which the second platform has something new to say. */
function newsOf(second: Check, first: Check): Check {
  const addsNothing = ({ controller, leaks }: ScreenReport): boolean => {
    const known = entryIn(first, controller);
    if (!known)
      return leaks.length === 0 && first.parts.some((part) => part.controller === controller);
    return leaks.every((leak) => known.leaks.some((each) => placeOf(each) === placeOf(leak)));
  };
  const news = without(second, addsNothing);
  const isListed = (name: string): boolean => entryIn(news, name) !== undefined;
  return {
    ...news,
    parts: news.parts.filter(
      ({ controller }) => !first.parts.some((part) => part.controller === controller),
    ),
    passages: news.passages.filter(({ to }) => isListed(to)),
    excused: news.excused.filter(({ screen }) => isListed(screen)),
    thrown: [],
  };
}

/** `isNamed`: tiapp.xml names both as targets, so each screen is listed for each. */
export function combine(first: Check, second: Check, isNamed: boolean): Check[] {
  const [one, other] = [withoutThoseOf(second, first), withoutThoseOf(first, second)];
  return [one, isNamed ? other : newsOf(other, one)];
}
