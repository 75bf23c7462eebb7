import { runCleanup, type Ownable, Scope } from '../core';
import {
  alloy,
  asWindow,
  interceptWrites,
  isController,
  type MarkupListener,
  type Method,
  nameOf,
  type RawController,
  rootViewOf,
  type Table,
} from './alloy-runtime';
import { endConstruction } from './construction';
import { reachableBindings } from './existing-bindings';
import { compactMarkupListeners, removeMarkupListeners } from './markup-listeners';
import { METHODS } from './methods';
import { rowsOf } from './rendered-rows';
import { RootWindows } from './root-windows';
import { awaitedEventsOf, noteLostEvents, warnOnReopen } from './use-after-dispose';

/** A view that is nothing but a `<Widget>` keeps the widget's root view and drops its controller. */
const widgetsByRootView = new WeakMap<object, RawController>();

export function rememberWidget(widget: RawController): RawController {
  const root = rootViewOf(widget);
  if (typeof root === 'object' && root !== null) widgetsByRootView.set(root, widget);
  return widget;
}

/**
 * The scope behind a controller. It is an object of its own because Alloy copies view ids and `exports` onto `$`,
 * where they may hide any member of the mixin: the app's names win there, and the kit never depends on them.
 */
export class ControllerScope extends Scope {
  // Alloy's own lists, taken at the start: hand-written clean-up often sets every member of `$` to null.
  private readonly views: Table;
  private readonly roots: unknown[];
  private readonly listeners: MarkupListener[];
  private keptAlive = false;
  private isLeftToOwner = false;
  private windows?: RootWindows;
  /** The controllers behind our top-level views, by position. Plain views leave holes. */
  private readonly rootChildren: ControllerScope[] = [];
  /** The app's own `dispose`, until it has been called. */
  private appDispose?: Method;
  /** Every `$.destroy` that has not been called. A base controller's is overwritten by the next. */
  private readonly destroys = new Set<Method>();

  /** `isLate` says that the generated view code has already run. */
  constructor(
    private readonly controller: RawController,
    private readonly isLate: boolean,
  ) {
    super();
    this.views = controller.__views;
    this.roots = controller.getTopLevelViews();
    this.listeners = controller.__events;
    Object.defineProperty(controller, '__scope', { value: this });
    this.addMethods();
    this.watchDispose();
    this.watchDestroy();
    this.watchRoots();
    compactMarkupListeners(controller);
    this.own(() => this.releaseMarkup());
    if (!isLate) return;
    reachableBindings(controller).forEach(rowsOf);
    this.ownChildren();
  }

  override own<Thing extends Ownable>(thing: Thing): Thing {
    if (isController(thing)) scopeOf(thing);
    return super.own(thing);
  }

  keepAlive(): void {
    this.keptAlive = true;
    this.ownChildren();
  }

  outlivesWindow(): boolean {
    return this.isLeftToOwner || this.keepsWindow();
  }

  override dispose(): void {
    if (this.disposed) return;
    const { appDispose, controller } = this;
    if (appDispose) runCleanup(appDispose);
    if (this.disposed) return;
    this.ownChildren();
    const awaited = awaitedEventsOf(controller);
    super.dispose();
    if (controller.__widgetId) widgetsByRootView.delete(rootViewOf(this.roots[0]) as object);
    noteLostEvents(controller, awaited);
    for (const window of this.windows?.all ?? []) warnOnReopen(window, nameOf(controller));
  }

  /** @internal */
  override _receiver(): object {
    return this.controller;
  }

  private addMethods(): void {
    const { controller } = this;
    const { Events: backbone } = alloy().Backbone;
    for (const name in METHODS)
      if (!(name in controller) || controller[name] === backbone[name])
        controller[name] = METHODS[name];
    if ('disposed' in controller) return;
    Object.defineProperty(controller, 'disposed', {
      configurable: true,
      get: () => this.disposed,
      set: (value) =>
        Object.defineProperty(controller, 'disposed', { value, writable: true, enumerable: true }),
    });
  }

  private watchDispose(): void {
    const wrap = (value: unknown): unknown => {
      if (typeof value !== 'function') return value;
      const wrapped: Method = (...args) => {
        this.appDispose = undefined;
        try {
          return value.apply(this.controller, args);
        } finally {
          // Called from a close handler, it leaves the other handlers their tick.
          if (!this.windows?.isClosing) this.dispose();
        }
      };
      return (this.appDispose = wrapped);
    };
    interceptWrites(
      this.controller,
      'dispose',
      wrap,
      wrap(this.controller.dispose) ?? (() => this.dispose()),
    );
  }

  // Each run of a generated constructor ends by assigning `destroy`.
  private watchDestroy(): void {
    const wrap = (value: unknown): unknown => {
      if (typeof value !== 'function') return value;
      const wrapped: Method = (...args) => {
        this.destroys.delete(wrapped);
        return this.claimingBindings(() => value.apply(this.controller, args));
      };
      this.destroys.add(wrapped);
      return wrapped;
    };
    const onAssign = (value: unknown): unknown => {
      endConstruction(this.controller);
      this.ownChildren();
      const wrapped = wrap(value);
      if (this.disposed) this.releaseMarkup();
      return wrapped;
    };
    interceptWrites(this.controller, 'destroy', onAssign, wrap(this.controller.destroy));
  }

  // Of the bindings that were found by looking, ours are those that our `destroy` ends.
  private claimingBindings(destroy: () => unknown): unknown {
    if (!this.isLate) return destroy();
    const ended = new Set(reachableBindings(this.controller));
    const result = destroy();
    for (const handler of reachableBindings(this.controller)) ended.delete(handler);
    for (const handler of ended) this.own(rowsOf(handler));
    return result;
  }

  private watchRoots(): void {
    const { controller, roots } = this;
    const { addTopLevelView } = controller;
    roots.forEach((root, index) => this.watchRoot(root, index));
    controller.addTopLevelView = (root) => {
      addTopLevelView.call(controller, root);
      this.watchRoot(root, roots.length - 1);
    };
  }

  private watchRoot(root: unknown, index: number): void {
    const child = isController(root) ? root : widgetsByRootView.get(root as object);
    if (child && child !== this.controller) this.rootChildren[index] = scopeOf(child);
    if (index > 0) this.rootChildren.forEach((each) => each.leaveToOwner());
    const window = index === 0 || this.windows ? asWindow(root) : undefined;
    if (window)
      (this.windows ??= new RootWindows(this, () => this.outlivesWindow() || this.dispose())).add(
        window,
      );
  }

  // A window that markup declares beside other views, such as a loading mask, is there to be opened any number of times.
  private leaveToOwner(): void {
    this.isLeftToOwner = true;
    this.rootChildren[0]?.leaveToOwner();
  }

  private keepsWindow(): boolean {
    return this.keptAlive || !!this.rootChildren[0]?.keepsWindow();
  }

  private ownChildren(): void {
    Object.values(this.views)
      .filter(isController)
      .map(scopeOf)
      .concat(this.rootChildren)
      .forEach((child) => {
        this.own(child);
        // The windows in a TabGroup or NavigationWindow close and come back with it.
        if (this.keptAlive && !child.keptAlive) child.keepAlive();
      });
  }

  private releaseMarkup(): void {
    for (const destroy of this.destroys) runCleanup(destroy);
    removeMarkupListeners(this.listeners);
  }
}

/** The controller's scope. One that has none yet gets the mixin now. */
export function scopeOf(controller: RawController): ControllerScope {
  return (
    (controller.__scope as ControllerScope | undefined) ?? new ControllerScope(controller, true)
  );
}
