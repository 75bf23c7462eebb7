import { sameId } from '../attributes/attribute';
import { wrongShape } from '../input-error';
import { Observable } from '../observable';
import type { CollectionWriteOptions } from '../options';
import { isPlainObject } from '../plain-data';
import type { Record } from '../record/record';
import { idChanges } from '../record/values';
import { variantOf } from '../subclass';
import type { Collection } from './collection';
import { add, type Edit, remove, sort } from './edits';
import { delistAll, enlist, idOf } from './membership';
import { orderingOf, sorted } from './ordering';
import type { CollectionUpdate } from './update';

/** An id that the source does not have yet, and its place among all the entries. */
interface Unresolved {
  readonly id: unknown;
  readonly position: number;
}

interface Subset extends Collection {
  _locateSource: () => Collection | undefined;
  _unresolved: Unresolved[];
  /** The source and its version when the members were last looked up. */
  _resolvedIn?: Collection;
  _resolvedAt?: number;
}

const isRecord = (entry: unknown): entry is Record => entry instanceof Observable;

/** The members and the unresolved ids, in order. */
function entriesOf({ _members: members, _unresolved: unresolved }: Subset): unknown[] {
  const entries: unknown[] = [];
  let taken = 0;
  for (const { id, position } of unresolved) {
    while (entries.length < position && taken < members.length) entries.push(members[taken++]);
    entries.push(id);
  }
  return entries.concat(members.slice(taken));
}

/** Looks each entry up in the source. Positions count from `start`. */
function lookUp(
  subset: Subset,
  entries: readonly unknown[],
  start: number,
  known: Unresolved[],
): [Record[], Unresolved[]] {
  const source = subset._locateSource();
  const records = new Set<Record>();
  const unresolved = known.slice();
  const missingIds = new Set(known.map(({ id }) => String(id)));
  for (const entry of entries) {
    const id = isPlainObject(entry) ? entry[(source ?? subset).model.idAttribute] : entry;
    if (entry == null) continue;
    if (!isRecord(id) && typeof id !== 'string' && typeof id !== 'number')
      throw wrongShape('a record or an id', entry).at(subset);
    const record = isRecord(id)
      ? (source?.get(id) ?? id)
      : (source?._withId(id) ?? subset._byId[id]);
    if (record) records.add(record);
    else if (missingIds.size < missingIds.add(String(id)).size)
      unresolved.push({ id, position: start + records.size + unresolved.length });
  }
  return [[...records], unresolved];
}

function resolve(subset: Subset): void {
  const source = subset._isEditing ? undefined : subset._locateSource();
  if (!source) return;
  const version = source._version + idChanges;
  if (source === subset._resolvedIn && version === subset._resolvedAt) return;
  subset._resolvedIn = source;
  subset._resolvedAt = version;
  const [records, unresolved] = lookUp(subset, entriesOf(subset), 0, []);
  const members = subset._members;
  subset._unresolved = unresolved;
  if (
    records.length === members.length &&
    records.every((record, index) => record === members[index])
  )
    return;
  const ordering = orderingOf(subset);
  const ordered = ordering ? sorted(records, ordering) : records;
  delistAll(subset);
  subset._members = ordered;
  for (const record of ordered) enlist(subset, record, false);
  subset._touch(true);
}

const SUBSET = {
  _holding: 'refers',
  _unresolved: [],
  _locateSource: () => undefined,

  _refresh(this: Subset): void {
    resolve(this);
  },

  _edit(this: Subset, edit: Edit, update: CollectionUpdate, items: readonly unknown[]): void {
    const before = this._unresolved;
    let records = items;
    let after = before;
    if (edit === remove) {
      after = before.filter(({ id }) => !items.some((item) => !isRecord(item) && sameId(id, item)));
    } else if (edit !== sort) {
      const isAppending = edit === add || update.options.remove === false;
      [records, after] = isAppending
        ? lookUp(this, items, this._members.length, before)
        : lookUp(this, items, 0, []);
    }
    this._unresolved = after;
    if (
      after.length !== before.length ||
      after.some(
        ({ id, position }, index) =>
          !sameId(id, before[index].id) || position !== before[index].position,
      )
    ) {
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
    return createSubsetOf(
      Object.getPrototypeOf(this.constructor),
      this._locateSource,
      entriesOf(this),
      { model: this.model, comparator: this.comparator, sort: false },
    );
  },
};

export function createSubsetOf(
  Base: typeof Collection,
  locateSource: Subset['_locateSource'],
  entries: unknown,
  options: CollectionWriteOptions,
): Collection {
  const subset = new (variantOf(Base, 'Subset', SUBSET))(null, options) as Subset;
  subset._apply(entries, { sort: options.sort });
  // Only now: a record under construction has no owner yet, so its source cannot be looked for.
  subset._locateSource = locateSource;
  return subset;
}
