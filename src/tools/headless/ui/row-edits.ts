// A user swipes a row away, or drags it to another place. Native code changes the rows by itself,
// and the event only reports it.
import { isObject, type Table } from '../types';
import type { ListSection, ListView } from './list-view';
import type { TableView, TableViewSection } from './table-view';

/** A row of a list, as it is now. */
export interface EditableRow {
  readonly canDelete: boolean;
  readonly canMove: boolean;
  readonly section: ListSection | TableViewSection;
  /** Its place in the section. */
  readonly offset: number;
  delete(): void;
  /** Puts it where another row of the same list is now. */
  moveTo(other: EditableRow): void;
}

const propertiesOf = (holder: unknown): Table =>
  isObject(holder) && isObject(holder.properties) ? holder.properties : {};

function listItem(list: ListView, section: ListSection, offset: number): EditableRow {
  const item = section.items[offset];
  const template = (list.stored.templates as Table | undefined)?.[
    String(item.template ?? list.stored.defaultItemTemplate)
  ];
  const { canEdit, canMove, itemId } = { ...propertiesOf(template), ...propertiesOf(item) };
  const sectionIndex = list.sections.indexOf(section);
  const event = { section: section.proxy, sectionIndex, itemIndex: offset, itemId };
  return {
    canDelete: canEdit === true,
    canMove: canMove === true,
    section,
    offset,
    delete() {
      const reportsFirst = list.device.traits.reportsSwipedItemFirst;
      if (reportsFirst) list.emit('delete', event, true);
      const index = section.items.indexOf(item);
      if (index < 0) section.fail('the item that the user swiped away was deleted by its handler');
      section.items.splice(index, 1);
      if (!reportsFirst) list.emit('delete', event, true);
    },
    moveTo(other) {
      const target = other.section as ListSection;
      section.items.splice(offset, 1);
      target.items.splice(other.offset, 0, item);
      const destination = {
        targetSection: target.proxy,
        targetSectionIndex: list.sections.indexOf(target),
        targetItemIndex: other.offset,
      };
      list.emit('move', { ...event, ...destination }, true);
    },
  };
}

function tableRow(table: TableView, section: TableViewSection, offset: number): EditableRow {
  const row = section.rows[offset];
  const { editable, editing, movable, moveable, moving } = table.stored;
  const describe = (): Table => ({
    index: table.rows.indexOf(row),
    row: row.proxy,
    rowData: row.proxy,
    section: row.parent?.proxy,
  });
  return {
    canDelete: Boolean(row.stored.editable ?? (editable || editing)),
    canMove: Boolean(row.stored.moveable ?? row.stored.movable ?? (moveable || movable || moving)),
    section,
    offset,
    delete() {
      row.emit('delete', describe(), true);
      section.$remove(row.proxy);
    },
    moveTo(other) {
      const origin = { fromIndex: table.rows.indexOf(row), fromSection: section.proxy };
      const target = other.section as TableViewSection;
      section.rows.splice(offset, 1);
      target.rows.splice(other.offset, 0, row);
      row.parent = target;
      row.emit(
        'move',
        { ...describe(), ...(table.device.traits.reportsRowOrigin && origin) },
        true,
      );
    },
  };
}

export const itemsOf = (list: ListView, sections = list.sections): EditableRow[] =>
  sections.flatMap((section) => section.items.map((_, offset) => listItem(list, section, offset)));

export const rowsOf = (table: TableView): EditableRow[] =>
  table.sections.flatMap((section) =>
    section.rows.map((_, offset) => tableRow(table, section, offset)),
  );
