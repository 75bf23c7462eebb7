export type Cancel = () => void;
export type Paced<Args extends unknown[]> = ((...args: Args) => void) & { cancel: Cancel };

export interface Pace {
  /** Run on the first call of a burst. */
  leading: boolean;
  /** Run with the latest arguments when the wait is over. */
  trailing: boolean;
  /** Every call starts the wait again, which makes it a debounce. */
  restarts: boolean;
}

interface Timers {
  readonly disposed: boolean;
  setTimeout(callback: () => void, delay: number): Cancel;
}

/** Debounce and throttle. Only the timer is owned, so an idle one costs its scope nothing. */
export function pace<Args extends unknown[]>(
  timers: Timers,
  callback: (...args: Args) => unknown,
  wait: number,
  { leading, trailing, restarts }: Pace,
): Paced<Args> {
  let stopWaiting: Cancel | undefined;
  let pending: (() => unknown) | undefined;

  function cancel(): void {
    stopWaiting?.();
    stopWaiting = undefined;
    pending = undefined;
  }

  function finishWait(): void {
    const call = pending;
    cancel();
    if (call && leading) stopWaiting = timers.setTimeout(finishWait, wait);
    call?.();
  }

  function paced(this: unknown, ...args: Args): void {
    if (timers.disposed) return;
    const isFirst = !stopWaiting;
    if (isFirst || restarts) {
      cancel();
      stopWaiting = timers.setTimeout(finishWait, wait);
    }
    if (isFirst && leading) callback.apply(this, args);
    else if (trailing) pending = () => callback.apply(this, args);
  }

  return Object.assign(paced, { cancel });
}
