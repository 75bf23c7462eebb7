// Picks the lines that probably hold the copies of a screen, among all that the copies started.
import { isView } from '../views';
import { familyOf, type Followed } from './followed';
import { isFinishedClient, isLive, type Start } from './starts';
import type { LeakLine } from './types';

/** The starts of one line that are not over. */
interface Suspect {
  readonly starts: Start[];
  readonly copies: Set<Followed>;
}

export interface Suspects {
  lines: LeakLine[];
  /** Something outside the screen is known to hold what these lines handed over. */
  isSure: boolean;
}

export const keyOf = ({ file, line }: Pick<LeakLine, 'file' | 'line'>): string => `${file}:${line}`;

const sourceOf = ({ subscription }: Start): object | undefined => subscription?.source.deref();

/** A listener on one of the screen's own views or controllers would go with the screen. */
function suspectsIn(copies: Followed[], onShow: Set<object>): Suspect[] {
  const byLine = new Map<string, Suspect>();
  for (const copy of copies) {
    const family = familyOf(copy);
    const refs = family.flatMap(({ controller, views }) => [controller, ...views]);
    const own = new Set(refs.map((ref) => ref?.deref()));
    for (const start of family.flatMap(({ starts }) => starts?.items ?? [])) {
      if (!isLive(start) && !isFinishedClient(start)) continue;
      const source = sourceOf(start);
      if (source && own.has(source) && !onShow.has(source)) continue;
      const suspect = byLine.get(keyOf(start.place)) ?? { starts: [], copies: new Set() };
      byLine.set(keyOf(start.place), suspect);
      suspect.starts.push(start);
      suspect.copies.add(copy);
    }
  }
  return [...byLine.values()];
}

function isSure({ starts, copies }: Suspect, onShow: Set<object>): boolean {
  const [{ isGuessed, subscription }] = starts;
  // A library may have started something for the whole app just while this screen was open.
  if (isGuessed && copies.size < 2) return false;
  if (!subscription) return starts.some(isLive);
  const sources = starts.map(sourceOf) as object[];
  const isShared = copies.size > 1 && new Set(sources).size < copies.size;
  return subscription.isLasting || isShared || sources.some((source) => onShow.has(source));
}

/** A view that no open window shows is most likely one that the screen's code made. */
function isPossible({ starts }: Suspect): boolean {
  const source = sourceOf(starts[0]);
  return !isView(source) || !(source.apiName as string).startsWith('Ti.UI.');
}

/** Lines that only may hold the screen are given if there is no better one. */
export function suspectLines(copies: Followed[], onShow: Set<object>): Suspects {
  const suspects = suspectsIn(copies, onShow);
  const sure = suspects.filter((suspect) => isSure(suspect, onShow));
  const lines = (sure.length > 0 ? sure : suspects.filter(isPossible))
    .map(({ starts: [{ kind, place }] }) => ({ ...place, kind }))
    .sort((a, b) => a.file.localeCompare(b.file) || a.line - b.line);
  return { lines, isSure: sure.length > 0 };
}
