// How a ListSection and a TableView tell of the user's swipes and drags.
import { isController, type Table } from '../alloy-runtime';
import type { ListEvent, NativeRow } from './list-targets';
import { isPlain, isSame } from './plain-data';
import { type EditableList, edited, UNKNOWN_EDIT } from './user-edits';

interface AnyView {
  apiName?: string;
  children?: AnyView[];
  sections?: object[];
}

const propertiesOf = ({ native }: NativeRow): Table =>
  (native as { properties?: Table }).properties ?? {};

function isEditable(row: NativeRow): boolean {
  const { canEdit, canMove } = propertiesOf(row);
  return !!(canEdit || canMove);
}

function listViewAmong(
  candidates: unknown[],
  section: object,
  looksInside: boolean,
): object | undefined {
  // A Set also visits what is added to it meanwhile.
  const views = new Set(candidates as (AnyView | undefined)[]);
  for (const view of views) {
    if (!view || isController(view)) continue;
    if (view.apiName === 'Ti.UI.ListView' && view.sections?.includes(section)) return view;
    if (looksInside) view.children?.forEach((child) => views.add(child));
  }
  return undefined;
}

/** `views` are those of the controller's markup. Only on Android does a section know its list. */
export function editableSection(section: Titanium.UI.ListSection, views: Table): EditableList {
  const parentOf = (): unknown => (section as { parent?: unknown }).parent;
  return {
    findView: (rows, event) =>
      event
        ? listViewAmong([event.source], section, false)
        : listViewAmong([parentOf(), ...Object.values(views)], section, rows.some(isEditable)),
    editIn({ section: origin, targetSection, itemIndex = -1, targetItemIndex = -1 }) {
      const from = origin === section ? itemIndex : -1;
      const to = targetSection === section ? targetItemIndex : -1;
      return from < 0 && to < 0 ? undefined : { from, to };
    },
    count: () => (section as { itemCount?: number }).itemCount ?? section.items.length,
    showsAt: (index, row) => isSame(section.getItemAt(index), row.native),
    allowsDrag: (row) => !!propertiesOf(row).canMove,
  };
}

/** The table makes its own proxy from a row's properties, and only those can tell which it is. */
function isRowFor(proxy: unknown, { native }: NativeRow): boolean {
  if (!isPlain(native)) return proxy === native;
  const isShown = ([name, value]: [string, unknown]): boolean =>
    typeof value === 'object' || typeof value === 'function' || (proxy as Table)[name] === value;
  return !!proxy && Object.entries(native).every(isShown);
}

const proxiesIn = (table: Titanium.UI.TableView): unknown[] =>
  (table.data as Titanium.UI.TableViewSection[]).flatMap((section) => section.rows ?? []);

/** Where a dragged row was. Android says only where it is now. */
export function originOf(
  table: Titanium.UI.TableView,
  { row: proxy, index: to = -1, fromIndex }: ListEvent,
  rows: readonly NativeRow[],
): number {
  if (fromIndex !== undefined) return fromIndex;
  const alike = rows.filter((row) => isRowFor(proxy, row));
  if (alike.length === 1) return alike[0].index;
  const proxies = proxiesIn(table);
  const explainsOrder = ({ index: from }: NativeRow): boolean =>
    edited(rows, { from, to }).every((row, index) => isRowFor(proxies[index], row));
  return alike.find(explainsOrder)?.index ?? -1;
}

export function editableTable(table: Titanium.UI.TableView): EditableList {
  return {
    findView: () => table,
    editIn(event, rows) {
      const { type, index } = event;
      if (index === undefined) return event.row ? UNKNOWN_EDIT : undefined;
      if (type === 'delete') return { from: index, to: -1 };
      return { from: originOf(table, event, rows), to: index };
    },
    count: () => proxiesIn(table).length,
    showsAt: (index, row) => isRowFor(proxiesIn(table)[index], row),
  };
}
