// What the kit relies on in Alloy's runtime and generated code. The probe bundles a copy, so this file keeps no state.
import type { Closable } from '../core';

declare const __non_webpack_require__: (id: string) => unknown;

export type Table = { [name: string]: unknown };
export type Method = (this: unknown, ...args: unknown[]) => unknown;
export type MarkupHandler = Method & { opts?: unknown };

/** A model or collection, of Backbone or of the kit. */
export interface DataSource {
  on(names: unknown, handler?: unknown, context?: unknown): unknown;
  off(names: unknown, handler: unknown): unknown;
}

export interface MarkupListener {
  view: Closable;
  type: string;
  handler: () => void;
}

export interface RawController extends Table {
  __iamalloy: true;
  __views: Table;
  /** The listeners that `addListener` made. Removed ones leave holes. */
  __events: MarkupListener[];
  __controllerPath?: string;
  __widgetId?: string;
  args?: Table;
  addListener(view: Closable & { apiName?: string }, type: string, handler: () => void): unknown;
  addTopLevelView(view: unknown): void;
  getTopLevelViews(): unknown[];
  getViewEx(options: { recurse: boolean }): unknown;
}

/** Alloy itself, or the `Widget` object of one widget. */
interface Home {
  Collections: Table;
  Models: Table;
  createController(name: string, args?: object): RawController;
}

interface AlloyModule extends Home {
  Backbone: {
    Events: Table;
    Model: { prototype: DataSource };
    Collection: { prototype: DataSource };
  };
  Globals: Table;
  createWidget(id: string, name?: unknown, args?: object): RawController;
}

// Alloy's modules exist only in a compiled app, so they are loaded on first use and never bundled.
export const alloy = (): AlloyModule => __non_webpack_require__('/alloy') as AlloyModule;

/** Every generated constructor starts by calling `apply` on this, or on a base that does. */
export const baseController = (): (() => void) =>
  __non_webpack_require__('/alloy/controllers/BaseController') as () => void;

export const isAndroid = (): boolean => Ti.Platform.osname === 'android';

export function homeOf({ __widgetId }: RawController): Home {
  return __widgetId
    ? new (__non_webpack_require__('/alloy/widget') as new (id: string) => Home)(__widgetId)
    : alloy();
}

export const isController = (value: unknown): value is RawController =>
  (value as RawController | null)?.__iamalloy === true;

export function nameOf({ __widgetId, __controllerPath }: RawController): string {
  return __widgetId ? `${__widgetId}/${__controllerPath}` : String(__controllerPath);
}

// Not `getViewEx`, which goes through `getView`: widgets often export one of their own.
export const rootViewOf = (root: unknown): unknown =>
  isController(root) ? rootViewOf(root.getTopLevelViews()[0]) : root;

/** The window that a top-level view is, directly or through `<Require>`. */
export function asWindow(root: unknown): Closable | undefined {
  const view = rootViewOf(root) as (Closable & { apiName?: string }) | null;
  return /^Ti\.UI\.(iOS\.)?(Window|NavigationWindow|TabGroup|SplitWindow)$/.test(
    view?.apiName ?? '',
  )
    ? view!
    : undefined;
}

/** Makes `name` an accessor that is called back on every assignment, and stores what the callback returns. */
export function interceptWrites(
  target: Table,
  name: string,
  convert: (value: unknown) => unknown,
  initial = target[name],
): void {
  let current = initial;
  Object.defineProperty(target, name, {
    configurable: true,
    enumerable: true,
    get: () => current,
    set: (value) => {
      current = convert(value);
    },
  });
}
