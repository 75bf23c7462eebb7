// The two ways in which a controller gets its scope. `mixin($)` adds one to a controller whose
// views exist. `install()` hooks Alloy's base controller, so that each has one before its own code
// runs.
import { log } from '../core';
import {
  alloy,
  baseController,
  isController,
  isTestedVersion,
  isWidget,
  type RawController,
  TESTED_VERSIONS,
} from './alloy-runtime';
import { baseRunner } from './base-controller';
import { interceptSubscriptions, noticeCreation, resumeRun } from './construction';
import { ControllerScope, rememberWidget, scopeOf } from './controller-scope';
import { addMembersToKind } from './members';
import { createPossibleRow, isRendering } from './rendered-rows';
import type { ControllerMixin } from './types';

let hasStarted = false;
let isInstalled = false;

function warnIfUntested(version: string): void {
  if (isTestedVersion(version)) return;
  const problem = `Alloy ${version} has not been tested (tested: ${TESTED_VERSIONS.join(', ')}).`;
  const advice = 'Run `anneal leaks` to check that controllers are still released.';
  log('warn', 'untested-alloy', `${problem} ${advice}`, { version });
}

/** Runs one of Alloy's factories, and tells the run or the render that is under way. */
function create(args: unknown, construct: () => RawController): RawController {
  const outer = noticeCreation(args);
  try {
    return isRendering() ? createPossibleRow(args, construct, scopeOf) : construct();
  } finally {
    resumeRun(outer);
  }
}

/** What both ways need, once. */
function start(): void {
  if (hasStarted) return;
  const Alloy = alloy();
  const { createController, createWidget } = Alloy;
  Alloy.createController = (name, args) =>
    create(args, () => createController.call(Alloy, name, args));
  Alloy.createWidget = (id, name, args) =>
    create(args, () => rememberWidget(createWidget.call(Alloy, id, name, args)));
  hasStarted = true;
  warnIfUntested(Alloy.version);
}

/** Makes one controller a scope, and returns it. Call it first thing in the controller. */
export function mixin<Target extends object>(controller: Target): Target & ControllerMixin {
  if (!isController(controller))
    throw new TypeError(
      'mixin() needs an Alloy controller: call mixin($). Outside Alloy, use new Scope().',
    );
  start();
  scopeOf(controller);
  if (isWidget(controller)) rememberWidget(controller);
  return controller as Target as Target & ControllerMixin;
}

/** Gives every controller and widget the mixin before its own code runs. Call it in alloy.js. */
export function install(): void {
  if (isInstalled) return;
  start();
  interceptSubscriptions();
  const base = baseController();
  const runBase = baseRunner(base);
  Object.defineProperty(base, 'apply', {
    configurable: true,
    writable: true,
    value(controller: RawController, args: unknown[]) {
      if (!('__scope' in controller)) addMembersToKind(controller);
      runBase(new ControllerScope(controller), args ?? []);
    },
  });
  isInstalled = true;
}
