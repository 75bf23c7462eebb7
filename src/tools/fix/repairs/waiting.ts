// Repairs a screen that waits for something which does not end: a request, a promise, an
// animation that starts itself again, or an Android broadcast.
import type { NodePath } from '@babel/core';
import {
  argumentsOf,
  bodyAround,
  type CallPath,
  isCall,
  isMember,
  methodOf,
  receiverOf,
  storeOf,
  stringOf,
} from '../../app-index/nodes';
import { Refusal } from '../refusals';
import { refuseWork } from '../safety/work';
import type { Script } from '../source/script';
import { insertion, RANK } from '../source/splices';
import { cleanUp, unlessClosed } from './clean-ups';
import { lifetimesAt } from './lifetimes';
import { Operands } from './operands';
import {
  type Edit,
  type Lifetime,
  type Planner,
  possible,
  repairWith,
  type Situation,
  slotAround,
  together,
} from './repair';

/**
 * A planner for calls of one method. `prepare` checks a call, and gives its edits for any lifetime.
 */
function plannerFor(
  method: string,
  action: string,
  prepare: (script: Script, call: CallPath, situation: Situation) => (lifetime: Lifetime) => Edit[],
): Planner {
  return (leak, situation) => {
    const script = situation.app.script(leak.file);
    const all = script.calls.filter((call) => methodOf(call) === method && receiverOf(call));
    const calls = script.atLine(leak.line, all);
    if (calls.length === 0) throw new Refusal('started-elsewhere');
    return together(
      calls.map((call) => {
        const editsFor = prepare(script, call, situation);
        const lifetimes = lifetimesAt(script, call, situation);
        return possible(lifetimes.map((each) => () => repairWith(each, action, editsFor(each))));
      }),
    );
  };
}

/** The options that a client was made with, and what is assigned to its properties. */
function callbacksOf(script: Script, client: NodePath): NodePath[] {
  const options = script.valuesOf(client).filter(isCall).flatMap(argumentsOf);
  const assigned = script.paths.filter((path) => {
    const store = storeOf(path) ?? null;
    return isMember(store) && script.textOf(store.get('object')) === script.textOf(client);
  });
  return [...options, ...assigned];
}

export const planRequest = plannerFor('send', 'aborts the request', (script, call, { app }) => {
  const client = receiverOf(call)!;
  const verbs = script.calls
    .filter((each) => script.textOf(each.get('callee')) === `${script.textOf(client)}.open`)
    .map((each) => stringOf(argumentsOf(each)[0]));
  if (verbs.length === 0 || verbs.some((verb) => verb?.toUpperCase() !== 'GET')) {
    throw new Refusal('request-may-write');
  }
  refuseWork(app, callbacksOf(script, client));
  const slot = slotAround(script, call);
  const operands = new Operands(app, slot);
  const line = `${operands.keep(client, 'client')}.abort()${script.style.end}`;
  return (lifetime) => [...operands.edits, cleanUp(slot, lifetime, [line])];
});

export const planAnimation = plannerFor(
  'animate',
  'ends the animation',
  (script, call, { app }) => {
    refuseWork(app, argumentsOf(call));
    return (lifetime) => unlessClosed(script, call, lifetime);
  },
);

export const planReceiver = plannerFor(
  'registerBroadcastReceiver',
  'unregisters the receiver',
  (script, call, { app }) => {
    const [receiver] = argumentsOf(call);
    refuseWork(app, callbacksOf(script, receiver));
    const slot = slotAround(script, call);
    const operands = new Operands(app, slot);
    const name = operands.keep(receiver, 'receiver');
    const line = `Ti.Android.unregisterBroadcastReceiver(${name})${script.style.end}`;
    return (lifetime) => [...operands.edits, cleanUp(slot, lifetime, [line], 'once')];
  },
);

export const planPromise: Planner = (leak, situation) => {
  const script = situation.app.script(leak.file);
  const waits = script.paths.filter(
    (path) => path.isAwaitExpression() || (isCall(path) && methodOf(path) === 'then'),
  );
  const [wait] = script.atLine(leak.line, waits).reverse();
  const promise = wait && (isCall(wait) ? receiverOf(wait) : (wait.get('argument') as NodePath));
  if (!promise) throw new Refusal('started-elsewhere');
  // Everything further along the chain waits too.
  const chain = wait
    .getAncestry()
    .filter((path) => bodyAround(path.isProgram() ? wait : path) === bodyAround(wait));
  refuseWork(
    situation.app,
    isCall(wait) ? chain.filter(isCall).flatMap(argumentsOf) : [bodyAround(wait)],
  );

  const lifetime = lifetimesAt(script, wait, situation).find(({ controller }) => controller);
  if (!lifetime) throw new Refusal('needs-the-kit', 'take a callback off a promise');
  const edits = [
    insertion(script.file, promise.node.start!, '$.guard(', RANK.startOfExpression),
    insertion(script.file, promise.node.end!, ')', RANK.endOfExpression),
  ];
  return [repairWith(lifetime, 'stops waiting', edits)];
};
