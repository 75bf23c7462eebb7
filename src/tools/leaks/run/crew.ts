// The finder's side of the worker pool: its typed tasks, and what its workers have seen.
import path from 'node:path';
import type { CompiledApp } from '../../build/compiled-app';
import { Pool } from '../../workers/pool';
import type { Settings } from '../settings';
import { Observations, type Seen, type Trouble } from './observations';
import type { Job, Position, Tasks } from './protocol';

/** Why a worker ended, and where. */
export interface Breakdown extends Position {
  trouble: Trouble;
}

export type Answer<Result> = { result: Result } | { breakdown: Breakdown };

export class Crew {
  /** What all workers have seen. */
  observations = new Observations();
  readonly size: number;
  private readonly pool: Pool<Position>;

  constructor({ resourcesDir }: CompiledApp, { configFile, cycles, now, turns, signal }: Settings) {
    const job: Job = { resourcesDir, configFile, cycles, now };
    const tempDir = path.dirname(resourcesDir);
    this.pool = new Pool({ layer: 'leaks', job, tempDir, turns, signal });
    this.size = turns.count;
  }

  async run<Name extends keyof Tasks>(
    name: Name,
    input: Tasks[Name]['input'],
  ): Promise<Answer<Tasks[Name]['result']>> {
    type Result = { result: Tasks[Name]['result']; seen: Seen };
    const outcome = await this.pool.run<Result>({ name, input });
    if ('ending' in outcome) {
      const { position = { trip: 0 }, ending } = outcome;
      // The columns are those of traced code, which only the worker could map back. Lines are true.
      const frames = ending.frames.map((frame) => ({ ...frame, column: 0 }));
      return { breakdown: { ...position, trouble: { ...ending, frames, isHang: true } } };
    }
    this.observations.merge(outcome.result.seen);
    return { result: outcome.result.result };
  }

  /** The next tasks start with a clean heap. */
  refresh(): Promise<void> {
    return this.pool.refresh();
  }

  close(): Promise<void> {
    return this.pool.close();
  }
}
