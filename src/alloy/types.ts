/// <reference types="titanium" preserve="true" />
import type { Closable, Events, Scope } from '../core';
import type { BindingMethods } from './binding';
import type { ResourceMethods } from './use-resources';

type FromScope = Pick<
  Scope,
  'own' | 'setTimeout' | 'setInterval' | 'debounce' | 'throttle' | 'guard' | 'dispose' | 'disposed'
>;

interface ControllerOnly {
  /**
   * Disposes this controller one timer tick after `window` closes. A root window needs no such
   * call.
   */
  disposeWith(window: Closable): this;
  /** Switches off the automatic dispose, for a window that the app opens again. */
  keepAlive(): this;
  /**
   * Creates a child that this controller owns. In a widget, `name` is one of the widget's
   * controllers.
   */
  createController<Child = Controller>(name: string, args?: object): Child;
}

/**
 * What `mixin($)` and `install()` add to a controller. `bind` binds a view and, as in Backbone, is
 * another name for `on`.
 */
export type ControllerMixin = BindingMethods &
  ResourceMethods &
  Events &
  FromScope &
  ControllerOnly;

/** Alloy's own members of `$`. */
interface AlloyMembers<Views, Args> {
  readonly args: Args;
  getView<View = Titanium.UI.View>(): View;
  getView<Id extends keyof Views>(id: Id): Views[Id];
  getViews(): Views;
  getTopLevelViews(): unknown[];
  removeView(id: keyof Views): void;
  updateViews(properties: { [selector: `#${string}`]: object }): this;
  setParent(parent: object): void;
  addListener(proxy: object, name: string, listener: (event: never) => unknown): string;
  getListener(
    proxy?: object | null,
    name?: string | null,
  ): { id: string; view: object; type: string; handler: unknown }[];
  removeListener(
    proxy?: object | null,
    name?: string | null,
    listener?: (event: never) => unknown,
  ): this;
  addClass(proxy: object, classes: string | string[], properties?: object): void;
  removeClass(proxy: object, classes: string | string[], properties?: object): void;
  resetClass(proxy: object, classes?: string | string[], properties?: object): void;
  createStyle(options: object): object;
  readonly UI: { create<View = Titanium.UI.View>(apiName: string, options?: object): View };
  destroy(): void;
}

/** The type of `$` with the mixin. `Views` lists the view ids, and `Args` describes `$.args`. */
export type Controller<
  Views extends object = object,
  Args extends object = { [name: string]: unknown },
> = ControllerMixin & AlloyMembers<Views, Args> & Views;
