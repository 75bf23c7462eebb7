// How each kind of native list is written to, and which of its rows an event came from.
import { isAndroid, type Table } from '../alloy-runtime';
import { editableSection, editableTable, originOf } from './editable-lists';
import type { Splice } from './list-diff';
import { isPlain } from './plain-data';
import type { EditableList } from './user-edits';

/** A row as a native list has it. */
export interface NativeRow {
  readonly record: object;
  /** Item data, or a view. */
  readonly native: object;
  /** Its place in the native list, or -1 until it is written. */
  readonly index: number;
}

export interface ListEvent {
  readonly type?: string;
  readonly section?: unknown;
  readonly itemIndex?: number;
  readonly itemId?: unknown;
  readonly targetSection?: unknown;
  readonly targetItemIndex?: number;
  readonly row?: unknown;
  readonly index?: number;
  readonly fromIndex?: number;
  readonly source?: { readonly parent?: ListEvent['source'] };
}

export type Call = () => void;

export interface NativeList {
  /** The property that holds all the rows. */
  readonly property: string;
  /** What `toItem` has to return, in words. */
  readonly expects: string;
  accepts(native: object): boolean;
  /**
   * The native calls, in order, that carry out the splices on a list of `length` rows. None if the
   * list can only be replaced as a whole.
   */
  plan(splices: readonly Splice<NativeRow>[], length: number): Call[] | undefined;
  /** The calls that have to come before `next` is assigned to `property`. */
  beforeReplacing?(next: readonly NativeRow[]): Call[];
  /** Runs the calls that turn `old` into `next`, for a list that has a position to keep. */
  around?(old: readonly NativeRow[], next: readonly NativeRow[], write: Call): void;
  locate<Row extends NativeRow>(event: ListEvent, rows: readonly Row[]): Row | undefined;
  readonly editable?: EditableList;
}

export const nativesOf = <Native>(rows: readonly NativeRow[]): Native[] =>
  rows.map((row) => row.native as Native);

/** What a record has in common with the one that it replaces: its id, or else its place. */
export const identityOf = (record: object, index: number): string | number =>
  (record as { id?: object | null }).id?.toString() ?? index;

const isView = (native: object): boolean =>
  typeof (native as Titanium.UI.View).addEventListener === 'function';

function rowAround<Row extends NativeRow>(
  source: ListEvent['source'],
  rows: readonly Row[],
): Row | undefined {
  return source && (rows.find((row) => row.native === source) ?? rowAround(source.parent, rows));
}

function listSection(section: Titanium.UI.ListSection, views: Table): NativeList {
  const itemIdOf = (row?: NativeRow): string =>
    String((row?.native as { properties?: ListEvent } | undefined)?.properties?.itemId);
  return {
    property: 'items',
    expects: 'item data, such as { properties: { title } }',
    accepts: isPlain,
    plan: (splices, length) =>
      splices.map(({ from, to, removed, inserted }) => () => {
        const items = nativesOf<ListDataItem>(inserted);
        if (from === length) section.appendItems(items);
        else if (removed.length === 0) section.insertItemsAt(to, items);
        else if (items.length === 0) section.deleteItemsAt(to, removed.length);
        else if (items.length === 1 && removed.length === 1) section.updateItemAt(to, items[0]);
        else section.replaceItemsAt(to, removed.length, items);
      }),
    locate({ section: clicked, itemIndex = -1, itemId }, rows) {
      if (clicked && clicked !== section) return undefined;
      // An id still names the row when the event waited in a queue while the list was written.
      if (itemId == null || itemIdOf(rows[itemIndex]) === String(itemId)) return rows[itemIndex];
      return rows.find((row) => itemIdOf(row) === String(itemId));
    },
    editable: editableSection(section, views),
  };
}

// A view cannot be in a list twice, so every row that leaves or moves is taken out before any is
// put in.
function tableView(table: Titanium.UI.TableView): NativeList {
  type TableRow = Titanium.UI.TableViewRow;
  const isUpdate = ({ removed, inserted }: Splice<NativeRow>): boolean =>
    removed.length === inserted.length && inserted.every((row) => row.index < 0);
  const updateRow = (index: number, row: TableRow): void =>
    (table as { updateRow(...args: unknown[]): void }).updateRow(index, row);
  return {
    property: 'data',
    expects: "a TableViewRow, a row's properties, or a controller whose view is a TableViewRow",
    accepts: (native) => isPlain(native) || (native as TableRow).apiName === 'Ti.UI.TableViewRow',
    plan(splices, length) {
      // Android numbers the rows as it draws them, so a table with no size takes no index.
      const needsIndex = splices[0].from < length;
      if (needsIndex && isAndroid() && !table.size?.width) return undefined;
      const removals: Call[] = [];
      const insertions: Call[] = [];
      for (const splice of splices) {
        const { from, to, removed } = splice;
        const rows = nativesOf<TableRow>(splice.inserted);
        if (isUpdate(splice)) {
          rows.forEach((row, offset) => removals.push(() => updateRow(from + offset, row)));
          continue;
        }
        for (const { index } of removed) removals.push(() => table.deleteRow(index));
        const isAtEnd = from + removed.length >= length;
        if (!isAtEnd)
          rows.forEach((row, offset) =>
            insertions.push(() => table.insertRowBefore(to + offset, row)),
          );
        else if (rows.length > 0) insertions.push(() => table.appendRow(rows));
      }
      // From the last row to the first, so that no removal changes the index of the next.
      return removals.reverse().concat(insertions);
    },
    // Android shows a clone of a row that is assigned again without having been deleted.
    beforeReplacing: (next) =>
      (isAndroid() ? next : [])
        .filter(({ index, native }) => index >= 0 && !isPlain(native))
        .map(
          ({ native }) =>
            () =>
              table.deleteRow(native as TableRow),
        ),
    locate(event, rows) {
      const { row, source } = event;
      const index = event.type === 'move' ? originOf(table, event, rows) : (event.index ?? -1);
      const found = rows.find(({ native }) => native === row) ?? rowAround(source, rows);
      if (found) return found;
      // The table makes its own proxy from a row's properties, so only the index tells those rows.
      return !row || isPlain(rows[index]?.native) ? rows[index] : undefined;
    },
    editable: editableTable(table),
  };
}

function scrollableView(pager: Titanium.UI.ScrollableView): NativeList {
  type View = Titanium.UI.View;
  return {
    property: 'views',
    expects: 'a view or a controller',
    accepts: isView,
    plan: (splices) => [
      ...splices
        .flatMap(({ removed }) => nativesOf<View>(removed))
        .map((view) => () => pager.removeView(view)),
      // One at a time, because Android inserts an array of views in reverse.
      ...splices.flatMap(({ to, inserted }) =>
        nativesOf<View>(inserted).map((view, at) => () => pager.insertViewsAt(to + at, [view])),
      ),
    ],
    around(old, next, write) {
      const before = pager.currentPage || 0;
      write();
      const record = old[before]?.record;
      const identity = record && identityOf(record, -1);
      const followed = next.findIndex(
        (row, index) => row.record === record || identityOf(row.record, index) === identity,
      );
      const page = followed < 0 ? Math.min(before, next.length - 1) : followed;
      if (page >= 0 && (pager.currentPage || 0) !== page) pager.currentPage = page;
    },
    locate({ source }, rows) {
      const isFromPager = !source || source === pager;
      return isFromPager ? rows[pager.currentPage || 0] : rowAround(source, rows);
    },
  };
}

const KINDS = new Map<string, (target: never, views: Table) => NativeList>([
  ['Ti.UI.ListSection', listSection],
  ['Ti.UI.TableView', tableView],
  ['Ti.UI.ScrollableView', scrollableView],
]);

/** `views` are those of the controller's markup. */
export const nativeListOf = (
  target: Titanium.Proxy | null | undefined,
  views: Table,
): NativeList | undefined => KINDS.get(target?.apiName ?? '')?.(target as never, views);
