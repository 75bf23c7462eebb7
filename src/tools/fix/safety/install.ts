// install() ends every controller with its window, also those that no trip has reached. One that
// the app may still use after that gets `$.keepAlive()`, and so stays as it is today.
import type { NodePath } from '@babel/core';
import type { Creation } from '../../app-index/creations';
import { functionsBehind } from '../../app-index/flows';
import { looksLike } from '../../app-index/guesses';
import { argumentsOf, type CallPath, contains, methodOf, receiverOf } from '../../app-index/nodes';
import { mayRunLater } from '../../app-index/timing';
import { undoes } from '../../app-index/vocabulary';
import { valuesOfMember } from '../repairs/close-handlers';
import type { AppSource } from '../source/app-source';
import { belowHeading } from '../source/heading';
import { rootOf } from '../source/markup';
import type { Script } from '../source/script';
import { insertion, RANK, type Splice } from '../source/splices';
import { isOnlyLookedAt } from './readers';
import { workIn } from './work';

const isOnController = (script: Script, call: CallPath): boolean =>
  receiverOf(call)?.isIdentifier({ name: '$' }) === true && script.seesController(call);

/** Its opener's handlers are gone by the time that a reply has it trigger an event. */
function triggersLate(app: AppSource, script: Script): boolean {
  return script.calls.some(
    (call) =>
      methodOf(call) === 'trigger' && isOnController(script, call) && mayRunLater(app, call),
  );
}

/** The `onClick` of a dialog in its markup is gone by the time that a reply shows the dialog. */
function asksLate(app: AppSource, script: Script): boolean {
  const dialogs = app
    .filesOf(script.controller!, 'views')
    .flatMap((file) => app.view(file).elements)
    .filter((element) => element.tagName.endsWith('Dialog') && element.hasAttribute('onClick'))
    .map((element) => `$.${element.getAttribute('id')}.show`);
  return script.calls.some(
    (call) => dialogs.includes(script.textOf(call.get('callee'))) && mayRunLater(app, call),
  );
}

/** install() ends a `$.listenTo` by itself, even one whose handler does work that lasts. */
function listensToWork(app: AppSource, script: Script): boolean {
  const handlers = script.calls
    .filter((call) => /^(listenTo|addListener)/.test(methodOf(call)))
    .filter((call) => isOnController(script, call))
    .filter((call) => !app.nameOf(argumentsOf(call)[0] ?? call)?.startsWith('<controller'))
    .flatMap((call) => functionsBehind(app, argumentsOf(call).at(-1) ?? call));
  return workIn(app, handlers) !== undefined;
}

/** Dispose calls the controller's own `destroy` or `dispose`, which may mean something else. */
function hasOtherEnding(app: AppSource, script: Script): boolean {
  const onlyLetsGo = (call: CallPath): boolean => {
    const method = methodOf(call);
    if (argumentsOf(call).some((argument) => isOnlyLookedAt(app, argument))) return true;
    if (method !== 'destroy') return undoes(method) || looksLike('cleanUpMethod', method);
    // A model's `destroy` deletes its record.
    return /^<controller [^>]+>(?!\.args\b)/.test(app.nameOf(call.get('callee')) ?? '');
  };
  const doesMore = (fn: NodePath): boolean =>
    script.calls.some((call) => contains(fn, call) && !onlyLetsGo(call));
  return ['destroy', 'dispose']
    .flatMap((name) => valuesOfMember(app, script, name))
    .flatMap((value) => script.functionsOf(value))
    .some((fn) => doesMore(fn) || workIn(app, [fn]) !== undefined);
}

/** The controllers whose source shows that the kit must not end them with their windows. */
export function lingeringControllers(app: AppSource): string[] {
  const lingers = (script: Script): boolean =>
    listensToWork(app, script) ||
    hasOtherEnding(app, script) ||
    (rootOf(app, script.controller!)?.kind !== 'view' &&
      (triggersLate(app, script) || asksLate(app, script)));
  return app.controllers.filter((controller) => app.parsedScriptsOf(controller).some(lingers));
}

export function keepsItselfAlive(script: Script): boolean {
  return script.calls.some(
    (call) => methodOf(call) === 'keepAlive' && isOnController(script, call),
  );
}

export function keepAlive(app: AppSource, controller: string, why: string): Splice[] {
  return app
    .scriptsOf(controller)
    .filter((script) => !keepsItselfAlive(script))
    .map(({ file, text, ast, style }) => {
      const added = belowHeading(text, ast, [`$.keepAlive()${style.end} // ${why}`]);
      return insertion(file, added.at, added.text, RANK.heading);
    });
}

/** For a cache that takes any controller, the call goes where they are created. */
export function keepCreatedAlive({ file, call }: Creation): Splice {
  return insertion(file, call!.node.end!, '.keepAlive()', RANK.endOfExpression);
}
