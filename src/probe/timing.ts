// Taken before the probe starts to count the app's timers.
const { setTimeout: startTimer, clearTimeout: stopTimer } = globalThis;

export { startTimer };

export const pause = (milliseconds: number): Promise<void> =>
  new Promise((resolve) => startTimer(resolve, milliseconds));

/** Settles as `awaited` does, or fails with `complaint` if that takes too long. */
export function within(
  milliseconds: number,
  awaited: unknown,
  complaint: string,
): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const timer = startTimer(
      () => reject(new Error(`${complaint} within ${milliseconds / 1000} s.`)),
      milliseconds,
    );
    Promise.resolve(awaited)
      .then(resolve, reject)
      .then(() => stopTimer(timer));
  });
}
