// One launch of an app, and a user who carries out steps in it.
//
// An async function keeps its variables while it waits. So whatever touches a view is synchronous
// here, and gives back only plain data or weak references.
import { closeFromOutside } from '../../driver/gestures';
import type { HeadlessApp } from '../../driver/headless-app';
import { ownWindowOf } from '../../driver/screen-window';
import { type AppError, describeError } from '../../headless/journal';
import type { Observer } from '../../headless/observer';
import type { Native } from '../../headless/proxy/native';
import type { Visit } from '../../headless/ui/display';
import { lineageOf } from '../../headless/ui/view';
import { callNamesOf } from '../server/calls';
import { isAmong, Server } from '../server/server';
import { Sources } from '../trace/sources';
import type { Tracing } from '../trace/instrument';
import { Watch } from '../watch/watch';
import { LONG_WAIT, WAIT_KEY } from './app-controls';
import { dialogControls, screenControls } from './controls';
import { DirectOpener } from './direct-opening';
import { Emitters } from './emitters';
import { frontPathOf } from './front';
import { clearTheWay } from './interruptions';
import { launchApp, loadModels, type Stage } from './launch-app';
import { giveFirstFixes } from './module-events';
import { NativeCallbacks } from './native-callbacks';
import { frontPageIn, pagesIn } from './pages';
import { type Creation, ScreenNames } from './screen-names';
import { BACK, CLOSE, type Gesture, type Start, type Step } from './steps';

/** Milliseconds on the app's clock that a user takes over each step. */
const PAUSE = 1000;
/** A window may open another as it closes, and a dialog may follow a dialog. */
const CLOSING_ROUNDS = 10;
const WAITING_ROUNDS = 10;
const MOST_WINDOWS = 300;

/** The app or the config file threw, and the run cannot go on. */
export class Failure {
  constructor(
    readonly error: AppError,
    /** It happened as the app was launched, so no screen can be trusted. */
    readonly isAtStart = false,
  ) {}
}

/** What was on the screen at one moment. */
export interface Mark {
  shown: WeakSet<object>;
  front?: WeakRef<Visit>;
  /** The root of the page that was in front there. */
  page?: WeakRef<Native>;
}

export class Session {
  app!: HeadlessApp;
  readonly watch: Watch;
  readonly names: ScreenNames;
  readonly server: Server;
  readonly opener = new DirectOpener(this);
  readonly callbacks = new NativeCallbacks(this);
  readonly emitters: Emitters;
  /** What the app threw as it opened its first screen. */
  startErrors: AppError[] = [];
  /** What it has thrown since, each with the step that led to it. */
  readonly thrown: { error: AppError; step: string }[] = [];
  /** The controllers that were created since this was last emptied. */
  readonly creations: Creation[] = [];
  visitCount = 0;
  /** The part of a route that is under way, and the part in which each window opened. */
  leg = -1;
  readonly legOpened = new WeakMap<object, number>();
  private isStrict = true;
  /** How many calls the server had answered when the step began. */
  private callsBefore = 0;
  private readonly locationListeners = new WeakSet<object>();
  private readonly allowHosts: string[];
  private readonly seenErrors = new WeakSet<AppError>();

  constructor(
    readonly stage: Stage,
    readonly start: Start,
    detail: Tracing['detail'] = 'subscriptions',
  ) {
    const sources = Sources.of(stage.compiled, { detail, isLenient: start.isLenient });
    this.watch = new Watch(sources);
    this.emitters = new Emitters(detail === 'statements' || detail === 'replies');
    this.allowHosts = [...(stage.config.allowHosts ?? [])];
    this.server = new Server(start.replies ?? {}, {
      names: callNamesOf(stage.compiled),
      isAllowed: (url) => isAmong(this.allowHosts, url),
      startTime: stage.now,
      now: () => this.watch.now(),
      stack: () => sources.stack(),
    });
    this.server.visitor = this.watch.replyWatch?.noteReply;
    this.watch.recentCalls = () => this.server.asked.slice(this.callsBefore);
    this.names = new ScreenNames({
      stack: () => sources.stack(),
      textOf: (file) => this.app.device.bundle.text(`/${file}`),
      isClassic: stage.compiled.kind === 'classic',
    });
  }

  async launch(): Promise<void> {
    const { stage, start, watch } = this;
    stage.beforeStep?.();
    this.app = await launchApp(stage, watch.sources.compiled, start, {
      observers: [watch.observer(), this.observer()],
      allowHosts: this.allowHosts,
      intercept: this.server.intercept,
      pickers: this.callbacks.pickers,
    });
    watch.now = () => this.app.device.clock.now;
    await this.pause();
    this.checkStart();
    if (start.waitsForAWindow) await this.waitForAWindow();
    if (start.opensIndex) await this.openIndex();
    await this.attempt(() => stage.config.setup?.(this.app));
    this.takeIn('start the app');

    this.isStrict = start.isStrict === true;
    for (const errand of start.errands ?? []) {
      const mark = this.mark();
      for (const step of errand) await this.perform(step);
      if (this.isStillOpen(mark)) await this.returnTo(mark);
    }
    if (start.loadsModels) loadModels(this.app);
    for (const name of start.globals ?? []) this.app.global[name] ??= undefined;
    watch.madeUp.isActive = start.isLenient === true;
  }

  stop(): void {
    this.app?.stop();
  }

  /** Returns false if the step's control is not there. */
  async perform(step: Step): Promise<boolean> {
    const isDone = await this.act(step);
    this.takeIn(step.label);
    return isDone;
  }

  /** Returns whether the last step was done. An earlier one may have become needless. */
  async follow(steps: Step[]): Promise<boolean> {
    let isDone = true;
    for (const step of steps) isDone = await this.perform(step);
    return isDone;
  }

  /** Like `perform`, for a step that is part of another. */
  async act(step: Step): Promise<boolean> {
    if (!this.app.running) return false;
    this.stage.beforeStep?.(step);
    this.watch.madeUp.beginStep();
    this.callsBefore = this.server.asked.length;
    if (step.kind === 'open') await this.attempt(() => this.opener.open(step));
    else if (!(await this.operate(step))) return false;
    await this.pause(step.kind === 'gesture' && step.key === WAIT_KEY ? LONG_WAIT : PAUSE);
    return true;
  }

  async pause(milliseconds = PAUSE): Promise<void> {
    const { device } = this.app;
    const isFlooded = (): boolean => device.display.visits.length > MOST_WINDOWS;
    await device.advance(milliseconds, isFlooded);
    if (device.running && giveFirstFixes(device, this.locationListeners)) await device.advance(0);
    if (isFlooded())
      throw new Failure(
        describeError(`It opens windows without end: more than ${MOST_WINDOWS} are open.`),
      );
  }

  /** Runs code that must not throw, such as the config file's. */
  async attempt(action: () => unknown): Promise<void> {
    try {
      await action();
    } catch (error) {
      if (error instanceof Failure) throw error;
      // What the app threw comes first: it may be why a scenario found no button.
      throw new Failure(this.newErrors()[0] ?? describeError(error));
    }
  }

  /** Ends a step: names the new controllers, and notes what the app threw. */
  takeIn(step: string): void {
    this.creations.push(...this.names.takeIn());
    this.callbacks.takeIn();
    const errors = this.newErrors();
    const isKnown = ({ stack }: AppError): boolean =>
      this.startErrors.some((known) => known.stack === stack);
    const fatal = this.isStrict ? errors.find((error) => !isKnown(error)) : undefined;
    if (fatal) throw new Failure(fatal);
    this.thrown.push(...errors.map((error) => ({ error, step })));
    this.stage.afterStep?.(step, this);
  }

  mark(): Mark {
    const { display } = this.app.device;
    const { visits, dialogs } = display;
    const front = frontPathOf(display).at(-1)?.visit;
    const pages = visits.flatMap(({ window }) =>
      pagesIn(window, this.names).map(({ root }) => root),
    );
    const page = frontPageIn(front?.window, this.names)?.root;
    return {
      shown: new WeakSet([...visits, ...dialogs, ...pages]),
      front: front && new WeakRef(front),
      page: page && new WeakRef(page),
    };
  }

  /** Whether the window that was in front has not closed since, nor lost its page. */
  isStillOpen({ front, page }: Mark): boolean {
    const hasPage = !page || lineageOf(page.deref()).at(-1) === front?.deref()?.window;
    return (
      this.app.running &&
      hasPage &&
      (!front || this.app.device.display.visits.includes(front.deref() as Visit))
    );
  }

  /** Leaves the windows and dialogs that came after a mark: as a user would, or else by force. */
  async returnTo(mark: Mark): Promise<void> {
    for (let round = 0; round < CLOSING_ROUNDS && this.windowsSince(mark).length > 0; round++) {
      const count = this.windowsSince(mark).length;
      await this.perform(BACK);
      if (this.windowsSince(mark).length >= count) break;
    }
    await this.closeSince(mark);
  }

  /** Closes them from outside. Without a mark, it closes everything. */
  async closeSince(mark: Mark = { shown: new WeakSet() }): Promise<void> {
    for (let round = 0; round < CLOSING_ROUNDS && this.closeOnce(mark); round++)
      await this.app.settle();
    this.takeIn(CLOSE.label);
  }

  private observer(): Observer {
    return {
      controller: (instance) => this.names.noteController(instance),
      proxy: (proxy) => this.names.noteProxy(proxy),
      nativeCall: (method, args) => this.callbacks.noteCall(method, args),
      hold: (record, kind, _, proxy) => {
        if (kind === 'window') this.legOpened.set(record, this.leg);
        if (proxy) this.emitters.note(proxy);
      },
    };
  }

  private async waitForAWindow(): Promise<void> {
    const { device } = this.app;
    for (let round = 0; round < WAITING_ROUNDS; round++) {
      if (!device.running || device.display.visits.length > 0) return;
      await this.pause(this.callbacks.callFirst() ? PAUSE : LONG_WAIT / WAITING_ROUNDS);
    }
  }

  private openIndex(): Promise<void> {
    const index = this.names.newest('index');
    const window = index && ownWindowOf(index);
    if (window && !window.visit) this.app.device.guard(() => window.$open());
    return this.pause();
  }

  /**
   * If the first screen was reached, others may well work. If alloy.js threw, none can be trusted.
   */
  private checkStart(): void {
    const errors = this.newErrors();
    const { visits } = this.app.device.display;
    const isClassic = this.stage.compiled.kind === 'classic';
    const hasStarted = isClassic ? visits.length > 0 : this.names.newest('index') !== undefined;
    if (errors.length > 0 && (!hasStarted || !this.app.running)) throw new Failure(errors[0], true);
    this.startErrors = errors;
  }

  private newErrors(): AppError[] {
    const errors = this.app.device.journal.errors.filter((error) => !this.seenErrors.has(error));
    for (const error of errors) this.seenErrors.add(error);
    return errors;
  }

  private async operate({ key, tab, isChoice }: Gesture): Promise<boolean> {
    if (this.use(key, dialogControls)) return true;
    if (isChoice) return false;
    this.callbacks.cancelPickers();
    await clearTheWay(this.app);
    if (this.use(key, screenControls)) return true;
    if (!tab || !this.use(tab, screenControls)) return false;
    await this.pause();
    this.takeIn('select a tab');
    return this.use(key, screenControls);
  }

  private use(key: string, list: typeof screenControls): boolean {
    const { device } = this.app;
    const control = device.running && list(this).find((each) => each.key === key);
    if (!control) return false;
    // From here on the app does what no test asked for, so its requests stay off real servers.
    this.allowHosts.splice(0, Infinity, ...this.stage.config.exploreHosts);
    this.isStrict = false;
    device.guard(control.use);
    return true;
  }

  /** The first window of a tab or a stack closes only with its container. */
  private windowsSince({ shown }: Mark): Visit[] {
    const { visits } = this.app.device.display;
    return visits.filter(
      (visit) => !shown.has(visit) && !visit.isClosing && (!visit.host || visit.window.isPushed),
    );
  }

  /** Returns whether there was anything to close. */
  private closeOnce(mark: Mark): boolean {
    if (!this.app.running) return false;
    const dialogs = this.app.device.display.dialogs.filter((showing) => !mark.shown.has(showing));
    const visits = this.windowsSince(mark);
    for (const { window } of visits.reverse()) closeFromOutside(window);
    // Dialogs go last, since a window may deal with its own as it closes.
    if (visits.length === 0) for (const { dialog } of dialogs) dialog.$hide();
    return dialogs.length + visits.length > 0;
  }
}
