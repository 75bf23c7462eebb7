// One instance per key, kept while it has users and for a while after.
import {
  type Abortable,
  type Collection,
  demand,
  isDate,
  isPlainObject,
  Messenger,
  type Record,
} from '../../core';
import { refuseOptions } from '../arguments';
import type { Params } from '../http/address';
import { settings } from './settings';

const DEFAULT_CACHE_TIMEOUT = 120000;
const LONGEST_TIMER = 0x7fffffff;

const RESOURCERER_OPTIONS = {
  'dependsOn fetch lazy noncritical prefetches provides':
    'call useResources when the data is needed',
  force: 'call refetch(), or resources.invalidate() first',
};

/** What a screen asks for. Other keys, such as sqliteIO's `where`, go to `fetch` too. */
export interface ResourceRequest {
  /** The registered name, where it differs from the key. */
  readonly resource?: string;
  readonly path?: Params;
  readonly params?: Params;
  readonly [option: string]: unknown;
}

export type Dependency = string | { bivariant(values: Params): unknown }['bivariant'];

export interface CachedClass {
  new (data?: null, options?: object): Record | Collection;
  readonly dependencies?: readonly Dependency[];
  readonly cacheTimeout?: number;
}

export const classes = new Map<string, CachedClass>();
const entries = new Map<string, Entry>();

/** Triggers `status` when its request starts or ends. */
export class Entry extends Messenger {
  readonly instance: Record | Collection;
  hasLoaded = false;
  error: Error | null = null;
  /** Resolves when the running request has ended, however it does. */
  loading: Abortable<void> | null = null;
  private users = 0;
  /** Whether the last request brought nothing, so that the next user tries again. */
  private isStale = true;
  private timer?: ReturnType<typeof setTimeout>;

  constructor(
    readonly name: string,
    private readonly key: string,
    private readonly Class: CachedClass,
    private readonly options: Params,
  ) {
    super();
    this.instance = new Class(null, options);
  }

  load(): Promise<void> {
    const end = (error: Error | null): void => {
      this.loading = null;
      this.isStale = error !== null;
      this.hasLoaded ||= !error;
      this.error = this.users > 0 ? error : null;
      this.trigger('status');
    };
    if (this.loading) return this.loading;
    const loading = this.instance.fetch(this.options).then(() => end(null), end);
    this.loading = loading;
    this.error = null;
    this.trigger('status');
    return loading;
  }

  acquire(): void {
    this.users++;
    if (this.timer !== undefined) clearTimeout(this.timer);
    this.timer = undefined;
    if (this.isStale) this.load();
  }

  release(): void {
    if (--this.users > 0) return;
    // Its stack trace may hold the screen that asked.
    this.error = null;
    const timeout = this.Class.cacheTimeout ?? settings.cacheTimeout ?? DEFAULT_CACHE_TIMEOUT;
    if (!this.hasLoaded || !(timeout > 0) || entries.get(this.key) !== this) return this.evict();
    if (timeout > LONGEST_TIMER) return;
    this.timer = setTimeout(this.evict.bind(this), timeout);
    // On Node, a cache must not keep the process running.
    this.timer.unref?.();
  }

  /** Takes the entry out of the cache. Its users keep the instance until they are done. */
  evict(): void {
    if (entries.get(this.key) === this) entries.delete(this.key);
    if (this.timer !== undefined) clearTimeout(this.timer);
    if (this.users === 0) this.instance.dispose();
  }
}

/** A copy that the caller cannot change afterwards, with its keys in order. */
function normalized(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(normalized);
  if (isPlainObject(value))
    return Object.fromEntries(
      Object.keys(value)
        .sort()
        .map((name) => [name, normalized(value[name])]),
    );
  // A function or a record here would tie the cache to the screen that gave it.
  demand(
    Object(value) !== value || isDate(value),
    'A request for a resource can only hold plain data and dates',
    value,
  );
  return isDate(value) ? new Date(+value) : value;
}

function keyOf(
  name: string,
  { dependencies }: CachedClass,
  { path = {}, params = {}, ...others }: ResourceRequest,
): string {
  demand(
    isPlainObject(path) && isPlainObject(params),
    `"${name}" needs objects as its path and params`,
    isPlainObject(path) ? params : path,
  );
  demand(
    !dependencies || Array.isArray(dependencies),
    `The dependencies of "${name}" must be a list`,
    dependencies,
  );
  const values = dependencies?.map((each) =>
    typeof each === 'function' ? each({ ...params, ...path }) : [path[each], params[each]],
  );
  // In a URL, 1 and "1" are the same.
  return JSON.stringify([name, normalized(values ?? [path, params]), others], (_key, value) =>
    typeof value === 'number' ? `${value}` : value,
  );
}

export function classNamed(name: string): CachedClass {
  const Class = classes.get(name);
  if (!Class)
    throw new TypeError(
      `There is no resource "${name}". resources.register() was given: ${[...classes.keys()].join(', ') || 'none'}.`,
    );
  return Class;
}

/** Checks a request, and returns the function that takes a reference to its entry. */
export function prepare(alias: string, request: ResourceRequest): () => Entry {
  demand(isPlainObject(request), `"${alias}" needs an object such as { path, params }`, request);
  refuseOptions(request, RESOURCERER_OPTIONS);
  const { resource: name = alias, ...options } = normalized(request) as ResourceRequest;
  const Class = classNamed(name);
  const key = keyOf(name, Class, options);
  return () => {
    const entry = entries.get(key) ?? new Entry(name, key, Class, options);
    entries.set(key, entry);
    entry.acquire();
    return entry;
  };
}

export function evictAll(names: readonly string[]): void {
  for (const entry of [...entries.values()]) if (names.includes(entry.name)) entry.evict();
}
