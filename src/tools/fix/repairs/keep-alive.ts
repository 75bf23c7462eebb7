// install() ends every controller with its window. The controllers that the app still uses after
// that must say `$.keepAlive()`. A run shows some of them; the source shows those it did not reach.
import type { NodePath } from '@babel/core';
import type { AppSource } from '../source/app-source';
import { belowHeading } from '../source/heading';
import { rootOf } from '../source/markup';
import {
  argumentsOf,
  bodyAround,
  type CallPath,
  contains,
  deferredBodyAround,
  isCall,
  isMember,
  lastNameOf,
  methodOf,
  receiverOf,
  storeOf,
} from '../../app-index/nodes';
import type { Script } from '../source/script';
import { insertion, RANK, type Splice } from '../source/splices';
import { type Creation, creationsIn } from './creations';
import { wordPattern } from './operands';

const OPENS = /^(open|show)/;
const RUNS_LATER = /^(setTimeout|defer|delay|then|finally|save|fetch|destroy|create\w*Client)$/;

/** Where a new controller, or its view, is stored. It looks through `cache || create()`. */
function keeperOf(path: NodePath): NodePath | undefined {
  const parent = path.parentPath!;
  const isViewTaken =
    isMember(parent) && lastNameOf(parent) === 'getView' && isCall(parent.parentPath);
  if (isViewTaken) return keeperOf(parent.parentPath!);
  return parent.isLogicalExpression() ? keeperOf(parent) : storeOf(path);
}

/** Whether a controller is only created if the place where it is stored is still empty. */
export function isCreatedOnce(script: Script, value: NodePath, store: NodePath): boolean {
  const name = script.textOf(store);
  const assignment = store.parentPath!;
  if (!assignment.isAssignmentExpression()) return false;
  const tests = value.getAncestry().flatMap((path) => {
    if (!contains(bodyAround(value), path)) return [];
    if (path.isLogicalExpression()) return script.textOf(path.get('left'));
    return path.isIfStatement() ? script.textOf(path.get('test')) : [];
  });
  const isEmptied =
    script
      .valuesOf(store)
      .some(
        (each) =>
          /^(null|undefined)$/.test(script.textOf(each)) &&
          each.parentPath!.isAssignmentExpression(),
      ) || script.text.includes(`delete ${name.replace(/\[.*/s, '')}`);
  const isGuarded = assignment.node.operator !== '=' || tests.some((test) => test.includes(name));
  return isGuarded && !isEmptied;
}

/** Whether a controller is created as its script starts, and opened by some function. */
function isOpenedLater(app: AppSource, script: Script, call: CallPath, store: NodePath): boolean {
  if (!deferredBodyAround(call).isProgram()) return false;
  const name = script.textOf(store);
  const mention = new RegExp(wordPattern(name.replace(/[^\w$]/g, '\\$&')));
  const users = name.startsWith('Alloy.') ? app.scriptsWith(mention) : [script];
  return users.some((user) =>
    user.calls.some((each) => {
      const operands = [receiverOf(each) ?? [], argumentsOf(each)].flat();
      const isLater = user !== script || !deferredBodyAround(each).isProgram();
      const isAboutIt = (operand: NodePath): boolean =>
        !operand.isFunction() && mention.test(user.textOf(operand));
      return isLater && OPENS.test(methodOf(each)) && operands.some(isAboutIt);
    }),
  );
}

/**
 * The calls that create a controller which the app keeps, to open its window any number of times.
 */
export function keptCreations(app: AppSource): Creation[] {
  return creationsIn(app).filter(({ script, call, controller }) => {
    const store = keeperOf(call);
    if (!store) return false;
    if (controller === undefined) return isCreatedOnce(script, call, store);
    if (rootOf(app, controller)?.kind !== 'window') return false;
    return isCreatedOnce(script, call, store) || isOpenedLater(app, script, call, store);
  });
}

/**
 * Whether a function closes a window, and leaves a callback behind that triggers an event on `$`.
 */
function triggersAfterClosing(script: Script): boolean {
  const closings = script.calls.filter((call) => /^close(Window)?$/.test(methodOf(call)));
  return script.calls.some((trigger) => {
    if (script.textOf(trigger.get('callee')) !== '$.trigger') return false;
    const starter = bodyAround(trigger).findParent(isCall) as CallPath | null;
    if (!starter || !RUNS_LATER.test(methodOf(starter))) return false;
    return closings.some((closing) => bodyAround(closing) === bodyAround(starter));
  });
}

/**
 * The controllers whose source shows that they report to their opener after their window has
 * closed.
 */
export function lingeringControllers(app: AppSource): string[] {
  return app
    .scriptsWith(/\$\.trigger\(/)
    .filter(triggersAfterClosing)
    .flatMap(({ controller }) => controller ?? []);
}

export function keepAlive(app: AppSource, controller: string, why: string): Splice[] {
  return app
    .scriptsOf(controller)
    .filter(({ text }) => !text.includes('$.keepAlive('))
    .map(({ file, text, ast, style }) => {
      const added = belowHeading(text, ast, [`$.keepAlive()${style.end} // ${why}`]);
      return insertion(file, added.at, added.text, RANK.heading);
    });
}

/** For a cache that takes any controller, the call goes where they are created. */
export function keepCreatedAlive({ script, call }: Creation): Splice {
  return insertion(script.file, call.node.end!, '.keepAlive()', RANK.endOfExpression);
}
