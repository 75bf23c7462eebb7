// The watcher's record of a controller, or of a view that code made. A record refers to the app's
// objects only through WeakRefs, so the app's closures may hold one without keeping anything alive.
import { PrunedList } from './pruned-list';
import { isLive, type Start } from './starts';

export type Ref = WeakRef<object>;

const NO_VIEWS: readonly Ref[] = [];

// Without a JIT, code is slow if it meets objects of several shapes. So the fields that most screens
// use get a value here, and the others only when they are needed.
export class Followed {
  controller: Ref | undefined = undefined;
  /** The views of its markup, or the one view that it stands for. */
  views = NO_VIEWS;
  /** Only a screen has a window. */
  window: Ref | undefined = undefined;
  /** What ends with it for certain: its `<Require>` and `<Widget>` children. */
  parts: Followed[] | undefined = undefined;
  /** The controllers and views that code made for it. The app may share those between screens. */
  extras: PrunedList<Followed> | undefined = undefined;
  starts: PrunedList<Start> | undefined = undefined;
  /** The names of the screens that it has made. */
  madeScreens?: Set<string>;

  /** It has a window, but is among the `parts` of another, and is judged with that one. */
  isPart = false;
  /** It is a view that its owner's own code made, and so counts wherever it is on show. */
  isOwnersView?: boolean;
  /** Its opener had made such a screen before, so the app does not keep one to open again. */
  isRepeat = false;
  isClosed = false;
  isReopened = false;
  /** After it had closed, another window was seen to show one of its views. */
  wasOnShow?: boolean;
  /** A controller that the app keeps on purpose is among its own, and may be what holds it. */
  hasKeptMember?: boolean;

  constructor(public name: string) {}

  addPart(part: Followed): void {
    if (part.window) part.isPart = true;
    if (this.parts) this.parts.push(part);
    else this.parts = [part];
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
    if (!screen.isRepeat) this.madeScreens.add(screen.name);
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

export function hasSurvivors(followed: Followed): boolean {
  return hasOwnSurvivors(followed) || extrasOf(followed).some(hasSurvivors);
}

// These run for every closed screen, so they are plain loops.

/** Whether it or one of its parts has a controller or a view left. */
export function hasOwnSurvivors({ controller, views, parts }: Followed): boolean {
  if (controller?.deref()) return true;
  for (let index = 0; index < views.length; index++) if (views[index].deref()) return true;
  for (let index = 0; parts && index < parts.length; index++)
    if (hasOwnSurvivors(parts[index])) return true;
  return false;
}

export function hasExtras({ extras, parts }: Followed): boolean {
  if (extras) return true;
  for (let index = 0; parts && index < parts.length; index++)
    if (hasExtras(parts[index])) return true;
  return false;
}

export function hasViewAmong(followed: Followed, views: Set<object>): boolean {
  return withParts(followed).some((each) => each.views.some((ref) => views.has(ref.deref()!)));
}
