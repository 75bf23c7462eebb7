// A scope is an events object with a set of owned things. Timers, debounces and guards are built
// on `own`: each owns the function that cancels it, and takes that back when it ends.
import { demand } from '../checks/arguments';
import { Events } from '../events/events';
import { Messenger } from '../events/messenger';
import { afterClose, afterTabGroupCloses } from './closing';
import {
  createHoldings,
  hold,
  type Holding,
  type Holdings,
  isOwnable,
  type Ownable,
  release,
  releaseAll,
} from './holdings';
import { type Cancel, pace, type Paced } from './pacing';
import { announceDisposal, runCleanup, endEvents } from './teardown';
import type { Closable } from './windows';

type Settle = (fulfilled: boolean, outcome: unknown) => void;

const typeOf = (value: unknown): string => (value === null ? 'null' : typeof value);

function checked<Callback>(need: string, callback: Callback): Callback {
  demand(typeof callback === 'function', need, callback, typeOf);
  return callback;
}

function releaseAtOnce(holding: Holding): void {
  runCleanup(() => release(holding));
}

// A function of its own, so that the promise's callbacks can reach `link` and nothing else.
function relay(promise: PromiseLike<unknown>, link: { settle?: Settle }): void {
  promise.then(
    (value) => link.settle?.(true, value),
    (error) => link.settle?.(false, error),
  );
}

/** An events object that owns things, and releases them when it is disposed. */
export class Scope<Map = object> extends Messenger<Map> {
  // Declared and not initialized, because `initialize` runs before a subclass's fields are set.
  /** @internal */ declare _holdings?: Holdings;
  /** @internal */ declare _silenced?: boolean;
  /** @internal */ declare _disposed?: boolean;
  /** @internal The app has triggered `dispose` itself. */ declare _announced?: boolean;

  /** True from the start of `dispose()`. */
  get disposed(): boolean {
    return !!this._disposed;
  }

  /** Calls a function, or the `dispose` or `abort` of an object, when this scope is disposed. */
  own<Thing extends Ownable>(thing: Thing): Thing {
    // A controller is owned through its scope, since the app may have put anything in `$.dispose`.
    const holding = (thing as { __scope?: Scope } | null)?.__scope ?? (thing as Holding);
    demand(
      isOwnable(holding),
      'own() needs a function, or an object with dispose() or abort()',
      thing,
      typeOf,
    );
    this._hold(holding);
    return thing;
  }

  /** Returns a function that cancels the timer. */
  setTimeout<Args extends unknown[]>(
    callback: (...args: Args) => unknown,
    delay = 0,
    ...args: Args
  ): Cancel {
    checked('setTimeout() needs a function', callback);
    const timer = setTimeout(() => {
      if (this._disown(clear)) callback.apply(this._receiver(), args);
    }, delay);
    const clear = (): void => clearTimeout(timer);
    return this._ownCancellable(clear);
  }

  /** Returns a function that cancels the timer. */
  setInterval<Args extends unknown[]>(
    callback: (...args: Args) => unknown,
    delay = 0,
    ...args: Args
  ): Cancel {
    checked('setInterval() needs a function', callback);
    const timer = setInterval(() => {
      if (this._holdings?.things.has(clear)) callback.apply(this._receiver(), args);
    }, delay);
    const clear = (): void => clearInterval(timer);
    return this._ownCancellable(clear);
  }

  /**
   * Runs `callback` once calls have stopped for `wait` ms or, with `immediate`, on the first of
   * them.
   */
  debounce<Args extends unknown[]>(
    callback: (...args: Args) => unknown,
    wait = 0,
    immediate = false,
  ): Paced<Args> {
    return pace(this, checked('debounce() needs a function', callback), wait, {
      leading: immediate,
      trailing: !immediate,
      restarts: true,
    });
  }

  /** Runs `callback` at most once every `wait` ms. */
  throttle<Args extends unknown[]>(
    callback: (...args: Args) => unknown,
    wait = 0,
    options: { leading?: boolean; trailing?: boolean } = {},
  ): Paced<Args> {
    return pace(this, checked('throttle() needs a function', callback), wait, {
      leading: true,
      trailing: true,
      ...options,
      restarts: false,
    });
  }

  /** Settles as `promise` does, but never after dispose, which also aborts it. */
  guard<Value>(promise: PromiseLike<Value>): Promise<Value> {
    demand(typeof promise?.then === 'function', 'guard() needs a promise', promise, typeOf);
    const link: { settle?: Settle } = {};
    const cut = (): void => {
      link.settle = undefined;
      release(promise);
    };
    return new Promise((resolve, reject) => {
      link.settle = (fulfilled, outcome) => {
        if (this._disposed || !this._disown(cut)) return;
        if (fulfilled) resolve(outcome as Value);
        else reject(outcome);
      };
      this.own(cut);
      relay(promise, link);
    });
  }

  /** Disposes this scope one timer tick after `window` closes, or the TabGroup that it is in. */
  disposeWith(window: Closable): this {
    demand(
      typeof window?.addEventListener === 'function',
      'disposeWith() needs a window',
      window,
      typeOf,
    );
    const dispose = (): void => this.dispose();
    afterClose(this, window, dispose);
    afterTabGroupCloses(this, window, dispose);
    return this;
  }

  /** Triggers `dispose`, releases what is owned, newest first, and ends every subscription. */
  override dispose(): void {
    if (this._disposed) return;
    this._disposed = true;
    const receiver = this._receiver();
    if (!this._announced) announceDisposal(receiver);
    if (this._holdings) releaseAll(this._holdings);
    this._releaseLast();
    endEvents(receiver);
    this._silenced = true;
    if (receiver !== this && (this._hub || this._listening)) endEvents(this);
  }

  /** @internal The object that users see as the scope. */
  _receiver(): object {
    return this;
  }

  /** @internal What a subclass releases after all that is owned. It must not throw. */
  _releaseLast(): void {}

  /** @internal `own`, without the checks. */
  _hold(holding: Holding): void {
    if (this._disposed) return releaseAtOnce(holding);
    if (holding.disposed === true) return;
    this._holdings ??= createHoldings();
    hold(this._holdings, holding);
  }

  /** @internal Forgets a thing without releasing it. Says whether it was still owned. */
  _disown(thing: object): boolean {
    return !!this._holdings?.things.delete(thing);
  }

  /** @internal */
  _ownCancellable(clear: Cancel): Cancel {
    this._hold(clear as Holding);
    return () => {
      if (this._disown(clear)) clear();
    };
  }
}

// A late callback must not tie a disposed scope to a source again.
for (const name of ['listenTo', 'listenToOnce'] as const) {
  const listen = Events[name] as (source: unknown, names: unknown, callback: unknown) => unknown;
  const value = function (
    this: Scope,
    source: unknown,
    names: unknown,
    callback: unknown,
  ): unknown {
    return this._silenced ? this : listen.call(this, source, names, callback);
  };
  Object.defineProperty(Scope.prototype, name, { value, writable: true, configurable: true });
}
