import type { Frame } from '../../build/frames';
import type { Timer } from '../engine/clock';
import type { Host } from '../proxy/host';
import type { Native } from '../proxy/native';
import { removeFrom } from '../types';
import type { Dialog } from './dialog';
import { descendantsOf, lineageOf, View } from './view';
import type { Window } from './window';

export interface UiHost extends Host {
  readonly display: Display;
  /** The text for a key of strings.xml. */
  translate(key: string): string | undefined;
  /** Ends the app. */
  stop(): void;
}

/** The platform's hold on a window, from `open()` until it has closed. */
export interface Visit {
  readonly window: Window;
  /** The NavigationWindow, Tab or SplitWindow that shows it. */
  readonly host?: Native;
  state: 'opening' | 'open';
  isClosing: boolean;
  /** The calls that closed it, if native holds are recorded. */
  closedBy?: readonly Frame[];
  /** Android has destroyed its activity, to restore it later. */
  wasDestroyed?: boolean;
  /** What a test opened the window for. */
  controller?: object;
}

/** What is on the screen, oldest first. */
export class Display {
  readonly visits: Visit[] = [];
  readonly dialogs: { dialog: Dialog }[] = [];
  /** The window that was last told that it is in front. */
  focused?: Window;
  /** The progress dialog that was shown last. It goes with its screen, so it is not held. */
  progress?: WeakRef<Native>;
  private isPaused = false;
  /** Views that were put into an open window in this turn. One that is taken out again is free. */
  private readonly added: WeakRef<Native>[] = [];
  /** The view of each running animation, where closing its window would cancel it. */
  private readonly animations = new Map<Timer, Native>();

  constructor(private readonly device: UiHost) {}

  /** The windows that a host shows or, without a host, those that were opened by themselves. */
  windowsIn(host?: Native): Window[] {
    return this.visits
      .filter((visit) => visit.host === host && visit.state === 'open')
      .map(({ window }) => window);
  }

  /** The window that the user is looking at, after the containers around it. */
  get frontPath(): Window[] {
    const path: Window[] = [];
    for (let window = this.windowsIn().at(-1); window; window = window.frontPart())
      path.push(window);
    return path;
  }

  get showsProgress(): boolean {
    return this.progress?.deref()?.stored.visible === true;
  }

  hold(window: Window, host?: Native): Visit {
    const visit: Visit = { window, host, state: 'opening', isClosing: false };
    this.visits.push(visit);
    this.device.observer.hold?.(visit, 'window', `open ${window.apiName}`);
    return visit;
  }

  release(visit: Visit): void {
    removeFrom(this.visits, visit);
    if (this.focused === visit.window) this.focused = undefined;
    this.progress = undefined;
    for (const [timer, view] of this.animations) {
      if (lineageOf(view).at(-1) !== visit.window) continue;
      this.device.clock.cancel(timer.id);
      this.endAnimation(timer);
    }
  }

  startAnimation(view: Native, timer: Timer): void {
    const { sdk, traits } = this.device;
    if (traits.cancelsAnimations && !sdk.mayPredate(14)) this.animations.set(timer, view);
  }

  endAnimation(timer: Timer): void {
    this.animations.delete(timer);
  }

  /** Whether a proxy has a native view: it is in an open window or a dialog, and near the screen. */
  hasViewFor(native: Native): boolean {
    const lineage = lineageOf(native);
    if (lineage.some((view) => view.parent instanceof View && !view.parent.draws(view)))
      return false;
    const root = lineage.at(-1) as Native;
    const shown = [...this.openWindows(), ...this.dialogs.map(({ dialog }) => dialog)];
    // A view in a property, such as a drawer's `centerView`, has no parent.
    return (
      shown.includes(root as Window) || shown.some((each) => descendantsOf(each).includes(root))
    );
  }

  /** Tells a view and everything in it that it is on the screen. */
  layOut(root: Native): void {
    for (const native of descendantsOf(root)) if (native instanceof View) native.laidOut();
  }

  /** Does so once the app's code has returned, if the view is in an open window. */
  layOutSoon(view: Native): void {
    if (!this.shows(view)) return;
    if (this.added.length === 0) this.device.clock.schedule(() => this.layOutAdded());
    this.added.push(new WeakRef(view));
  }

  blur(window: Window): void {
    if (this.focused !== window) return;
    this.focused = undefined;
    window.emit('blur');
  }

  refocus(): void {
    const path = this.frontPath;
    const front = path.at(-1);
    for (const { window } of [...this.visits])
      if (!path.includes(window)) window.activity?.moveTo('covered');
    for (const { activity } of path) activity?.moveTo('front');
    if (front === this.focused) return;
    if (this.focused) this.blur(this.focused);
    this.focused = front;
    front?.emit('focus');
  }

  /** The app goes to the background. */
  pause(): void {
    if (this.isPaused) return;
    const app = this.device.module('Ti.App');
    this.isPaused = true;
    app.emit('pause');
    for (const { activity } of this.frontPath) activity?.moveTo('covered');
    app.emit('paused');
  }

  resume(): void {
    if (!this.isPaused) return;
    const app = this.device.module('Ti.App');
    this.isPaused = false;
    app.emit('resume');
    this.refocus();
    app.emit('resumed');
  }

  beginTouch(): void {
    const app = this.device.module('Ti.App');
    this.resume();
    if (this.device.traits.reportsEveryTouch || app.stored.trackUserInteraction)
      app.emit('userinteraction');
  }

  /**
   * The user's Back button on Android, or back swipe on iOS. Returns whether there was anything to
   * go back from.
   */
  back(): boolean {
    const { hasBackButton } = this.device.traits;
    const dialog = this.dialogs.at(-1)?.dialog;
    if (dialog && hasBackButton) return dialog.cancel();
    const path = this.frontPath;
    const [outermost] = path;
    const pushed = path.reverse().find((window) => window.isPushed);
    if (!outermost) return false;
    if (hasBackButton) (pushed ?? outermost).pressBack();
    else if (pushed || outermost.stored.modal) (pushed ?? outermost).$close();
    else return false;
    return true;
  }

  /**
   * Android destroys every activity, with `close` events, and later restores them, as it does on a
   * switch to dark mode.
   */
  destroyActivities(): void {
    for (const visit of [...this.visits].reverse()) {
      const { window, state } = visit;
      visit.wasDestroyed = true;
      window.activity?.moveTo('absent');
      if (state === 'open') window.emit('close', { _closeFromActivityForcedToDestroy: true });
    }
  }

  restoreActivities(): void {
    for (const { window, state } of [...this.visits])
      if (state === 'open' && window.visit) window.announce();
    this.refocus();
  }

  private openWindows(): Window[] {
    return this.visits.filter(({ state }) => state === 'open').map(({ window }) => window);
  }

  private shows(view: Native): boolean {
    const root = lineageOf(view).at(-1);
    return this.visits.some(({ window, state }) => window === root && state === 'open');
  }

  private layOutAdded(): void {
    const roots = new Set(this.added.splice(0).flatMap((view) => view.deref() ?? []));
    for (const view of roots) {
      const isInAnother = lineageOf(view.parent).some((ancestor) => roots.has(ancestor));
      if (!isInAnother && this.shows(view)) this.layOut(view);
    }
  }
}
