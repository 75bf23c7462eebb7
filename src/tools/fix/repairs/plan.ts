// Each kind of leak names its repairs. This has the planner for each of those names.
import { argumentsOf } from '../../app-index/nodes';
import { BuildError } from '../../build/build-error';
import { kindOf, kindWithId } from '../../kinds';
import type { Kind, RepairId } from '../../kinds/kind';
import type { Leak } from '../../leaks/report';
import { Refusal } from '../refusals';
import { refuseWork } from '../safety/work';
import { planBinding } from './bindings';
import { planSubscription } from './listeners';
import { type Planner, possible, type Repair, type Situation, together } from './repair';
import { planRepeat } from './repeats';
import { planTimer } from './timers';
import { planCall, planVariable } from './variables';
import { planAnimation, planPromise, planReceiver, planRequest } from './waiting';
import { planRemovalFromOutside } from './wrapped-listeners';

const PLANNERS: Record<RepairId, Planner> = {
  unsubscribe: planSubscription,
  'destroy-bindings': planBinding,
  'clear-timer': planTimer,
  'clear-variable': planVariable,
  'take-out': planCall,
  'abort-request': planRequest,
  'guard-promise': planPromise,
  'stop-animation': planAnimation,
  'unregister-receiver': planReceiver,
  'run-once': planRepeat,
};

/** A report of an earlier release has no `kindId`. */
function kindOfLeak({ kindId, kind, holder, objectsPerVisit }: Leak): Kind {
  return kindWithId(kindId) ?? kindOf({ mechanism: kind, holder, isPile: objectsPerVisit === 0 });
}

function planLeak(leak: Leak, situation: Situation): Repair[] {
  const { file, kind } = leak;
  if (file.includes('node_modules/')) throw new Refusal('in-package');
  if (kind === 'window' || kind === 'dialog') throw new Refusal('still-shown');
  const isInMarkup = file.endsWith('.xml') && (kind === 'binding' || kind === 'listener');
  if (isInMarkup) return planBinding(leak, situation);
  if (!/\.c?[jt]s$/.test(file)) throw new Refusal('not-a-script');
  const planners = [
    ...kindOfLeak(leak).repairs.map((id) => PLANNERS[id]),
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
  for (const call of script.atLine(leak.line, script.calls))
    refuseWork(situation.app, argumentsOf(call), call);
  return [planRemovalFromOutside, () => planLeak({ ...leak, ...inner }, situation)];
}

/** The ways to end the leaks of one line, best first, or else why there is none. */
export function planRepairs(leaks: Leak[], situation: Situation): Repair[] | Refusal {
  // On one screen a line may hold a view, and on another only pile up.
  const holdsMost = (a: Leak, b: Leak): number => a.objectsPerVisit - b.objectsPerVisit || 0;
  const byKind = new Map([...leaks].sort(holdsMost).map((leak) => [leak.kind, leak]));
  try {
    return together([...byKind.values()].map((leak) => planLeak(leak, situation)));
  } catch (error) {
    if (error instanceof Refusal) return error;
    if (error instanceof BuildError)
      return new Refusal('syntax-error', error.message.split('\n')[0]);
    throw error;
  }
}
