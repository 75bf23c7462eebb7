import os from 'node:os';

/** A worker may take about this much while it reads a heap snapshot. */
const BYTES_PER_WORKER = 1024 ** 3;

/** One for each core, as far as the memory goes. */
export function defaultWorkerCount(): number {
  const affordable = Math.floor(os.totalmem() / BYTES_PER_WORKER) - 1;
  return Math.max(1, Math.min(os.availableParallelism(), affordable));
}

/** Lets `count` tasks run at a time. All pools of a command share one. */
export class Turns {
  private readonly waiting: (() => void)[] = [];
  private running = 0;

  constructor(readonly count: number) {}

  async take<Result>(action: () => Promise<Result>): Promise<Result> {
    if (this.running < this.count) this.running++;
    else await new Promise<void>((resolve) => this.waiting.push(resolve));
    try {
      return await action();
    } finally {
      const next = this.waiting.shift();
      if (next) next();
      else this.running--;
    }
  }
}
