// Puts the mixin's members on `$`.
//
// With install() they go on the prototype of each kind of controller, once, which saves some twenty
// assignments for every instance. Alloy copies view ids and `exports` onto `$` itself, so the app's
// names win. The exceptions are the accessors here, which pass reads and writes on to the scope.
import { isPlainObject } from '../core';
import {
  alloy,
  type RawController,
  RUN_ENDS,
  RUN_STARTS,
  type Table,
  VIEWS,
} from './alloy-runtime';
import { reachViews, startRun } from './construction';
import type { ControllerScope } from './controller-scope';
import { METHODS } from './methods';

/** A prototype has no scope, nor has a controller that was made before install(). */
type Mixed = Table & { __scope?: ControllerScope };

type Accessor = PropertyDescriptor & ThisType<Mixed>;

function assignOwn(target: object, name: string, value: unknown): void {
  const member = { value, writable: true, enumerable: true, configurable: true };
  Object.defineProperty(target, name, member);
}

const DISPOSED: Accessor = {
  configurable: true,
  get() {
    return this.__scope?.disposed;
  },
  set(value) {
    assignOwn(this, 'disposed', value);
  },
};

const DISPOSE: Accessor = {
  configurable: true,
  enumerable: true,
  get() {
    return this.__scope?.disposeMember.read();
  },
  set(value) {
    const scope = this.__scope;
    if (scope) scope.disposeMember.write(value);
    else assignOwn(this, 'dispose', value);
  },
};

const DESTROY: Accessor = {
  configurable: true,
  enumerable: true,
  get() {
    return this.__scope?.destroyMember.read();
  },
  set(value) {
    const scope = this.__scope;
    if (scope) scope.writeDestroy(value);
    else assignOwn(this, RUN_ENDS, value);
  },
};

// Only the first read of a run comes here. It leaves a plain property behind for the others.
const FIRST_VIEWS: Accessor = {
  configurable: true,
  enumerable: true,
  get() {
    const scope = this.__scope;
    if (!scope) return undefined;
    assignOwn(this, VIEWS, scope.views);
    reachViews(scope.controller);
    return scope.views;
  },
  set(value) {
    const scope = this.__scope;
    if (scope) scope.views = value;
    else assignOwn(this, VIEWS, value);
  },
};

const PATH: Accessor = {
  configurable: true,
  enumerable: true,
  get() {
    return this.__scope?.path;
  },
  set(path) {
    const scope = this.__scope;
    if (!scope) return assignOwn(this, RUN_STARTS, path);
    const followsBaseRun = scope.path !== undefined;
    scope.path = path;
    // Hand-written clean-up may set it to null.
    if (typeof path !== 'string') return;
    if (followsBaseRun) {
      // The accessor comes back, so that we also hear when this run reaches its views.
      scope.views = (this[VIEWS] as Table | null) ?? scope.views;
      Object.defineProperty(this, VIEWS, FIRST_VIEWS);
    }
    startRun(scope.controller, scope);
  },
};

/** Alloy copies Backbone's event methods onto each controller, where they hide the kit's. */
export function replaceBackboneMethods(controller: RawController): void {
  const backbone = alloy().Backbone.Events;
  for (const name in backbone)
    if (name in METHODS && controller[name] === backbone[name]) controller[name] = METHODS[name];
}

/** Adds the members whose names are free, and takes over `dispose` and `destroy`. */
export function addMembers(target: Table): void {
  for (const name in METHODS) if (!(name in target)) target[name] = METHODS[name];
  if (!('disposed' in target)) Object.defineProperty(target, 'disposed', DISPOSED);
  Object.defineProperties(target, { dispose: DISPOSE, [RUN_ENDS]: DESTROY });
}

/** For the first controller of a kind, before its constructor has done anything. */
export function addMembersToKind(controller: RawController): void {
  const target = isPlainObject(controller) ? controller : Object.getPrototypeOf(controller);
  addMembers(target);
  Object.defineProperties(target, {
    [RUN_STARTS]: PATH,
    [VIEWS]: FIRST_VIEWS,
    __scope: { value: undefined, writable: true, configurable: true },
  });
}
