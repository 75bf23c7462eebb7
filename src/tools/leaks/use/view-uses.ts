// The ways in which a user can operate one view. A way is offered only if some listener would hear
// of it, so the number of steps follows the app's code and not its layout.
import { isGeneratedId } from '../../build/alloy/generated-code';
import { setValue } from '../../driver/gestures';
import { itemTexts, textsOf } from '../../driver/queries';
import type { Native } from '../../headless/proxy/native';
import { isObject, type Table } from '../../headless/types';
import { Bar, TextInput } from '../../headless/ui/controls';
import { ListView } from '../../headless/ui/list-view';
import { Tab } from '../../headless/ui/navigation';
import { Picker, PickerRow } from '../../headless/ui/picker';
import { ScrollableView } from '../../headless/ui/scrollable-view';
import { TableViewRow } from '../../headless/ui/table-view';
import { descendantsOf, lineageOf, View } from '../../headless/ui/view';
import { type Control, listensTo, quote } from './control';
import { textFor } from './form-values';

export interface Use extends Pick<Control, 'role' | 'describe' | 'use'> {
  /** Tells it from the view's other uses. */
  action: string;
  /** What it has in common with them, as the items of one section do. */
  kind?: string;
}

export const TAPS = ['click', 'singletap', 'touchstart', 'touchend'];

/** Other events that a user causes, with what to call them and what they carry. */
const GESTURES = new Map<string, { label: string; payload?: Table }>([
  ['longpress', { label: 'press and hold %' }],
  ['longclick', { label: 'press and hold %' }],
  ['doubletap', { label: 'double-tap %' }],
  ['dblclick', { label: 'double-tap %' }],
  ['swipe', { label: 'swipe %', payload: { direction: 'left' } }],
  ['refreshstart', { label: 'pull to refresh' }],
  ['pullend', { label: 'pull to refresh' }],
  ['marker', { label: 'scroll to the end of %' }],
]);

/** The model fires these by itself, or as part of one of the uses below. */
const FIRED_OTHERWISE =
  /^(open|close|focus|blur|(un)?selected|postlayout|load|beforeload|android:?back|change|return|submit|itemclick)$/;

const POINT = { x: 0, y: 100 };
const SIZE = { width: 390, height: 800 };

/** Any other event gets what the events of scrolling, lists and players commonly have. */
const COMMON_PAYLOAD = {
  ...POINT,
  contentOffset: POINT,
  contentSize: SIZE,
  size: SIZE,
  index: 0,
  currentPage: 0,
  firstVisibleItem: 0,
  visibleItemCount: 1,
  totalItemCount: 1,
  success: true,
};

const NEXT_VALUES: Record<string, (stored: Table) => unknown> = {
  'Ti.UI.Switch': ({ value }) => !value,
  'Ti.UI.Slider': ({ min = 0, max = 1 }) => (Number(min) + Number(max)) / 2,
  'Ti.UI.iOS.Stepper': ({ value = 0 }) => Number(value) + 1,
};

export const isSearchField = ({ apiName }: Native): boolean => apiName.includes('Search');

const isHeard = (view: Native, type: string): boolean =>
  lineageOf(view).some((each) => listensTo(each, type));

/** By the text on it, or else its id or type. An icon font's glyph is no text. */
function nameOf(view: Native): string {
  const { id, hintText, accessibilityLabel } = view.stored;
  const hasOwnText = !(view instanceof TextInput || NEXT_VALUES[view.apiName]);
  const isSurface = view instanceof ListView || /TableView$|Window$/.test(view.apiName);
  const texts = hasOwnText ? descendantsOf(view).flatMap(textsOf) : [hintText];
  const isReadable = (text: unknown): text is string =>
    typeof text === 'string' && /[^\s\p{Co}]/u.test(text);
  const text = isSurface ? undefined : [...texts, accessibilityLabel].find(isReadable);
  if (text) return quote(text);
  return typeof id === 'string' && !isGeneratedId(id)
    ? `#${id}`
    : `the ${view.apiName.split('.').at(-1)}`;
}

function tapOn(view: View, role?: Use['role']): Use {
  return { action: 'tap', role, describe: () => `tap ${nameOf(view)}`, use: () => view.tap() };
}

function usesOfField(field: TextInput): Use[] {
  const uses = listensTo(field, 'focus', 'blur', ...TAPS)
    ? [{ ...tapOn(field), action: 'focus' }]
    : [];
  if (field.stored.editable === false || !listensTo(field, 'change', 'return', 'submit', 'blur'))
    return uses;
  const typing = (action: string, text: () => string): Use => ({
    action,
    describe: () => `type ${quote(text())} in ${nameOf(field)}`,
    use: () => {
      setValue(field, text());
      field.emit(field.apiName.endsWith('SearchView') ? 'submit' : 'return', { value: text() });
      field.$blur();
    },
  });
  if (!isSearchField(field)) return [...uses, typing('type', () => textFor(field))];
  // One letter leaves most of a list's rows in place. A search on a server often waits for more.
  return [...uses, typing('type', () => 'a'), typing('search', () => 'Example')];
}

function usesOfBar(bar: Bar): Use[] {
  const titles = isHeard(bar, 'click') ? bar.buttons : [];
  return titles.map((title, index) => ({
    action: `button ${index}`,
    describe: () => `tap ${title ? quote(title) : `button ${index + 1} of ${nameOf(bar)}`}`,
    use: () => bar.choose(index),
  }));
}

function bindIdsWithClicks(template: unknown): string[] {
  if (!isObject(template)) return [];
  const { bindId, events, childTemplates } = template;
  const own = typeof bindId === 'string' && isObject(events) && events.click ? [bindId] : [];
  const children = Array.isArray(childTemplates) ? childTemplates : [];
  return [...own, ...children.flatMap(bindIdsWithClicks)];
}

function usesOfList(list: ListView): Use[] {
  const { templates, defaultItemTemplate } = list.stored;
  const wholeItem = isHeard(list, 'itemclick') ? [undefined] : [];
  return list.sections.flatMap((section, sectionIndex) =>
    section.items.flatMap((item, index) => {
      const template =
        isObject(templates) && templates[String(item.template ?? defaultItemTemplate)];
      return [...wholeItem, ...bindIdsWithClicks(template)].map((bindId): Use => {
        const kind = `section ${sectionIndex} ${bindId ?? 'item'}`;
        const describe = (): string => {
          const [first] = itemTexts(item);
          const row = first ? quote(first.text) : `row ${index + 1}`;
          return bindId ? `tap ${bindId} in ${row}` : `tap ${row}`;
        };
        const use = (): void => list.tapItem(section, index, bindId);
        return { action: `${kind} ${index}`, kind, role: 'row', describe, use };
      });
    }),
  );
}

function changeOf(view: Native, verb: string, next: () => unknown): Use[] {
  const use = (): void => setValue(view, next());
  return isHeard(view, 'change')
    ? [{ action: 'change', describe: () => `${verb} ${nameOf(view)}`, use }]
    : [];
}

function mainUsesOf(view: View, isHeardAbove: boolean): Use[] {
  const nextValue = NEXT_VALUES[view.apiName];
  if (view instanceof Tab) return [tapOn(view, 'tab')];
  if (view instanceof TextInput) return usesOfField(view);
  if (view instanceof Bar) return usesOfBar(view);
  if (view instanceof ListView) return usesOfList(view);
  if (view instanceof PickerRow) return isHeard(view, 'change') ? [tapOn(view, 'row')] : [];
  if (view instanceof Picker && view.children.length === 0) {
    return changeOf(view, 'pick a date in', () => new Date(view.device.clock.now));
  }
  if (nextValue)
    return changeOf(view, view.apiName === 'Ti.UI.Switch' ? 'switch' : 'move', () =>
      nextValue(view.stored),
    );
  // A table is tapped by its rows.
  if (/^Ti\.UI\.(TableView|(TableView|List)Section)$/.test(view.apiName)) return [];
  return isHeardAbove || listensTo(view, ...TAPS) ? [tapOn(view)] : [];
}

/** On a table or list, the finger is on its first row. */
function emitGesture(view: Native, type: string, payload?: Table): void {
  const row = descendantsOf(view).find((each) => each instanceof TableViewRow);
  const event: Table = { x: 0, y: 0, ...payload };
  for (const each of lineageOf(row ?? view)) if (each instanceof View) each.describeClick?.(event);
  if (view instanceof ListView) {
    Object.assign(event, { section: view.sections[0]?.proxy, sectionIndex: 0, itemIndex: 0 });
  }
  view.emit(type, event);
}

/** `isHeardAbove`: a view around it listens for taps. The app fires `ownEvents` itself. */
export function usesOf(view: Native, isHeardAbove: boolean, ownEvents: string[]): Use[] {
  const uses = view instanceof View ? mainUsesOf(view, isHeardAbove) : [];
  for (const type of view.listeners.types) {
    const gesture = GESTURES.get(type);
    if (gesture) {
      const describe = (): string => gesture.label.replace('%', () => nameOf(view));
      uses.push({ action: type, describe, use: () => emitGesture(view, type, gesture.payload) });
    } else if (type === 'scrollend' && view instanceof ScrollableView) {
      const describe = (): string => `swipe to the next page of ${nameOf(view)}`;
      uses.push({ action: type, describe, use: () => view.$moveNext() });
    } else if (!FIRED_OTHERWISE.test(type) && !TAPS.includes(type) && !ownEvents.includes(type)) {
      const describe = (): string => `cause '${type}' on ${nameOf(view)}`;
      const use = (): void => emitGesture(view, type, view.device.realm.copy(COMMON_PAYLOAD));
      uses.push({ action: type, describe, use });
    }
  }
  return uses;
}
