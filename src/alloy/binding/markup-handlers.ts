// The handler that Alloy generates for a markup binding redraws everything, and subscribes to the
// events of every single member. We know it by its list of events, and run it once per transaction.
import { type Collection, Events, type Handler, type Record } from '../../core';
import { load } from '../on-demand';
import { COLLECTION_BINDINGS, type DataSource, MODEL_BINDING } from '../alloy-runtime';

type Source = Record | Collection;

/** Lets the controller that is being made own a markup binding. */
export type OnBinding = (source: DataSource, names: unknown, handler: unknown) => void;

const MARKUP_EVENTS: unknown[] = [MODEL_BINDING, ...COLLECTION_BINDINGS];

// Every subscription has the handler as its context, which is how `off` finds them again.
function subscribe(source: Source, handler: Handler): void {
  let isDrawn = false;
  function draw(): void {
    isDrawn = true;
    handler();
  }
  // While a change is pending, the transaction's last event is still to come. Otherwise this is
  // that last event, or the app is asking for a redraw.
  function drawUnlessPending(): void {
    if (!source._state?.pending) draw();
  }
  const isCollection = source instanceof load.records().Collection;
  const changeEvents = isCollection ? 'changes fetch change add remove reset sort' : MODEL_BINDING;
  const handlers = {
    [changeEvents]: drawUnlessPending,
    // Screens call `fetch()` to get their first drawing, and one that brings nothing new triggers
    // no change.
    request: (target: unknown) => {
      if (target === source) isDrawn = false;
    },
    sync: (target: unknown) => {
      if (target === source && !isDrawn) draw();
    },
  };
  Events.on.call(source, handlers, handler);
}

export function paceMarkupHandlers(prototype: object, onBinding: OnBinding): void {
  // Inherited methods are looked up on each call, because install() may wrap them later.
  const base = Object.create(
    Object.getPrototypeOf(prototype),
    Object.getOwnPropertyDescriptors(prototype),
  ) as { [method: string]: Handler };
  const methods = {
    on(this: Source, names: unknown, handler: unknown, context: unknown): unknown {
      if (!MARKUP_EVENTS.includes(names) || typeof handler !== 'function' || context)
        return base.on.call(this, names, handler, context);
      onBinding(this, names, handler);
      subscribe(this, handler as Handler);
      return this;
    },
    off(this: Source, names: unknown, handler: unknown, context: unknown): unknown {
      if (MARKUP_EVENTS.includes(names) && handler) base.off.call(this, null, null, handler);
      return base.off.call(this, names, handler, context);
    },
  };
  for (const [name, value] of Object.entries(methods))
    Object.defineProperty(prototype, name, { value, writable: true, configurable: true });
}
