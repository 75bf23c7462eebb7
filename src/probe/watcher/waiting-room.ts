// Where closed screens wait for their verdict: first for the grace time, and then until full
// collections are known to have happened. While nothing waits, no timer runs.
import { awaitCollection, type Heap, type Pace } from '../collector';
import { startTimer, stopTimer } from '../timing';

/** What the room needs to know of the things that wait in it. */
export interface Rules<Item> {
  readonly grace: number;
  readonly heap: Heap;
  /** Whether the heap may be put under pressure now. */
  mayPress(): boolean;
  /** Gives those of the items that still need a verdict. */
  sift(items: Item[]): Item[];
  /** These items were there before the collections began, and have lived through them. */
  onCollected(survivors: Item[]): void;
}

/**
 * A look at a WeakRef saves its target from a collection that is under way. So the items are looked
 * at only after the first two rounds, and left alone during the last two.
 */
const ROUNDS_WITH_A_LOOK = 2;

/** Milliseconds until the next try, after pressure brought no collection. Each failure doubles it. */
const FIRST_RETRY = 60000;

export class WaitingRoom<Item> {
  /** The timers of the items whose grace time is running. */
  private readonly graces = new Map<Item, ReturnType<typeof setTimeout>>();
  private readonly due = new Set<Item>();
  private judging: Promise<boolean> | undefined;
  private retry: ReturnType<typeof setTimeout> | undefined;
  private retryDelay = FIRST_RETRY;
  /** How many calls of `hurry` have not ended. */
  private hurrying = 0;
  /** Told whenever an item's grace time ends. */
  private readonly graceListeners = new Set<() => void>();
  private isStopped = false;

  constructor(private readonly rules: Rules<Item>) {}

  add(item: Item): void {
    if (this.isStopped) return;
    const onGraceOver = (): void => {
      this.due.add(item);
      this.endGrace(item);
      if (this.retry === undefined) this.judge();
    };
    this.graces.set(item, startTimer(onGraceOver, this.rules.grace));
  }

  remove(item: Item): void {
    if (this.graces.has(item)) stopTimer(this.graces.get(item));
    this.due.delete(item);
    this.endGrace(item);
  }

  /**
   * Judges `again` and all that is waiting, without regard to `mayPress`. Gives false if no
   * collection happened.
   */
  async hurry(again: Item[]): Promise<boolean> {
    const awaited = [...this.graces.keys()];
    await new Promise<void>((resolve) => {
      const onGraceEnd = (): void => {
        if (awaited.some((item) => this.graces.has(item))) return;
        this.graceListeners.delete(onGraceEnd);
        resolve();
      };
      this.graceListeners.add(onGraceEnd);
      onGraceEnd();
    });
    this.hurrying++;
    try {
      // Collections that began before this call say nothing about what the app has let go since.
      await this.judging;
      for (const item of again) this.due.add(item);
      return await this.judge();
    } finally {
      this.hurrying--;
    }
  }

  stop(): void {
    this.isStopped = true;
    this.cancelRetry();
    for (const item of [...this.graces.keys(), ...this.due]) this.remove(item);
  }

  private endGrace(item: Item): void {
    this.graces.delete(item);
    for (const listener of this.graceListeners) listener();
  }

  private cancelRetry(): void {
    if (this.retry !== undefined) stopTimer(this.retry);
    this.retry = undefined;
  }

  private readonly pace: Pace = () => {
    if (this.isStopped) return 'stop';
    return this.hurrying > 0 || this.rules.mayPress() ? 'press' : 'wait';
  };

  private judge(): Promise<boolean> {
    this.cancelRetry();
    this.judging ??= this.judgeAll().finally(() => (this.judging = undefined));
    return this.judging;
  }

  private async judgeAll(): Promise<boolean> {
    while (this.due.size > 0 && !this.isStopped) {
      if (await this.judgeBatch([...this.due])) continue;
      if (this.isStopped) break;
      this.retry = startTimer(() => this.judge(), this.retryDelay);
      this.retryDelay *= 2;
      return false;
    }
    return true;
  }

  /** What becomes due meanwhile has to wait for collections of its own. */
  private async judgeBatch(batch: Item[]): Promise<boolean> {
    const { heap, sift, onCollected } = this.rules;
    let left = sift(batch);
    const isDone = (round: number): boolean => {
      if (round < ROUNDS_WITH_A_LOOK) left = sift(left);
      return left.length === 0;
    };
    if (left.length > 0 && !(await awaitCollection(heap, isDone, this.pace))) return false;
    const survivors = sift(left.filter((item) => this.due.has(item)));
    for (const item of batch) this.due.delete(item);
    if (!this.isStopped) onCollected(survivors);
    return true;
  }
}
