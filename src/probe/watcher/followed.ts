// The watcher's record of a controller, or of a view that code made. A record refers to the app's
// objects only through WeakRefs, so the app's closures may hold one without keeping anything alive.
import { PrunedList } from './pruned-list';
import { isLive, type Start } from './starts';

export type Ref = WeakRef<object>;

// Without a JIT, reading a field that is missing is slow. So those that every screen reads get a
// value here, and the others only when they are needed.
export class Followed {
  controller: Ref | undefined = undefined;
  /** The views of its markup, or the one view that it stands for. */
  views: Ref[] = [];
  /** Only a screen has a window. */
  window: Ref | undefined = undefined;
  /** What ends with it for certain: its `<Require>` and `<Widget>` children. */
  parts: Followed[] | undefined = undefined;
  /** The controllers and views that code made for it. The app may share those between screens. */
  extras: PrunedList<Followed> | undefined = undefined;
  starts?: PrunedList<Start>;
  /** The names of the screens that it has made. */
  madeScreens?: Set<string>;

  /** It has a window, but is among the `parts` of another, and is judged with that one. */
  isPart = false;
  /** It is a view that its owner's own code made, and so counts wherever it is on show. */
  isOwnersView?: boolean;
  /** Its opener had made such a screen before, so the app does not keep one to open again. */
  isRepeat?: boolean;
  isClosed = false;
  isReopened = false;
  /** After it had closed, another window was seen to show one of its views. */
  wasOnShow?: boolean;
  /** A controller that the app keeps on purpose is among its own, and may be what holds it. */
  hasKeptMember?: boolean;

  constructor(public name = '') {}

  addPart(part: Followed): void {
    if (part.window) part.isPart = true;
    this.parts ??= [];
    this.parts.push(part);
  }

  addExtra(extra: Followed): void {
    this.extras ??= new PrunedList(hasSurvivors);
    this.extras.add(extra);
  }

  addStart(start: Start): void {
    this.starts ??= new PrunedList(isLive);
    this.starts.add(start);
  }

  noteScreen(screen: Followed): void {
    this.madeScreens ??= new Set();
    screen.isRepeat = this.madeScreens.has(screen.name);
    this.madeScreens.add(screen.name);
  }
}

/** A record and its parts, at any depth. */
export function withParts(followed: Followed): Followed[] {
  return followed.parts ? [followed, ...followed.parts.flatMap(withParts)] : [followed];
}

export function extrasOf(followed: Followed): Followed[] {
  return withParts(followed).flatMap(({ extras }) => extras?.items ?? []);
}

/** A record, its parts and its extras, at any depth. */
export function familyOf(followed: Followed): Followed[] {
  return [...withParts(followed), ...extrasOf(followed).flatMap(familyOf)];
}

// These run for every closed screen, so they are plain loops.

function isItselfAlive({ controller, views }: Followed): boolean {
  if (controller?.deref()) return true;
  for (let index = 0; index < views.length; index++) if (views[index].deref()) return true;
  return false;
}

export function hasOwnSurvivors(followed: Followed): boolean {
  return isItselfAlive(followed) || Boolean(followed.parts?.some(hasOwnSurvivors));
}

export function hasSurvivors(followed: Followed): boolean {
  if (isItselfAlive(followed)) return true;
  return Boolean(followed.parts?.some(hasSurvivors) || followed.extras?.items.some(hasSurvivors));
}

export function hasExtras({ extras, parts }: Followed): boolean {
  return extras !== undefined || Boolean(parts?.some(hasExtras));
}

export function hasViewAmong(followed: Followed, views: Set<object>): boolean {
  return withParts(followed).some((each) => each.views.some((ref) => views.has(ref.deref()!)));
}
