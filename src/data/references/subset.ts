// A subset: a collection that refers to some members of a source collection.
//
// Its entries are records and ids. An id that the source lacks is kept aside with its position, so
// that a save does not lose it. The subset does not listen to its source. Instead, each read checks
// whether the source has changed, and if so looks every entry up again.
import type { Collection } from '../collection/collection';
import { add, type Edit, remove, sort } from '../collection/edits';
import { currentIndex, idOf, register, unregisterAll } from '../collection/membership';
import { orderingOf, sameOrder, sorted } from '../collection/ordering';
import type { CollectionUpdate } from '../collection/update';
import { idVersion, sameId } from '../ids';
import { wrongShape } from '../input-error';
import { isRecord } from '../kinds';
import type { CollectionWriteOptions } from '../options';
import { isPlainObject } from '../plain-data';
import type { Record } from '../record/record';
import { variantOf } from '../subclass';

/** An id that the source does not have yet, and its place among all the entries. */
interface Unresolved {
  readonly id: unknown;
  readonly position: number;
}

interface LookUp {
  readonly records: readonly unknown[];
  readonly unresolved: Unresolved[];
}

interface Subset extends Collection {
  _locateSource: () => Collection | undefined;
  _unresolved: Unresolved[];
  /** The source and its version when the members were last looked up. */
  _resolvedIn?: Collection;
  _resolvedAt?: number;
}

/** The members and the unresolved ids, in order. */
function entriesOf({ _members: members, _unresolved: unresolved }: Subset): unknown[] {
  const entries: unknown[] = [];
  let taken = 0;
  for (const { id, position } of unresolved) {
    for (; entries.length < position && taken < members.length; taken++)
      entries.push(members[taken]);
    entries.push(id);
  }
  return entries.concat(members.slice(taken));
}

/** Looks each entry up in the source, to replace the subset's entries or to follow them. */
function lookUp(subset: Subset, entries: readonly unknown[], isAppending: boolean): LookUp {
  const source = subset._locateSource();
  const { idAttribute } = (source ?? subset).model;
  const start = isAppending ? subset._members.length : 0;
  const unresolved = isAppending ? subset._unresolved.slice() : [];
  const missingIds = new Set(unresolved.map(({ id }) => String(id)));
  const records = new Set<Record>();
  for (const entry of entries) {
    if (entry == null) continue;
    if (isRecord(entry)) {
      records.add(source?.get(entry) ?? entry);
      continue;
    }
    const id = isPlainObject(entry) ? entry[idAttribute] : entry;
    if (typeof id !== 'string' && typeof id !== 'number')
      throw wrongShape('a record or an id', entry).at(subset);
    const record = source?._withId(id) ?? currentIndex(subset)[id];
    if (record) {
      records.add(record);
    } else if (!missingIds.has(String(id))) {
      missingIds.add(String(id));
      unresolved.push({ id, position: start + records.size + unresolved.length });
    }
  }
  return { records: [...records], unresolved };
}

function resolve(subset: Subset): void {
  const source = subset._isEditing ? undefined : subset._locateSource();
  if (!source) return;
  const version = source._version + idVersion();
  if (source === subset._resolvedIn && version === subset._resolvedAt) return;
  subset._resolvedIn = source;
  subset._resolvedAt = version;

  const found = lookUp(subset, entriesOf(subset), false);
  const records = found.records as Record[];
  subset._unresolved = found.unresolved;
  if (sameOrder(records, subset._members)) return;
  const ordering = orderingOf(subset);
  const members = ordering ? sorted(records, ordering) : records;
  unregisterAll(subset);
  subset._members = members;
  for (const record of members) register(subset, record);
  subset._onListChange();
}

/** The records that an edit is to work on, and the ids that will be unresolved after it. */
function prepare(subset: Subset, edit: Edit, items: readonly unknown[], keeps: boolean): LookUp {
  if (edit === sort) return { records: items, unresolved: subset._unresolved };
  if (edit !== remove) return lookUp(subset, items, edit === add || keeps);
  const isRemoved = (id: unknown): boolean =>
    items.some((item) => !isRecord(item) && sameId(id, item));
  return { records: items, unresolved: subset._unresolved.filter(({ id }) => !isRemoved(id)) };
}

const sameUnresolved = (a: Unresolved[], b: Unresolved[]): boolean =>
  a.length === b.length &&
  a.every(({ id, position }, index) => sameId(id, b[index].id) && position === b[index].position);

/** What a subset's class has, on top of the collection class that it is made from. */
const SUBSET = {
  _holding: 'refers',
  _unresolved: [],
  _locateSource: () => undefined,

  _refresh(this: Subset): void {
    resolve(this);
  },

  _edit(this: Subset, edit: Edit, update: CollectionUpdate, items: readonly unknown[]): void {
    const before = this._unresolved;
    const { records, unresolved } = prepare(this, edit, items, update.options.remove === false);
    this._unresolved = unresolved;
    if (!sameUnresolved(unresolved, before)) {
      update.undoOther = () => {
        this._unresolved = before;
      };
    }
    edit(update, records);
  },

  _toData(this: Subset): unknown[] {
    return entriesOf(this);
  },

  toJSON(this: Subset): unknown[] {
    if (this.comparator) resolve(this);
    return entriesOf(this).map((entry) => (isRecord(entry) ? (idOf(entry) ?? null) : entry));
  },

  clone(this: Subset): unknown {
    const Base = Object.getPrototypeOf(this.constructor);
    const options = { model: this.model, comparator: this.comparator, sort: false };
    return createSubsetOf(Base, this._locateSource, entriesOf(this), options);
  },
};

export function createSubsetOf(
  Base: typeof Collection,
  locateSource: Subset['_locateSource'],
  entries: unknown,
  options: CollectionWriteOptions,
): Collection {
  const Class = variantOf(Base, 'Subset', SUBSET);
  const subset = new Class(null, options) as Subset;
  subset._apply(entries, { sort: options.sort });
  // Only now: a record under construction has no owner yet, so its source cannot be looked for.
  subset._locateSource = locateSource;
  return subset;
}
