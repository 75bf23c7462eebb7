// Repairs listeners and timers that pile up where no screen closes: in a module, or on a screen
// that stays open. The line is made to run only once, or to stop the timer before it.
import type { NodePath } from '@babel/core';
import {
  argumentsOf,
  bodyAround,
  type CallPath,
  contains,
  isCall,
  methodOf,
  receiverOf,
  storeOf,
  stringOf,
} from '../../app-index/nodes';
import { undoersOf } from '../../app-index/vocabulary';
import { Refusal } from '../refusals';
import { refuseWork } from '../safety/work';
import type { Script } from '../source/script';
import { Slot } from '../source/slot';
import { callsLike } from './handlers';
import { isStable } from './operands';
import { type Planner, type Repair, type Situation } from './repair';

const SUBSCRIBES = /^(addEventListener|addListener|on)$/;

/** Whether a declaration is like `var social = require('dk.napp.social')`. */
function isRequired(declaration: NodePath): boolean {
  const value = declaration.isVariableDeclarator() ? (declaration.get('init') as NodePath) : null;
  return isCall(value) && methodOf(value) === 'require' && Boolean(stringOf(argumentsOf(value)[0]));
}

/** Whether code means the same each time it runs: it uses nothing of the functions around it. */
function isSelfContained(script: Script, code: NodePath): boolean {
  return script.paths
    .filter((path) => contains(code, path))
    .every((path) => {
      if (path.isThisExpression()) return false;
      const isName = path.isIdentifier() && path.isReferencedIdentifier();
      const binding = isName ? path.scope.getBinding(script.textOf(path)) : undefined;
      if (!binding || binding.scope.path.isProgram() || contains(code, binding.path)) return true;
      return binding.constant && isRequired(binding.path);
    });
}

function runOnce(script: Script, call: CallPath, slot: Slot, { app }: Situation): Repair[] {
  const operands = [receiverOf(call) ?? [], argumentsOf(call)].flat();
  const isSameEachTime =
    isSelfContained(script, call) &&
    operands.every((each) => each.isFunction() || isStable(app, each));
  const isEverRemoved = callsLike(script, call, undoersOf(methodOf(call))).length > 0;
  if (!isSameEachTime || isEverRemoved || slot.path !== call.parentPath) return [];

  const { end, variable } = script.style;
  const isTimer = receiverOf(call) === undefined;
  const flag = script.freshName(isTimer ? 'hasStarted' : 'hasSubscribed', call);
  const top = new Slot(
    script,
    call.find((path) => path.parentPath!.isProgram())!,
  );
  const edits = [
    top.above([`${variable} ${flag} = false${end}`]),
    ...slot.preparation,
    slot.prefix(`if (!${flag}) `),
    slot.after([`${flag} = true${end}`]),
  ];
  const action = isTimer ? 'starts it only once' : 'subscribes only once';
  return [{ action, needsKit: false, edits }];
}

function replaceInterval(script: Script, call: CallPath, slot: Slot): Repair[] {
  const store = storeOf(call);
  const name = store?.isIdentifier() ? store.node.name : '';
  if (!call.scope.getBinding(name)?.scope.path.isProgram() || !isSelfContained(script, call))
    return [];
  const edits = [...slot.preparation, slot.before([`clearInterval(${name})${script.style.end}`])];
  return [{ action: 'stops the interval before it', needsKit: false, edits }];
}

export const planRepeat: Planner = (leak, situation) => {
  const script = situation.app.script(leak.file);
  const isInterval = leak.kind === 'interval';
  const fits = (call: CallPath): boolean =>
    isInterval
      ? script.textOf(call.get('callee')) === 'setInterval'
      : SUBSCRIBES.test(methodOf(call)) && receiverOf(call) !== undefined;
  const [call, other] = script.atLine(leak.line, script.calls.filter(fits));
  const slot = call && !other && bodyAround(call).isFunction() && Slot.around(script, call);
  if (!slot) throw new Refusal('no-repair');
  refuseWork(situation.app, argumentsOf(call));
  return isInterval && storeOf(call)
    ? replaceInterval(script, call, slot)
    : runOnce(script, call, slot, situation);
};
