// Follows each run of a generated constructor (see alloy-runtime.ts), to own what it subscribes to.
// `$.destroy()` ends most of that too, but an app can replace it, and it never covered the handlers
// on <Model> and <Collection> tags. Only install() is early enough for this.
import { Messenger, type Scope } from '../core';
import {
  alloy,
  COLLECTION_BINDINGS,
  type DataSource,
  isController,
  type MarkupHandler,
  MODEL_BINDING,
  type RawController,
  singletonsOf,
  tagIdIn,
  VIEWS,
} from './alloy-runtime';
import { rowsOf } from './rendered-rows';

interface Subscription {
  source: DataSource;
  names: string;
  handler: MarkupHandler;
}

/** One run of a controller's constructor. A base controller has a run of its own. */
export interface Run {
  readonly controller: RawController;
  readonly scope: Scope;
  /** The run that is creating this controller. */
  readonly outer: Run | undefined;
  hasReachedViews: boolean;
  hasCreatedControllers: boolean;
  /** What was subscribed before the first view, and how many singletons existed then. */
  early: (Subscription & { singletonCount: number })[] | undefined;
}

let current: Run | undefined;

/** Goes back to an outer run. A constructor that throws never reaches its own end. */
export function resumeRun(run: Run | undefined): void {
  current = run;
}

export function startRun(controller: RawController, scope: Scope): void {
  current = {
    controller,
    scope,
    outer: current,
    hasReachedViews: false,
    hasCreatedControllers: false,
    early: undefined,
  };
}

/** Returns the run that has ended, if the controller's was under way. */
export function endRun(controller: RawController): Run | undefined {
  const run = current;
  if (run?.controller !== controller) return undefined;
  current = run.outer;
  return run;
}

function ownSubscription(scope: Scope, { source, names, handler }: Subscription): void {
  scope.own(() => source.off(names, handler));
}

/** Called by every `on` that generated code can reach. */
export function noticeSubscription(
  source: object,
  names: unknown,
  handler: unknown,
  context?: unknown,
): void {
  if (!current || context || typeof names !== 'string' || typeof handler !== 'function') return;
  const subscription = { source, names, handler } as Subscription;
  const bindsRows = names.startsWith(COLLECTION_BINDINGS[0]);
  if (bindsRows) current.scope.own(rowsOf(subscription.handler));
  if (bindsRows || names === MODEL_BINDING) {
    ownSubscription(current.scope, subscription);
  } else if (!current.hasReachedViews) {
    const singletonCount = singletonsOf(current.controller).length;
    current.early ??= [];
    current.early.push({ ...subscription, singletonCount });
  }
}

// The handlers of tags are subscribed after the last singleton has been created. That tells them
// from what a singleton subscribes in its own `initialize`, which has to stay.
function ownTagHandlers({ controller, scope, early }: Run): void {
  const singletons = singletonsOf(controller);
  for (const subscription of early!) {
    const isAfterLast = subscription.singletonCount === singletons.length;
    if (isAfterLast && singletons.includes(subscription.source))
      ownSubscription(scope, subscription);
  }
}

/** The run is past its <Model> and <Collection> tags. */
export function reachViews(controller: RawController): void {
  if (current?.controller !== controller || current.hasReachedViews) return;
  current.hasReachedViews = true;
  if (current.early) ownTagHandlers(current);
}

/** Called before a controller is created. Returns the run that is creating it, if any. */
export function noticeCreation(args: unknown): Run | undefined {
  const run = current;
  if (!run?.hasReachedViews) return run;
  run.hasCreatedControllers = true;
  // Two tags may have one id. The second then takes the first's place among the views, before the
  // children there have been owned. So the first is owned now.
  const id = tagIdIn(args);
  const earlier = typeof id === 'string' && run.controller[VIEWS][id];
  if (earlier && isController(earlier)) run.scope.own(earlier as never);
  return run;
}

export function interceptSubscriptions(): void {
  const { Model, Collection } = alloy().Backbone;
  const prototypes = [Model.prototype, Collection.prototype, Messenger.prototype as DataSource];
  for (const prototype of prototypes) {
    const { on } = prototype;
    prototype.on = function (names, handler, context) {
      noticeSubscription(this, names, handler, context);
      return on.call(this, names, handler, context);
    };
  }
}
