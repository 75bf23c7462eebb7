// What the text and the HTML report both say besides the leaks.
import { append, nameSome } from '../../build/lists';
import { placeOf } from '../../build/positions';
import { describeProblem } from '../problems';
import type { Excused, HandlerError, Report, ScreenReport, UnseenLine } from '../report';
import {
  acceptedCausesOf,
  count,
  holdersOf,
  screenList,
  screensThatRan,
  unusedCausesOf,
} from './summary';

/** A list under a heading. */
export interface Section {
  title: string;
  items: string[];
  /** More items, which are shown only when they are asked for. */
  folded?: string[];
}

const MOST_NAMES = 10;
const LONGEST_CODE = 80;

const some = (names: string[]): string => nameSome(names, MOST_NAMES);

export function failuresOf({ failures }: Report): string[] {
  return failures.map(
    (failure) => `The app does not start on ${failure.platform}. ${describeProblem(failure)}`,
  );
}

/** The same thing about several screens is said once. */
function remarks(screens: ScreenReport[], remarksOn: (screen: ScreenReport) => string[]): string[] {
  const byRemark = new Map<string, ScreenReport[]>();
  for (const screen of screens) {
    for (const remark of remarksOn(screen)) append(byRemark, remark, screen);
  }
  return [...byRemark].map(([remark, those]) => `${screenList(those)}: ${remark}`);
}

/** Why screens were not checked, or did not do what the config file expects. */
export function reasonsOf(report: Report): string[] {
  const reasonOf = ({ reason, file, line }: ScreenReport): string[] =>
    reason === undefined ? [] : [describeProblem({ reason, file, line })];
  return remarks(screensThatRan(report), reasonOf);
}

const describeLine = (line: UnseenLine): string =>
  `${placeOf(line)}: ${line.code.slice(0, LONGEST_CODE)}`;
const describeError = (error: HandlerError): string =>
  `${describeProblem(error)} (on: ${error.step})`;

function describeExcused({ screen, platform, rule, reason, objects, cause }: Excused): string {
  const what = cause ? `${placeOf(cause)}: ${cause.holder}` : count(objects, 'object');
  return `${screen} (${platform}): ${what}. ${reason} (${rule})`;
}

function baselineSectionsOf(report: Report): Section[] {
  const { baseline } = report;
  if (!baseline) return [];
  return [
    {
      title: `Accepted by ${baseline.file}`,
      items: acceptedCausesOf(report).map(({ leak }) => `${placeOf(leak)}: ${leak.holder}`),
    },
    {
      title: `Entries of ${baseline.file} that no longer match, and that --update-baseline takes out`,
      items: baseline.unmatched.map(({ file, code }) => `${file}: ${code.slice(0, LONGEST_CODE)}`),
    },
  ];
}

/** `showsAll` adds what was excused. */
export function sectionsOf(report: Report, showsAll: boolean): Section[] {
  const { screens, warnings, thrown, unseen, suspects, excused } = report;
  const suspected = new Set(suspects.map(placeOf));
  const caveats = remarks(screens, (screen) => screen.caveats);
  const sections: Section[] = [
    { title: 'Warnings', items: warnings },
    ...baselineSectionsOf(report),
    {
      title: 'Suspects: lines that never ran, and that nothing in the app can undo',
      items: suspects.map((suspect) => `${describeLine(suspect)} (${suspect.reason})`),
    },
    {
      title: 'Leaks in controllers that are probably unused, since nothing in the app names them',
      items: unusedCausesOf(report).map(
        ({ leak, screens }) => `${placeOf(leak)}: ${leak.holder} holds ${screenList(screens)}`,
      ),
    },
    {
      title: 'No leaks, since the app never closes the screens that they hold',
      items: holdersOf(report).map(
        ({ leak, screens }) => `${placeOf(leak)}: ${leak.holder} holds ${screenList(screens)}`,
      ),
    },
    {
      title: 'Stayed in memory, and was excused',
      items: showsAll ? excused.map(describeExcused) : [],
    },
    {
      title: 'Not reached by exploring, with the line where the way ended',
      items: remarks(screens, ({ stoppedAt }) => (stoppedAt ? [describeLine(stoppedAt)] : [])),
    },
    { title: 'Verdicts with a caveat', items: caveats },
    {
      title: 'The app threw while it was used',
      items: thrown.filter(({ isLikely }) => isLikely).map(describeError),
      folded: thrown.filter(({ isLikely }) => !isLikely).map(describeError),
    },
    {
      title: 'Not checked: lines that subscribe or start a timer, and never ran',
      items: unseen.filter((line) => !suspected.has(placeOf(line))).map(describeLine),
    },
  ];
  return sections.filter(({ items, folded = [] }) => items.length + folded.length > 0);
}

export function notesOf(report: Report): string[] {
  const { parts, standIns, missingRoutes, learntRoutes } = report;
  const notes: string[] = [];
  if (screensThatRan(report).some(({ status }) => status === 'error')) {
    notes.push(
      'In anneal.config.js, a screen can get the args, routes, modules or logged-in user that it needs, as in ' +
        "module.exports = { screens: { detail: { args: { id: 1 } } } }. See ti-anneal's docs/leak-testing.md.",
    );
  }
  if (parts.length > 0) {
    const names = [...new Set(parts.map(({ controller }) => controller))];
    notes.push(`Checked inside the screens that create them: ${some(names)}.`);
  }
  if (Object.keys(learntRoutes).length > 0) {
    notes.push(
      `These requests got replies that were made up from how the app uses them: ${some(missingRoutes)}. ` +
        '--save-routes <file> writes those replies, for you to correct and to name as routes in anneal.config.js.',
    );
  } else if (missingRoutes.length > 0) {
    notes.push(
      `These requests failed as if offline, so the code for their replies was not checked: ${some(missingRoutes)}. ` +
        'Answer them with routes in anneal.config.js, which also takes a HAR file.',
    );
  }
  if (standIns.length > 0)
    notes.push(`Stand-ins, which do nothing, took the place of: ${some(standIns)}.`);
  return notes;
}
