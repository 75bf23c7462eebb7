// Learns that a full garbage collection has happened, on an engine that cannot be told to run one.
// It drops objects of its own (sentinels), allocates memory until one of them is gone, and repeats
// that a few times.
import { pause } from './timing';

/** What the collector needs from its surroundings. */
export interface Heap {
  /** Makes `sentinel` reachable the way a screen is, and returns what holds it. */
  anchor(sentinel: object): unknown;
  /** Allocates about two megabytes. */
  allocate(): unknown;
}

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

async function dropAndAwait(sentinels: Sentinels, heap: Heap): Promise<boolean> {
  const ballast: unknown[] = [];
  sentinels.anchors.length = 0;
  for (let step = 0; step < MOST_STEPS; step++) {
    ballast[step % BALLAST] = heap.allocate();
    await pause(1);
    if (!sentinels.refs[step % SENTINELS].deref()) return true;
  }
  return false;
}

/**
 * Puts the heap under pressure until `isDone` or until whatever was garbage must have gone.
 * Gives false if it saw too few collections for that.
 */
export async function awaitCollection(heap: Heap, isDone: () => boolean): Promise<boolean> {
  // The first round does not count: a collection of the young generation takes new sentinels and
  // leaves old screens. Those of the later rounds have lived through it, so they are old too.
  const rounds = Array.from({ length: ROUNDS + 1 }, () => makeSentinels(heap));
  for (const sentinels of rounds) {
    if (!(await dropAndAwait(sentinels, heap))) return false;
    if (isDone()) break;
    await pause(1);
  }
  return true;
}

/** Both engines start a full collection when buffers pile up, and those are cheap to make. */
export const garbage = (): unknown => [
  new ArrayBuffer(2 ** 21),
  new Array<number>(2 ** 13).fill(0),
];
