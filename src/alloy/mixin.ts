import { alloy, baseController, isController, type RawController } from './alloy-runtime';
import {
  interceptSubscriptions,
  ownNamesake,
  watchConstruction,
  withConstructionRestored,
} from './construction';
import { ControllerScope, rememberWidget, scopeOf } from './controller-scope';
import { createPossibleRow } from './rendered-rows';
import type { ControllerMixin } from './types';

let watchesFactories = false;
let isInstalled = false;

// Generated code creates every <Require>, <Widget> and row through these two functions.
function watchFactories(): void {
  if (watchesFactories) return;
  const Alloy = alloy();
  const { createController, createWidget } = Alloy;
  const create = (args: unknown, construct: () => RawController): RawController => {
    ownNamesake(args);
    return createPossibleRow(args, () => withConstructionRestored(construct), scopeOf);
  };
  Alloy.createController = (name, args) =>
    create(args, () => createController.call(Alloy, name, args));
  Alloy.createWidget = (id, name, args) =>
    create(args, () => rememberWidget(createWidget.call(Alloy, id, name, args)));
  watchesFactories = true;
}

/** Makes one controller a scope, and returns it. Call it first thing in the controller. */
export function mixin<Target extends object>(controller: Target): Target & ControllerMixin {
  if (!isController(controller))
    throw new TypeError(
      'mixin() needs an Alloy controller: call mixin($). Outside Alloy, use new Scope().',
    );
  watchFactories();
  scopeOf(controller);
  if (controller.__widgetId) rememberWidget(controller);
  return controller as Target as Target & ControllerMixin;
}

/** Gives every controller and widget the mixin before its own code runs. Call it once, in alloy.js. */
export function install(): void {
  if (isInstalled) return;
  watchFactories();
  interceptSubscriptions();
  const base = baseController();
  Object.defineProperty(base, 'apply', {
    configurable: true,
    writable: true,
    value(controller: RawController, args: unknown[]) {
      Reflect.apply(base, controller, args ?? []);
      watchConstruction(controller, new ControllerScope(controller, false));
    },
  });
  isInstalled = true;
}
