import vm from 'node:vm';
import { controllerScripts, listOfControllers } from '../build/controllers';
import type { Platform } from '../build/project';
import type { AppError, LogEntry, SentRequest, Traffic } from '../headless/journal';
import { type Native, proxiesOf } from '../headless/proxy/native';
import { type Callback, isFunction } from '../headless/types';
import { TextInput } from '../headless/ui/controls';
import { VirtualDevice, type Installation } from '../headless/virtual-device';
import { createController } from './create-controller';
import { failureOf } from './failures';
import { dragRow, enter, swipeRow, tap, tapRow } from './gestures';
import { screenOf, search, searchOne, textsOf, viewsIn } from './queries';
import { Screen } from './screen';
import { ownWindowOf, windowAround } from './screen-window';
import type { Query, Target, View } from './targets';

/** How much virtual time `until` allows by default. */
const PATIENCE = 60000;

/** An app on the headless Titanium. Each action settles, and rejects if the app threw meanwhile. */
export class HeadlessApp {
  /** @internal */
  device: VirtualDevice;
  private readonly seenErrors = new WeakSet<AppError>();

  /** @internal */
  constructor(
    private readonly installation: Installation,
    private readonly failOnError: boolean,
    private readonly onStop?: () => void,
  ) {
    this.device = new VirtualDevice(installation, Number(installation.options.now ?? Date.now()));
  }

  get platform(): Platform {
    return this.installation.platform;
  }

  get Ti(): typeof Titanium {
    return this.device.realm.global.Ti as typeof Titanium;
  }

  /** The app's global object, with `Alloy` on it in an Alloy app. */
  get global(): Record<string, unknown> {
    return this.device.realm.global;
  }

  /** False after `stop()`, and after Back has left an Android app. */
  get running(): boolean {
    return this.device.running;
  }

  /** The windows that are open, those inside containers too, oldest first. */
  get windows(): View[] {
    return proxiesOf(
      this.device.display.visits
        .filter(({ state }) => state === 'open')
        .map(({ window }) => window),
    ) as View[];
  }

  /** The last 1,000 lines from `console`, `Ti.API` and `alert`. */
  get logs(): LogEntry[] {
    return [...this.installation.journal.logs];
  }

  /** The last 1,000 uncaught errors and unhandled rejections. */
  get errors(): AppError[] {
    return [...this.installation.journal.errors];
  }

  /** The last 1,000 HTTP requests. */
  get requests(): SentRequest[] {
    return [...this.installation.journal.requests];
  }

  /** The APIs and native modules that the app used and that only have a stand-in here. */
  get standIns(): string[] {
    return [...this.installation.journal.standIns].sort();
  }

  /** The SQL of each result set that the app has not closed. */
  get openResultSets(): string[] {
    return [...this.installation.storage.openResultSets].map(({ sql }) => sql);
  }

  require<Exports = unknown>(id: string): Exports {
    return this.live.loader.requireFrom('/')(id) as Exports;
  }

  /**
   * Runs a script, or the source of a function, inside the app. A function sees its arguments and
   * the app's globals, nothing else.
   */
  evaluate<Result = unknown, Args extends unknown[] = []>(
    code: string | ((...args: Args) => Result),
    ...args: Args
  ): Result {
    const result = this.live.realm.run(
      new vm.Script(isFunction(code) ? `(${code})` : (code as string), { filename: 'evaluate' }),
    );
    return (isFunction(code) ? (result as Callback)(...args) : result) as Result;
  }

  /** Creates a controller and opens its window. One that has no window gets one. */
  async open(name: string, args?: object): Promise<Screen> {
    const screen = this.createScreen(name, args);
    await this.settle();
    return screen;
  }

  /** The first match on the screen, or in `within`. Throws if there is none. */
  find<Found = View>(query: Query, within?: Target): Found {
    return searchOne(this.roots(within), query).proxy as Found;
  }

  findAll<Found = View>(query: Query, within?: Target): Found[] {
    return proxiesOf(search(this.roots(within), query)) as Found[];
  }

  /** Every text that is visible on the screen, or in `within`. */
  texts(within?: Target): string[] {
    return viewsIn(this.roots(within), true).flatMap(textsOf);
  }

  /** Taps a view, a tab, or the dialog button, list item or picker row that shows a text. */
  tap(target: Target): Promise<void> {
    return this.touch(() => tap(this.locate(target), target));
  }

  tapRow(list: Target, index: number): Promise<void> {
    return this.touch(() => tapRow(this.locate(list), index));
  }

  /** Swipes a row away: the list drops it, and fires `delete`. */
  swipeRow(list: Target, index: number): Promise<void> {
    return this.touch(() => swipeRow(this.locate(list), index));
  }

  /** Drags a row to where another is now: the list moves it, and fires `move`. */
  dragRow(list: Target, from: number, to: number): Promise<void> {
    return this.touch(() => dragRow(this.locate(list), from, to));
  }

  /** Replaces the text of a field, or the value of a slider, switch or date picker. */
  async type(target: Target, value: string | number | boolean | Date): Promise<void> {
    const input = this.locate(target);
    if (input instanceof TextInput) await this.act(() => input.$focus());
    return this.touch(() => enter(input, value));
  }

  /** Fires an event as the platform would, on a view or on a module such as `app.Ti.Gesture`. */
  emit(target: Target, type: string, payload: object = {}): Promise<void> {
    return this.act(() => this.locate(target).emit(type, this.device.realm.copy({ ...payload })));
  }

  /** Android's Back button, or iOS's back swipe. */
  back(): Promise<void> {
    return this.act(() => {
      if (!this.live.display.back())
        throw new Error('Cannot go back: no window was pushed on a stack, and none is modal.');
    });
  }

  /**
   * Android destroys the app's activities and restores them, as it does on a switch to dark mode.
   */
  async recreateActivities(): Promise<void> {
    if (this.platform !== 'android') throw new Error('Only Android has activities.');
    await this.act(() => this.live.display.destroyActivities());
    await this.act(() => this.live.display.restoreActivities());
  }

  /** Runs what is due now and waits for real requests. No virtual time passes. */
  settle(): Promise<void> {
    return this.wait(0);
  }

  async wait(milliseconds: number): Promise<void> {
    if (!(milliseconds >= 0 && Number.isFinite(milliseconds)))
      throw new TypeError(`wait() needs milliseconds, not ${milliseconds}.`);
    await this.device.advance(milliseconds);
    this.throwNewErrors();
  }

  /**
   * Lets virtual time pass until a promise settles or a function returns something truthy, and
   * gives that result.
   */
  async until<Result>(
    awaited: PromiseLike<Result> | (() => Result),
    limit = PATIENCE,
  ): Promise<Result> {
    let isSettled = false;
    if (!isFunction(awaited))
      Promise.resolve(awaited)
        .catch(() => {})
        .then(() => (isSettled = true));
    const isDone = (): boolean => (typeof awaited === 'function' ? Boolean(awaited()) : isSettled);
    await this.device.advance(limit, isDone);
    this.throwNewErrors();
    if (!isDone()) throw new Error(`Still waiting after ${limit} ms on the app's clock.`);
    return typeof awaited === 'function' ? awaited() : awaited;
  }

  /**
   * Counts what crosses the bridge to native code during an action and until the app has settled.
   */
  async measure(action: () => unknown): Promise<Traffic> {
    const { journal } = this.installation;
    const traffic = { calls: 0, items: 0, byName: {} };
    journal.traffic = traffic;
    try {
      await action();
      await this.settle();
      return traffic;
    } finally {
      journal.traffic = undefined;
    }
  }

  /** Kills the app and starts it again with its databases, properties and files. */
  restart(): Promise<void> {
    this.device.stop();
    this.device = new VirtualDevice(this.installation, this.device.clock.now);
    return this.act(() => this.device.start());
  }

  /** Ends the app and deletes what it stored. */
  stop(): void {
    this.device.stop();
    this.installation.storage.erase();
    this.onStop?.();
  }

  private get live(): VirtualDevice {
    if (!this.running) throw new Error('The app is no longer running.');
    return this.device;
  }

  // Not async: a suspended function would hold `action`, and with it the views that it refers to.
  private act(action: () => void): Promise<void> {
    try {
      action();
    } catch (error) {
      return Promise.reject(error);
    }
    return this.settle();
  }

  /** The same for what a finger does. The user first returns to an app that is in the background. */
  private touch(gesture: () => void): Promise<void> {
    return this.act(() => {
      this.live.display.beginTouch();
      gesture();
    });
  }

  private createScreen(name: string, args?: object): Screen {
    const { bundle } = this.live;
    const scripts = bundle.compiled
      ? controllerScripts(bundle.compiled)
      : new Map<string, string>();
    const script = scripts.get(String(name).replace(/^\//, ''));
    if (!script)
      throw new Error(
        `The app has no controller "${name}" for ${this.platform}. ${listOfControllers([...scripts.keys()])}`,
      );
    let controller;
    try {
      controller = createController(this.device, script, args);
    } catch (error) {
      const recorded = this.installation.journal.error(error);
      this.seenErrors.add(recorded);
      throw failureOf([recorded], bundle.compiled);
    }
    return new Screen(
      name,
      controller,
      ownWindowOf(controller) ?? windowAround(this.device, controller),
      this.settle.bind(this),
    );
  }

  private roots(within?: Target): Native[] {
    return within === undefined ? screenOf(this.live) : [this.locate(within)];
  }

  private locate(target: Target): Native {
    return searchOne(this.roots(), target);
  }

  private throwNewErrors(): void {
    if (!this.failOnError) return;
    const errors = this.errors.filter((error) => !this.seenErrors.has(error));
    for (const error of errors) this.seenErrors.add(error);
    if (errors.length > 0) throw failureOf(errors, this.installation.bundle.compiled);
  }
}
