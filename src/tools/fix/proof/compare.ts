// Whether a repaired app did what the original did. Views, stored data and writes must be the
// same after every step. Errors may only go. Reads and dialogs may go if a closed screen caused
// them.
//
// A step in which the repair has silenced a closed screen is judged by what is lost. That screen
// may stop changing views, and stop repeating work that is still done. Work that nothing does any
// more is a difference. After such a step the two apps show different things, rightly, so only
// their writes and errors are still compared. Listeners and timers that had piled up count as a
// closed screen does.
import { type Changes, PROPERTY_MARK, type Step } from './protocol';

export interface Difference {
  /** Completes 'With the repair, ...'. */
  text: string;
  /** The same, without the step at which it showed. */
  what?: string;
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

const changed = (text: string): Finding => ({ text, isLostWork: false });
const lost = (work: string): Finding => ({ text: `the app no longer ${work}`, isLostWork: true });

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
  /** An entry has differed, and was excused. */
  hasParted = false;
  private readonly before = new Map<string, string | null>();
  private readonly after = new Map<string, string | null>();

  /** Takes in a step, and describes the first entry in which the two now differ. */
  advance(
    before: Changes,
    after: Changes,
    isExcused: (key: string) => boolean,
  ): string | undefined {
    if (this.hasParted) return undefined;
    for (const [key, value] of Object.entries(before)) this.before.set(key, value);
    for (const [key, value] of Object.entries(after)) this.after.set(key, value);
    for (const key of [...Object.keys(before), ...Object.keys(after)]) {
      const text = this.differenceAt(key);
      if (text && !isExcused(key)) return text;
      this.hasParted ||= text !== undefined;
    }
    return undefined;
  }

  private differenceAt(key: string): string | undefined {
    const was = this.before.get(key) ?? null;
    const is = this.after.get(key) ?? null;
    if (was === is) return undefined;
    if (is === null) return `${key} is missing`;
    return was === null ? `${key} appears` : describeChange(key, was, is);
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

const textsOf = (reactions: Step['reactions']): string[] => reactions.map(({ text }) => text);

/** The work of a step that the repaired app does not do even once. */
function workLostIn(before: Step, after: Step): string | undefined {
  const write = before.writes.find((each) => !after.writes.includes(each));
  const window = before.opened?.find((each) => !after.opened?.includes(each));
  return write ?? (window && `opens ${window}`);
}

class Comparison {
  private readonly views = new Tables();
  private readonly stored = new Tables();

  constructor(private readonly knownErrors: Set<string>) {}

  /** Once they have, the steps of the two runs may no longer match. */
  get hasParted(): boolean {
    return this.views.hasParted || this.stored.hasParted;
  }

  step(before: Step, after: Step): Finding | undefined {
    const error = after.errors.find((each) => !this.knownErrors.has(each));
    if (error) return changed(`there is a new error: ${error}`);
    const isSilenced = (before.closedCalls ?? 0) > (after.closedCalls ?? 0);
    const event =
      this.compareWrites(before, after, isSilenced) ?? this.compareReads(before, after, isSilenced);
    if (after.label !== before.label) return changed(event?.text ?? 'a step cannot be made');
    if (event) return event;

    const isRepeated = (key: string): boolean => isSilenced && key in after.stored;
    const data = this.stored.advance(before.stored, after.stored, isRepeated);
    if (data) return { text: data, isLostWork: Object.keys(before.stored).length > 0 };
    const isLeftAlone = (key: string): boolean =>
      this.stored.hasParted || (isSilenced && key in before.views);
    const view = this.views.advance(before.views, after.views, isLeftAlone);
    return view ? changed(view) : undefined;
  }

  private compareWrites(before: Step, after: Step, isSilenced: boolean): Finding | undefined {
    const work = isSilenced ? workLostIn(before, after) : firstExtra(before.writes, after.writes);
    if (work) return lost(work);
    const added = firstExtra(after.writes, before.writes);
    return added ? changed(`the app also ${added}`) : undefined;
  }

  private compareReads(before: Step, after: Step, isSilenced: boolean): Finding | undefined {
    if (this.hasParted) return undefined;
    const added = firstExtra(textsOf(after.reactions), textsOf(before.reactions));
    if (added) return changed(`the app also ${added}`);
    const needed = before.reactions.filter(({ mayBeLost }) => !mayBeLost && !isSilenced);
    const missing = firstExtra(textsOf(needed), textsOf(after.reactions));
    return missing ? changed(`the app no longer ${missing}`) : undefined;
  }
}

/** The first difference between two recordings of one run. */
export function compare(original: Step[], repaired: Step[]): Difference | undefined {
  const comparison = new Comparison(new Set(original.flatMap(({ errors }) => errors)));
  const warnedOf = (steps: Step[]): string[] => steps.flatMap((step) => step.usedAfterClose ?? []);
  const usedAfterClose = warnedOf(repaired).filter((name) => !warnedOf(original).includes(name));
  const closed: string[] = [];
  for (const [index, before] of original.entries()) {
    const after: Step | undefined = repaired[index];
    if (comparison.hasParted && after?.label !== before.label) break;
    closed.unshift(...before.closed);
    const finding = after ? comparison.step(before, after) : changed('the app hangs or stops');
    if (!finding) continue;
    const text = `${finding.text} (at: ${before.label})`;
    return { ...finding, text, what: finding.text, closed, usedAfterClose };
  }
  return undefined;
}
