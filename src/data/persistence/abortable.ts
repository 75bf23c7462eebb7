import type { Outcome } from './types';

/** All that a promise, or a reply that never comes, holds of a request. It is cut when the request settles. */
export interface Link {
  settle?(hasFailed: boolean, outcome: unknown): void;
  isAborted?: boolean;
}

const { then } = Promise.prototype;

export const markHandled = (promise: unknown): unknown => then.call(promise, null, () => {});

/** Gives `abort` to a promise and to every promise chained to it. An abort was asked for, so it is never an unhandled rejection. */
export const abortable = <Target>(
  promise: Promise<unknown>,
  link: Link,
  outlivesScope?: boolean,
): Outcome<Target> =>
  Object.assign(promise, {
    outlivesScope,
    abort() {
      link.isAborted ||= !!link.settle;
      link.settle?.(
        true,
        Object.assign(new Error('The request was aborted.'), { name: 'AbortError' }),
      );
    },
    then(...handlers: [never]) {
      const next = then.apply(promise, handlers);
      then.call(promise, null, () => link.isAborted && markHandled(next));
      return abortable(next, link, outlivesScope);
    },
  }) as never;

export function relay(reply: unknown, link: Link): void {
  Promise.resolve(reply).then(
    (response) => link.settle?.(false, response),
    (error) => link.settle?.(true, error),
  );
}
