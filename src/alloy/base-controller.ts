// Runs Alloy's base controller for install().
//
// Its one statement is `_.extend(this, Backbone.Events, { ...members })`, which takes much of
// the time of a small controller. We stand in for that one call of `_.extend`, and copy the same
// members in one native call, and without the Backbone methods that the mixin replaces anyway.
// That wins back a good part of what the mixin costs.
import { alloy, type Method, type RawController, type Table } from './alloy-runtime';
import type { ControllerScope } from './controller-scope';
import { replaceBackboneMethods } from './members';
import { METHODS } from './methods';

/** Gives a function that runs `base` on the controller of a new scope, and attaches the scope. */
export function baseRunner(base: () => void): (scope: ControllerScope, args: unknown[]) => void {
  const { _, Backbone } = alloy();
  let extend: Method;
  /** The scope whose base is running. */
  let expected: ControllerScope | undefined;

  function standIn(target: Table, ...sources: Table[]): unknown {
    _.extend = extend;
    const events = sources[0];
    const members = sources[1] as RawController;
    // An app may have a base controller of its own, which calls `_.extend` in some other way.
    const isExpected = target === expected?.controller && events === Backbone.Events;
    if (!isExpected || sources.length !== 2 || !members.addTopLevelView)
      return _.extend(target, ...sources);
    // All `members` objects have one shape, so working on that is quicker than on the controller.
    expected!.attach(members);
    for (const name in events) if (!METHODS[name]) target[name] = events[name];
    return Object.assign(target, members);
  }

  return (scope, args) => {
    if (_.extend !== standIn) extend = _.extend;
    _.extend = standIn as Method;
    expected = scope;
    try {
      Reflect.apply(base, scope.controller, args);
    } finally {
      _.extend = extend;
      expected = undefined;
    }
    if (scope.isAttached()) return;
    replaceBackboneMethods(scope.controller);
    scope.attach(scope.controller);
  };
}
