// Keeps a native list in step with a collection.
//
// ListSource notes what happens to the collection in a backlog. On the next tick, `flush` works out
// the rows that the list should have, running `toItem` only for new and edited records. diffRows
// compares them with the rows on screen, and the NativeList turns that into native calls.
// UserEdits says what the user has done to the rows on screen meanwhile.
import { checkOptions, Scope } from '../../core';
import type { Table } from '../alloy-runtime';
import { demand, hasMethod, isCollection } from './arguments';
import { diffRows, type Splice } from './list-diff';
import { isSameRow, makeRow, releaseRows, type Row } from './list-rows';
import { type Backlog, ListSource } from './list-source';
import { type Call, identityOf, type NativeList, nativeListOf, nativesOf } from './list-targets';
import type { BindableList, Filter, ListBinding, ListOptions, ListTarget, ToItem } from './types';
import { UserEdits } from './user-edits';

const DEFAULT_THRESHOLD = 50;

function checkedFilter<Member>(filter: Filter<Member> | null | undefined): Filter<Member> {
  demand(
    filter == null || typeof filter === 'function',
    'bindList needs a function as its filter',
    filter,
  );
  return filter ?? (() => true);
}

class BoundList<Member extends object, Item extends object> implements ListBinding<Member> {
  /** What the native list shows. */
  private rows: Row<Member, Item>[] = [];
  /** It also has a row that the user has swiped away, until the next write. */
  private rowOf = new Map<Member, Row<Member, Item>>();
  /** The rows that the running write has made. */
  private made: Row<Member, Item>[] | null = null;
  /**
   * Whether the native list may hold something other than `rows`: rows from markup, or the remains
   * of a write that threw.
   */
  private isUnknown: boolean;
  private cancelTimer: (() => void) | null = null;
  private readonly scope: Scope;
  private readonly source: ListSource<Member>;
  private readonly userEdits: UserEdits<Row<Member, Item>> | undefined;

  constructor(
    private readonly owner: Scope,
    private readonly target: { [property: string]: readonly object[] | undefined },
    private readonly list: NativeList,
    collection: BindableList<Member>,
    private readonly toItem: ToItem<Member, Item>,
    private filter: Filter<Member>,
    private readonly threshold: number,
  ) {
    const scope = owner.own(new Scope());
    this.scope = scope;
    this.isUnknown = !!target[list.property]?.length;
    const writeSoon = (): void => {
      this.cancelTimer ??= scope.setTimeout(() => this.update(), 0);
    };
    this.source = new ListSource(scope, collection, writeSoon);
    this.userEdits =
      list.editable && new UserEdits(scope, list.editable, () => this.rows, writeSoon);
    scope.own(() => {
      const rows = [...this.rowOf.values()];
      this.rows = [];
      this.rowOf.clear();
      releaseRows(rows);
    });
    this.source.backlog.isReshaped = true;
  }

  start(): void {
    const { scope, userEdits } = this;
    this.update();
    // Code may put the section into its ListView next.
    if (userEdits && !scope.disposed && !userEdits.listen())
      scope.setTimeout(() => userEdits.listen(), 0);
  }

  get records(): Member[] {
    return this.rows.map((row) => row.record);
  }

  recordFor(event: object): Member | undefined {
    demand(typeof event === 'object' && event, 'recordFor needs an event', event);
    if (!this.scope.disposed) this.userEdits?.note(event);
    return this.list.locate(event, this.rows)?.record;
  }

  setFilter(filter: Filter<Member> | null | undefined): void {
    this.filter = checkedFilter(filter);
    this.source.noteReshape();
  }

  refresh(): void {
    this.source.noteStale();
  }

  dispose(): void {
    this.scope.dispose();
  }

  /** Not while a swipe is being reported: the list may delete the row only after that. */
  flush(): void {
    if (!this.userEdits?.pending) this.update();
  }

  private update(): void {
    if (this.made || this.scope.disposed) return;
    this.cancelTimer?.();
    this.cancelTimer = null;
    this.catchUpWithUser();
    const backlog = this.source.takeBacklog();
    const made: Row<Member, Item>[] = [];
    this.made = made;
    let replaced: Row<Member, Item>[] = [];
    try {
      replaced = this.hasOnlyEdits(backlog) ? this.writeEdits(backlog) : this.writeAll(backlog);
    } catch (error) {
      this.source.restore(backlog);
      throw error;
    } finally {
      this.made = null;
      releaseRows(replaced.concat(made.filter((row) => row.index < 0)));
    }
  }

  /** Makes `rows` what the native list shows after a swipe or a drag. */
  private catchUpWithUser(): void {
    const { rows, userEdits } = this;
    if (!userEdits || (rows.length === 0 && !userEdits.pending)) return;
    userEdits.listen();
    const shown = userEdits.take();
    if (shown === rows) return;
    this.source.backlog.isReshaped = true;
    if (!shown) return void (this.isUnknown = true);
    for (const row of rows) row.index = -1;
    shown.forEach((row, index) => (row.index = index));
    this.rows = shown.slice();
  }

  /** Whether a few rows were edited, and none came, went or moved. */
  private hasOnlyEdits({ isReshaped, edited }: Backlog<Member>): boolean {
    if (isReshaped || edited.size > this.threshold) return false;
    return [...edited].every((record) => !!this.filter(record) === this.rowOf.has(record));
  }

  /**
   * The row for a record: `old` if that still shows it rightly. `toItem` may be offered its view.
   */
  private render(
    record: Member,
    old: Row<Member, Item> | undefined,
    offersOld: boolean,
  ): Row<Member, Item> {
    const row = makeRow(this.owner, record, this.toItem(record, offersOld ? old?.live : undefined));
    if (old && isSameRow(old, row)) return old;
    this.made!.push(row);
    demand(
      row.native && this.list.accepts(row.native),
      `bindList needs toItem to return ${this.list.expects}`,
      row.native,
    );
    return row;
  }

  /** The common case, which looks at no other record. Returns the rows that left. */
  private writeEdits({ edited }: Backlog<Member>): Row<Member, Item>[] {
    const { rows } = this;
    const splices: Splice<Row<Member, Item>>[] = [];
    for (const record of edited) {
      const old = this.rowOf.get(record);
      const row = old && this.render(record, old, true);
      if (row && row !== old)
        splices.push({ from: old.index, to: old.index, removed: [old], inserted: [row] });
    }
    if (splices.length === 0 || this.scope.disposed) return [];
    const next = rows.slice();
    for (const { to, inserted } of splices) next[to] = inserted[0];
    this.write(
      next,
      splices.sort((a, b) => a.from - b.from),
    );
    if (this.scope.disposed) return [];
    this.rows = next;
    return splices.map(({ to, removed: [old], inserted: [row] }) => {
      row.index = to;
      this.rowOf.set(row.record, row);
      return old;
    });
  }

  /** Returns the rows that left. */
  private writeAll({ isStale, edited, departed }: Backlog<Member>): Row<Member, Item>[] {
    const { rows, rowOf } = this;
    const records = this.source.members(departed).filter((record) => this.filter(record));
    // A reset makes new records from the same data, and the rows of the old ones may well fit them.
    const vacated = new Map<string | number, Row<Member, Item>>();
    if (departed.size > 0) {
      const staying = new Set(records);
      for (const row of rows)
        if (!staying.has(row.record)) vacated.set(identityOf(row.record, row.index), row);
    }
    const next = records.map((record, index) => {
      const own = rowOf.get(record);
      if (own) {
        const wasAway = departed.has(record);
        const mayDiffer = isStale || wasAway || edited.has(record);
        return mayDiffer ? this.render(record, own, !wasAway) : own;
      }
      const identity = identityOf(record, index);
      const reusable = vacated.get(identity);
      vacated.delete(identity);
      return this.render(record, reusable, false);
    });
    if (!this.scope.disposed) this.write(next, diffRows(rows, next));
    if (this.scope.disposed) return [];

    const former = [...rowOf.values()];
    this.rows = next;
    this.rowOf = new Map();
    for (const row of rows) row.index = -1;
    next.forEach((row, index) => {
      row.index = index;
      row.record = records[index];
      this.rowOf.set(row.record, row);
    });
    return former.filter((row) => row.index < 0);
  }

  /** Row by row if that is possible and worth it, or else the whole list at once. */
  private callsFor(next: Row<Member, Item>[], splices: Splice<Row<Member, Item>>[]): Call[] {
    const { rows, list } = this;
    const keepsNone = splices[0]?.removed.length === rows.length;
    const isUnknown = this.isUnknown || this.userEdits?.mayHaveMissedDrag();
    const plan = keepsNone || isUnknown ? undefined : list.plan(splices, rows.length);
    if (plan && plan.length <= this.threshold) return plan;
    const preparation = list.beforeReplacing?.(next) ?? [];
    if (plan && preparation.length > 0) return plan;
    return [...preparation, () => void (this.target[list.property] = nativesOf(next))];
  }

  private write(next: Row<Member, Item>[], splices: Splice<Row<Member, Item>>[]): void {
    const { rows, list } = this;
    if (splices.length === 0 && !this.isUnknown) return;
    const calls = this.callsFor(next, splices);
    const send = (): void => calls.forEach((call) => call());
    this.isUnknown = true;
    if (list.around) list.around(rows, next, send);
    else send();
    this.isUnknown = false;
  }
}

/**
 * Keeps a ListSection, TableView or ScrollableView in step with a collection, writing only what
 * changed, once per tick.
 */
export function bindList<Member extends object, Item extends object>(
  owner: Scope,
  target: ListTarget,
  collection: BindableList<Member>,
  toItem: ToItem<Member, Item>,
  options: ListOptions<Member> = {},
): ListBinding<Member> {
  const list = nativeListOf(target, (owner as { views?: Table }).views ?? {});
  demand(list, "bindList needs a ListView's ListSection, a TableView or a ScrollableView", target);
  demand(
    hasMethod(collection, 'on') && isCollection(collection),
    'bindList needs a kit or Backbone collection',
    collection,
  );
  demand(
    typeof toItem === 'function',
    'bindList needs a function that turns a record into a row',
    toItem,
  );
  checkOptions('bindList', options, { filter: 'function|object', threshold: 'number' });
  const { threshold = DEFAULT_THRESHOLD } = options;
  const filter = checkedFilter(options.filter);

  const binding = new BoundList(
    owner,
    target as never,
    list,
    collection,
    toItem,
    filter,
    threshold,
  );
  try {
    binding.start();
  } catch (error) {
    binding.dispose();
    throw error;
  }
  return binding;
}
