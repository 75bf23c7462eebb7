// Where closed screens wait for their verdict: first for the grace time, and then until full
// collections are known to have happened. While nothing waits, no timer runs.
import { awaitCollection, type Heap, type Pace } from '../collector';
import { pause } from '../timing';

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

interface Waiting<Item> {
  readonly item: Item;
  readonly dueAt: number;
  /** It was due when the collections that are now awaited began. */
  isInBatch: boolean;
}

/** A call of `hurry`, which waits for the verdict on all that is due by a time. */
interface Request {
  readonly dueAt: number;
  answer(wasCollected: boolean): void;
}

/**
 * A look at a WeakRef saves its target from a collection that is under way. So the items are looked
 * at only after the first two rounds, and left alone during the last two.
 */
const ROUNDS_WITH_A_LOOK = 2;

/** Milliseconds without pressure, after pressure brought no collection. Each failure doubles it. */
const FIRST_BREAK = 60000;

/** No pause is longer, so that `hurry` and `stop` are soon heard. */
const LONGEST_PAUSE = 1000;

export class WaitingRoom<Item> {
  /** In the order in which they are due. */
  private waiting: Waiting<Item>[] = [];
  private requests: Request[] = [];
  private isRunning = false;
  private isStopped = false;
  private breakEndsAt = 0;
  private nextBreak = FIRST_BREAK;

  constructor(private readonly rules: Rules<Item>) {}

  add(item: Item): void {
    if (this.isStopped) return;
    this.waiting.push({ item, dueAt: Date.now() + this.rules.grace, isInBatch: false });
    if (!this.isRunning) this.run();
  }

  remove(item: Item): void {
    this.waiting = this.waiting.filter((each) => each.item !== item);
  }

  /**
   * Judges `again` and all that is waiting, without regard to `mayPress`. Gives false if no
   * collection happened.
   */
  async hurry(again: Item[]): Promise<boolean> {
    this.waiting.unshift(...again.map((item) => ({ item, dueAt: 0, isInBatch: false })));
    if (this.isStopped || this.waiting.length === 0) return true;
    const { dueAt } = this.waiting[this.waiting.length - 1];
    return new Promise((answer) => {
      this.requests.push({ dueAt, answer });
      if (!this.isRunning) this.run();
    });
  }

  stop(): void {
    this.isStopped = true;
    this.waiting = [];
    this.answerRequests(true);
  }

  private readonly pace: Pace = () => {
    if (this.isStopped) return 'stop';
    if (this.requests.length > 0) return 'press';
    return Date.now() >= this.breakEndsAt && this.rules.mayPress() ? 'press' : 'wait';
  };

  private async run(): Promise<void> {
    this.isRunning = true;
    try {
      // Not in the turn of the `close` event, whose other listeners have yet to run.
      await pause(0);
      while (this.waiting.length > 0) {
        const timeLeft = this.waiting[0].dueAt - Date.now();
        if (timeLeft > 0) await pause(Math.min(timeLeft, LONGEST_PAUSE));
        else await this.judgeThoseDue();
      }
    } finally {
      this.isRunning = false;
      this.answerRequests(true);
    }
  }

  /** What becomes due meanwhile has to wait for collections of its own. */
  private async judgeThoseDue(): Promise<void> {
    const { heap, sift, onCollected } = this.rules;
    let left = sift(this.startBatch());
    const isDone = (round: number): boolean => {
      if (round < ROUNDS_WITH_A_LOOK) left = sift(left);
      return left.length === 0;
    };
    const wasCollected = left.length === 0 || (await awaitCollection(heap, isDone, this.pace));
    if (this.isStopped) return;
    if (!wasCollected) return this.takeBreak();

    onCollected(this.endBatch(left));
    this.answerRequests(true, this.waiting[0]?.dueAt);
  }

  private startBatch(): Item[] {
    const now = Date.now();
    const items: Item[] = [];
    for (const each of this.waiting) {
      each.isInBatch = each.dueAt <= now;
      if (each.isInBatch) items.push(each.item);
    }
    return items;
  }

  /** Takes the batch out of the room. Gives the survivors that have not been removed meanwhile. */
  private endBatch(survivors: Item[]): Item[] {
    const { waiting } = this;
    this.waiting = waiting.filter(({ isInBatch }) => !isInBatch);
    if (survivors.length === 0) return survivors;
    const judged = new Set(waiting.filter(({ isInBatch }) => isInBatch).map(({ item }) => item));
    return survivors.filter((item) => judged.has(item));
  }

  private takeBreak(): void {
    this.breakEndsAt = Date.now() + this.nextBreak;
    this.nextBreak *= 2;
    this.answerRequests(false);
  }

  /** Answers those that wait for nothing which is due at `nextDueAt` or later. */
  private answerRequests(wasCollected: boolean, nextDueAt = Infinity): void {
    for (const { dueAt, answer } of this.requests) if (dueAt < nextDueAt) answer(wasCollected);
    this.requests = this.requests.filter(({ dueAt }) => dueAt >= nextDueAt);
  }
}
