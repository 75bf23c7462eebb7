// Repairs listeners and timers that pile up where no screen closes: in a module, or on a screen
// that stays open. The line is made to run only once, or to stop the timer before it. One copy
// goes on working, so a handler that writes loses nothing.
import type { NodePath } from '@babel/core';
import { ANY_KEY } from '../../app-index/access';
import {
  argumentsOf,
  bodyAround,
  type CallPath,
  contains,
  isCall,
  isEmptyValue,
  isUnused,
  methodOf,
  receiverOf,
  storeOf,
  stringOf,
} from '../../app-index/nodes';
import { callersOf } from '../../app-index/flows';
import { placeAt, referencesTo } from '../../app-index/references';
import { undoersOf } from '../../app-index/vocabulary';
import { Refusal } from '../refusals';
import { isSpelledAlike } from '../safety/readers';
import type { AppSource } from '../source/app-source';
import type { Script } from '../source/script';
import { Slot } from '../source/slot';
import { callsLike } from './handlers';
import { camelCase } from './names';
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
      if (binding.constant && isRequired(binding.path)) return true;
      // `var reply;` outside is only a place for the code's own results.
      const isBlank = binding.path.isVariableDeclarator() && !binding.path.node.init;
      const isInLoopHead = binding.path.parentPath?.key === 'left';
      return (
        isBlank &&
        !isInLoopHead &&
        binding.constantViolations.every((write) => contains(code, write))
      );
    });
}

function topSlotOf(script: Script, code: NodePath): Slot {
  return new Slot(
    script,
    code.find((path) => path.parentPath!.isProgram())!,
  );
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
  const edits = [
    topSlotOf(script, call).above([`${variable} ${flag} = false${end}`]),
    ...slot.preparation,
    slot.prefix(`if (!${flag}) `),
    slot.after([`${flag} = true${end}`]),
  ];
  const action = isTimer ? 'starts it only once' : 'subscribes only once';
  return [{ action, needsKit: false, edits }];
}

/** Whether every call has the same place: a script's variable, a global, or a property of one. */
function isSinglePlace(app: AppSource, store: NodePath): boolean {
  if (store.isIdentifier())
    return store.scope.getBinding(store.node.name)?.scope.path.isProgram() ?? true;
  const access = app.accesses.accessOf(store);
  return (access?.kind === 'global' || access?.kind === 'module') && !access.keys.includes(ANY_KEY);
}

/** A function that gives the id out may have callers that each want an interval of their own. */
function servesOneCaller(app: AppSource, script: Script, store: NodePath): boolean {
  const fn = bodyAround(store);
  const isReturned = script.paths.some(
    (path) =>
      path.parentPath?.isReturnStatement() &&
      bodyAround(path) === fn &&
      isSpelledAlike(app, path, store),
  );
  if (!isReturned || !fn.isFunction()) return true;
  const [caller, other] = callersOf(app, fn);
  const keeper = caller && storeOf(caller);
  return caller !== undefined && !other && (keeper ? isSinglePlace(app, keeper) : isUnused(caller));
}

/** The app keeps one id, so it can only ever clear the newest interval. */
function replaceInterval(script: Script, call: CallPath, slot: Slot, { app }: Situation): Repair[] {
  const store = storeOf(call)!;
  const keepsOne = isSinglePlace(app, store) && servesOneCaller(app, script, store);
  if (!keepsOne || !isSelfContained(script, call)) return [];
  const { end, variable } = script.style;
  const action = 'stops the interval before it';
  const place = script.textOf(store);
  const isUndeclared = store.isIdentifier() && !store.scope.getBinding(place);
  const hasOtherIds = referencesTo(app, placeAt(app, store)!).some(
    ({ value }) => value && value !== call && !isEmptyValue(value) && !value.isLiteral(),
  );
  if (!isUndeclared && !hasOtherIds) {
    const edits = [...slot.preparation, slot.before([`clearInterval(${place})${end}`])];
    return [{ action, needsKit: false, edits }];
  }
  // The place may have another timer's id, and an undeclared global cannot be read at first.
  const id = script.freshName(['timerId', camelCase(place, 'timerId')], call);
  const edits = [
    topSlotOf(script, call).above([`${variable} ${id}${end}`]),
    ...slot.preparation,
    slot.before([`clearInterval(${id})${end}`]),
    slot.after([`${id} = ${place}${end}`]),
  ];
  return slot.path.isExpressionStatement() ? [{ action, needsKit: false, edits }] : [];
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
  return isInterval && storeOf(call)
    ? replaceInterval(script, call, slot, situation)
    : runOnce(script, call, slot, situation);
};
