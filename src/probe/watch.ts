// Notes what a screen starts. It holds nothing but WeakRefs and timer ids, so it causes no leak of its own.
import { baseController, type Method, type Table } from '../alloy/alloy-runtime';
import { Collection, Record } from '../core';

type Undo = () => void;

export interface Started {
  readonly controllers: WeakRef<object>[];
  /** The timers that have neither run nor been cleared. */
  readonly timers: Set<unknown>;
  /** The records and collections that began a request. */
  readonly requesters: WeakRef<{ hasPendingIO(): boolean }>[];
}

function wrap(target: object, name: string, wrapperOf: (original: Method) => Method): Undo {
  const [table, wasOwn] = [target as Table, Object.prototype.hasOwnProperty.call(target, name)];
  const original = table[name] as Method;
  const wrapper = (table[name] = wrapperOf(original));
  return () => {
    // If the app has wrapped ours meanwhile, both have to stay.
    if (table[name] !== wrapper) return;
    if (wasOwn) table[name] = original;
    else delete table[name];
  };
}

function watchTimers(timers: Set<unknown>): Undo[] {
  const starting =
    (repeats: boolean) =>
    (start: Method): Method =>
    (callback, ...rest) => {
      if (typeof callback !== 'function') return start(callback, ...rest);
      const id = start(
        repeats
          ? callback
          : (...args: unknown[]) => {
              timers.delete(id);
              callback(...args);
            },
        ...rest,
      );
      timers.add(id);
      return id;
    };
  const clearing =
    (clear: Method): Method =>
    (id) => {
      timers.delete(id);
      return clear(id);
    };
  const wrappers = {
    setTimeout: starting(false),
    setInterval: starting(true),
    clearTimeout: clearing,
    clearInterval: clearing,
  };
  return Object.entries(wrappers).map(([name, wrapperOf]) => wrap(globalThis, name, wrapperOf));
}

function watchRequests(requesters: Started['requesters']): Undo[] {
  const noting = (request: Method): Method =>
    function (...args) {
      requesters.push(new WeakRef(this as Record));
      return request.apply(this, args);
    };
  return [
    ...['fetch', 'save', 'destroy'].map((name) => wrap(Record.prototype, name, noting)),
    ...['fetch', 'save', 'create'].map((name) => wrap(Collection.prototype, name, noting)),
  ];
}

function watchControllers(controllers: Started['controllers']): Undo {
  return wrap(
    baseController(),
    'apply',
    (apply) =>
      function (controller, args) {
        controllers.push(new WeakRef(controller as object));
        return apply.call(this, controller, args);
      },
  );
}

/** Fills `started` until the function that it returns is called. */
export function watch({ controllers, timers, requesters }: Started): Undo {
  const undos = [
    watchControllers(controllers),
    ...watchTimers(timers),
    ...watchRequests(requesters),
  ];
  return () => undos.forEach((undo) => undo());
}

export const aliveAmong = <Target extends object>(refs: readonly WeakRef<Target>[]): Target[] =>
  [...new Set(refs.map((ref) => ref.deref()))].filter(
    (target): target is Target => target !== undefined,
  );
