// Repairs a call such as `events.listen('saved', show)`, whose library passes the function on to
// Ti.App and has no way to take it back. The controller takes it off Ti.App itself.
import { argumentsOf, type CallPath, stringOf } from '../../app-index/nodes';
import { cleanUp } from './clean-ups';
import { lifetimesAt } from './lifetimes';
import { camelCase, Operands } from './operands';
import { type Planner, possible, repairWith, slotAround } from './repair';

/** Other Ti objects miscount on iOS, should the library remove the listener too. */
const HOLDER = /^(Ti\.(?:App|Gesture)) '([^'"\\]+)' listener$/;

export const planRemovalFromOutside: Planner = (leak, situation) => {
  const [, source, event] = HOLDER.exec(leak.holder) ?? [];
  // If the library wraps the function, the platform has another one than the controller.
  const isPassedOn = leak.path[1]?.includes(`(${leak.file}:`);
  if (!source || !isPassedOn) return [];

  const script = situation.app.script(leak.file);
  const handlersOf = (call: CallPath): ReturnType<typeof argumentsOf> =>
    argumentsOf(call).filter((arg) => script.functionsOf(arg).length > 0);
  const calls = script.calls.filter((call) => handlersOf(call).length === 1);
  const [call, other] = script.atLine(leak.line, calls);
  if (!call || other) return [];
  // A name that varies may be another event on the next visit.
  const isFixed = argumentsOf(call).every(
    (arg) => handlersOf(call).includes(arg) || stringOf(arg) !== undefined,
  );
  if (!isFixed) return [];

  const slot = slotAround(script, call);
  const operands = new Operands(situation.app, slot);
  const { style } = script;
  const handler = operands.keep(handlersOf(call)[0], camelCase('on', event));
  const line = `${source}.removeEventListener(${style.quote(event)}, ${handler})${style.end}`;
  return possible(
    lifetimesAt(script, call, situation).map(
      (lifetime) => () =>
        repairWith(lifetime, 'removes the listener', [
          ...operands.edits,
          cleanUp(slot, lifetime, [line]),
        ]),
    ),
  );
};
