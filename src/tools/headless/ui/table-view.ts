import { SCREEN } from '../platforms';
import { type Native, nativeOf, proxiesOf } from '../proxy/native';
import { isObject, listOf, type Table } from '../types';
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

  protected override detach(row: Native | undefined): void {
    this.dropRow(row?.proxy);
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

  /** It fills the width of the screen, once it has a native view. */
  override get $size(): Table {
    const size = super.$size;
    if (!this.device.display.hasViewFor(this)) return { ...size, width: 0, height: 0 };
    return { ...size, width: size.width || SCREEN.width };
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
    this.atRow(index, (section, offset) => section.spliceRows(offset, 0, [toRow(this, row)]), true);
  }

  $insertRowAfter(index: number, row: unknown): void {
    this.atRow(index, (section, offset) => section.spliceRows(offset + 1, 0, [toRow(this, row)]));
  }

  $updateRow(index: unknown, row: unknown): void {
    this.atRow(index, (section, offset) => section.spliceRows(offset, 1, [toRow(this, row)]), true);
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
    isStrict = false,
  ): void {
    const row = nativeOf(position);
    let offset = row ? this.rows.indexOf(row) : Math.trunc(Number(position));
    const rowCount = this.sections.reduce((count, { rows }) => count + rows.length, 0);
    const findable = row || this.hasNumberedRows() ? rowCount : Math.min(rowCount, 1);
    if (!(offset >= 0 && offset < findable)) return this.missRow(offset, rowCount, isStrict);
    for (const section of this.sections) {
      if (offset < section.rows.length) return edit(section, offset);
      offset -= section.rows.length;
    }
  }

  private hasNumberedRows(): boolean {
    const { display, sdk, traits } = this.device;
    return !traits.numbersRowsOnScreen || sdk.predates(10) || display.hasViewFor(this);
  }

  private missRow(index: number, rowCount: number, isStrict: boolean): void {
    if (this.device.traits.ignoresUnknownRows) return;
    const message = `index ${String(index)} is out of range for a length of ${rowCount}`;
    if (isStrict) this.fail(message);
    this.warn(message);
  }
}
