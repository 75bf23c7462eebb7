import { nativeOf } from '../proxy/native';
import { isFunction, isObject, listOf, type Table } from '../types';
import { checkRange, replaceRange } from './ranges';
import { SectionedView } from './row-holders';
import { View, withoutStandIns } from './view';

interface Template {
  bindId?: string;
  events?: Table;
  childTemplates?: Template[];
}

/** Both platforms copy the items, so a section keeps none of the app's objects. */
export class ListSection extends View {
  readonly items: Table[] = [];

  override get $parent(): object | undefined {
    return this.device.traits.sectionsKnowTheirList ? this.parent?.proxy : undefined;
  }

  get $items(): unknown {
    return this.device.realm.copy(this.items);
  }

  set $items(items: unknown) {
    this.splice(0, this.items.length, items);
  }

  get $itemCount(): number {
    return this.items.length;
  }

  $setItems(items: unknown): void {
    this.$items = items;
  }

  $getItemAt(index: number): unknown {
    return this.device.realm.copy(this.items[index]);
  }

  $appendItems(items: unknown): void {
    this.splice(this.items.length, 0, items);
  }

  $insertItemsAt(index: number, items: unknown): void {
    this.splice(index, 0, items);
  }

  $replaceItemsAt(index: number, count: number, items: unknown): void {
    this.splice(index, count, items);
  }

  $deleteItemsAt(index: number, count: number): void {
    this.splice(index, count, []);
  }

  $updateItemAt(index: number, item: unknown): void {
    if (checkRange(this, index, 1, this.items.length)) this.splice(index, 1, [item]);
  }

  private splice(index: number, count: number, items: unknown): void {
    const added = withoutStandIns(items).map((item) =>
      isObject(item)
        ? this.device.realm.copy(item)
        : this.fail(`an item must be an object, not ${item}`),
    );
    this.device.journal.countItems(added.length);
    const fits = checkRange(this, index, count, this.items.length);
    if (fits || (index >= 0 && index < this.items.length && count > 0))
      replaceRange(this.items, index, count, added);
  }
}

function templateFor(template: Template | undefined, bindId: string): Template | undefined {
  if (template?.bindId === bindId) return template;
  return template?.childTemplates?.map((child) => templateFor(child, bindId)).find(Boolean);
}

export class ListView extends SectionedView<ListSection> {
  private selected?: { sectionIndex: number; itemIndex: number };

  get $selectedItems(): Table[] {
    const section = this.sections[this.selected?.sectionIndex ?? -1];
    return section ? [{ ...this.selected, section: section.proxy }] : [];
  }

  $selectItem(sectionIndex: number, itemIndex: number): void {
    this.selected = { sectionIndex, itemIndex };
  }

  $deselectItem(): void {
    this.selected = undefined;
  }

  $insertSectionAt(index: number, sections: unknown): void {
    this.spliceSections(index, 0, sections);
  }

  $replaceSectionAt(index: number, section: unknown): void {
    this.spliceSections(index, 1, section);
  }

  $deleteSectionAt(index: number): void {
    this.spliceSections(index, 1, []);
  }

  /** The user touched an item, or the view in it that has `bindId`. */
  tapItem(section: ListSection, itemIndex: number, bindId?: string): void {
    const { properties, template = this.stored.defaultItemTemplate } = section.items[itemIndex];
    const { itemId } = (properties ?? {}) as Table;
    const event = {
      section: section.proxy,
      sectionIndex: this.sections.indexOf(section),
      itemIndex,
      itemId,
      bindId,
    };
    const templates = this.stored.templates as Record<string, Template> | undefined;
    const handlers =
      bindId === undefined
        ? []
        : listOf(templateFor(templates?.[String(template)], bindId)?.events?.click);
    for (const handler of handlers.filter(isFunction))
      this.device.notify(handler, { ...event, type: 'click', source: this.proxy });
    this.emit('itemclick', { ...event, accessoryClicked: false }, true);
  }

  protected toSection(value: unknown): ListSection {
    const section = nativeOf(value);
    return section instanceof ListSection
      ? section
      : this.fail(`expected a ListSection, not ${section?.apiName ?? String(value)}`);
  }
}
