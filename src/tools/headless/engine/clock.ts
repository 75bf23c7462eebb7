import { removeFrom } from '../types';

export interface Timer {
  readonly id: number;
  readonly callback: (...args: unknown[]) => unknown;
  readonly args: unknown[];
  readonly interval?: number;
  /** A tick of `process.nextTick` runs before the immediates that are waiting. */
  readonly kind?: 'tick' | 'immediate';
  at: number;
  /** How many timers without a delay led to this one. */
  depth: number;
  /** An observer's note. It passes to the timers that are started while this one runs. */
  trail?: string;
}

/**
 * An endless chain of timers without a delay would stop time, so from this length on each takes a
 * millisecond.
 */
const LONGEST_INSTANT_CHAIN = 100;

/** A loop that waits for `Date.now()` would never end, so time passes after this many reads. */
const MOST_READS_PER_TURN = 100000;
const READS_PER_MILLISECOND = 100;

function runsBefore(waiting: Timer, added: Timer): boolean {
  if (waiting.at !== added.at) return waiting.at < added.at;
  return !(waiting.kind === 'immediate' && added.kind === 'tick');
}

/** Virtual time. A timer that has run or was cleared leaves nothing behind. */
export class Clock {
  /** Latest first, so that the next one is at the end. */
  private queue: Timer[] = [];
  private readonly byId = new Map<unknown, Timer>();
  private lastId = 0;
  private depth = 0;
  private trail?: string;
  private reads = 0;

  constructor(public now: number) {}

  get nextAt(): number {
    return this.queue.at(-1)?.at ?? Infinity;
  }

  /** The time, as the app reads it. */
  read(): number {
    this.reads++;
    if (this.reads > MOST_READS_PER_TURN && this.reads % READS_PER_MILLISECOND === 0) this.now++;
    return this.now;
  }

  startTurn(): void {
    this.reads = 0;
  }

  schedule(
    callback: Timer['callback'],
    delay = 0,
    args: unknown[] = [],
    repeats = false,
    kind?: Timer['kind'],
  ): Timer {
    const depth = delay > 0 ? 0 : this.depth + 1;
    const wait = Math.max(delay, repeats || depth > LONGEST_INSTANT_CHAIN ? 1 : 0);
    this.lastId++;
    const timer = {
      id: this.lastId,
      kind,
      callback,
      args,
      interval: repeats ? wait : undefined,
      at: this.now + wait,
      depth,
      trail: this.trail,
    };
    this.byId.set(timer.id, timer);
    this.enqueue(timer);
    return timer;
  }

  cancel(id: unknown): void {
    const timer = this.byId.get(id);
    if (timer && this.byId.delete(id)) removeFrom(this.queue, timer);
  }

  runNext(): void {
    const timer = this.queue.pop();
    if (!timer) return;
    this.now = Math.max(this.now, timer.at);
    this.depth = timer.depth;
    this.trail = timer.trail;
    if (timer.interval) {
      timer.at += timer.interval;
      this.enqueue(timer);
    } else {
      this.byId.delete(timer.id);
    }
    Reflect.apply(timer.callback, undefined, timer.args);
  }

  /** Nothing more is due until `time`. */
  restUntil(time: number): void {
    this.now = Math.max(this.now, time);
    this.depth = 0;
    this.trail = undefined;
  }

  clear(): void {
    this.queue = [];
    this.byId.clear();
  }

  private enqueue(timer: Timer): void {
    let index = this.queue.length;
    while (index > 0 && runsBefore(this.queue[index - 1], timer)) index--;
    this.queue.splice(index, 0, timer);
  }
}
