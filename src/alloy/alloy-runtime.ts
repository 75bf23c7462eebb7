// The adapter for Alloy: all that the runtime assumes about Alloy's library and generated code.
// Each assumption has a spec in spec/alloy/assumptions.spec.js. Several bundles take a copy of
// this file, the tools too, so it keeps no state and imports only types.
//
// Alloy's base controller is one call: `_.extend(this, Backbone.Events, { ...members })`.
// One run of a generated constructor goes like this:
//
//   require('/alloy/controllers/BaseController').apply(this, args)   or a base controller's run
//   this.__controllerPath = 'name'                    RUN_STARTS
//   Alloy.Models.instance('user')                     <Model> and <Collection> tags
//   Alloy.Models.user.on('change', onChange)          and then their handlers
//   $.__views.id = Ti.UI.createWindow(...)            VIEWS, first read here
//   $.addTopLevelView($.__views.id)
//   $.addListener($.__views.id, 'click', onClick)
//   $.__views.id = Alloy.createController(name, { id, __parentSymbol })
//   books.on('fetch destroy change ...', render)      a markup binding
//   ... the app's code ...
//   _.extend($, exports)                              RUN_ENDS, since `exports` has a `destroy`
import type { Closable } from '../core';

export { alloy, baseController, namespaceOf, singletonsOf } from './alloy-modules';

/** The versions, as major.minor, that the assumptions have been tested on. */
export const TESTED_VERSIONS = ['1.17', '2.0', '2.1', '3.0'];

/** The member of `$` that is assigned when a run of a constructor starts. */
export const RUN_STARTS = '__controllerPath';
/** The member of `$` that is assigned when the run ends. Alloy's own ends the markup bindings. */
export const RUN_ENDS = 'destroy';
/** The member of `$` that has the views and the `<Require>` and `<Widget>` children, by id. */
export const VIEWS = '__views';

/** The events that the handler of a `{model.attribute}` binding subscribes to. */
export const MODEL_BINDING = 'fetch change destroy';
/** The same for a `dataCollection`: with Backbone 0.9.2, and with later versions. */
export const COLLECTION_BINDINGS = [
  'fetch destroy change add remove reset',
  'fetch destroy change add remove reset sort',
];

export type Table = { [name: string]: unknown };
export type Method = (this: unknown, ...args: unknown[]) => unknown;

/** The function that Alloy generates to draw a binding. */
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
  __events: MarkupListener[];
  __controllerPath?: string;
  __widgetId?: string;
  args?: Table;
  addListener(view: Closable & { apiName?: string }, type: string, handler: () => void): unknown;
  addTopLevelView(view: unknown): void;
  getTopLevelViews(): unknown[];
  getViewEx(options: { recurse: boolean }): unknown;
}

export const isAndroid = (): boolean => Ti.Platform.osname === 'android';

export const isTestedVersion = (version: unknown): boolean =>
  TESTED_VERSIONS.some((tested) => String(version).startsWith(`${tested}.`));

export const isController = (value: unknown): value is RawController =>
  (value as RawController | null)?.__iamalloy === true;

/** The `<Require>` and `<Widget>` children among a controller's views. */
export function childrenIn(views: Table): RawController[] {
  const children: RawController[] = [];
  for (const id in views) {
    const view = views[id] as RawController | null;
    if (view && view.__iamalloy === true) children.push(view);
  }
  return children;
}

export const isWidget = (controller: RawController): boolean => !!controller.__widgetId;

export function nameOf({ __widgetId, __controllerPath }: RawController): string {
  return __widgetId ? `${__widgetId}/${__controllerPath}` : String(__controllerPath);
}

/** The list that `$.addListener` appends to. `$.removeListener` leaves holes in it. */
export const markupListenersOf = (controller: RawController): MarkupListener[] =>
  controller.__events;

/** The id of the `<Require>` or `<Widget>` tag that is being created with these arguments. */
export const tagIdIn = (args: unknown): unknown => (args as Table | null | undefined)?.id;

// Not `getViewEx`, which goes through `getView`: widgets often export one of their own.
export function rootViewOf(root: unknown): unknown {
  let view = root as RawController | null;
  while (view?.__iamalloy === true) view = view.getTopLevelViews()[0] as RawController | null;
  return view;
}

const WINDOW_TYPES = new Set<unknown>(
  ['Window', 'NavigationWindow', 'TabGroup', 'SplitWindow'].flatMap((name) => [
    `Ti.UI.${name}`,
    `Ti.UI.iOS.${name}`,
  ]),
);

/** The window that a top-level view is, directly or through `<Require>`. */
export function asWindow(root: unknown): Closable | undefined {
  const view = rootViewOf(root) as (Closable & { apiName?: string }) | null;
  return WINDOW_TYPES.has(view?.apiName) ? view! : undefined;
}

/** A `dataCollection` handler reads its own `opts` first thing, also as a `dataFunction`. */
export function beforeEachRender(handler: MarkupHandler, callback: () => void): void {
  let { opts } = handler;
  Object.defineProperty(handler, 'opts', {
    configurable: true,
    get() {
      callback();
      return opts;
    },
    set(value) {
      opts = value;
    },
  });
}

/**
 * Calls `callback` if a new controller turns out to be a row that a `dataCollection` handler made.
 * A row's arguments have `$model` and `__parentSymbol`. In a view named index they lack the latter,
 * and the handler calls the row's `getViewEx` next.
 */
export function whenRow(controller: RawController, args: unknown, callback: () => void): void {
  if (typeof args !== 'object' || args === null || !('$model' in args)) return;
  // An app that passes a row's own arguments on to a detail window has not made a row.
  if (asWindow(controller)) return;
  if ('__parentSymbol' in args) return callback();
  const { getViewEx } = controller;
  controller.getViewEx = (options) => {
    controller.getViewEx = getViewEx;
    callback();
    return controller.getViewEx(options);
  };
}
