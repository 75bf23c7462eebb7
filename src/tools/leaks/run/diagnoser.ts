// Repeats suspect trips with traced code, and reads the causes off one heap snapshot for them all.
import { snapshotApps, type Suspect } from '../diagnosis/app-heap';
import { diagnose } from '../diagnosis/diagnose';

import type { Stage } from '../use/launch-app';
import { Failure, Session } from '../use/session';
import { Attribution } from './attribution';
import { Journey, type Trip } from './journey';
import { troubleOf } from './observations';
import { emptyVerdict, type Verdict } from './protocol';

/** Suspects wait for a common snapshot until they take this much heap, which bounds its memory. */
const HEAP_PER_SNAPSHOT = 45 * 1024 ** 2;
/** Each point of the plot costs a collection, so a long run is sampled. */
const MOST_POINTS = 50;

interface Waiting extends Suspect {
  journey: Journey;
  /** The controllers and views in memory after each visit. */
  counts: number[];
  index: number;
}

export class Diagnoser {
  private readonly verdicts: Verdict[] = [];
  private readonly waiting: Waiting[] = [];

  constructor(
    private readonly stage: Stage,
    private readonly cycles: number,
  ) {}

  get isFull(): boolean {
    return this.waiting.length > 0 && process.memoryUsage().heapUsed > HEAP_PER_SNAPSHOT;
  }

  async add(trip: Trip): Promise<void> {
    const journey = new Journey(new Session(this.stage, trip.start, 'links'), trip);
    const { session } = journey;
    const index = this.verdicts.push(emptyVerdict()) - 1;
    try {
      const counts = await this.travel(journey);
      const survivors = await journey.survivors(1);
      const { census, piles: all, tracer } = session.watch;
      const piles = all.find(census.living(), journey.first, journey.last);
      if (survivors.length === 0 && piles.length === 0) return session.stop();
      const { compiled } = this.stage;
      this.waiting.push({
        compiled,
        device: session.app.device,
        tracer: tracer!,
        survivors,
        piles,
        journey,
        counts,
        index,
      });
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      this.verdicts[index] = { ...emptyVerdict(), trouble: troubleOf(error.error, session) };
      session.stop();
    }
  }

  async finish(): Promise<Verdict[]> {
    const heaps = this.waiting.length > 0 ? await snapshotApps(this.waiting) : [];
    for (const [at, { journey, counts, index }] of this.waiting.entries()) {
      const diagnoses = diagnose(heaps[at], journey.last, journey.first);
      this.verdicts[index] = new Attribution(journey).verdictOn(diagnoses, counts);
      journey.session.stop();
    }
    return this.verdicts;
  }

  private async travel(journey: Journey): Promise<number[]> {
    const { cycles } = this;
    const counts: number[] = [];
    await journey.approach();
    await journey.travel(cycles, async () => {
      const isSampled =
        (cycles - journey.visits) % Math.ceil(cycles / MOST_POINTS) === 0 || journey.visits === 1;
      counts.push(isSampled ? (await journey.survivors(1)).length : counts[counts.length - 1]);
    });
    return counts;
  }
}
