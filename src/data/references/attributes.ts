// The attributes behind `memberOf` and `subsetOf`.
import { Attribute, type Declaration } from '../attributes/attribute';
import { NestedAttribute } from '../attributes/nested-attribute';
import type { Collection } from '../collection/collection';
import { sameId } from '../ids';
import { wrongShape } from '../input-error';
import { isNode, isRecord } from '../kinds';
import type { Node, Update } from '../node';
import type { WriteOptions } from '../options';
import { isPlainObject } from '../plain-data';
import type { Locator } from './source';
import { createSubsetOf } from './subset';

/** The id of a record as JSON, or `null` if it is new. Anything else is an id already. */
function idOf(entry: unknown): unknown {
  if (!isRecord(entry)) return entry;
  const { id } = entry._schema;
  return id.serialize(id.read(entry)) ?? null;
}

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

  override convert(value: unknown, holder: Node): unknown {
    const id = isPlainObject(value) ? value[this.locate(holder)?.model.idAttribute ?? 'id'] : value;
    if (typeof id === 'string' || typeof id === 'number' || isRecord(id)) return id;
    throw wrongShape('a record or an id', value);
  }

  override equal(a: unknown, b: unknown): boolean {
    if (a === b || (isRecord(a) && isRecord(b))) return a === b;
    return a != null && b != null && sameId(idOf(a), idOf(b));
  }

  override present(stored: unknown, holder: Node): unknown {
    if (stored == null) return stored;
    // The source is asked every time, since a reset gives the id a new record.
    const source = this.locate(holder);
    if (isRecord(stored)) return source?.get(stored) ?? stored;
    return source?._withId(stored) ?? null;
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

  override convert(value: unknown, holder: Node, options: WriteOptions): unknown {
    return createSubsetOf(
      this.Type as unknown as typeof Collection,
      () => this.locate(holder),
      value,
      options,
    );
  }

  override updateInPlace(stored: Node, value: unknown, options: WriteOptions): Update | null {
    return stored._apply(value, options);
  }

  // Ids, so that a clone of a whole tree refers to its own members.
  override copy(stored: unknown): unknown {
    const entries = isNode(stored) ? stored._toData() : stored;
    return Array.isArray(entries) ? entries.map((entry) => idOf(entry) ?? entry) : entries;
  }

  override toData(stored: unknown): unknown {
    return this.copy(stored);
  }
}
