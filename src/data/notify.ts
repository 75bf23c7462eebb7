// A handler that throws must not cut a transaction short. Its error waits here until the write that the app called is complete.
import { admit, emitList, snapshotOf } from '../events/dispatch';
import type { Hub } from '../events/hub';
import { log } from '../events/logger';
import { ONCE } from '../events/subscription';

export const failures: unknown[] = [];

/** Throws the first error since `failures` had the length `mark`, and reports the others. */
export function throwFailures(mark: number): never {
  const [first, ...others] = new Set(failures.splice(mark));
  for (const error of others)
    log('error', 'handler-failed', `Another handler of the same change also threw: ${error}`, {
      error,
    });
  throw first;
}

/** Triggers an event with two arguments, or three if `c` is given. It never throws. */
export function notify(
  hub: Hub,
  source: object,
  name: string,
  a: unknown,
  b: unknown,
  c?: unknown,
): void {
  if (hub.all !== null)
    return emitList(hub, source, name, c === undefined ? [a, b] : [a, b, c], failures);
  const channel = hub.channels[name];
  if (channel === undefined) return;
  const subscriptions = channel.snapshot ?? snapshotOf(channel);
  for (let index = 0, { length } = subscriptions; index < length; index++) {
    const subscription = subscriptions[index];
    try {
      if (subscription.flags >= ONCE && !admit(subscription, source)) continue;
      if (c === undefined) subscription.callback.call(subscription.context || source, a, b);
      else subscription.callback.call(subscription.context || source, a, b, c);
    } catch (error) {
      failures.push(error);
    }
  }
}

/** Runs the app's code in the middle of a transaction. It never throws. */
export function attempt(action: () => unknown): void {
  try {
    action();
  } catch (error) {
    failures.push(error);
  }
}

export { attempt as deferErrors };

/** Runs `action`, and gives back what it and the handlers that it set off have thrown. */
export function collectErrors(action: () => unknown): unknown[] {
  const mark = failures.length;
  attempt(action);
  return failures.splice(mark);
}
