// Alloy's own modules. They exist only in a compiled app, so each is required on first use.
//
// This file must stay out of every bundle that `require('ti-anneal')` can reach, such as the
// bindings': esbuild and webpack follow each `require`, and would not find '/alloy'.
import type { DataSource, Method, RawController, Table } from './alloy-runtime';

declare const __non_webpack_require__: (id: string) => unknown;

/** Alloy itself, or the `Widget` object of one widget. */
interface Namespace {
  Collections: Table;
  Models: Table;
  createController(name: string, args?: object): RawController;
}

/** Generated code makes every `<Require>`, `<Widget>` and row with the two `create` functions. */
interface AlloyModule extends Namespace {
  version: string;
  _: { extend: Method };
  Backbone: {
    Events: Table;
    Model: { prototype: DataSource };
    Collection: { prototype: DataSource };
  };
  Globals: Table;
  createWidget(id: string, name?: unknown, args?: object): RawController;
}

export const alloy = (): AlloyModule => __non_webpack_require__('/alloy') as AlloyModule;

/** Every generated constructor starts by calling `apply` on this, or on a base that does. */
export const baseController = (): (() => void) =>
  __non_webpack_require__('/alloy/controllers/BaseController') as () => void;

/** Where a controller's markup finds its singletons and its other controllers. */
export function namespaceOf({ __widgetId }: RawController): Namespace {
  if (!__widgetId) return alloy();
  // The constructor gives back the one object of that widget.
  const Widget = __non_webpack_require__('/alloy/widget') as new (id: string) => Namespace;
  return new Widget(__widgetId);
}

export function singletonsOf(controller: RawController): unknown[] {
  const { Collections, Models } = namespaceOf(controller);
  return [...Object.values(Collections), ...Object.values(Models)];
}
