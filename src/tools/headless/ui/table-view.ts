import { type Native, nativeOf, proxiesOf } from '../proxy/native';
import { isObject, listOf, type Table } from '../types';
import { checkRange } from './ranges';
import { RowHolder, SectionedView } from './row-holders';
import { View } from './view';

/** A table makes a row from an object of properties. */
function toRow(owner: Native, value: unknown): Native {
  if (!isObject(value) && !nativeOf(value)) owner.fail(`expected a row, not ${String(value)}`);
  return nativeOf(value) ?? owner.device.create('Ti.UI.TableViewRow', value);
}

export class TableViewSection extends RowHolder {
  get $rows(): object[] {
    return proxiesOf(this.rows);
  }

  set $rows(rows: unknown) {
    this.spliceRows(
      0,
      this.rows.length,
      listOf(rows).map((row) => toRow(this, row)),
    );
  }

  get $rowCount(): number {
    return this.rows.length;
  }

  override $add(rows: unknown): void {
    this.spliceRows(
      this.rows.length,
      0,
      listOf(rows).map((row) => toRow(this, row)),
    );
  }

  override $remove(row: unknown): void {
    this.dropRow(row);
  }

  $rowAtIndex(index: number): object | undefined {
    return this.rows[index]?.proxy;
  }
}

export class TableViewRow extends View {
  override describeClick(event: Table): void {
    const table = this.parent?.parent;
    const index = table instanceof TableView ? table.rows.indexOf(this) : -1;
    Object.assign(event, { index, row: this.proxy, rowData: this.proxy, section: this.$parent });
  }
}

export class TableView extends SectionedView<TableViewSection> {
  get rows(): Native[] {
    return this.sections.flatMap((section) => section.rows);
  }

  /** Rows go in, and sections come out. */
  get $data(): object[] {
    return this.$sections;
  }

  set $data(data: unknown) {
    this.$sections = [];
    this.$appendRow(data);
  }

  $setData(data: unknown): void {
    this.$data = data;
  }

  $appendRow(values: unknown): void {
    for (const value of listOf(values)) {
      const isSection = nativeOf(value) instanceof TableViewSection;
      if (isSection || this.sections.length === 0) this.$appendSection(isSection ? value : {});
      if (!isSection) this.sections.at(-1)?.$add([value]);
    }
  }

  $insertRowBefore(index: number, row: unknown): void {
    this.atRow(index, (section, offset) => section.spliceRows(offset, 0, [toRow(this, row)]));
  }

  $insertRowAfter(index: number, row: unknown): void {
    this.atRow(index, (section, offset) => section.spliceRows(offset + 1, 0, [toRow(this, row)]));
  }

  $updateRow(index: unknown, row: unknown): void {
    this.atRow(index, (section, offset) => section.spliceRows(offset, 1, [toRow(this, row)]));
  }

  $deleteRow(index: unknown): void {
    this.atRow(index, (section, offset) => section.spliceRows(offset, 1, []));
  }

  $insertSectionBefore(index: number, section: unknown): void {
    this.spliceSections(index, 0, section);
  }

  $insertSectionAfter(index: number, section: unknown): void {
    this.spliceSections(index + 1, 0, section);
  }

  $updateSection(index: number, section: unknown): void {
    this.spliceSections(index, 1, section);
  }

  $deleteSection(index: number): void {
    this.spliceSections(index, 1, []);
  }

  protected toSection(value: unknown): TableViewSection {
    const section = nativeOf(value) ?? this.device.create('Ti.UI.TableViewSection', value);
    return section instanceof TableViewSection
      ? section
      : this.fail(`expected a TableViewSection, not ${section.apiName}`);
  }

  /** `position` is a row, or its index across all sections. */
  private atRow(
    position: unknown,
    edit: (section: TableViewSection, offset: number) => void,
  ): void {
    const row = nativeOf(position);
    let offset = row ? this.rows.indexOf(row) : (position as number);
    const rowCount = this.sections.reduce((count, { rows }) => count + rows.length, 0);
    if (!checkRange(this, offset, 1, rowCount)) return;
    for (const section of this.sections) {
      if (offset < section.rows.length) return edit(section, offset);
      offset -= section.rows.length;
    }
  }
}
