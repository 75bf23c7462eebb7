// The events that only a screen itself can set off. Whenever such an event comes, an open copy of
// the screen is there to handle it. Closed copies only repeat that copy's work, so none is lost
// when they stop.
import path from 'node:path';
import type { NodePath } from '@babel/core';
import { creationsOf } from '../../app-index/creations';
import { usesOfFunction } from '../../app-index/flows';
import { bodyAround, callGiven, methodOf, stringOf } from '../../app-index/nodes';
import { scriptOf } from '../../app-index/script';
import { isSubscribing, mayRunLater } from '../../app-index/timing';
import { FIRED_BY_THE_PLATFORM, FIRING_METHODS, undoes } from '../../app-index/vocabulary';
import { closeHandlersIn } from '../repairs/close-handlers';
import type { AppSource } from '../source/app-source';
import { isBesideClosing } from './closing';

/** Whether a controller exists only while the screen is open: it, or one that only it creates. */
function isWithin(
  app: AppSource,
  controller: string | undefined,
  screen: string,
  below: string[] = [],
): boolean {
  if (controller === undefined) return false;
  if (controller === screen || below.includes(controller)) return true;
  const creations = creationsOf(app).of(controller);
  return (
    creations.length > 0 &&
    // What is made as its creator closes may outlast that.
    creations.every(
      ({ creator, call, file }) =>
        !(call && isBesideClosing(app.script(file), call)) &&
        isWithin(app, creator, screen, [...below, controller]),
    )
  );
}

/** Whether some code runs only while the screen is open. */
function runsWithin(
  app: AppSource,
  code: NodePath,
  screen: string,
  seen = new Set<NodePath>(),
): boolean {
  const script = app.script(scriptOf(code).file);
  const fn = bodyAround(code);
  if (mayRunLater(app, code) || closeHandlersIn(app, script).includes(fn)) return false;
  if (script.controller) return isWithin(app, script.controller, screen);
  if (!fn.isFunction() || seen.has(fn)) return fn.isFunction();
  seen.add(fn);
  const uses = usesOfFunction(app, fn).filter((use) => !use.path?.isAssignmentExpression());
  return uses.every((use) => use.path?.key === 'callee' && runsWithin(app, use.path, screen, seen));
}

/** A page in one of the screen's web views may fire events too. */
function isShownWithin(app: AppSource, page: string, screen: string): boolean {
  const name = path.posix.basename(page);
  const users = [...app.scriptFiles, ...app.views.map(({ file }) => file)].filter((file) =>
    app.text(file).includes(name),
  );
  return users.length > 0 && users.every((file) => isWithin(app, app.controllerOf(file), screen));
}

export function isOwnEvent(app: AppSource, screen: string | undefined, event?: string): boolean {
  if (!screen || !event || FIRED_BY_THE_PLATFORM.test(event)) return false;
  // Any other mention of its name may end in a firing, as a constant or a helper's argument does.
  const mentions = app
    .scriptsWith(event)
    .flatMap(({ paths }) => paths.filter((each) => stringOf(each) === event))
    .map(callGiven)
    .filter((call) => !call || !(isSubscribing(call) || undoes(methodOf(call))));
  const pages = app.files.filter((file) => /\.html?$/.test(file) && app.text(file).includes(event));
  return (
    mentions.length + pages.length > 0 &&
    mentions.every(
      (call) => call && FIRING_METHODS.includes(methodOf(call)) && runsWithin(app, call, screen),
    ) &&
    pages.every((page) => isShownWithin(app, page, screen))
  );
}
