// Worker processes that run one compiled app. An app that hangs or crashes takes only its worker
// with it.
import { type ChildProcess, spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { kitFile } from '../build/kit';
import { type Ending, type Message, MESSAGE_FD } from './messages';
import type { Turns } from './turns';

const ENGINE_FLAGS = [
  // A compiler thread holds the function that it is working on, and with it a screen.
  '--no-concurrent-recompilation',
  // The heap is small and the other cores are busy, so helper threads only make a collection wait.
  '--single-threaded-gc',
  // Optimizing SQLite's WebAssembly takes longer than an app's statements do, in each worker anew.
  '--liftoff-only',
];

export interface PoolOptions {
  /** The layer of the tools whose worker.ts each process runs. */
  layer: string;
  /** Plain data that each worker gets first. */
  job: object;
  /** The workers' temporary folder, so that what a killed one has stored can be removed. */
  tempDir: string;
  turns: Turns;
  signal: AbortSignal;
}

/** A worker ended in the middle of a task. `position` is the last one that it named. */
export interface Crash<Position> {
  ending: Ending;
  position?: Position;
}

type Done = Extract<Message, { type: 'done' }>;

class Worker {
  readonly ended: Promise<unknown>;
  hasEnded = false;
  private readonly child: ChildProcess;
  private position?: unknown;
  private ending?: Ending;
  private settle?: (outcome: Done | Crash<unknown>) => void;

  constructor({ layer, job, tempDir }: PoolOptions) {
    this.child = spawn(process.execPath, [...ENGINE_FLAGS, kitFile('lib', `${layer}-worker.js`)], {
      // What a scenario prints goes to standard error, since standard output is kept for the report.
      stdio: ['pipe', 2, 2, 'pipe'],
      env: { ...process.env, TMPDIR: tempDir, TEMP: tempDir },
    });
    this.child.stdin?.on('error', () => {});
    const lines = createInterface({ input: this.child.stdio[MESSAGE_FD] as Readable });
    lines.on('line', (line) => this.read(line));
    this.ended = new Promise<void>((resolve) => {
      const end = (how: string): void => {
        const message = `The process that ran it ended with ${how}.`;
        this.settle?.({ position: this.position, ending: this.ending ?? { message, frames: [] } });
        this.hasEnded = true;
        resolve();
      };
      this.child.on('close', (status, signal) => end(signal ?? `status ${status}`));
      this.child.on('error', ({ message }) => end(message));
    });
    this.write(job);
  }

  run(task: object): Promise<Done | Crash<unknown>> {
    this.position = undefined;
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

  private read(line: string): void {
    let message: Message;
    try {
      message = JSON.parse(line) as Message;
    } catch {
      // The process was killed while it wrote the line.
      return;
    }
    if (message.type === 'done') return this.settle?.(message);
    this.position = message.position;
    if (message.type === 'stuck') this.ending = message.ending;
  }
}

export class Pool<Position = unknown> {
  private readonly workers = new Set<Worker>();
  private readonly idle: Worker[] = [];
  private isClosed = false;

  constructor(private readonly options: PoolOptions) {
    options.signal.addEventListener('abort', this.close);
  }

  /** Waits for a turn, and has an idle or a new worker carry out the task. */
  run<Result>(task: object): Promise<{ result: Result } | Crash<Position>> {
    return this.options.turns.take(async () => {
      this.checkOpen();
      const worker = this.takeWorker();
      const outcome = await worker.run(task);
      this.checkOpen();
      if (!('type' in outcome)) return outcome as Crash<Position>;
      if (outcome.isSpent) await worker.stop();
      else this.idle.push(worker);
      return { result: outcome.result as Result };
    });
  }

  /** Ends the idle workers, so that the next tasks start with a clean heap. */
  async refresh(): Promise<void> {
    await Promise.all(this.idle.splice(0).map((worker) => worker.stop()));
  }

  readonly close = async (): Promise<void> => {
    this.isClosed = true;
    this.options.signal.removeEventListener('abort', this.close);
    await Promise.all([...this.workers].map((worker) => worker.stop()));
  };

  private checkOpen(): void {
    this.options.signal.throwIfAborted();
    if (this.isClosed) throw new Error('The workers have been stopped.');
  }

  private takeWorker(): Worker {
    const idle = this.idle.pop();
    if (idle) return idle.hasEnded ? this.takeWorker() : idle;
    const worker = new Worker(this.options);
    this.workers.add(worker);
    void worker.ended.then(() => this.workers.delete(worker));
    return worker;
  }
}
