// The second pass over an app: make each screen's trips, and diagnose those that leave something.
import type { ScreenPlan } from '../explore/plan';
import { keyOfStep, type Step } from '../use/steps';
import type { Trip } from './journey';
import type { Trouble } from './observations';
import type { Crew } from './crew';
import { type Count, emptyVerdict, type Verdict } from './protocol';

/** One trip, and what came of it. */
export interface Outcome {
  trip: Trip;
  count: Count;
  /** Only a suspect has one. */
  verdict?: Verdict;
}

export interface Judged {
  plan: ScreenPlan;
  outcomes: Outcome[];
  /** A worker hung or ended on this screen, and it has no outcomes. */
  trouble?: Trouble;
}

const MOST_RETRIES = 3;
/** Below this many suspects, a second worker costs more than it saves. */
const SUSPECTS_PER_WORKER = 4;

/** A control may hang only on a later visit. The trips are then made without it. */
async function countTrips(crew: Crew, plan: ScreenPlan): Promise<Judged> {
  let { trips } = plan;
  for (let retry = 0; trips.length > 0; retry++) {
    const answer = await crew.run('count', trips);
    if ('result' in answer)
      return {
        plan,
        outcomes: trips.map((trip, index) => ({ trip, count: answer.result[index] })),
      };
    const { trouble, step } = answer.breakdown;
    const hasIt = (steps: Step[]): boolean =>
      steps.some((each) => step && keyOfStep(each) === keyOfStep(step));
    if (trips[answer.breakdown.trip].isExtra) {
      trips = trips.filter(({ isExtra }) => !isExtra);
      continue;
    }
    if (retry >= MOST_RETRIES || !trips.some(({ actions }) => actions.some(hasIt)))
      return { plan, outcomes: [], trouble };
    trips = trips.map((trip) => ({
      ...trip,
      actions: trip.actions.filter((steps) => !hasIt(steps)),
    }));
  }
  return { plan, outcomes: [] };
}

/** If no way out works a second time, the screen is closed from outside, and a caveat says so. */
async function countSomehow(crew: Crew, plan: ScreenPlan): Promise<Judged> {
  const judged = await countTrips(crew, plan);
  const [first] = judged.outcomes;
  const hasFailed = judged.outcomes.every(({ count }) => count.visits === 0 && !count.trouble);
  if (!first || !hasFailed) return judged;
  // There was no way round to a new instance, so only what piles up on the one can be judged.
  if (first.trip.kind === 'loop')
    return countTrips(crew, { ...plan, trips: [{ ...first.trip, kind: 'stay', enter: [] }] });
  if (first.trip.exit.length === 0) return judged;
  const kind = first.trip.kind === 'once' ? 'permanent' : first.trip.kind;
  return countTrips(crew, { ...plan, trips: [{ ...first.trip, kind, actions: [], exit: [] }] });
}

/** A leaky screen is suspect on all its trips. One is diagnosed, and any other that shows more. */
function suspectsAmong(outcomes: Outcome[]): Outcome[] {
  const explained = new Set<string>();
  const completeFirst = [...outcomes].sort(
    (a, b) => Number(b.count.isComplete) - Number(a.count.isComplete),
  );
  return completeFirst.filter(({ trip, count }) => {
    const signs = count.signs.map((sign) => `${trip.kind} ${trip.isSpare} ${sign}`);
    const isNew = signs.some((sign) => !explained.has(sign));
    for (const sign of signs) explained.add(sign);
    return isNew;
  });
}

async function diagnoseInTurn(
  crew: Crew,
  suspects: Outcome[],
  onScreen: (name: string) => void,
): Promise<void> {
  let waiting = suspects;
  while (waiting.length > 0) {
    onScreen(waiting[0].trip.screen);
    const answer = await crew.run(
      'diagnose',
      waiting.map(({ trip }) => trip),
    );
    if ('result' in answer) {
      for (const [index, verdict] of answer.result.entries()) waiting[index].verdict = verdict;
    } else {
      waiting[answer.breakdown.trip].verdict = {
        ...emptyVerdict(),
        trouble: answer.breakdown.trouble,
      };
    }
    waiting = waiting.filter(({ verdict }) => !verdict);
  }
}

export async function judge(
  crew: Crew,
  screens: ScreenPlan[],
  onProgress: (activity: string) => void,
): Promise<Judged[]> {
  // Those that explored have every screen's code in their heap, which slows each collection.
  await crew.refresh();
  let done = 0;
  const judged = await Promise.all(
    screens.map(async (plan) => {
      const result = await countSomehow(crew, plan);
      onProgress(`visiting ${plan.controller} (${++done}/${screens.length})`);
      return result;
    }),
  );

  await crew.refresh();
  const suspects = judged.flatMap(({ outcomes }) => suspectsAmong(outcomes));
  const lanes = Math.min(crew.size, Math.ceil(suspects.length / SUSPECTS_PER_WORKER));
  const shares = Array.from({ length: lanes }, (_, lane) =>
    suspects.filter((_, index) => index % lanes === lane),
  );
  await Promise.all(
    shares.map((share) => diagnoseInTurn(crew, share, (name) => onProgress(`diagnosing ${name}`))),
  );
  return judged;
}
