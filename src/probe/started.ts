// Notes what a screen starts, by wrapping the functions that start things. It holds nothing but
// WeakRefs and timer ids, so it causes no leak of its own.
import { baseController, type Method } from '../alloy/alloy-runtime';
import { loadRecords, type Record } from '../core';
import { type Undo, wrap } from './wrap';

export interface Started {
  readonly controllers: WeakRef<object>[];
  /** The timers that have neither run nor been cleared. */
  readonly timers: Set<unknown>;
  /** The records and collections that began a request. */
  readonly requesters: WeakRef<{ hasPendingIO(): boolean }>[];
}

function noteTimers(timers: Set<unknown>): Undo[] {
  function notingTimeout(start: Method): Method {
    return (callback, ...rest) => {
      if (typeof callback !== 'function') return start(callback, ...rest);
      const fire = (...args: unknown[]): void => {
        timers.delete(id);
        callback(...args);
      };
      const id = start(fire, ...rest);
      timers.add(id);
      return id;
    };
  }

  function notingInterval(start: Method): Method {
    return (...args) => {
      const id = start(...args);
      timers.add(id);
      return id;
    };
  }

  function forgetting(clear: Method): Method {
    return (id) => {
      timers.delete(id);
      return clear(id);
    };
  }

  return [
    wrap(globalThis, 'setTimeout', notingTimeout),
    wrap(globalThis, 'setInterval', notingInterval),
    wrap(globalThis, 'clearTimeout', forgetting),
    wrap(globalThis, 'clearInterval', forgetting),
  ];
}

function noteRequests(requesters: Started['requesters']): Undo[] {
  const noting = (request: Method): Method =>
    function (...args) {
      requesters.push(new WeakRef(this as Record));
      return request.apply(this, args);
    };
  // Only now, so that an app which just calls `watch` does not load the records.
  const kit = loadRecords();
  return [
    ...['fetch', 'save', 'destroy'].map((name) => wrap(kit.Record.prototype, name, noting)),
    ...['fetch', 'save', 'create'].map((name) => wrap(kit.Collection.prototype, name, noting)),
  ];
}

/** Every controller's constructor begins with `BaseController.apply(this, args)`. */
function noteControllers(controllers: Started['controllers']): Undo {
  const noting = (apply: Method): Method =>
    function (controller, args) {
      controllers.push(new WeakRef(controller as object));
      return apply.call(this, controller, args);
    };
  return wrap(baseController(), 'apply', noting);
}

/** Fills `started` until the function that it returns is called. */
export function noteStarts({ controllers, timers, requesters }: Started): Undo {
  const undos = [noteControllers(controllers), ...noteTimers(timers), ...noteRequests(requesters)];
  return () => undos.forEach((undo) => undo());
}

export function aliveAmong<Target extends object>(refs: readonly WeakRef<Target>[]): Target[] {
  const targets = new Set(refs.map((ref) => ref.deref()));
  return [...targets].filter((target): target is Target => target !== undefined);
}
