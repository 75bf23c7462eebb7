// What a scope owns. A thing that ends before its scope is forgotten, so that a long-lived scope
// does not grow: at once if it can tell us, and otherwise in a sweep as more things are owned.
import { Messenger } from '../events/messenger';
import { reportCleanupError } from './teardown';

export type Ownable = (() => unknown) | { dispose(): unknown } | { abort(): unknown };

/** Everything that is ever asked of an owned thing. */
export interface Holding extends Partial<PromiseLike<unknown>> {
  dispose?: unknown;
  abort?: unknown;
  disposed?: unknown;
  readyState?: unknown;
  /** Marks a write, which runs to its end. */
  outlivesScope?: boolean;
  /** Offered by a thing that deletes itself from its owner's set when it is disposed. */
  _leaveOnDispose?(things: Set<object>): void;
}

/** The things that a scope owns, oldest first. */
export interface Holdings {
  readonly things: Set<object>;
  sweepAt: number;
}

const SMALLEST_SWEEP = 16;
const REQUEST_DONE = 4;

export const createHoldings = (): Holdings => ({ things: new Set(), sweepAt: SMALLEST_SWEEP });

export const isOwnable = (thing: Holding | null | undefined): boolean =>
  typeof thing === 'function' ||
  typeof thing?.dispose === 'function' ||
  typeof thing?.abort === 'function';

export function release(thing: Holding): void {
  if (typeof thing === 'function') (thing as () => void)();
  else if (typeof thing.dispose === 'function') thing.dispose();
  else if (typeof thing.abort === 'function' && !thing.outlivesScope && !hasEnded(thing))
    thing.abort();
}

const hasEnded = (thing: Holding): boolean =>
  thing.disposed === true || thing.readyState === REQUEST_DONE;

// The callbacks reach the set and not the scope, so a request that outlives its scope holds
// nothing of it.
function forgetOnEnd(things: Set<object>, thing: Holding): void {
  const forget = (): boolean => things.delete(thing);
  if (thing instanceof Messenger) {
    const { dispose } = thing;
    const value = (): void => {
      forget();
      thing.dispose = dispose;
      dispose.call(thing);
    };
    Object.defineProperty(thing, 'dispose', { value, writable: true, configurable: true });
  } else if (typeof thing.then === 'function') {
    thing.then(forget, forget);
  }
}

export function hold(holdings: Holdings, thing: Holding): void {
  const { things } = holdings;
  if (things.has(thing)) return;
  // Some things, such as an HTTPClient, show that they have ended but tell nobody.
  if (things.size >= holdings.sweepAt) {
    for (const other of things) if (hasEnded(other)) things.delete(other);
    holdings.sweepAt = 2 * things.size + SMALLEST_SWEEP;
  }
  things.add(thing);
  if (thing._leaveOnDispose) thing._leaveOnDispose(things);
  else forgetOnEnd(things, thing);
}

/** Releases the things newest first, skipping any that an earlier release has ended. */
export function releaseAll({ things }: Holdings): void {
  const list: Holding[] = [];
  things.forEach((thing) => list.push(thing));
  for (let index = list.length - 1; index >= 0; index--) {
    try {
      if (things.delete(list[index])) release(list[index]);
    } catch (error) {
      reportCleanupError(error);
    }
  }
}
