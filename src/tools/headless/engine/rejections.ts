import vm from 'node:vm';
import { isObject } from '../types';
import type { Realm } from './realm';

export interface RejectionWatcher {
  unhandled(reason: unknown, promise: object): void;
  handled(promise: object): void;
}

type Emit = (name: string, ...args: unknown[]) => boolean;
type Watchers = WeakMap<object, RejectionWatcher>;

const DIVERSION = Symbol.for('ti-anneal.rejections');

/** A watcher is kept under its app's Promise.prototype. */
function watcherOf(watchers: Watchers, promise: unknown): RejectionWatcher | undefined {
  if (!isObject(promise)) return undefined;
  return watchers.get(promise) ?? watcherOf(watchers, Object.getPrototypeOf(promise));
}

interface Diversion {
  readonly watchers: Watchers;
  emit?: Emit;
}

// Jest gives specs a copy of `process`; this needs the real one.
const realProcess = vm.runInThisContext('process') as { emit: Emit; [DIVERSION]?: Diversion };

function diversionOf(): Diversion {
  realProcess[DIVERSION] ??= { watchers: new WeakMap() };
  return realProcess[DIVERSION];
}

/** Returns whether the event was about a promise of an app. */
function divert(watchers: Watchers, name: string, args: unknown[]): boolean {
  if (name !== 'unhandledRejection' && name !== 'rejectionHandled') return false;
  const promise = args.at(-1) as object;
  const watcher = watcherOf(watchers, promise);
  if (name === 'unhandledRejection') watcher?.unhandled(args[0], promise);
  else watcher?.handled(promise);
  return watcher !== undefined;
}

/**
 * Node tells only the process about rejections, and every listener there would take an app's for
 * the test's own. So they are taken out before the listeners run. Call it before each turn:
 * packages such as signal-exit put the old `emit` back.
 */
export function divertRejections(): void {
  const diversion = diversionOf();
  const { emit } = realProcess;
  if (emit === diversion.emit) return;
  diversion.emit = function (this: unknown, name, ...args) {
    return divert(diversion.watchers, name, args) || emit.call(this, name, ...args);
  };
  realProcess.emit = diversion.emit;
}

export function watchRejections(realm: Realm, watcher: RejectionWatcher): void {
  diversionOf().watchers.set(realm.Promise.prototype, watcher);
}
