// Decides which write is tried when. It sends one at a time, oldest first.
//
// The sender walks along a list of the writes that are due, and passes over those that cannot go
// yet. A write that is new, or is no longer held back, is added to the end of that list, so no save
// makes it walk the whole queue again. Only a flush or a reminder starts from the top.
import type { Replica } from '../replica';
import type { Write } from '../storage/write';
import type { WriteFailure } from '../types';
import { Delivery, reportFailure } from './delivery';
import { asFailure, retryAfterOf, verdictOn } from './failures';
import { Reminders } from './reminders';

/** A write that has found the server unavailable this often may itself be the cause. */
const MOST_STALLS = 3;

export class Sender {
  readonly delivery: Delivery;
  isPaused = false;
  lastError: WriteFailure | undefined;
  /** The write that is being tried. */
  current: Write | undefined;

  private readonly reminders = new Reminders(() => this.startOver());
  private due: Write[] = [];
  private nextIndex = 0;
  /** The writes that have failed, and sit out until the next start from the top. */
  private readonly resting = new Set<Write>();
  private readonly stallCounts = new WeakMap<Write, number>();
  private readonly interludes: (() => void)[] = [];
  private running: Promise<void> | undefined;
  private mustStartOver = false;
  private mustResume = false;
  private isStopped = false;

  constructor(private readonly replica: Replica) {
    this.delivery = new Delivery(replica);
  }

  add(write: Write): void {
    this.resting.delete(write);
    this.due.push(write);
    this.start();
  }

  startOver(): void {
    this.mustStartOver = true;
    this.start();
  }

  /** Starts from the top, whatever has paused the queue. */
  flush(): Promise<void> {
    this.mustStartOver = true;
    this.mustResume = true;
    return this.start();
  }

  /** Runs `action` when the write that is being tried is over, before the next one. */
  afterCurrent(action: () => void): void {
    this.interludes.push(action);
  }

  /** Lets go of the timer and the listeners if nothing waits any more. */
  review(): void {
    if (!this.isStopped && this.replica.storage.queueIfLoaded?.writes.size) return;
    this.reminders.stop();
    this.resting.clear();
    this.isPaused = false;
    this.lastError = undefined;
    if (!this.running) this.emptyDue();
  }

  stop(): void {
    this.isStopped = true;
    this.review();
  }

  private start(): Promise<void> {
    this.running ??= this.run();
    return this.running;
  }

  private async run(): Promise<void> {
    // The save that has started this goes first.
    await undefined;
    let isStalled = false;
    try {
      for (let write = this.takeNext(); write; write = this.takeNext()) {
        this.current = write;
        isStalled = !(await this.attempt(write));
        this.current = undefined;
        for (const action of this.interludes.splice(0)) action();
        if (isStalled && !this.mustStartOver && this.replica.queue.writes.has(write)) break;
      }
    } catch (error) {
      // The queue could not be read. The next request or flush tries again.
      reportFailure(error);
    }
    this.running = undefined;
    this.planNextTry(isStalled);
  }

  private takeNext(): Write | undefined {
    if (this.isStopped) return undefined;
    if (this.mustStartOver) this.goToTop();
    if (this.isPaused || this.reminders.isServerBusy) return undefined;
    if (this.replica.queue.writes.size > 0) this.reminders.listen();
    for (; this.nextIndex < this.due.length; this.nextIndex++) {
      const write = this.due[this.nextIndex];
      if (!this.resting.has(write) && this.delivery.canTry(write)) return write;
    }
    this.emptyDue();
    return undefined;
  }

  private emptyDue(): void {
    this.due = [];
    this.nextIndex = 0;
  }

  private goToTop(): void {
    if (this.mustResume) {
      if (this.isPaused) this.replica.reports.changed();
      this.isPaused = false;
      this.reminders.endPause();
    }
    this.mustStartOver = false;
    this.mustResume = false;
    this.resting.clear();
    this.due = [...this.replica.queue.writes];
    this.nextIndex = 0;
  }

  /** Says whether the sender can go on to the next write. If not, it stays at this one. */
  private async attempt(write: Write): Promise<boolean> {
    try {
      const isTaken = await this.delivery.attempt(write);
      if (isTaken && this.resting.size === 0) {
        this.reminders.shortenPauses();
        this.lastError = undefined;
      }
    } catch (error) {
      const isStillWaiting = !this.isStopped && this.replica.queue.writes.has(write);
      if (isStillWaiting && !this.onFailure(write, error)) return false;
    }
    this.nextIndex++;
    return true;
  }

  /** Says whether the other writes can go on. */
  private onFailure(write: Write, error: unknown): boolean {
    const { reports } = this.replica;
    const failure = asFailure(error);
    const isOurFault = failure.name === 'StorageError' || Object(error).status === undefined;
    if (isOurFault && failure.message !== this.lastError?.message) reportFailure(error);
    this.lastError = failure;
    reports.changed();

    const verdict = failure.name === 'StorageError' ? 'failed' : verdictOn(error);
    if (verdict === 'unauthorized') {
      this.isPaused = true;
      // A flush that came meanwhile has a new token to try.
      if (!this.mustResume) reports.paused(failure);
      return false;
    }
    const retryAfter = retryAfterOf(error);
    if (retryAfter !== undefined) this.reminders.startPause(retryAfter);
    if (verdict === 'unreachable') return false;
    if (verdict === 'unavailable') {
      const count = (this.stallCounts.get(write) ?? 0) + 1;
      this.stallCounts.set(write, count);
      if (count <= MOST_STALLS) return false;
    }
    this.resting.add(write);
    return true;
  }

  private planNextTry(isStalled: boolean): void {
    const { reminders } = this;
    if (this.isPaused) reminders.endPause();
    else if (isStalled || this.resting.size > 0) reminders.startPause();
    else if (!reminders.isServerBusy) reminders.endPause();
    this.review();
  }
}
