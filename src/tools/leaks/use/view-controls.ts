// Finds what a user can operate in a tree of views, and gives each control a key.
//
// A view from markup is known by its controller and id, any other by its type and text, and a row
// by its place in its list. A count tells equals apart, and those are a group.
import type { Native } from '../../headless/proxy/native';
import { TextInput } from '../../headless/ui/controls';
import { Tab } from '../../headless/ui/navigation';
import { Picker, PickerRow } from '../../headless/ui/picker';
import { TableView, TableViewRow } from '../../headless/ui/table-view';
import { lineageOf } from '../../headless/ui/view';
import { type Control, listensTo } from './control';
import type { ScreenNames } from './screen-names';
import { isSearchField, TAPS, usesOf } from './view-uses';

/** What a view takes over from those around it. */
interface Surroundings {
  /** The start of its key. */
  prefix: string;
  /** The group of the row that it is in. */
  rowGroup?: string;
  /** The key of the nearest view above that hears its taps. */
  tapListener?: string;
}

/** The page in front, and the views that it covers. */
interface PageInFront {
  root: Native;
  beneath: Native[];
}

const isRow = (view: Native): boolean => view instanceof TableViewRow || view instanceof PickerRow;

/** Without digits, so that a counter on a button does not make it a new one with each tap. */
function wordsOn({ stored }: Native): string {
  const text = [stored.id, stored.title, stored.text].find((each) => typeof each === 'string');
  return text?.replace(/\d+/g, '').slice(0, 40) ?? '';
}

export class ViewControls {
  readonly controls: Control[] = [];
  readonly emptyFields: TextInput[] = [];
  readonly tabKeys = new Map<Native, string>();
  private readonly counts = new Map<string, number>();
  private readonly seen = new Set<Native>();

  /** `ownEvents` are those that the app fires on its views itself. */
  constructor(
    private readonly names: ScreenNames,
    private readonly ownEvents: string[] = [],
    private readonly page?: PageInFront,
  ) {}

  /** Adds the controls in and below a view. */
  collect(view: Native, around: Surroundings): void {
    if (this.seen.has(view) || view.stored.visible === false) return;
    this.seen.add(view);
    const name = this.nameOf(view, around);
    const count = this.counts.get(name) ?? 0;
    this.counts.set(name, count + 1);
    const key = `${name} ${count}`;
    const inside = this.surroundingsIn(view, key, around);
    const parts = view.parts();

    if (view.stored.enabled !== false && view.stored.touchEnabled !== false) {
      // A listener above may look at `e.source`, so the views inside it are worth a tap each.
      const isTarget = parts.length === 0 || this.names.idOf(view)?.includes('#') === true;
      const isHeardAbove = around.tapListener !== undefined && (isTarget || isRow(view));
      this.offer(view, { name, key, isHeardAbove }, inside);
    }
    for (const part of parts) this.collect(part, inside);
  }

  private placeOf(view: Native): Control['beside'] {
    const { page } = this;
    const lineage = page ? lineageOf(view) : [];
    if (!page || lineage.includes(page.root)) return undefined;
    return lineage.some((each) => page.beneath.includes(each)) ? 'beneath' : 'outside';
  }

  private nameOf(view: Native, { prefix, rowGroup }: Surroundings): string {
    if (isRow(view)) return `${prefix} row`;
    if (rowGroup) return `${prefix} ${view.apiName}`;
    return this.names.idOf(view) ?? `${prefix} ${view.apiName} ${wordsOn(view)}`;
  }

  private surroundingsIn(view: Native, key: string, around: Surroundings): Surroundings {
    const tapListener = listensTo(view, ...TAPS) ? key : around.tapListener;
    if (isRow(view)) return { prefix: key, rowGroup: `${around.prefix} rows`, tapListener };
    if (view instanceof TableView || view instanceof Picker) return { prefix: key, tapListener };
    const isInList = around.rowGroup !== undefined || view.parent instanceof TableView;
    const owner = isInList ? undefined : this.names.ownerOf(view);
    return { ...around, prefix: owner ?? around.prefix, tapListener };
  }

  private offer(
    view: Native,
    { name, key, isHeardAbove }: { name: string; key: string; isHeardAbove: boolean },
    { prefix, rowGroup, tapListener }: Surroundings,
  ): void {
    if (view instanceof Tab) this.tabKeys.set(view, `${key} tap`);
    const isField = view instanceof TextInput && view.stored.editable !== false;
    if (isField && !isSearchField(view) && !view.stored.value) this.emptyFields.push(view);

    for (const { action, kind = action, role, describe, use } of usesOf(
      view,
      isHeardAbove,
      this.ownEvents,
    )) {
      let group = `${name} ${kind}`;
      if (rowGroup) group = `${rowGroup} ${view.apiName} ${kind}`;
      else if (action === 'tap' && !role && tapListener !== key) group = `${tapListener} inside`;
      const isHeard = action === 'tap' && !role && tapListener !== undefined;
      this.controls.push({
        key: `${key} ${action}`,
        group,
        owner: rowGroup ?? prefix,
        hearers: isHeard ? `${tapListener} ${rowGroup ? prefix : ''}` : undefined,
        role: rowGroup ? 'row' : role,
        maySubmit: !rowGroup && !role && (action === 'tap' || action === 'type'),
        beside: this.placeOf(view),
        describe,
        use,
      });
    }
  }
}
