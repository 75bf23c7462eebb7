// Opens a screen without going there as a user would.
import { looksLike } from '../../app-index/guesses';
import { needsRowModel, rowArguments } from '../../build/alloy/generated-code';
import { controllerScripts } from '../../build/controllers';
import { createController } from '../../driver/create-controller';
import { Screen } from '../../driver/screen';
import { ownWindowOf, rootsOf, windowAround } from '../../driver/screen-window';
import { isFunction, isObject, type Table } from '../../headless/types';
import { lineageOf } from '../../headless/ui/view';
import { Window } from '../../headless/ui/window';
import { type ScreenConfig, screenConfig } from '../config';
import type { Session } from './session';
import type { DirectOpening, MethodCall } from './steps';

/** A controller may make a window in code, put its view in it, and open it. */
function windowMadeBy(controller: object, shownBefore: WeakSet<object>): Window | undefined {
  const window = lineageOf(rootsOf(controller)[0]).at(-1);
  return window instanceof Window && window.visit && !shownBefore.has(window.visit)
    ? window
    : undefined;
}

export class DirectOpener {
  /** The screen that was opened last, unless that was a page. It holds nothing once it has closed. */
  screen?: Screen;
  hasWindow = false;
  /** The config file's `open` or the app's own navigation opened it. */
  isOpenedByApp = false;
  /** The method that is called for its creator after it has closed. */
  cleanUp?: string;
  private leavingEvents: string[] = [];
  private controller?: WeakRef<object>;

  constructor(private readonly session: Session) {}

  async open(step: DirectOpening): Promise<void> {
    const { app, stage } = this.session;
    const { args, open } = this.settingsOf(step.screen);
    const given = isFunction(args)
      ? await app.until(Promise.resolve(args(app)))
      : (app.device.realm.copy(args) ?? this.argumentsOf(step));
    this.isOpenedByApp = Boolean(open ?? step.detour ?? step.helperCall);
    this.cleanUp = step.cleanUp;
    this.leavingEvents = step.leavingEvents ?? [];
    if (open)
      return this.openThrough(step.screen, () =>
        app.until(Promise.resolve(open(app, step.screen, given as object | undefined))),
      );
    // A detour lets time pass by itself. Under `until`, how much would depend on the app's timers.
    if (step.detour ?? step.helperCall)
      return this.openThrough(step.screen, () => this.navigate(step, given));

    const script = controllerScripts(stage.compiled).get(step.screen) as string;
    const before = this.session.mark().shown;
    const controller = createController(app.device, script, given);
    const own = ownWindowOf(controller);
    if (step.opening) this.callOpeningMethods(controller as Table, step.opening, own);
    const window = own ?? windowMadeBy(controller, before);
    this.show(step.screen, controller, window ?? windowAround(app.device, controller));
  }

  /** Does for a closed screen what its owner in the app would. */
  cleanUpAsItsOwnerWould(): void {
    const { app } = this.session;
    const controller = this.controller?.deref() as Table | undefined;
    if (this.isOpenedByApp) return;
    for (const event of this.leavingEvents) app.device.guard(() => app.Ti.App.fireEvent(event));
    if (!controller) return;
    const methods = new Set([this.cleanUp, this.hasWindow ? undefined : 'dispose']);
    for (const name of methods) {
      const method = name && controller[name];
      if (isFunction(method)) app.device.guard(() => method.call(controller));
    }
  }

  /** Those that its creator calls. If it has no such creator, its own `open()` or the like. */
  private callOpeningMethods(
    controller: Table,
    calls: MethodCall[],
    window: Window | undefined,
  ): void {
    const { device } = this.session.app;
    const guessed = Object.keys(controller).find((name) => looksLike('openingMethod', name));
    const fallback = guessed && window && !window.visit ? [{ name: guessed, args: [] }] : [];
    for (const { name, args } of calls.length > 0 ? calls : fallback) {
      const method = controller[name];
      const values = args.map((source) => this.evaluate(source));
      if (isFunction(method)) device.guard(() => method.apply(controller, values));
    }
  }

  private settingsOf(name: string): ScreenConfig {
    const { config } = this.session.stage;
    return { open: name === 'index' ? undefined : config.open, ...screenConfig(config, name) };
  }

  private argumentsOf({ screen, args = [] }: DirectOpening): unknown {
    const { app, stage } = this.session;
    const values = app.device.realm.object();
    for (const [name, source] of args) values[name] ??= this.evaluate(source);
    // The app passes one value, such as a model, in place of an object of arguments.
    if (values[''] !== undefined) return values[''];
    for (const name in values) if (values[name] === undefined) delete values[name];

    // A view with `{attribute}` bindings cannot be made without a model, so it gets an empty one.
    const script = controllerScripts(stage.compiled).get(screen);
    if (needsRowModel(app.device.bundle.text(`/${script}`))) {
      const model = values.$model ?? this.evaluate('new Backbone.Model()');
      Object.assign(values, rowArguments(model as object, app.device.realm.object()));
    }
    return Object.keys(values).length > 0 ? values : undefined;
  }

  private evaluate(source: string): unknown {
    try {
      return this.session.app.evaluate(`(${source})`);
    } catch {
      return undefined;
    }
  }

  /**
   * Calls the app's helper, or taps the way to another screen and hands the navigation this one
   * instead. The screen gets the arguments that the app does not give it.
   */
  private async navigate(
    { screen, detour, helperCall }: DirectOpening,
    args: unknown,
  ): Promise<void> {
    const Alloy = this.session.app.require<{
      createController(name: string, args: unknown): unknown;
    }>('/alloy');
    const create = Alloy.createController;
    Alloy.createController = function (name, given) {
      if (String(name).replace(/^\//, '') !== (detour?.screen ?? screen))
        return create.call(this, name, given);
      Alloy.createController = create;
      return create.call(
        this,
        screen,
        isObject(given) && isObject(args) ? Object.assign(args, given) : (args ?? given),
      );
    };
    try {
      for (const step of detour?.steps ?? []) await this.session.act(step);
      if (helperCall) {
        this.session.app.evaluate(helperCall);
        await this.session.pause();
      }
    } finally {
      Alloy.createController = create;
    }
  }

  private async openThrough(name: string, open: () => Promise<unknown>): Promise<void> {
    const { session } = this;
    const { display } = session.app.device;
    const before = new WeakSet(display.visits);
    await open();
    await session.pause();
    // A navigation manager may keep the controller of the first visit.
    const controller = session.names.newest(name) ?? this.controller?.deref();
    const opened = display.visits.filter((visit) => !before.has(visit)).map(({ window }) => window);
    const window =
      opened.find((each) => controller && each === ownWindowOf(controller)) ?? opened[0];
    if (!controller)
      throw new Error(`The config file's open() did not create the controller "${name}".`);
    const isPage = display.visits.some(({ window }) =>
      lineageOf(rootsOf(controller)[0]).includes(window),
    );
    if (!window && isPage && !this.settingsOf(name).open) return void (this.screen = undefined);
    if (!window) throw new Error(`The config file's open() left no window open for "${name}".`);
    this.show(name, controller, window);
  }

  private show(name: string, controller: object, window: Window): void {
    const { app, names } = this.session;
    this.hasWindow = ownWindowOf(controller) === window;
    this.controller = new WeakRef(controller);
    if (!this.hasWindow) names.assign(window, name);
    this.screen = new Screen(name, controller, window, app.settle.bind(app));
  }
}
