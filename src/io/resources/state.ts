// What one screen sees of the resources that it uses.
import {
  attributes,
  Collection,
  demand,
  isPlainObject,
  log,
  Record,
  Scope,
  shared,
  type TypeSpec,
} from '../../core';
import { type Entry, prepare, type ResourceRequest } from './cache';
import type { ResourceCollection } from './resource';

const STATUS = { isLoading: false, hasLoaded: false, hasErrored: false, error: null };

interface Status {
  /** Whether a request is running, be it the first or a later one. */
  readonly isLoading: boolean;
  /** Whether every resource has its data. It stays true during a refetch, and if that fails. */
  readonly hasLoaded: boolean;
  /** Whether the last request of some resource failed. */
  readonly hasErrored: boolean;
  readonly error: Error | null;
}

type SpecsFor<Values> = { [Key in keyof Values]: TypeSpec<Values[Key], never, never> };

/** A record, so it can be bound to a view. It also triggers `change` for its resources. */
export type ResourceState<Named> = Record<SpecsFor<Named & Status>> &
  Readonly<Named> &
  Status & {
    /** Requests the named resources again, or all. A failure shows in `hasErrored`. */
    refetch(names?: keyof Named | readonly (keyof Named)[]): Promise<void>;
  };

export interface UseResources<Leading extends unknown[] = []> {
  <Names extends string = never>(
    ...args: [...Leading, requests: { readonly [Name in Names]: ResourceRequest }]
  ): ResourceState<{ [Name in Names]: ResourceCollection }>;
  <Named extends object>(
    ...args: [...Leading, requests: { readonly [Name in keyof Named]: ResourceRequest }]
  ): ResourceState<Named>;
}

interface Use {
  readonly scope: Scope;
  readonly entries: Map<string, Entry>;
}

const uses = new WeakMap<object, Use>();

class State extends Record {
  static override attributes = STATUS;

  // As a listener it gets an event as its argument, so only text and lists count as names.
  refetch(names?: unknown): Promise<void> {
    const { scope, entries } = uses.get(this)!;
    const areNames = typeof names === 'string' || Array.isArray(names);
    const wanted: string[] = areNames ? [names].flat() : [...entries.keys()];
    for (const name of wanted)
      demand(entries.has(name), `refetch() needs some of ${[...entries.keys()].join(', ')}`, name);
    const loads = scope.disposed ? [] : wanted.map((name) => entries.get(name)!.load());
    return scope.guard(Promise.all(loads).then(() => {}));
  }

  override dispose(): void {
    uses.get(this)?.scope.dispose();
    super.dispose();
  }
}

const stateClasses = new Map<string, typeof State>();

function stateClassFor(entries: Map<string, Entry>): typeof State {
  const kinds = [...entries].map(
    ([alias, { instance }]) => [alias, instance instanceof Collection] as const,
  );
  const key = JSON.stringify(kinds);
  const specs = (): object =>
    Object.fromEntries(
      kinds.map(([alias, isList]) => [alias, isList ? shared(Collection) : shared(Record)]),
    );
  if (!stateClasses.has(key)) stateClasses.set(key, attributes(specs(), State) as never);
  return stateClasses.get(key)!;
}

function statusOf(entries: Entry[]): Status {
  const error = entries.find((entry) => entry.error)?.error ?? null;
  return {
    isLoading: entries.some((entry) => entry.loading),
    hasLoaded: entries.every((entry) => entry.hasLoaded),
    hasErrored: !!error,
    error,
  };
}

/** One screen's faulty handler must not keep the other screens loading. */
function showStatus(state: State, entries: Entry[]): void {
  try {
    state.set({ ...statusOf(entries) });
  } catch (error) {
    log('error', 'handler-failed', `A handler of a resource's state threw: ${error}`, { error });
  }
}

export function checkName(name: string): void {
  if (name in State.prototype || name in STATUS)
    throw new TypeError(`A resource cannot be called "${name}": the state has its own "${name}".`);
}

export const use = ((
  owner: Pick<Scope, 'own'>,
  requests: { readonly [name: string]: ResourceRequest },
) => {
  demand(typeof owner?.own === 'function', 'resources.use() needs a Scope or a controller', owner);
  demand(
    isPlainObject(requests),
    'Resources are asked for with an object such as { todos: {} }',
    requests,
  );
  Object.keys(requests).forEach(checkName);
  const acquirers = Object.entries(requests).map(
    ([alias, request]) => [alias, prepare(alias, request)] as const,
  );

  const scope = new Scope();
  const entries = new Map<string, Entry>();
  try {
    for (const [alias, acquire] of acquirers) {
      const entry = acquire();
      entries.set(alias, entry);
      scope.own(() => entry.release());
    }
  } catch (error) {
    scope.dispose();
    throw error;
  }

  const all = [...entries.values()];
  const instances = Object.fromEntries(
    [...entries].map(([alias, { instance }]) => [alias, instance]),
  );
  const state = new (stateClassFor(entries))({ ...instances, ...statusOf(all) });
  uses.set(state, { scope, entries });
  state.refetch = state.refetch.bind(state);
  for (const entry of all) scope.listenTo(entry, 'status', () => showStatus(state, all));
  return owner.own(state);
}) as unknown as UseResources<[owner: Pick<Scope, 'own'>]>;
