// The state that exploring left, as steps that restore it in a new launch.
//
// An errand goes to one screen, operates what changes the app's shared state there, and comes back.
// A small app gets an errand for every screen. A large one gets those that matter most, since
// every screen that is opened directly pays for them.
import { CLOSE, isDestructive, type Step } from '../use/steps';
import type { Stop } from './app-map';
import type { Move } from './places';

const MOST_STEPS = 60;

interface Errand {
  steps: Step[];
  sets: string[];
}

const isHarmless = ({ steps }: Errand): boolean =>
  !steps.some((step) => isDestructive(step) || (step.kind === 'gesture' && step.key === CLOSE.key));

function errandsAt({ place, exploration, from }: Stop): Errand[] {
  const way = place.legs.flat();
  const isUseful = ({ to, sets, isStaged }: Move): boolean => !isStaged && (!to || sets.length > 0);
  const moves = exploration.moves.filter(isUseful);
  return [
    { steps: way, sets: from?.move.sets ?? [] },
    ...moves.map(({ steps, sets }) => ({ steps: [...way, ...steps], sets })),
  ];
}

export function errandsFor(stops: Stop[]): Step[][] {
  const errands = stops
    .flatMap(errandsAt)
    .filter((errand) => errand.steps.length > 0 && isHarmless(errand));
  const chosen = new Set<Errand>();
  const state = new Set<string>();
  let stepCount = 0;
  const choose = (errand: Errand): void => {
    if (chosen.has(errand) || stepCount + errand.steps.length > MOST_STEPS) return;
    chosen.add(errand);
    stepCount += errand.steps.length;
    for (const name of errand.sets) state.add(name);
  };
  for (const errand of errands) if (errand.sets.some((name) => !state.has(name))) choose(errand);
  // State in a module's own variables cannot be seen from outside.
  for (const errand of errands) choose(errand);
  return errands.filter((errand) => chosen.has(errand)).map(({ steps }) => steps);
}
