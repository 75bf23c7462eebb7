import type { Collection } from '../collection/collection';
import { createSubsetOf } from '../collection/subset';
import { wrongShape } from '../input-error';
import type { Node, Update } from '../node';
import { Observable, stores } from '../observable';
import type { WriteOptions } from '../options';
import { isPlainObject, type PlainData } from '../plain-data';
import type { Record } from '../record/record';
import { Attribute, type Declaration, sameId } from './attribute';
import { NestedAttribute } from './nested-attribute';

type Locator = (record: Record) => Collection | undefined;

const isNode = (value: unknown, kind: string): boolean =>
  value instanceof Observable && (value.constructor as { _kind?: string })._kind === kind;
const isRecord = (value: unknown): value is Record => isNode(value, 'record');

function follow(from: unknown, step: string): unknown {
  if (step === '^') return (from as Record).getOwner();
  if (step === '~') return (from as Record).getStore();
  const value = isRecord(from)
    ? (from.get(step) ?? (from as unknown as PlainData)[step])
    : (from as PlainData)[step];
  if (
    value !== undefined ||
    !(from instanceof Observable) ||
    from.getStore() !== from ||
    from === stores.Store.global
  )
    return value;
  // A store that lacks the name leaves it to the next store up.
  return follow((from._owner as Observable | null)?.getStore() ?? stores.Store.global, step);
}

/** Turns a collection, a function or a path into a way of finding the collection. */
export function locatorOf(source: unknown): Locator {
  const steps = typeof source === 'string' ? source.match(/[~^]|[^.~^]+/g) : null;
  if (!steps && typeof source !== 'function' && !isNode(source, 'collection'))
    throw wrongShape('a collection, a function or a path as the source', source);
  return (record) => {
    let found = typeof source === 'function' ? source.call(record, record) : source;
    if (steps) found = steps.reduce((from: unknown, step) => from && follow(from, step), record);
    if (found != null && !isNode(found, 'collection'))
      throw wrongShape(
        `the source ${steps ? `"${source}"` : 'function'} to give a collection`,
        found,
      ).at(record);
    return found ?? undefined;
  };
}

const idOf = (stored: unknown): unknown =>
  isRecord(stored) ? (stored._schema.id.serialize(stored._schema.id.read(stored)) ?? null) : stored;

/** One member of another collection. The stored form is what was assigned: an id or a record. */
export class MemberAttribute extends Attribute {
  constructor(
    name: string,
    declaration: Declaration,
    private readonly locate: Locator,
  ) {
    super(name, declaration);
    this.kind = 'reference';
    this.quickTest = null;
  }

  override blank(): unknown {
    return null;
  }

  override convert(value: unknown, record: Record): unknown {
    const id = isPlainObject(value) ? value[this.locate(record)?.model.idAttribute ?? 'id'] : value;
    if (typeof id === 'string' || typeof id === 'number' || isRecord(id)) return id;
    throw wrongShape('a record or an id', value);
  }

  override equal(a: unknown, b: unknown): boolean {
    if (a === b || (isRecord(a) && isRecord(b))) return a === b;
    return a != null && b != null && sameId(idOf(a), idOf(b));
  }

  override present(stored: unknown, record: Record): unknown {
    if (stored == null) return stored;
    // The source is asked every time, since a reset gives the id a new record.
    const source = this.locate(record);
    return isRecord(stored) ? (source?.get(stored) ?? stored) : (source?._withId(stored) ?? null);
  }

  override serialize(stored: unknown): unknown {
    return idOf(stored);
  }

  override copy(stored: unknown): unknown {
    return idOf(stored) ?? stored;
  }
}

/** Some members of another collection. The record owns the list, not the members. */
export class SubsetAttribute extends NestedAttribute {
  constructor(
    name: string,
    declaration: Declaration,
    private readonly locate: Locator,
  ) {
    super(name, declaration);
    this.kind = 'subset';
  }

  override blank(): unknown {
    return [];
  }

  override convert(value: unknown, record: Record, options: WriteOptions): unknown {
    return createSubsetOf(
      this.Type as unknown as typeof Collection,
      () => this.locate(record),
      value,
      options,
    );
  }

  override updateInPlace(stored: Node, value: unknown, options: WriteOptions): Update | null {
    return stored._apply(value, options);
  }

  // Ids, so that a clone of a whole tree refers to its own members.
  override copy(stored: unknown): unknown {
    const entries = stored instanceof Observable ? stored._toData() : stored;
    return Array.isArray(entries) ? entries.map((entry) => idOf(entry) ?? entry) : entries;
  }

  override toData(stored: unknown): unknown {
    return this.copy(stored);
  }
}
