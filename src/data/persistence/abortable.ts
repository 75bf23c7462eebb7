// The promise of a request. It has `abort()`, and so has every promise that is chained to it.
import type { Outcome } from './types';

/**
 * All that a promise, or a reply that never comes, holds of a request. The request empties it when
 * it ends, so neither keeps a record or a screen alive afterwards.
 */
export interface Link {
  request?: {
    succeed(response: unknown): void;
    fail(error: unknown): void;
    abort(): void;
  };
  isAborted?: boolean;
}

const { then } = Promise.prototype;

const ignore = (): void => {};

export const markHandled = (promise: unknown): unknown => then.call(promise, null, ignore);

/** An abort was asked for, so it is never an unhandled rejection, anywhere in the chain. */
export const abortable = <Target>(
  promise: Promise<unknown>,
  link: Link,
  outlivesScope?: boolean,
): Outcome<Target> =>
  Object.assign(promise, {
    outlivesScope,
    abort() {
      link.request?.abort();
    },
    then(...handlers: [never]) {
      const next = then.apply(promise, handlers);
      then.call(promise, null, () => link.isAborted && markHandled(next));
      return abortable(next, link, outlivesScope);
    },
  }) as never;

/** Ends the request as the endpoint's reply does, unless it has been aborted by then. */
export function relay(reply: unknown, link: Link): void {
  Promise.resolve(reply).then(
    (response) => link.request?.succeed(response),
    (error) => link.request?.fail(error),
  );
}
