// Each pushed controller has a visit: a scope that ends when its window has closed, or has had the
// time to. The end of the visit takes the controller off the stack and disposes it.
import { afterClose, type Closable, Scope, TRANSITION_TIME } from '../core';
import { asWindow, isAndroid, isController, type Method, nameOf } from './alloy-runtime';
import { type ControllerScope, scopeOf } from './controller-scope';

type Navigate = (window: never, options?: never) => unknown;

/** A NavigationWindow or a Tab. */
type Container = Closable &
  ({ openWindow: Navigate; closeWindow: Navigate } | { open: Navigate; close: Navigate });

interface Host extends Closable {
  apiName?: string;
  [method: string]: unknown;
}

interface Entry {
  scope: ControllerScope;
  window: Closable & { close(options?: object): unknown };
  /** Ends when the window has closed, or is not going to. */
  visit: Scope;
}

/**
 * Opens controllers in a NavigationWindow or Tab, and disposes those that leave it, whether or not
 * they get `close`.
 */
export class NavigationStack extends Scope {
  private readonly host: Host;
  private readonly isTab: boolean;
  private readonly entries: Entry[] = [];

  constructor(container: Container) {
    super();
    this.host = container as unknown as Host;
    this.isTab = this.host?.apiName === 'Ti.UI.Tab';
    if (!this.isTab && typeof this.host?.openWindow !== 'function')
      throw new TypeError('NavigationStack needs a NavigationWindow or a Tab.');
    if (!this.isTab) this.disposeWith(container);
  }

  /** How many controllers are on top of the root window. */
  get length(): number {
    return this.entries.length;
  }

  /** Opens the controller's window, and returns the controller. `options` go to Titanium. */
  push<Pushed extends object>(controller: Pushed, options: object = {}): Pushed {
    if (!isController(controller))
      throw new TypeError('push() needs a controller, such as Alloy.createController(name).');
    const refusal = `Cannot push "${nameOf(controller)}"`;
    const window = asWindow(controller) as Entry['window'] | undefined;
    if (!window) throw new TypeError(`${refusal}: its root view is not a window.`);
    const scope = scopeOf(controller);
    if (scope.disposed)
      throw new Error(
        `${refusal}: it has been disposed. Create a new one, or call $.keepAlive() in it.`,
      );
    if (this.entries.some((entry) => entry.scope === scope))
      throw new Error(`${refusal}: it is already on the stack.`);
    const entry = { scope, window, visit: new Scope() };
    this.entries.push(entry);
    entry.visit.own(() => this.finish(entry));
    if (this.own(entry.visit).disposed) return controller;
    afterClose(entry.visit, window, () => entry.visit.dispose());
    this.call(this.isTab ? 'open' : 'openWindow', window, options);
    return controller;
  }

  /** Closes the top window, if there is one. */
  pop(options: object = {}): void {
    for (const entry of this.takeFrom(-1)) this.close(entry, options);
  }

  /** Closes every window but the root. */
  popToRoot(options: object = {}): void {
    const popped = this.takeFrom(0);
    if (popped.length === 0) return;
    if (isAndroid() && this.isTab) return popped.forEach((entry) => this.close(entry, options));
    // An iOS NavigationWindow would close only the top window, and leave these open.
    if (!isAndroid() && !this.isTab)
      for (const entry of popped.slice(0, -1).reverse()) this.close(entry, { animated: false });
    this.call('popToRootWindow', options);
  }

  private takeFrom(index: number): Entry[] {
    const popped = this.entries.splice(index);
    // No `close` comes for a window that was closed while it was still opening.
    for (const { visit } of popped) visit.setTimeout(() => visit.dispose(), TRANSITION_TIME);
    return popped;
  }

  private close({ window }: Entry, options: object): void {
    // Android's `tab.close(window)` aims at the tab's root window instead.
    if (this.isTab && isAndroid()) window.close(options);
    else this.call(this.isTab ? 'close' : 'closeWindow', window, options);
  }

  private finish(entry: Entry): void {
    const index = this.entries.indexOf(entry);
    if (index >= 0) this.entries.splice(index, 1);
    if (!entry.scope.outlivesWindow()) entry.scope.dispose();
  }

  private call(method: string, ...args: unknown[]): void {
    (this.host[method] as Method)(...args);
  }
}
