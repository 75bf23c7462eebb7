// Hears of every controller by wrapping the functions that make them. Generated code uses those too.
// The base controller is left alone, so `install()` may come before or after `watch()`, or never.
import { alloy, type Method, namespaceOf, type RawController } from '../../alloy/alloy-runtime';
import { type Undo, wrap } from '../wrap';

/** Has to call `factory` with that receiver and those arguments, and return what it gives. */
export type Construct = (factory: Method, receiver: unknown, args: unknown[]) => unknown;

export function wrapFactories(construct: Construct): Undo {
  const undos: Undo[] = [];
  const widgets = new Set<unknown>();

  const constructing = (factory: Method): Method =>
    function (...args) {
      return construct(factory, this, args);
    };

  /** A widget has an object of its own, with a `createController` for its other controllers. */
  const wrappingWidgets = (factory: Method): Method =>
    function (...args) {
      const [id] = args;
      if (typeof id === 'string' && !widgets.has(id)) {
        widgets.add(id);
        const Widget = namespaceOf({ __widgetId: id } as RawController);
        undos.push(wrap(Widget, 'createController', constructing));
      }
      return construct(factory, this, args);
    };

  undos.push(
    wrap(alloy(), 'createController', constructing),
    wrap(alloy(), 'createWidget', wrappingWidgets),
  );
  return () => undos.forEach((undo) => undo());
}
