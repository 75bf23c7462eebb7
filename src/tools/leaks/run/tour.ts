// Launches an app, and opens and closes one of its screens again and again.
import type { CompiledApp } from '../../build/compiled-app';
import { nameOfInstance } from '../../build/controllers';
import { boot } from '../../driver/boot';
import { createController } from '../../driver/create-controller';
import type { HeadlessApp } from '../../driver/headless-app';
import { Screen } from '../../driver/screen';
import { ownWindowOf, windowAround } from '../../driver/screen-window';
import { type AppError, describeError } from '../../headless/journal';
import type { Observer } from '../../headless/observer';
import { isFunction, type Table } from '../../headless/types';
import type { Window } from '../../headless/ui/window';
import type { Census } from '../census';
import { type DEFAULTS, type LeakConfig, type ScreenConfig, screenConfig } from '../config';
import { type Caveat, caveatsOnClosing, CLOSED_ITSELF } from './caveats';

export interface Plan {
  compiled: CompiledApp;
  config: LeakConfig & typeof DEFAULTS;
  name: string;
  script: string;
  /** Starts the app without opening index. */
  withoutIndex: boolean;
}

/** Milliseconds on the app's clock that a user takes over each step. */
const PAUSE = 1000;
/** A window may open another as it closes. */
const CLOSING_ROUNDS = 10;

/** The app or the config file threw. */
export class Failure {
  constructor(readonly error: AppError) {}
}

export class Tour {
  /** The controllers that the visits created. */
  readonly created = new Set<string>();
  /** What the app threw as it opened index. */
  startErrors: AppError[] = [];
  hasWindow = false;
  caveats: Caveat[] = [];
  app!: HeadlessApp;
  /** The screen's own controllers and windows. */
  readonly roots = new WeakSet<object>();
  /** Controllers whose names are not known until their constructors have run. */
  private unnamed: object[] = [];
  /** The controller of the visit that is under way. */
  private current?: WeakRef<object>;
  private readonly settings: ScreenConfig;

  constructor(
    private readonly plan: Plan,
    private readonly census: Census,
    private readonly observer: Observer,
  ) {
    this.settings = {
      open: plan.name === 'index' ? undefined : plan.config.open,
      ...screenConfig(plan.config, plan.name),
    };
  }

  async start(): Promise<void> {
    const {
      settings,
      plan: { compiled, config, withoutIndex, name },
    } = this;
    const { now, locale, allowHosts } = config;
    const modules = { ...config.modules, ...settings.modules };
    if (withoutIndex) modules['Ti.UI'] = { ...(modules['Ti.UI'] as object), hasSession: false };
    // The first route that matches wins, so the screen's come first.
    const routes = { ...settings.routes, ...config.routes, ...settings.routes };
    const properties = { ...config.properties, ...settings.properties };
    const controller = (instance: object): void => {
      this.unnamed.push(instance);
      this.observer.controller?.(instance);
    };
    this.app = await boot(
      compiled,
      { now, locale, allowHosts, modules, routes, properties, failOnError: false },
      { ...this.observer, controller },
    );
    await this.app.wait(PAUSE);
    // If index was reached, other screens may well work. If alloy.js threw, none can be trusted.
    if (name !== 'index' && this.newest('index')) this.startErrors = this.app.errors;
    await this.attempt(() => config.setup?.(this.app));
    this.unnamed = [];
  }

  async visit(number: number): Promise<void> {
    const before = new WeakSet<object>(this.shown());
    this.census.visit = number;
    await this.attempt(async () => {
      const screen = await this.open();
      await this.attempt(() => this.app.wait(PAUSE));
      const hasClosedItself = !screen.isOpen;
      await this.settings.scenario?.(this.app, screen);
      this.caveats = hasClosedItself ? [CLOSED_ITSELF] : this.caveatsOf(screen);
      for (let round = 0; round < CLOSING_ROUNDS && this.closeAllBut(before); round++)
        await this.app.settle();
      if (!this.hasWindow && !this.settings.open) this.disposeAsItsOwnerWould();
      await this.app.wait(PAUSE);
    });
    for (const instance of this.unnamed.splice(0)) this.created.add(nameOfInstance(instance));
  }

  /** Gives timers and requests their time to end. */
  async finish(): Promise<void> {
    this.census.visit++;
    await this.attempt(async () => {
      // An app always has an index, so it is no leak that something refers to the newest one.
      if (this.plan.name === 'index') await this.open();
      await this.app.wait(this.plan.config.grace);
    });
    this.unnamed = [];
  }

  private async open(): Promise<Screen> {
    const {
      app,
      settings: { args, open },
      plan: { name, script },
    } = this;
    const given = isFunction(args)
      ? await app.until(Promise.resolve(args(app)))
      : (app.device.realm.copy(args) ?? this.argsOfRow());
    if (open) return this.openThroughApp(() => open(app, name, given as object | undefined));
    const controller = createController(app.device, script, given);
    return this.screenOf(
      controller,
      ownWindowOf(controller) ?? windowAround(app.device, controller),
    );
  }

  private async openThroughApp(open: () => unknown): Promise<Screen> {
    const {
      app,
      plan: { name },
    } = this;
    const before = new WeakSet<object>(this.shown());
    await this.attempt(async () => {
      await app.until(Promise.resolve(open()));
      await app.wait(PAUSE);
    });
    // A navigation manager may keep the controller of the first visit.
    const controller = this.newest(name) ?? this.current?.deref();
    if (!controller)
      throw new Error(`The config file's open() did not create the controller "${name}".`);
    const opened = app.device.display.visits
      .filter((visit) => !before.has(visit))
      .map(({ window }) => window);
    const window = opened.find((each) => each === ownWindowOf(controller)) ?? opened[0];
    if (!window) throw new Error(`The config file's open() left no window open for "${name}".`);
    return this.screenOf(controller, window);
  }

  private screenOf(controller: object, window: Window): Screen {
    this.hasWindow = ownWindowOf(controller) === window;
    this.roots.add(controller).add(window.proxy);
    this.current = new WeakRef(controller);
    return new Screen(this.plan.name, controller, window, this.app.settle.bind(this.app));
  }

  private newest(name: string): object | undefined {
    return this.unnamed.filter((instance) => nameOfInstance(instance) === name).at(-1);
  }

  private caveatsOf(screen: Screen): Caveat[] {
    const { visit } = screen;
    return visit
      ? caveatsOnClosing(screen.controller, visit.window, this.settings.open !== undefined)
      : [];
  }

  private disposeAsItsOwnerWould(): void {
    const controller = this.current?.deref() as Table | undefined;
    if (isFunction(controller?.dispose)) controller.dispose();
  }

  /** A view with `{attribute}` bindings cannot be made without a model, so it gets an empty one. */
  private argsOfRow(): object | undefined {
    const { bundle, realm } = this.app.device;
    if (!bundle.text(`/${this.plan.script}`).includes('$model.__transform')) return undefined;
    const { Model } = this.app.require<{ Backbone: { Model: new () => object } }>(
      '/alloy',
    ).Backbone;
    return realm.object({ $model: Object.assign(new Model(), { __transform: realm.object() }) });
  }

  private shown(): object[] {
    const { visits, dialogs } = this.app.device.display;
    return [...visits, ...dialogs];
  }

  /** Returns whether there was anything to close. */
  private closeAllBut(before: WeakSet<object>): boolean {
    const { visits, dialogs } = this.app.device.display;
    const shown = dialogs.filter((showing) => !before.has(showing));
    const open = visits.filter(
      (visit) => !before.has(visit) && !visit.isClosing && (!visit.host || visit.window.isPushed),
    );
    for (const { window } of open.reverse()) window.$close();
    // Dialogs go last, since a window may deal with its own as it closes.
    if (open.length === 0) for (const { dialog } of shown) dialog.$hide();
    return shown.length + open.length > 0;
  }

  private async attempt(action: () => unknown): Promise<void> {
    let thrown: AppError | undefined;
    try {
      await action();
    } catch (error) {
      if (error instanceof Failure) throw error;
      thrown = describeError(error);
    }
    // What the app threw comes first: it may be why a scenario found no button.
    const error =
      this.app.errors.find(
        ({ stack }) => !this.startErrors.some((known) => known.stack === stack),
      ) ?? thrown;
    if (error) throw new Failure(error);
  }
}
