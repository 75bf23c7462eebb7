// What a finger does to a view.
import { inspect } from 'node:util';
import type { Native } from '../headless/proxy/native';
import { Bar, TextInput } from '../headless/ui/controls';
import { Dialog } from '../headless/ui/dialog';
import { ListSection, ListView } from '../headless/ui/list-view';
import { Tab, TabGroup } from '../headless/ui/navigation';
import { type EditableRow, itemsOf, rowsOf } from '../headless/ui/row-edits';
import { TableView } from '../headless/ui/table-view';
import { lineageOf, View } from '../headless/ui/view';
import { Window } from '../headless/ui/window';
import { isText, itemTexts, matchesText } from './queries';
import type { Target } from './targets';

const nameOf = ({ apiName, stored }: Native): string =>
  stored.id ? `${apiName} #${stored.id}` : apiName;

function expectUsable(native: Native, action: string): void {
  const hidden = lineageOf(native).find(({ stored }) => stored.visible === false);
  if (hidden)
    throw new Error(
      `Cannot ${action} ${nameOf(native)}: ${hidden === native ? 'it' : nameOf(hidden)} is hidden.`,
    );
  if (native.stored.enabled === false)
    throw new Error(`Cannot ${action} ${nameOf(native)}: it is disabled.`);
}

function tapText(native: Native, query: string | RegExp): boolean {
  if (native instanceof Dialog || native instanceof Bar) {
    const index = native.buttons.findIndex((title) => matchesText(query, title));
    if (index >= 0) native.choose(index);
    return index >= 0;
  }
  if (!(native instanceof ListSection && native.parent instanceof ListView)) return false;
  for (const [index, item] of native.items.entries()) {
    const found = itemTexts(item).find(({ text }) => matchesText(query, text));
    if (!found) continue;
    native.parent.tapItem(native, index, found.bindId);
    return true;
  }
  return false;
}

/** `target` is how the view was found: a text may be that of a dialog's button or a list's item. */
export function tap(native: Native, target?: Target): void {
  expectUsable(native, 'tap');
  if (isText(target) && tapText(native, target)) return;
  // A view that takes no touches lets them through to its parent.
  const touched = lineageOf(native).find(({ stored }) => stored.touchEnabled !== false);
  if (!(touched instanceof View))
    throw new Error(`Cannot tap ${nameOf(native)}: it takes no touches.`);
  touched.tap();
}

/** The row that a gesture is for. `index` counts across the sections of a list. */
function rowAt(list: Native, index: number, action: string): EditableRow {
  expectUsable(list, action);
  let rows: EditableRow[];
  if (list instanceof TableView) rows = rowsOf(list);
  else if (list instanceof ListView) rows = itemsOf(list);
  else if (list instanceof ListSection && list.parent instanceof ListView)
    rows = itemsOf(list.parent, [list]);
  else
    throw new Error(
      `Cannot ${action} a row of ${nameOf(list)}: it is not a ListView, a section of one, or a TableView.`,
    );
  if (Number.isInteger(index) && rows[index]) return rows[index];
  throw new Error(
    `Cannot ${action} row ${inspect(index)} of ${nameOf(list)}: it has ${rows.length}.`,
  );
}

export function tapRow(list: Native, index: number): void {
  const { section, offset } = rowAt(list, index, 'tap');
  if (section instanceof ListSection) (section.parent as ListView).tapItem(section, offset);
  else tap(section.rows[offset]);
}

export function swipeRow(list: Native, index: number): void {
  const row = rowAt(list, index, 'swipe');
  const property = list instanceof TableView ? 'editable' : 'canEdit';
  if (!row.canDelete)
    throw new Error(`Cannot swipe row ${index} of ${nameOf(list)}: it needs ${property}: true.`);
  list.device.guard(() => row.delete());
}

export function dragRow(list: Native, from: number, to: number): void {
  const row = rowAt(list, from, 'drag');
  const place = rowAt(list, to, 'drag to');
  const property = list instanceof TableView ? 'moveable' : 'canMove';
  if (!row.canMove)
    throw new Error(`Cannot drag row ${from} of ${nameOf(list)}: it needs ${property}: true.`);
  if (from !== to) row.moveTo(place);
}

export function enter(native: Native, value: unknown): void {
  expectUsable(native, 'type in');
  if (native.stored.editable === false)
    throw new Error(`Cannot type in ${nameOf(native)}: it is not editable.`);
  if (!(native instanceof TextInput) && !/\.(Slider|Switch|Picker|Stepper)$/.test(native.apiName)) {
    throw new Error(`Cannot type in ${nameOf(native)}: it takes no input.`);
  }
  setValue(native, value);
}

export function setValue(native: Native, value: unknown): void {
  native.write(
    'value',
    native instanceof TextInput ? native.fit(String(value)) : native.device.realm.copy(value),
  );
  native.emit('change', { value: native.stored.value, isTrusted: true }, true);
}

/** Closes a window by force. Where a root window cannot close by itself, its container goes. */
export function closeFromOutside(window: Window): void {
  const { host, isRoot, device } = window;
  if (!isRoot || !device.traits.refusesToCloseRoots) window.$close();
  else if (host instanceof Window) closeFromOutside(host);
  else if (host instanceof Tab && host.parent instanceof TabGroup)
    host.parent.$removeTab(host.proxy);
}
