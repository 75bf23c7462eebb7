// Finds what a user can operate in a tree of views. A view is offered only if some listener would
// hear of it, so the number of steps follows the app's code and not its layout.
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
import type { ScreenNames } from './screen-names';

const TAPS = ['click', 'singletap', 'touchstart', 'touchend'];

/** Other events that a user causes, with what to call them and what they carry. */
const GESTURES: [type: string, verb: string, payload?: Table][] = [
  ['longpress', 'press and hold'],
  ['longclick', 'press and hold'],
  ['doubletap', 'double-tap'],
  ['dblclick', 'double-tap'],
  ['swipe', 'swipe', { direction: 'left' }],
  ['refreshstart', 'pull to refresh'],
  ['pullend', 'pull to refresh'],
  ['marker', 'scroll to the end of', { sectionIndex: 0, itemIndex: 0 }],
  ['load', 'wait for', { url: 'about:blank' }],
];

const VALUES: Record<string, (view: Native) => unknown> = {
  'Ti.UI.Switch': ({ stored }) => !stored.value,
  'Ti.UI.Slider': ({ stored }) => (Number(stored.min ?? 0) + Number(stored.max ?? 1)) / 2,
  'Ti.UI.iOS.Stepper': ({ stored }) => Number(stored.value ?? 0) + 1,
};

/** What a view takes over from those around it. */
interface Surroundings {
  /** The start of its key. */
  prefix: string;
  /** The group of the row that it is in. */
  rowGroup?: string;
  /** The key of a view above that hears its taps. */
  tapListener?: string;
}

function nameOf(view: Native): string {
  const [text] = descendantsOf(view).flatMap(textsOf);
  const { id, hintText, accessibilityLabel } = view.stored;
  const shown = view instanceof TextInput || VALUES[view.apiName] ? hintText : text;
  const spoken = shown ?? accessibilityLabel;
  const isList = view instanceof ListView || /TableView$|Window$/.test(view.apiName);
  if (typeof spoken === 'string' && !isList) return quote(spoken);
  if (typeof id === 'string' && !id.startsWith('__alloyId')) return `#${id}`;
  return `the ${view.apiName.split('.').at(-1)}`;
}

function bindIdsWithClicks(template: unknown): string[] {
  if (!isObject(template)) return [];
  const { bindId, events, childTemplates } = template;
  const own = typeof bindId === 'string' && isObject(events) && events.click ? [bindId] : [];
  return [
    ...own,
    ...(Array.isArray(childTemplates) ? childTemplates.flatMap(bindIdsWithClicks) : []),
  ];
}

export class ViewControls {
  readonly controls: Control[] = [];
  readonly emptyFields: TextInput[] = [];
  readonly tabKeys = new Map<Native, string>();
  private readonly counts = new Map<string, number>();
  private readonly seen = new Set<Native>();

  constructor(private readonly names: ScreenNames) {}

  /** Adds the controls in and below a view. */
  collect(view: Native, around: Surroundings): void {
    if (this.seen.has(view) || view.stored.visible === false) return;
    this.seen.add(view);
    const key = this.keyOf(view, around);
    const isRow = view instanceof TableViewRow || view instanceof PickerRow;
    const inside: Surroundings = {
      prefix: isRow
        ? key
        : around.rowGroup
          ? around.prefix
          : (this.names.ownerOf(view) ?? around.prefix),
      rowGroup: isRow ? `${around.prefix} rows` : around.rowGroup,
      tapListener: listensTo(view, ...TAPS) ? key : around.tapListener,
    };
    if (view.stored.enabled !== false && view.stored.touchEnabled !== false) {
      this.offer(view, key, inside);
    }
    const isTable = view.apiName === 'Ti.UI.TableView' || view instanceof Picker;
    for (const part of view.parts())
      this.collect(part, isTable ? { ...inside, prefix: key } : inside);
  }

  /** Its id in the markup or else its type and text, with a count to tell equals apart. */
  private keyOf(view: Native, { prefix, rowGroup }: Surroundings): string {
    let name: string;
    if (view instanceof TableViewRow || view instanceof PickerRow) name = `${prefix} row`;
    else if (rowGroup) name = `${prefix} ${view.apiName}`;
    else name = this.names.idOf(view) ?? `${prefix} ${view.apiName} ${this.wordsOn(view)}`;
    const count = this.counts.get(name) ?? 0;
    this.counts.set(name, count + 1);
    return `${name} ${count}`;
  }

  /** Without digits, so that a counter on a button does not make it a new one with each tap. */
  private wordsOn({ stored }: Native): string {
    const text = [stored.id, stored.title, stored.text].find((each) => typeof each === 'string');
    return text?.replace(/\d+/g, '').slice(0, 40) ?? '';
  }

  private offer(view: Native, key: string, { rowGroup, tapListener }: Surroundings): void {
    const add = (
      action: string,
      describe: () => string,
      use: () => void,
      more?: Partial<Control>,
    ): void => {
      const own = `${key} ${action}`;
      const role = rowGroup ? 'row' : undefined;
      const group = rowGroup ? `${rowGroup} ${view.apiName} ${action}` : own;
      this.controls.push({ key: own, group, role, describe, use, ...more });
    };
    const tap = (more?: Partial<Control>): void =>
      add(
        'tap',
        () => `tap ${nameOf(view)}`,
        () => (view as View).tap(),
        more,
      );

    if (view instanceof Tab) this.tabKeys.set(view, `${key} tap`);
    if (view instanceof Tab) tap({ role: 'tab' });
    else if (view instanceof TextInput) this.offerField(view, add);
    else if (view instanceof Bar) this.offerBar(view, add);
    else if (view instanceof ListView) this.offerItems(view, key);
    else if (view instanceof PickerRow) this.offerPickerRow(view, tap);
    else if (VALUES[view.apiName]) this.offerValue(view, add);
    else if (view instanceof TableViewRow && tapListener) tap();
    else if (view instanceof View && tapListener) {
      // A listener above may look at `e.source`, so each view that takes a touch is worth a try.
      const isLeaf = view.parts().length === 0;
      const isNamed = this.names.idOf(view)?.includes('#') === true;
      const isTable = view.apiName.startsWith('Ti.UI.TableView');
      if (tapListener === key && !isTable) tap();
      else if ((isLeaf || isNamed) && !isTable) {
        tap(rowGroup ? undefined : { group: `${tapListener} inside` });
      }
    }
    if (view instanceof ScrollableView && listensTo(view, 'scrollend')) {
      add(
        'page',
        () => `swipe to the next page of ${nameOf(view)}`,
        () => view.$moveNext(),
      );
    }
    for (const [type, verb, payload] of GESTURES) {
      if (!listensTo(view, type)) continue;
      const describe = (): string =>
        verb === 'pull to refresh' ? verb : `${verb} ${nameOf(view)}`;
      add(type, describe, () => this.gesture(view, type, payload));
    }
  }

  /** On a table, a finger is on one of its rows. */
  private gesture(view: Native, type: string, payload?: Table): void {
    const row = descendantsOf(view).find((each) => each instanceof TableViewRow);
    const event: Table = { x: 0, y: 0, ...payload };
    for (const each of lineageOf(row ?? view))
      if (each instanceof View) each.describeClick?.(event);
    if (view instanceof ListView && view.sections[0]?.items.length > 0) {
      Object.assign(event, { section: view.sections[0].proxy, sectionIndex: 0, itemIndex: 0 });
    }
    view.emit(type, event);
  }

  private offerField(field: TextInput, add: Add): void {
    const isSearch = /Search/.test(field.apiName);
    const isEditable = field.stored.editable !== false;
    if (isEditable && !isSearch && !field.stored.value) this.emptyFields.push(field);
    if (listensTo(field, 'focus', 'blur', ...TAPS)) {
      add(
        'tap',
        () => `tap ${nameOf(field)}`,
        () => field.tap(),
      );
    }
    if (!isEditable || !listensTo(field, 'change', 'return', 'submit', 'blur')) return;
    const text = isSearch ? 'a' : textFor(field);
    add(
      'type',
      () => `type ${quote(text)} in ${nameOf(field)}`,
      () => {
        setValue(field, text);
        field.emit(field.apiName.endsWith('SearchView') ? 'submit' : 'return', { value: text });
        field.$blur();
      },
    );
  }

  private offerBar(bar: Bar, add: Add): void {
    if (!listensTo(bar, 'click')) return;
    for (const [index, title] of bar.buttons.entries()) {
      add(
        `button ${index}`,
        () => `tap ${quote(title)}`,
        () => bar.choose(index),
      );
    }
  }

  private offerPickerRow(row: PickerRow, tap: () => void): void {
    if (lineageOf(row).some((each) => listensTo(each, 'change'))) tap();
  }

  private offerValue(view: Native, add: Add): void {
    if (!lineageOf(view).some((each) => listensTo(each, 'change'))) return;
    const verb = view.apiName === 'Ti.UI.Switch' ? 'switch' : 'move';
    add(
      'change',
      () => `${verb} ${nameOf(view)}`,
      () => setValue(view, VALUES[view.apiName](view)),
    );
  }

  private offerItems(list: ListView, key: string): void {
    const isHeard = lineageOf(list).some((each) => listensTo(each, 'itemclick'));
    const templates = isObject(list.stored.templates) ? list.stored.templates : {};
    for (const [sectionIndex, section] of list.sections.entries()) {
      for (const [index, item] of section.items.entries()) {
        const template = templates[String(item.template ?? list.stored.defaultItemTemplate)];
        const targets = [...(isHeard ? [undefined] : []), ...bindIdsWithClicks(template)];
        for (const bindId of targets) {
          const group = `${key} section ${sectionIndex} ${bindId ?? ''}`;
          const describe = (): string => {
            const [first] = itemTexts(item);
            const row = first ? quote(first.text) : `row ${index + 1}`;
            return bindId ? `tap ${bindId} in ${row}` : `tap ${row}`;
          };
          const use = (): void => list.tapItem(section, index, bindId);
          this.controls.push({ key: `${group} ${index}`, group, role: 'row', describe, use });
        }
      }
    }
  }
}

type Add = (action: string, describe: () => string, use: () => void) => void;
