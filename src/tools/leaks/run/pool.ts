// The worker processes of one platform. An app that hangs or crashes takes only its worker with it.
import { type ChildProcess, spawn } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { kitFile } from '../../build/kit';
import type { Exploration, Place } from '../explore/places';

import { Observations, type Trouble } from './observations';
import { type Job, type Message, MESSAGE_FD, type Position, type Tasks } from './protocol';

const ENGINE_FLAGS = [
  // A compiler thread holds the function that it is working on, and with it a screen.
  '--no-concurrent-recompilation',
  // The heap is small and the other core is busy, so helper threads only make a collection wait.
  '--single-threaded-gc',
];

/** Each may take a few hundred megabytes while it reads a heap snapshot. */
export const WORKER_COUNT = Math.min(availableParallelism(), 2);

/** Why a worker ended, and where. */
export interface Breakdown extends Position {
  trouble: Trouble;
}

export type Answer<Result> = { result: Result } | { breakdown: Breakdown };

type Done = Extract<Message, { type: 'done' }>;

class Worker {
  readonly ended: Promise<unknown>;
  hasEnded = false;
  private readonly child: ChildProcess;
  private at: Position = { trip: 0 };
  private trouble?: Trouble;
  private settle?: (outcome: Done | Breakdown) => void;

  constructor(job: Job) {
    const command = [...ENGINE_FLAGS, kitFile('lib', 'leaks-worker.js')];
    // What a scenario prints goes to standard error, since standard output is kept for the report.
    this.child = spawn(process.execPath, command, { stdio: ['pipe', 2, 2, 'pipe'] });
    this.child.stdin?.on('error', () => {});
    const lines = createInterface({ input: this.child.stdio[MESSAGE_FD] as Readable });
    lines.on('line', (line) => this.read(JSON.parse(line) as Message));
    this.ended = new Promise<void>((resolve) => {
      const end = (how: string): void => {
        const trouble = this.trouble ?? {
          message: `The process that ran it ended with ${how}.`,
          frames: [],
        };
        this.settle?.({ ...this.at, trouble: { ...trouble, isHang: true } });
        this.hasEnded = true;
        resolve();
      };
      this.child.on('close', (status, signal) => end(signal ?? `status ${status}`));
      this.child.on('error', ({ message }) => end(message));
    });
    this.write(job);
  }

  run(task: object): Promise<Done | Breakdown> {
    this.at = { trip: 0 };
    this.write(task);
    return new Promise((resolve) => (this.settle = resolve));
  }

  stop(): Promise<unknown> {
    this.child.kill('SIGKILL');
    return this.ended;
  }

  private write(data: object): void {
    this.child.stdin?.write(`${JSON.stringify(data)}\n`);
  }

  private read(message: Message): void {
    if (message.type === 'done') return this.settle?.(message);
    this.at = message.position;
    if (message.type === 'stuck') this.trouble = message.trouble;
  }
}

export class Pool {
  /** What all workers have seen. */
  readonly observations = new Observations();
  private readonly workers = new Set<Worker>();
  private readonly idle: Worker[] = [];
  private readonly waiting: (() => void)[] = [];
  private running = 0;
  private isClosed = false;

  constructor(
    private readonly job: Job,
    private readonly signal: AbortSignal,
  ) {
    signal.addEventListener('abort', this.close);
  }

  explore(place: Place): Promise<Answer<Exploration>> {
    return this.run('explore', place);
  }

  async run<Name extends keyof Tasks>(
    name: Name,
    input: Tasks[Name]['input'],
  ): Promise<Answer<Tasks[Name]['result']>> {
    await this.takeTurn();
    try {
      this.checkOpen();
      const worker = this.takeWorker();
      const outcome = await worker.run({ name, input });
      this.checkOpen();
      if (!('type' in outcome)) return { breakdown: outcome };
      this.observations.merge(outcome.seen);
      if (outcome.isSpent) await worker.stop();
      else this.idle.push(worker);
      return { result: outcome.result as Tasks[Name]['result'] };
    } finally {
      this.endTurn();
    }
  }

  /** Ends the idle workers, so that the next tasks start with a clean heap. */
  async refresh(): Promise<void> {
    await Promise.all(this.idle.splice(0).map((worker) => worker.stop()));
  }

  readonly close = async (): Promise<void> => {
    this.isClosed = true;
    this.signal.removeEventListener('abort', this.close);
    await Promise.all([...this.workers].map((worker) => worker.stop()));
  };

  private checkOpen(): void {
    this.signal.throwIfAborted();
    if (this.isClosed) throw new Error('The workers have been stopped.');
  }

  private takeWorker(): Worker {
    const idle = this.idle.pop();
    if (idle) return idle.hasEnded ? this.takeWorker() : idle;
    const worker = new Worker(this.job);
    this.workers.add(worker);
    void worker.ended.then(() => this.workers.delete(worker));
    return worker;
  }

  private async takeTurn(): Promise<void> {
    if (this.running < WORKER_COUNT) this.running++;
    else await new Promise<void>((resolve) => this.waiting.push(resolve));
  }

  private endTurn(): void {
    const next = this.waiting.shift();
    if (next) next();
    else this.running--;
  }
}
