import vm from 'node:vm';
import type { Realm } from './realm';

export interface RejectionWatcher {
  unhandled(reason: unknown, promise: object): void;
  handled(promise: object): void;
}

type Emit = (name: string, ...args: unknown[]) => boolean;
type Watchers = WeakMap<object, RejectionWatcher>;

const DIVERSION = Symbol.for('ti-anneal.rejections');

function watcherOf(watchers: Watchers, promise: object | null): RejectionWatcher | undefined {
  return promise
    ? (watchers.get(promise) ?? watcherOf(watchers, Object.getPrototypeOf(promise)))
    : undefined;
}

interface Diversion {
  readonly watchers: Watchers;
  emit?: Emit;
}

// Jest gives specs a copy of `process`; this needs the real one.
const realProcess = vm.runInThisContext('process') as { emit: Emit; [DIVERSION]?: Diversion };

const diversionOf = (): Diversion => (realProcess[DIVERSION] ??= { watchers: new WeakMap() });

/**
 * Node tells only the process about rejections, and every listener there would take an app's for the test's own.
 * So they are taken out before the listeners run. Call it before each turn: packages such as signal-exit put the old `emit` back.
 */
export function divertRejections(): void {
  const [diversion, { emit }] = [diversionOf(), realProcess];
  if (emit === diversion.emit) return;
  realProcess.emit = diversion.emit = function (this: unknown, name, ...args) {
    const promise = (
      name === 'unhandledRejection' ? args[1] : name === 'rejectionHandled' ? args[0] : null
    ) as object;
    const watcher = watcherOf(diversion.watchers, promise);
    if (!watcher) return emit.call(this, name, ...args);
    if (name === 'unhandledRejection') watcher.unhandled(args[0], promise);
    else watcher.handled(promise);
    return true;
  };
}

export function watchRejections(realm: Realm, watcher: RejectionWatcher): void {
  diversionOf().watchers.set(realm.Promise.prototype, watcher);
}
