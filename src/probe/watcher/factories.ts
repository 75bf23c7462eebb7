// Hears of every controller by wrapping the functions that make them. Generated code uses those too.
// The base controller is left alone, so `install()` may come before or after `watch()`, or never.
import { alloy, type Method, namespaceOf, type RawController } from '../../alloy/alloy-runtime';
import { type Undo, wrap } from '../wrap';

/** `constructing` gives the function that takes the place of a factory. */
export function wrapFactories(constructing: (factory: Method) => Method): Undo {
  const undos: Undo[] = [];
  const widgets = new Set<unknown>();

  /** A widget has an object of its own, with a `createController` for its other controllers. */
  function wrappingWidgets(factory: Method): Method {
    const construct = constructing(factory);
    return function (...args) {
      const [id] = args;
      if (typeof id === 'string' && !widgets.has(id)) {
        widgets.add(id);
        const Widget = namespaceOf({ __widgetId: id } as RawController);
        undos.push(wrap(Widget, 'createController', constructing));
      }
      return construct.apply(this, args);
    };
  }

  undos.push(
    wrap(alloy(), 'createController', constructing),
    wrap(alloy(), 'createWidget', wrappingWidgets),
  );
  return () => undos.forEach((undo) => undo());
}
