// From the closed screens that have lived through full collections, to the leaks among them.
// A screen that closed is a copy. What is left of one copy may be there on purpose, so each rule
// here says when there is enough to tell.
import type { Table } from '../../alloy/alloy-runtime';
import type { ControllerScope } from '../../alloy/controller-scope';
import { isView } from '../views';
import {
  extrasOf,
  familyOf,
  type Followed,
  hasExtras,
  hasOwnSurvivors,
  hasSurvivors,
  hasViewAmong,
} from './followed';
import { suspectLines } from './lines';
import type { WatchedLeak } from './types';

export type IsIgnored = (name: string) => boolean;

function isKeptAlive({ controller }: Followed): boolean {
  const scope = (controller?.deref() as Table | undefined)?.__scope as ControllerScope | undefined;
  return Boolean(scope?.outlivesWindow());
}

/** A screen that saves a record makes the list beneath it draw a row, which belongs to that list. */
function forgetExtrasInUse(screen: Followed, onShow: Set<object>): void {
  for (const { extras } of familyOf(screen))
    extras?.keep((extra) => extra.isOwnersView || !hasViewAmong(extra, onShow));
}

function forgetWhatIsKept(screen: Followed, isIgnored: IsIgnored): void {
  function isKept(member: Followed): boolean {
    if (!isIgnored(member.name)) return false;
    screen.hasKeptMember ||= hasSurvivors(member);
    return true;
  }
  for (const member of familyOf(screen)) {
    member.views = member.views.filter((ref) => isView(ref.deref()));
    member.parts &&= member.parts.filter((part) => !isKept(part));
    member.extras?.keep((extra) => hasSurvivors(extra) && !isKept(extra) && !isKeptAlive(extra));
  }
}

/**
 * Gives the screens that still need a verdict. What is in use now is forgotten now: if the app let
 * go of it during the collections, it would look like a survivor.
 */
export function sift(screens: Followed[], viewsOnShow: () => Set<object>): Followed[] {
  let onShow: Set<object> | undefined;
  return screens.filter((screen) => {
    if (screen.isReopened) return false;
    if (!hasExtras(screen)) return hasOwnSurvivors(screen) && !isKeptAlive(screen);
    forgetExtrasInUse(screen, (onShow ??= viewsOnShow()));
    return hasSurvivors(screen) && !isKeptAlive(screen);
  });
}

/** Of the screens that have lived through collections, those that are not there on purpose. */
export function suspectsAmong(
  survivors: Followed[],
  onShow: Set<object>,
  isIgnored: IsIgnored,
): Followed[] {
  return sift(survivors, () => onShow).filter((screen) => {
    forgetWhatIsKept(screen, isIgnored);
    screen.wasOnShow ||= hasViewAmong(screen, onShow);
    return hasSurvivors(screen) && !onShow.has(screen.window!.deref()!);
  });
}

/**
 * A widget that is made on the first visit and then shared is left of one copy only. So a copy
 * that has nothing left but extras counts only if another copy has left the same kind.
 */
function countedAmong(copies: Followed[]): Followed[] {
  const kindsOf = (copy: Followed): Set<string> => new Set(extrasOf(copy).map(({ name }) => name));
  const copiesWith = new Map<string, number>();
  for (const copy of copies)
    for (const kind of kindsOf(copy)) copiesWith.set(kind, (copiesWith.get(kind) ?? 0) + 1);
  const isRepeated = (kind: string): boolean => copiesWith.get(kind)! > 1;
  return copies.filter((copy) => hasOwnSurvivors(copy) || [...kindsOf(copy)].some(isRepeated));
}

/**
 * Whether the app may be keeping the only copy of a screen in order to open it again. A page that
 * got its window from code can be shown again in a new one.
 */
function mayBeReopened({ isRepeat, controller, window }: Followed): boolean {
  return !isRepeat && (!controller || window?.deref() !== undefined);
}

function leakOf(controller: string, all: Followed[], onShow: Set<object>): WatchedLeak[] {
  const copies = countedAmong(all);
  if (copies.length === 0) return [];
  const { lines, isSure } = suspectLines(copies, onShow);
  if (!isSure && copies.every(({ hasKeptMember }) => hasKeptMember)) return [];
  const [first] = copies;
  const isInDoubt = first.wasOnShow || (mayBeReopened(first) && !isSure);
  return copies.length === 1 && isInDoubt ? [] : [{ controller, copies: copies.length, lines }];
}

export function leaksAmong(survivors: Followed[], onShow: Set<object>): WatchedLeak[] {
  const byName = new Map<string, Followed[]>();
  for (const screen of survivors) {
    if (!byName.has(screen.name)) byName.set(screen.name, []);
    byName.get(screen.name)!.push(screen);
  }
  return [...byName].flatMap(([name, copies]) => leakOf(name, copies, onShow));
}
