// Whether a repaired app did what the original did. Views, stored data and writes must be the
// same after every step. Errors may only go. Reads and dialogs may go if a closed screen caused
// them.
import { type Changes, PROPERTY_MARK, type Step } from './protocol';

export interface Difference {
  /** Completes 'With the repair, ...'. */
  text: string;
  /** A write of the original is missing. */
  isLostWork: boolean;
  /** The controllers that had closed by then, latest first. */
  closed: string[];
  /** The controllers of which the kit warned that they were used after their end. */
  usedAfterClose: string[];
  /** The run that showed it, and the screen that this run is about. */
  run?: number;
  screen?: string;
}

type Finding = Pick<Difference, 'text' | 'isLostWork'>;

const LONGEST_VALUE = 60;
const USED_AFTER_CLOSE = /^\[ti-anneal\] [^"]*"(.+?)".*\((?:late-event|reopened-window)\)$/;

function brief(text: string): string {
  return text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}…` : text;
}

function propertiesIn(view: string): Map<string, string> {
  return new Map(view.split('\n').map((line) => line.split(PROPERTY_MARK) as [string, string]));
}

/** Nothing, for a view whose properties were only set in another order, or to `undefined`. */
function describeChange(key: string, was: string, is: string): string | undefined {
  if (!(was + is).includes(PROPERTY_MARK)) return `${key} is ${brief(is)}, not ${brief(was)}`;
  const before = propertiesIn(was);
  const after = propertiesIn(is);
  const name = [...before.keys(), ...after.keys()].find(
    (each) => (before.get(each) ?? 'undefined') !== (after.get(each) ?? 'undefined'),
  );
  if (name === undefined) return undefined;
  const valueIn = (properties: Map<string, string>): string =>
    brief(properties.get(name) ?? 'unset');
  return `${name} of ${key} is ${valueIn(after)}, not ${valueIn(before)}`;
}

/** One table of each run, kept up to date from step to step. */
class Tables {
  private readonly before = new Map<string, string | null>();
  private readonly after = new Map<string, string | null>();

  /** Takes in a step, and describes the first entry in which the two now differ. */
  advance(before: Changes, after: Changes): string | undefined {
    for (const [key, value] of Object.entries(before)) this.before.set(key, value);
    for (const [key, value] of Object.entries(after)) this.after.set(key, value);
    for (const key of [...Object.keys(before), ...Object.keys(after)]) {
      const was = this.before.get(key) ?? null;
      const is = this.after.get(key) ?? null;
      if (was === is) continue;
      if (is === null) return `${key} is missing`;
      if (was === null) return `${key} appears`;
      const text = describeChange(key, was, is);
      if (text) return text;
    }
    return undefined;
  }
}

/** The first of `items` that `others` lacks, or has less often. */
function firstExtra(items: string[], others: string[]): string | undefined {
  const rest = [...others];
  return items.find((item) => {
    const index = rest.indexOf(item);
    if (index >= 0) rest.splice(index, 1);
    return index < 0;
  });
}

function compareEvents(before: Step, after: Step, knownErrors: Set<string>): Finding | undefined {
  const changed = (text: string): Finding => ({ text, isLostWork: false });
  const error = after.errors.find((each) => !knownErrors.has(each));
  if (error) return changed(`there is a new error: ${error}`);
  const lostWrite = firstExtra(before.writes, after.writes);
  if (lostWrite) return { text: `the app no longer ${lostWrite}`, isLostWork: true };

  const textsOf = (reactions: Step['reactions']): string[] => reactions.map(({ text }) => text);
  const added =
    firstExtra(after.writes, before.writes) ??
    firstExtra(textsOf(after.reactions), textsOf(before.reactions));
  if (added) return changed(`the app also ${added}`);
  const needed = before.reactions.filter(({ mayBeLost }) => !mayBeLost);
  const lost = firstExtra(textsOf(needed), textsOf(after.reactions));
  return lost ? changed(`the app no longer ${lost}`) : undefined;
}

/** The first difference between two recordings of one run. */
export function compare(original: Step[], repaired: Step[]): Difference | undefined {
  const views = new Tables();
  const stored = new Tables();
  const knownErrors = new Set(original.flatMap(({ errors }) => errors));
  const usedAfterClose = repaired
    .flatMap(({ errors }) => errors)
    .filter((error) => !knownErrors.has(error))
    .flatMap((error) => USED_AFTER_CLOSE.exec(error)?.[1] ?? []);
  const closed: string[] = [];

  const compareStep = (before: Step, after: Step | undefined): Finding | undefined => {
    if (!after) return { text: 'the app hangs or stops', isLostWork: false };
    const event = compareEvents(before, after, knownErrors);
    if (after.label !== before.label)
      return { text: event?.text ?? 'a step cannot be made', isLostWork: false };
    if (event) return event;
    const data = stored.advance(before.stored, after.stored);
    if (data) return { text: data, isLostWork: Object.keys(before.stored).length > 0 };
    const view = views.advance(before.views, after.views);
    return view ? { text: view, isLostWork: false } : undefined;
  };

  for (const [index, step] of original.entries()) {
    closed.unshift(...step.closed);
    const finding = compareStep(step, repaired[index]);
    if (finding)
      return { ...finding, text: `${finding.text} (at: ${step.label})`, closed, usedAfterClose };
  }
  return undefined;
}
