// The handler that Alloy generates for a markup binding redraws everything, and subscribes to the event of every single member.
// It is recognized by its list of events, and then runs once per transaction.
import { type Collection, Events, type Handler, type Record } from '../../core';
import { load } from '../../on-demand';
import { noticeSubscription } from '../construction';

type Source = Record | Collection;

const MARKUP_EVENTS: unknown[] = [
  'fetch change destroy',
  'fetch destroy change add remove reset',
  'fetch destroy change add remove reset sort',
];

// Every subscription has the handler as its context, which is how `off` finds them again.
function subscribe(source: Source, handler: Handler): void {
  let isDrawn = false;
  function draw(): void {
    isDrawn = true;
    handler();
  }
  // With a change pending, the transaction's last event is still to come. Without, this is that event, or the app asks for a redraw.
  function drawUnlessPending(): void {
    if (!source._state?.pending) draw();
  }
  Events.on.call(
    source,
    {
      [source instanceof load.records().Collection
        ? 'changes fetch change add remove reset sort'
        : 'fetch change destroy']: drawUnlessPending,
      // Screens call `fetch()` to get their first drawing, and one that brings nothing new triggers no change.
      request: (target: unknown) => {
        if (target === source) isDrawn = false;
      },
      sync: (target: unknown) => {
        if (target === source && !isDrawn) draw();
      },
    },
    handler,
  );
}

export function paceMarkupHandlers(prototype: object): void {
  // Inherited methods are looked up on each call, because install() may wrap them later.
  const base = Object.create(
    Object.getPrototypeOf(prototype),
    Object.getOwnPropertyDescriptors(prototype),
  ) as { [method: string]: Handler };
  const methods = {
    on(this: Source, names: unknown, handler: unknown, context: unknown): unknown {
      if (!MARKUP_EVENTS.includes(names) || typeof handler !== 'function' || context)
        return base.on.call(this, names, handler, context);
      noticeSubscription(this, names, handler);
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
