// The verdict on most screens: their trips, and a forced collection after each.
import { nameOfInstance } from '../../build/controllers';
import type { Member } from '../census';
import { HoldCollector } from '../native/collect';
import { keyOfFrame } from '../trace/syntax';
import type { Stage } from '../use/launch-app';
import { Failure, Session } from '../use/session';
import { isGrowing, originOf, type Pile } from '../watch/piles';
import { type CauseFacts, type ExcuseId, EXCUSES } from './excuses';
import { Journey, type Trip } from './journey';
import { type Observations, troubleOf } from './observations';
import type { Count } from './protocol';

/** Enough to see a pile. A suspect is visited in full when it is diagnosed. */
const VISITS_OF_A_VARIANT = 3;

const NO_COUNT: Count = {
  visits: 0,
  isComplete: false,
  signs: [],
  caveats: [],
  risks: [],
  holds: [],
  madeUp: [],
};

/** These rules ask only what has survived, so they can spare a trip its diagnosis. */
const NEED_NO_DIAGNOSIS: ExcuseId[] = ['still-open', 'reopened', 'shared'];

function excuseFor(survivors: Member[], journey: Journey): ExcuseId | undefined {
  const { first, last, trip, roots, isReopened } = journey;
  const visits = survivors.map(({ visit }) => visit);
  const facts: CauseFacts = {
    screen: trip.screen,
    trip: trip.kind,
    isReopened,
    grows: isGrowing(visits, first, last),
    keepsScreen: survivors.some(({ ref }) => roots.has(ref.deref() as object)),
    isFromFirstVisit: visits.every((visit) => visit === first),
  };
  return NEED_NO_DIAGNOSIS.find((id) => EXCUSES[id].applies(facts));
}

/** What a trip left, in words that are the same for another trip that left the same. */
function signsOf(survivors: Member[], piles: Pile[], journey: Journey): string[] {
  const { session, first, last, roots } = journey;
  if (survivors.length === 0 && piles.length === 0) return [];
  const things = survivors.map(({ kind, ref }) => {
    const object = ref.deref() as object;
    if (roots.has(object)) return `its own ${kind}`;
    return kind === 'controller' ? nameOfInstance(object) : kind;
  });
  const visits = survivors.map(({ visit }) => visit);
  const signs = [
    ...things,
    'survivors',
    ...(isGrowing(visits, first, last) ? ['growth'] : []),
    ...session.watch.piles.originsOfLiving(first, last),
    ...piles.map(([piece]) => `a pile from ${originOf(piece)}`),
  ];
  return [...new Set(signs)];
}

async function countOf(journey: Journey, cycles: number, collector: HoldCollector): Promise<Count> {
  const { session, trip } = journey;
  const { census, piles, madeUp } = session.watch;
  const errorCount = session.thrown.length;
  await journey.travel(cycles);
  await collector.letGo();
  const all = await journey.survivors();
  const holds = collector.take(session.watch.sources.compiled, trip);
  const rule = all.length > 0 ? excuseFor(all, journey) : undefined;
  const survivors = rule ? [] : all;
  const piled = piles.find(census.living(), journey.first, journey.last);
  const isAction = (step: string): boolean =>
    trip.actions.flat().some(({ label }) => label === step);
  const thrown = session.thrown.slice(errorCount).find(({ step }) => !isAction(step));
  const sites = new Map([...madeUp.sites].map((site) => [keyOfFrame(site), site]));
  return {
    visits: journey.visits,
    isComplete: journey.isComplete,
    signs: signsOf(survivors, piled, journey),
    excused: rule && { rule, objects: all.length },
    caveats: journey.caveats,
    risks: [...journey.risks.values()],
    holds,
    madeUp: [...sites.values()].map(({ file, line, column, operands }) => ({
      file,
      line,
      column,
      text: operands[0],
    })),
    thrown: thrown && troubleOf(thrown.error, session),
  };
}

/** A launch is the dearest part of a trip, so trips that end where they began share one. */
function canFollow(previous: Journey | undefined, trip: Trip): previous is Journey {
  if (!previous?.isComplete || previous.session.stage.config.allowHosts?.length) return false;
  const placeOf = ({ kind, start, approach }: Trip): string =>
    JSON.stringify([kind, start, approach]);
  return ['round', 'stay', 'loop'].includes(trip.kind) && placeOf(previous.trip) === placeOf(trip);
}

export class Counter {
  private journey?: Journey;
  private readonly collector = new HoldCollector();

  constructor(
    private readonly stage: Stage,
    private readonly observations: Observations,
  ) {}

  async count(trip: Trip, cycles: number, isFirst: boolean): Promise<Count> {
    const visits = isFirst ? cycles : Math.min(cycles, VISITS_OF_A_VARIANT);
    const previous = this.journey;
    try {
      if (canFollow(previous, trip)) {
        this.journey = new Journey(previous.session, trip);
        const count = await countOf(this.journey, visits, this.collector);
        // If not, an earlier trip may have changed the app's data.
        if (count.isComplete) return count;
      }
      this.end();
      const observer = { ...this.stage.observer, ...this.collector.observer };
      this.journey = new Journey(new Session({ ...this.stage, observer }, trip.start), trip);
      await this.journey.approach();
      return await countOf(this.journey, visits, this.collector);
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      const trouble = troubleOf(error.error, (this.journey as Journey).session);
      this.end();
      return { ...NO_COUNT, trouble };
    }
  }

  end(): void {
    const session = this.journey?.session;
    this.journey = undefined;
    this.collector.forget();
    if (!session?.app) return;
    this.observations.take(session);
    session.stop();
  }
}
