// Carries out a trip: visits one screen again and again, in a session that is already launched.
import { isFunction } from '../../headless/types';
import { descendantsOf, type View } from '../../headless/ui/view';
import type { Window } from '../../headless/ui/window';
import type { Member } from '../census';
import { screenConfig } from '../config';
import { hideDialogs } from '../use/interruptions';
import { pagesIn } from '../use/pages';
import type { Mark, Session } from '../use/session';
import { BACK, type Start, type Step } from '../use/steps';
import type { NativeRisk } from '../watch/native-risks';
import { type Caveat, caveatsOnClosing, CLOSED_ITSELF } from './caveats';

/**
 * - 'round': enter the screen, operate it and leave it, many times.
 * - 'reopened': the same, and then open it once more, since an app always has an index.
 * - 'loop': go from one instance of the screen to the next, as through a logout, many times.
 * - 'stay': operate a screen that stays open, many times. Only what piles up counts.
 * - 'once': enter and leave a screen that the app never comes back to.
 * - 'permanent': close a screen that the app never closes, only to learn what holds it.
 */
export type TripKind = 'round' | 'reopened' | 'loop' | 'stay' | 'once' | 'permanent';

export interface Trip {
  kind: TripKind;
  screen: string;
  start: Start;
  /** From the launch to where each visit begins. */
  approach: Step[];
  enter: Step[];
  /** In a loop: how many of the steps of `enter` leave the previous instance. */
  stepsToLeave?: number;
  /** Each is a few steps that end on the screen. One whose control is missing is passed over. */
  actions: Step[][];
  /** Without steps, the window is closed from outside. */
  exit: Step[];
  /** The controller's methods to try before the window is closed from outside. */
  closingMethods?: string[];
  /** The screen is made as the app starts, so the launch is part of the visit. */
  watchesLaunch?: boolean;
  /** The screen is blamed for all that survives, even for what another screen made. */
  isWholesale?: boolean;
  /** It counts only if the other trips do not give what `expectLeak` says. */
  isSpare?: boolean;
  /** It repeats another trip with other replies or steps. If it cannot be made, nothing is lost. */
  isExtra?: boolean;
  /** During the visits, the requests that have no route fail. */
  isOffline?: boolean;
  /** The places of the lines that push onto a list which the app was seen to pop. */
  backStacks?: string[];
}

/** A trip with more steps in its actions than this makes fewer visits, to bound its time. */
const LONG_TRIP = 20;
const VISITS_OF_A_LONG_TRIP = 4;

function visitsOf({ kind, actions }: Trip, cycles: number): number {
  if (kind === 'once' || kind === 'permanent') return 1;
  return actions.flat().length > LONG_TRIP ? Math.min(cycles, VISITS_OF_A_LONG_TRIP) : cycles;
}

export class Journey {
  /** The number of the first visit, and of the last one that was completed. */
  readonly first: number;
  last: number;
  /** The screen's own controllers and windows, and the views that were in those. */
  readonly roots = new WeakSet<object>();
  readonly shown = new WeakSet<object>();
  /** The controllers that the visits created. */
  readonly created = new Set<string>();
  /** Those that came from another's markup, as the window of a tab does. */
  readonly required = new Set<string>();
  readonly risks = new Map<string, NativeRisk>();
  caveats: Caveat[] = [];
  /** Every visit was made. */
  isComplete = false;
  /** The app keeps one window, and opens it again for each visit. */
  isReopened = false;
  /** The app closed the screen, though the trip did not expect it to. */
  hasClosed = false;
  /** One of the `closingMethods` closed it, though not from the app's own caller. */
  isClosedForItsOwner = false;
  private hasHadWindow = false;
  private entered?: WeakRef<View>;

  constructor(
    readonly session: Session,
    readonly trip: Trip,
  ) {
    this.first = session.visitCount + 1;
    this.last = session.visitCount;
  }

  get visits(): number {
    return this.last - this.first + 1;
  }

  readonly isWatched = (visit: number): boolean => visit >= this.first && visit <= this.last;

  /** Launches the app, and goes to where the visits begin. */
  async approach(): Promise<void> {
    const { session, trip } = this;
    if (trip.watchesLaunch) session.watch.census.visit = this.first;
    if (trip.watchesLaunch) session.server.isOffline = trip.isOffline === true;
    await session.launch();
    await session.follow(trip.approach);
    if (!trip.watchesLaunch) session.creations.length = 0;
    session.thrown.length = 0;
  }

  /** It ends early if the screen cannot be entered or left again. */
  async travel(cycles: number, afterVisit?: () => Promise<void>): Promise<void> {
    const { session, trip } = this;
    const { census } = session.watch;
    census.subject = trip.screen;
    session.server.isOffline = trip.isOffline === true;
    census.trustsOpenWindows = trip.kind === 'stay' || session.stage.compiled.kind === 'classic';
    const wanted = visitsOf(trip, cycles);
    while (this.visits < wanted && (await this.visit())) {
      this.last = census.visit;
      await afterVisit?.();
    }
    await this.finish();
    this.isComplete = this.visits === wanted;
  }

  survivors(collections?: number): Promise<Member[]> {
    const { watch, app } = this.session;
    return watch.census.survivors(app.device, this.isWatched, collections);
  }

  private async visit(): Promise<boolean> {
    const { session, trip } = this;
    const { watch } = session;
    const mark = trip.watchesLaunch ? undefined : session.mark();
    watch.census.visit = ++session.visitCount;
    watch.phase = 'enter';
    if (!(await this.enter())) return false;
    this.noteScreen();
    const hasClosedItself = this.isDirect && session.opener.screen?.isOpen === false;
    await this.operate();

    watch.phase = 'leave';
    session.callbacks.clear();
    this.noteScreen();
    this.caveats = hasClosedItself ? [CLOSED_ITSELF] : this.caveatsOnLeaving(mark);
    const hasLeft = await this.leave(mark);
    this.noteScreen();
    for (const risk of watch.risks.take()) this.risks.set(keyOfRisk(risk), risk);
    return hasLeft && session.app.running;
  }

  private get isDirect(): boolean {
    return this.trip.enter.some((step) => step.kind === 'open' && step.screen === this.trip.screen);
  }

  private async enter(): Promise<boolean> {
    const { session, trip } = this;
    const before = session.mark();
    if (!(await this.followEntrance())) return false;
    this.noteWhetherReopened(before);
    if (trip.kind === 'stay') return this.windows().length + this.pages().length > 0;
    if (this.isDirect || trip.watchesLaunch) return true;
    return this.windows(before).length + this.pages(before).length > 0;
  }

  /** Returns false if the way out is gone, since the next step might tap what the page covers. */
  private async followEntrance(): Promise<boolean> {
    const { enter, stepsToLeave = 0 } = this.trip;
    if (!(await this.session.follow(enter.slice(0, stepsToLeave)))) return false;
    await this.session.follow(enter.slice(stepsToLeave));
    return true;
  }

  private async operate(): Promise<void> {
    const { session, trip } = this;
    const mark = session.mark();
    for (const [index, steps] of trip.actions.entries()) {
      if (!session.isStillOpen(mark)) return;
      session.watch.phase = index;
      await session.follow(steps);
      if (session.isStillOpen(mark)) await session.returnTo(mark);
    }
    const { scenario } = screenConfig(session.stage.config, trip.screen) ?? {};
    if (!scenario || !this.isDirect) return;
    await session.attempt(() => scenario(session.app, session.opener.screen!));
    session.takeIn('the scenario');
  }

  /**
   * Returns false if the app's own way out failed: a forced close might show a leak that is none.
   */
  private async leave(mark: Mark | undefined): Promise<boolean> {
    const { session, trip } = this;
    if (trip.kind === 'stay' || trip.kind === 'loop') return true;
    const isOpen = (): boolean => this.windows(mark).length > 0;
    this.hasClosed = !isOpen() && this.hasHadWindow;
    if (isOpen()) await session.follow(trip.exit);
    if (trip.exit.length > 0 && isOpen() && trip.kind === 'round') await session.perform(BACK);
    if (trip.exit.length > 0 && isOpen()) return false;
    for (const name of trip.closingMethods ?? []) {
      if (!isOpen()) break;
      this.callOnScreen(name, mark);
      await session.pause();
      this.isClosedForItsOwner ||= !isOpen();
    }

    const isByUser = trip.exit.length > 0 || (!this.isDirect && trip.kind === 'round');
    if (trip.kind !== 'once' && isByUser && mark) await session.returnTo(mark);
    else if (trip.kind !== 'once') await session.closeSince(mark);
    if (this.isDirect) session.opener.cleanUpAsItsOwnerWould();
    this.callEndings();
    await session.pause();
    session.takeIn('leave the screen');
    return true;
  }

  private callOnScreen(name: string, mark: Mark | undefined): void {
    const { app, names } = this.session;
    const controller = names.controllerOf(this.windows(mark)[0], this.trip.screen);
    const method = controller?.[name];
    if (isFunction(method)) app.device.guard(() => method.call(controller));
  }

  private callEndings(): void {
    const { app, watch } = this.session;
    for (const ending of watch.madeUp.takeEndings())
      app.device.guard(() => ending(app.device.realm.object()));
  }

  /** Gives timers and requests their time to end. */
  private async finish(): Promise<void> {
    const { session, trip } = this;
    session.watch.census.visit = ++session.visitCount;
    // What is newest is in use, so the last visit's screen or content has to be replaced first.
    if (trip.kind === 'loop' || trip.kind === 'reopened') await this.followEntrance();
    if (trip.kind === 'stay') await this.operate();
    session.callbacks.clear();
    await session.pause(session.stage.config.grace);
    // An alert that came late is there only until the user has read it.
    if (!trip.isWholesale) hideDialogs(session.app);
    await session.pause(0);
    session.takeIn('wait');
    session.callbacks.clear();
    session.creations.length = 0;
    session.watch.risks.take();
    session.watch.madeUp.takeEndings();
  }

  private caveatsOnLeaving(mark: Mark | undefined): Caveat[] {
    const { opener } = this.session;
    const [window] = this.windows(mark);
    if (!window || this.trip.kind !== 'round') return [];
    const controller = this.isDirect ? opener.screen?.visit?.controller : undefined;
    return caveatsOnClosing(window, {
      controller: opener.isOpenedByApp || opener.cleanUp ? undefined : controller,
      isForced: this.trip.exit.length === 0 && !this.trip.closingMethods,
      isDirect: this.isDirect,
    });
  }

  private noteWhetherReopened(before: Mark): void {
    const [window] = [...this.windows(before), ...this.pages(before)];
    this.isReopened ||=
      window !== undefined && window === this.entered?.deref() && !this.trip.isWholesale;
    this.entered = window && new WeakRef(window);
  }

  /** The screen's open windows; with a mark, only those that opened after it. */
  private windows(since?: Mark): Window[] {
    const { app, names } = this.session;
    const visits = app.running ? app.device.display.visits : [];
    return visits
      .filter((visit) => !since?.shown.has(visit))
      .map(({ window }) => window)
      .filter((window) => names.allOf(window).includes(this.trip.screen));
  }

  /** The same for a page without a window: its root views. */
  private pages(since?: Mark): View[] {
    const { app, names } = this.session;
    const visits = app.running ? app.device.display.visits : [];
    return visits
      .flatMap(({ window }) => pagesIn(window, names))
      .filter(
        ({ creation, root }) => creation.screen === this.trip.screen && !since?.shown.has(root),
      )
      .map(({ root }) => root);
  }

  private noteScreen(): void {
    const { session, trip } = this;
    for (const { screen, controller, isRequired } of session.creations.splice(0)) {
      const instance = controller.deref();
      this.created.add(screen);
      if (isRequired) this.required.add(screen);
      if (screen === trip.screen && instance) this.roots.add(instance);
    }
    for (const window of [...this.windows(), ...this.pages()]) {
      this.hasHadWindow = true;
      this.roots.add(window.proxy);
      for (const { proxy } of descendantsOf(window)) this.shown.add(proxy);
    }
  }
}

function keyOfRisk({ kind, name, frames }: NativeRisk): string {
  const frame = frames.at(0);
  return `${kind} ${name} ${frame?.file}:${frame?.line}`;
}
