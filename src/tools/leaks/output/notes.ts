// What the text and the HTML report both say besides the leaks.
import { append, nameSome } from '../../build/lists';
import { placeOf } from '../../build/positions';
import { describeProblem } from '../problems';
import type { Report, ScreenReport } from '../report';
import { holdersOf, screenList, screensThatRan } from './summary';

/** A list under a heading. */
export interface Section {
  title: string;
  items: string[];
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

export function sectionsOf(report: Report): Section[] {
  const { screens, warnings, thrown, unseen } = report;
  const caveats = remarks(screens, (screen) => screen.caveats);
  const sections = [
    { title: 'Warnings', items: warnings },
    {
      title: 'No leaks, since the app never closes the screens that they hold',
      items: holdersOf(report).map(
        ({ leak, screens }) => `${placeOf(leak)}: ${leak.holder} holds ${screenList(screens)}`,
      ),
    },
    { title: 'Verdicts with a caveat', items: caveats },
    {
      title: 'The app threw while it was used',
      items: thrown.map((error) => `${describeProblem(error)} (on: ${error.step})`),
    },
    {
      title: 'Not checked: lines that subscribe or start a timer, and never ran',
      items: unseen.map((line) => `${placeOf(line)}: ${line.code.slice(0, LONGEST_CODE)}`),
    },
  ];
  return sections.filter(({ items }) => items.length > 0);
}

export function notesOf(report: Report): string[] {
  const { parts, standIns, missingRoutes } = report;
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
  if (missingRoutes.length > 0) {
    notes.push(
      `These requests failed as if offline, so the code for their replies was not checked: ${some(missingRoutes)}. ` +
        'Answer them with routes in anneal.config.js, which also takes a HAR file.',
    );
  }
  if (standIns.length > 0)
    notes.push(`Stand-ins, which do nothing, took the place of: ${some(standIns)}.`);
  return notes;
}
