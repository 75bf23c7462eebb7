// Repairs a call such as `events.listen('saved', show)`, whose library passes the function on to
// Ti.App and has no way to take it back. The controller takes it off Ti.App itself.
import type { NodePath } from '@babel/core';
import {
  argumentsOf,
  type CallPath,
  lastNameOf,
  methodOf,
  receiverOf,
  stringOf,
} from '../../app-index/nodes';
import { FORGIVES_REMOVALS } from '../../app-index/vocabulary';
import type { Leak } from '../../leaks/report';
import type { AppSource } from '../source/app-source';
import { cleanUp } from './clean-ups';
import { lifetimesAt } from './lifetimes';
import { camelCase } from './names';
import { Operands } from './operands';
import { type Planner, possible, repairWith, slotAround } from './repair';

const isParameter = (path?: NodePath): boolean =>
  path?.isIdentifier() === true && path.scope.getBinding(lastNameOf(path))?.kind === 'param';

/** The library's own subscription, if it hands on the very function that it was given. */
function passingOn(app: AppSource, { stack: [inner] }: Leak): CallPath | undefined {
  const library = app.scriptIfParsed(inner.file);
  const calls = library?.calls.filter((call) => methodOf(call) === 'addEventListener') ?? [];
  return library?.atLine(inner.line, calls).find((call) => isParameter(argumentsOf(call)[1]));
}

export const planRemovalFromOutside: Planner = (leak, situation) => {
  const { app } = situation;
  const subscription = passingOn(app, leak);
  const source = subscription && receiverOf(subscription) && app.nameOf(receiverOf(subscription)!);
  // Other Ti objects miscount on iOS, should the library remove the listener too.
  if (!source || !FORGIVES_REMOVALS.test(source)) return [];

  const script = app.script(leak.file);
  const handlersOf = (call: CallPath): NodePath[] =>
    argumentsOf(call).filter((arg) => script.functionsOf(arg).length > 0);
  const calls = script.calls.filter((call) => handlersOf(call).length === 1);
  const [call, other] = script.atLine(leak.line, calls);
  if (!call || other) return [];
  // A name that varies may be another event on the next visit.
  const names = argumentsOf(call)
    .filter((arg) => !handlersOf(call).includes(arg))
    .map(stringOf);
  const event = leak.heldBy?.event ?? stringOf(argumentsOf(subscription)[0]) ?? names[0];
  if (!event || names.includes(undefined)) return [];

  const slot = slotAround(script, call);
  const operands = new Operands(app, slot);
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
