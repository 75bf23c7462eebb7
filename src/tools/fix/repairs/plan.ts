// Chooses the planner for each kind of leak.
import { BuildError } from '../../build/build-error';
import type { Leak, LeakKind } from '../../leaks/report';
import { argumentsOf } from '../../app-index/nodes';
import { planBinding } from './bindings';
import { planSubscription } from './listeners';
import {
  type Planner,
  possible,
  type Repair,
  type Situation,
  together,
  Unrepairable,
} from './repair';
import { planRepeat } from './repeats';
import { planTimer } from './timers';
import { planCall, planVariable } from './variables';
import { planAnimation, planPromise, planReceiver, planRequest } from './waiting';
import { refuseWork } from './work';
import { planRemovalFromOutside } from './wrapped-listeners';

const stillShown: Planner = () => {
  throw new Unrepairable('It is still on the screen, so closing it would change what a user sees.');
};

const PLANNERS: Record<LeakKind, Planner> = {
  listener: planSubscription,
  subscription: planSubscription,
  binding: planBinding,
  interval: planTimer,
  timeout: planTimer,
  variable: planVariable,
  property: planVariable,
  call: planCall,
  request: planRequest,
  promise: planPromise,
  animation: planAnimation,
  receiver: planReceiver,
  window: stillShown,
  dialog: stillShown,
};

function planLeak(leak: Leak, situation: Situation): Repair[] {
  if (leak.file.includes('node_modules/'))
    throw new Unrepairable('It is in node_modules, which is never edited.');
  const isBinding = leak.kind === 'binding' || leak.kind === 'listener';
  if (leak.file.endsWith('.xml') && isBinding) return planBinding(leak, situation);
  if (!/\.c?[jt]s$/.test(leak.file)) throw new Unrepairable('No line of a script made this link.');
  const isPile = leak.objectsPerVisit === 0;
  const planners = [
    PLANNERS[leak.kind],
    ...(isPile ? [planRepeat] : []),
    ...plannersThroughLibrary(leak, situation),
  ];
  return possible(planners.map((planner) => () => planner(leak, situation)));
}

/**
 * A report blames the controller that hands its function to a library. If the controller has no
 * way to take it back, the library's own line may have one.
 */
function plannersThroughLibrary(leak: Leak, situation: Situation): Planner[] {
  const [inner] = leak.stack;
  if (!inner || inner.file === leak.file) return [];
  // The library's line shows only a parameter, and not what the function does.
  const script = situation.app.script(leak.file);
  refuseWork(script, script.atLine(leak.line, script.calls).flatMap(argumentsOf));
  return [planRemovalFromOutside, () => planLeak({ ...leak, ...inner }, situation)];
}

/** The ways to end the leaks of one line, best first, or else why there is none. */
export function planRepairs(leaks: Leak[], situation: Situation): Repair[] | Unrepairable {
  const byKind = new Map(leaks.map((leak) => [leak.kind, leak]));
  try {
    return together([...byKind.values()].map((leak) => planLeak(leak, situation)));
  } catch (error) {
    if (error instanceof Unrepairable) return error;
    if (error instanceof BuildError) return new Unrepairable(error.message.split('\n')[0]);
    throw error;
  }
}
