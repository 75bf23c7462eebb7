// Follows a generated constructor as it runs, to own what it subscribes to. `$.destroy()` ends most of that, but an app can
// replace it, and it never covered the handlers on <Model> and <Collection> tags.
import { Messenger, type Scope } from '../core';
import {
  alloy,
  type DataSource,
  homeOf,
  interceptWrites,
  isController,
  type MarkupHandler,
  type RawController,
} from './alloy-runtime';
import { rowsOf } from './rendered-rows';

const MODEL_BINDING = 'fetch change destroy';
const COLLECTION_BINDING = 'fetch destroy change add remove reset';

interface Subscription {
  source: DataSource;
  names: string;
  handler: MarkupHandler;
}

/** One run of a controller's constructor. A base controller has a run of its own. */
interface Construction {
  controller: RawController;
  scope: Scope;
  outer: Construction | undefined;
  /** What was subscribed before the first view, with the number of singletons that existed at that time. */
  early?: (Subscription & { singletonCount: number })[];
}

let construction: Construction | undefined;

function singletonsOf(controller: RawController): unknown[] {
  const { Collections, Models } = homeOf(controller);
  return [...Object.values(Collections), ...Object.values(Models)];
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
  if (!construction || context || typeof names !== 'string' || typeof handler !== 'function')
    return;
  const { controller, scope, early } = construction;
  const subscription = { source, names, handler } as Subscription;
  const bindsRows = names.startsWith(COLLECTION_BINDING);
  if (bindsRows) scope.own(rowsOf(subscription.handler));
  if (bindsRows || names === MODEL_BINDING) ownSubscription(scope, subscription);
  else early?.push({ ...subscription, singletonCount: singletonsOf(controller).length });
}

// Tag handlers come after the last singleton is created, which tells them from what a singleton's `initialize` subscribes.
function ownTagHandlers(run: Construction): void {
  const singletons = run.early?.length ? singletonsOf(run.controller) : [];
  for (const subscription of run.early ?? []) {
    if (
      subscription.singletonCount === singletons.length &&
      singletons.includes(subscription.source)
    )
      ownSubscription(run.scope, subscription);
  }
  run.early = undefined;
}

function beforeFirstView(controller: RawController, callback: () => void): void {
  const value = controller.__views;
  Object.defineProperty(controller, '__views', {
    configurable: true,
    get() {
      Object.defineProperty(controller, '__views', { value, writable: true });
      callback();
      return value;
    },
  });
}

/** Each run of a generated constructor starts by assigning `__controllerPath`. */
export function watchConstruction(controller: RawController, scope: Scope): void {
  interceptWrites(controller, '__controllerPath', (path) => {
    // Hand-written clean-up may set every member of `$` to null.
    if (typeof path !== 'string') return path;
    const run: Construction = { controller, scope, outer: construction, early: [] };
    beforeFirstView(controller, () => ownTagHandlers(run));
    construction = run;
    return path;
  });
}

export function endConstruction(controller: RawController): void {
  if (construction?.controller === controller) construction = construction.outer;
}

/** Two tags may have one id. The second then takes the first's place in `$.__views`, before the children there are owned. */
export function ownNamesake(args: unknown): void {
  const id = (args as { id?: unknown } | null | undefined)?.id;
  const namesake = typeof id === 'string' && construction?.controller.__views[id];
  if (isController(namesake)) construction!.scope.own(namesake as never);
}

/** A constructor that throws never reaches its end. */
export function withConstructionRestored(construct: () => RawController): RawController {
  const outer = construction;
  try {
    return construct();
  } finally {
    construction = outer;
  }
}

export function interceptSubscriptions(): void {
  const { Model, Collection } = alloy().Backbone;
  for (const prototype of [
    Model.prototype,
    Collection.prototype,
    Messenger.prototype as DataSource,
  ]) {
    const { on } = prototype;
    prototype.on = function (names, handler, context) {
      noticeSubscription(this, names, handler, context);
      return on.call(this, names, handler, context);
    };
  }
}
