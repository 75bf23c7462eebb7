// The methods that the mixin gives `$`. All controllers share them, and each call finds its own
// controller's scope in `this.__scope`.
import { type Closable, Events, type Ownable, Scope } from '../core';
import { load } from './on-demand';
import { namespaceOf, type Method, type RawController, type Table } from './alloy-runtime';
import { warnIfLost } from './use-after-dispose';
import { useResources } from './use-resources';

interface Mixed extends RawController {
  __scope: Scope & { keepAlive(): void };
}

function delegated(
  name: 'own' | 'setTimeout' | 'setInterval' | 'debounce' | 'throttle' | 'guard',
): unknown {
  return function (this: Mixed, ...args: unknown[]) {
    return (this.__scope[name] as Method)(...args);
  };
}

function withScope(helper: (scope: Scope, ...args: never[]) => unknown): Method {
  return function (...args) {
    return helper((this as Mixed).__scope, ...(args as never[]));
  };
}

function binder(name: 'bind' | 'bindInput' | 'bindList'): Method {
  return withScope((...args) => (load.binding()[name] as Method)(...args));
}

export const METHODS: Table = {
  ...Events,
  listenTo: Scope.prototype.listenTo,
  listenToOnce: Scope.prototype.listenToOnce,
  own: delegated('own'),
  setTimeout: delegated('setTimeout'),
  setInterval: delegated('setInterval'),
  debounce: delegated('debounce'),
  throttle: delegated('throttle'),
  guard: delegated('guard'),
  bindList: binder('bindList'),
  bindInput: binder('bindInput'),
  useResources: withScope(useResources),

  trigger(this: Partial<Mixed>, ...args: unknown[]) {
    // Hand-written clean-up often runs on this event. It must not run twice, because iOS miscounts
    // a listener that is removed twice.
    if (args[0] === 'dispose' && this.__scope) this.__scope._announced = true;
    if (this.__scope?.disposed) warnIfLost(this as Mixed, args[0]);
    return (Events.trigger as Method).apply(this, args);
  },

  bind(this: Mixed, ...args: unknown[]) {
    // `bind` is also Backbone's alias of `on`, which takes a name, or an event map and a context.
    const target = args[0] as Table | string | undefined;
    const isBinding = typeof target !== 'string' && (args.length >= 3 || !!target?.applyProperties);
    return (isBinding ? binder('bind') : (Events.on as Method)).apply(this, args);
  },

  disposeWith(this: Mixed, window: Closable) {
    this.__scope.disposeWith(window);
    return this;
  },

  keepAlive(this: Mixed) {
    this.__scope.keepAlive();
    return this;
  },

  createController(this: Mixed, name: string, args?: object) {
    return this.__scope.own(
      namespaceOf(this).createController(name, args) as RawController & Ownable,
    );
  },
};
