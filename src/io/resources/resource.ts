import {
  type AnyRecord,
  Collection,
  type CollectionOptions,
  type CollectionWriteOptions,
  type Endpoint,
  type Handler,
  log,
  Record,
  type WriteOptions,
} from '../../core';
import type { HttpRequest, HttpResponse } from '../http/types';
import type { Dependency } from './cache';
import {
  type Address,
  addresses,
  type Measure,
  pathIn,
  resourceEndpoint,
  sendConfigured,
} from './resource-endpoint';

// Neither class declares `url`, so that a subclass is free to make it a field or a method.

function setAddress(target: object, options: (WriteOptions & Address) | null | undefined): void {
  // The options of a reply describe the request that brought this object, not the object.
  addresses.set(
    target,
    !options || options._keeps ? {} : { path: pathIn(options), params: options.params },
  );
}

const checkedClasses = new WeakSet<object>();

/** Declarations in the styles of resourcerer and restIO, which would have no effect. */
function warnOfIgnored(Class: object & { name: string }): void {
  if (checkedClasses.has(Class)) return;
  checkedClasses.add(Class);
  for (const name of ['subscriptions', 'CanonicalModel', 'provides', 'envelope', 'trailingSlash'])
    if (name in Class)
      log('warn', 'ignored-member', `${Class.name}: "static ${name}" has no effect.`, { name });
}

function withAddressOf<Copy extends object>(original: object, copy: Copy): Copy {
  addresses.set(copy, addresses.get(original)!);
  return copy;
}

/** A record at a `url`. With none, it is at its `urlRoot` or its collection's `url`, and its id. */
export class Resource extends Record {
  static override endpoint: Endpoint = resourceEndpoint;
  /** The names, or functions, that pick the cache key from `path` and `params`. By default, all. */
  declare static dependencies?: readonly Dependency[];
  /** Milliseconds that an instance stays cached after its last user is gone. */
  declare static cacheTimeout?: number;
  /** Whether to report the duration of a request to the configured `track`. */
  declare static measure?: Measure;

  constructor(values?: object | null, options?: WriteOptions & Address) {
    super(values as never, options);
    setAddress(this, options);
    warnOfIgnored(new.target);
  }

  /** Every request passes through here. */
  sync(request: HttpRequest): Promise<HttpResponse> {
    return sendConfigured(request);
  }

  override clone(): this {
    return withAddressOf(this, super.clone());
  }
}

type ModelClass<Member = AnyRecord> = abstract new (...args: never[]) => Member;

const keyedModels = new WeakMap<object, ModelClass>();

function modelFor(Type: typeof ResourceCollection): ModelClass {
  const Base = (Type.Model ?? Type.model) as typeof Record;
  const { idAttribute } = Type;
  if (!idAttribute || idAttribute === Base.idAttribute) return Base;
  if (!keyedModels.has(Type))
    keyedModels.set(
      Type,
      Object.defineProperties(class extends Base {}, {
        name: { value: Base.name },
        idAttribute: { value: idAttribute },
      }),
    );
  return keyedModels.get(Type)!;
}

const dataComparators = new WeakSet<object>();

function overData(comparator: unknown): unknown {
  if (
    typeof comparator !== 'function' ||
    comparator.length !== 1 ||
    dataComparators.has(comparator)
  )
    return comparator;
  function keyOf(this: unknown, record: Record): unknown {
    return (comparator as Handler).call(this, record.toJSON());
  }
  dataComparators.add(keyOf);
  return keyOf;
}

export interface ResourceCollectionOptions<Member>
  extends Omit<CollectionOptions<Member>, 'comparator'>, Address {
  readonly Model?: ModelClass<Member>;
  /** A function of one argument receives the member's data. */
  readonly comparator?: string | Handler | null;
}

/** A collection at a `url`. With no `Model`, its members are open records. */
export class ResourceCollection<Member extends AnyRecord = Record> extends Collection<Member> {
  static override endpoint: Endpoint = resourceEndpoint;
  declare static Model?: ModelClass;
  declare static idAttribute?: string;
  declare static dependencies?: readonly Dependency[];
  declare static cacheTimeout?: number;
  declare static measure?: Measure;

  constructor(records?: unknown, options?: ResourceCollectionOptions<Member>) {
    const Type = new.target as typeof ResourceCollection;
    const {
      Model,
      model,
      comparator = Type.prototype.comparator ?? Type.comparator,
      ...rest
    } = options ?? {};
    super(
      records as never,
      {
        ...rest,
        model: Model ?? model ?? modelFor(Type),
        comparator: overData(comparator),
      } as never,
    );
    setAddress(this, options && rest);
    warnOfIgnored(Type);
  }

  /** Every request of the collection passes through here, as do those of members with no `url`. */
  sync(request: HttpRequest): Promise<HttpResponse> {
    return sendConfigured(request);
  }

  /** Merges into a member that has the same id. */
  override add(records: unknown, options?: CollectionWriteOptions): Member[] {
    return super.add(records as never, { merge: true, ...options });
  }

  override clone(): this {
    return withAddressOf(this, super.clone());
  }
}
