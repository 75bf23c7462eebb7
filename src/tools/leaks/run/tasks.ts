// What a worker process does with the tasks that it is sent.
import { openCompiledApp } from '../../build/compiled-app';
import { send } from '../../workers/messages';
import type { Allow } from '../../workers/watchdog';
import { loadConfig } from '../config';
import { Explorer } from '../explore/explorer';
import { Learner } from '../learn/learner';
import type { Stage } from '../use/launch-app';
import type { Step } from '../use/steps';
import { Counter } from './count';
import { Diagnoser } from './diagnoser';
import type { Trip } from './journey';
import { Observations } from './observations';
import { type Count, type Job, type Task, type Verdict } from './protocol';

/** Traced code is slower. */
const TRACING_ALLOWANCE = 5;
/**
 * A forced collection takes as long as the heap is large, so a worker that has grown is replaced.
 */
const LARGEST_HEAP = 200 * 1024 ** 2;
/** A count ends with a collection, so then growth is no garbage, but the code of earlier screens. */
const MOST_GROWTH = 1.5;

export class TaskRunner {
  private readonly stage: Stage;
  private trip = 0;
  private allowance = 1;
  private wasGesture = false;
  private firstHeap?: number;

  constructor(
    private readonly job: Job,
    private readonly allow: Allow,
  ) {
    const config = loadConfig(job.configFile);
    this.stage = {
      compiled: openCompiledApp(job.resourcesDir),
      config,
      now: job.now,
      beforeStep: (step) => this.announce(step),
    };
  }

  async run(task: Task): Promise<{ result: unknown; isSpent: boolean }> {
    const observations = new Observations();
    this.trip = 0;
    this.wasGesture = false;
    this.allowance = task.name === 'diagnose' ? TRACING_ALLOWANCE : 1;
    let result: unknown;
    if (task.name === 'explore')
      result = await new Explorer(this.stage, task.input, observations).explore();
    else if (task.name === 'learn')
      result = await new Learner(this.stage, task.input, (way) => (this.trip = way)).learn();
    else if (task.name === 'count') result = await this.count(task.input, observations);
    else result = await this.diagnose(task.input);
    return { result: { result, seen: observations.toJSON() }, isSpent: this.isSpentAfter(task) };
  }

  private isSpentAfter({ name }: Task): boolean {
    const { heapUsed } = process.memoryUsage();
    if (name !== 'count') return name === 'diagnose' || heapUsed > LARGEST_HEAP;
    this.firstHeap ??= heapUsed;
    return heapUsed > this.firstHeap * MOST_GROWTH;
  }

  /** A message wakes the command, so of a run of gestures only the first is sent. */
  private announce(step: Step | undefined): void {
    const position = { trip: this.trip, step };
    const isGesture = step?.kind === 'gesture';
    if (!isGesture || !this.wasGesture) send({ type: 'position', position });
    this.wasGesture = isGesture;
    this.allow(this.stage.config.timeout * this.allowance, position);
  }

  private async count(trips: Trip[], observations: Observations): Promise<Count[]> {
    const counter = new Counter(this.stage, observations);
    const counts: Count[] = [];
    for (const [index, trip] of trips.entries()) {
      this.trip = index;
      counts.push(await counter.count(trip, this.job.cycles, index === 0));
    }
    counter.end();
    return counts;
  }

  private async diagnose(trips: Trip[]): Promise<Verdict[]> {
    const diagnoser = new Diagnoser(this.stage, this.job.cycles);
    for (const [index, trip] of trips.entries()) {
      if (diagnoser.isFull) break;
      this.trip = index;
      await diagnoser.add(trip);
    }
    this.allow(0);
    return diagnoser.finish();
  }
}
