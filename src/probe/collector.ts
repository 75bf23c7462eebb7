// Learns that a full garbage collection has happened, on an engine that cannot be told to run one.
// It drops objects of its own (sentinels), waits or allocates memory until one of them is gone, and
// repeats that a few times.
import { pause } from './timing';

/** What the collector needs from its surroundings. */
export interface Heap {
  /** Makes `sentinel` reachable the way a screen is, and returns what holds it. */
  anchor(sentinel: object): unknown;
  /** Allocates about two megabytes. */
  allocate(): unknown;
}

/** What to do until the next look at a sentinel: allocate, leave the engine alone, or give up. */
export type Pace = () => 'press' | 'wait' | 'stop';

/** Milliseconds between two looks while the engine is left alone. */
const LOOK_INTERVAL = 2000;

/** How many allocations are alive at a time. They need a while to reach the old generation. */
const BALLAST = 40;
const MOST_STEPS = 1000;

/** A look at a WeakRef saves its target from a collection under way, so they take turns. */
const SENTINELS = 32;

/** One collection may have begun too early, and each link through native code can take another. */
const ROUNDS = 3;

interface Sentinels {
  anchors: unknown[];
  readonly refs: WeakRef<object>[];
}

function makeSentinels(heap: Heap): Sentinels {
  const sentinels = Array.from({ length: SENTINELS }, () => ({}));
  return {
    anchors: sentinels.map((sentinel) => heap.anchor(sentinel)),
    refs: sentinels.map((sentinel) => new WeakRef(sentinel)),
  };
}

async function dropAndAwait(sentinels: Sentinels, heap: Heap, pace: Pace): Promise<boolean> {
  const ballast: unknown[] = [];
  sentinels.anchors.length = 0;
  for (let look = 0, step = 0; step < MOST_STEPS; look++) {
    const action = pace();
    if (action === 'stop') break;
    if (action === 'press') ballast[step++ % BALLAST] = heap.allocate();
    else ballast.length = 0;
    await pause(action === 'press' ? 1 : LOOK_INTERVAL);
    if (!sentinels.refs[look % SENTINELS].deref()) return true;
  }
  return false;
}

/**
 * Waits until `isDone`, or until whatever was garbage must have gone. Gives false if it saw too few
 * collections for that. `isDone` gets the number of the round that has ended, from 0.
 */
export async function awaitCollection(
  heap: Heap,
  isDone: (round: number) => boolean,
  pace: Pace = () => 'press',
): Promise<boolean> {
  // The first round does not count: a collection of the young generation takes new sentinels and
  // leaves old screens. Those of the later rounds have lived through it, so they are old too.
  const rounds = Array.from({ length: ROUNDS + 1 }, () => makeSentinels(heap));
  for (const [round, sentinels] of rounds.entries()) {
    if (!(await dropAndAwait(sentinels, heap, pace))) return false;
    if (isDone(round)) break;
    await pause(1);
  }
  return true;
}

/** Both engines start a full collection when buffers pile up, and those are cheap to make. */
export const garbage = (): unknown => [
  new ArrayBuffer(2 ** 21),
  new Array<number>(2 ** 13).fill(0),
];

/** With native memory too: on Android, a proxy goes only after Java's collector has run. */
export const deviceGarbage = (): unknown => [garbage(), Ti.createBuffer({ length: 2 ** 18 })];
