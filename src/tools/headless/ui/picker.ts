import { types } from 'node:util';
import { type Native, nativeOf, proxiesOf } from '../proxy/native';
import { constantAt } from '../proxy/values';
import { listOf, type Table } from '../types';
import { TableViewSection } from './table-view';
import { View } from './view';

export class PickerColumn extends TableViewSection {
  selected = 0;

  $addRow(row: unknown): void {
    this.$add(this.expectProxy(row, 'a PickerRow').proxy);
  }

  $removeRow(row: unknown): void {
    this.dropRow(row);
  }
}

export class PickerRow extends View {
  override tap(): void {
    const column = this.parent;
    if (column instanceof PickerColumn && column.parent instanceof Picker)
      column.parent.choose(column, this);
  }
}

export class Picker extends View {
  private get columns(): PickerColumn[] {
    return this.children.filter((child) => child instanceof PickerColumn);
  }

  get $columns(): object[] {
    return proxiesOf(this.columns);
  }

  set $columns(columns: unknown) {
    this.$removeAllChildren();
    this.$add(columns);
  }

  /** Takes columns, or rows for the first column. */
  override $add(values: unknown): void {
    for (const value of listOf(values)) {
      const isColumn = nativeOf(value) instanceof PickerColumn;
      if (isColumn || this.columns.length === 0)
        super.$add(isColumn ? value : this.device.create('Ti.UI.PickerColumn').proxy);
      if (!isColumn) this.columns[0].$addRow(value);
    }
  }

  $getSelectedRow(columnIndex: number): object | null {
    const column = this.columns[columnIndex];
    return column?.rows[column.selected]?.proxy ?? null;
  }

  $setSelectedRow(columnIndex: number, rowIndex: number): void {
    const column = this.columns[columnIndex];
    const row = column?.rows[rowIndex];
    if (!row) return this.warn(`column ${columnIndex} has no row ${rowIndex}`);
    if (column.rows[column.selected] !== row) this.emitSoon('change', this.select(column, row));
  }

  override assign(name: string, value: unknown): void {
    super.assign(name, value);
    if (name !== 'value' || !types.isDate(value) || !this.trimsDates()) return;
    if (this.isSetTo('type', 'PICKER_TYPE_DATE')) this.answer(value, this.dayOf(value));
    if (this.isSetTo('type', 'PICKER_TYPE_TIME')) this.answer(value, this.todayAt(value));
  }

  /** The user turned the picker. */
  choose(column: PickerColumn, row: Native): void {
    this.emit('change', this.select(column, row), true);
  }

  private isSetTo(property: string, constant: string): boolean {
    return this.stored[property] === constantAt(this.device, `Ti.UI.${constant}`);
  }

  private trimsDates(): boolean {
    const { display, traits } = this.device;
    // In these two styles Android shows a text field, which leaves the value alone.
    const isTextField = ['DATE_PICKER_STYLE_AUTOMATIC', 'DATE_PICKER_STYLE_COMPACT'].some((style) =>
      this.isSetTo('datePickerStyle', style),
    );
    return traits.trimsWrittenDates && !isTextField && display.hasViewFor(this);
  }

  private dayOf(date: Date): number {
    const { minDate = -Infinity, maxDate = Infinity } = this.stored;
    const time = Math.min(Math.max(Number(date), Number(minDate)), Number(maxDate ?? Infinity));
    return new Date(time).setHours(0, 0, 0, 0);
  }

  private todayAt(date: Date): number {
    return new Date(this.device.clock.now).setHours(date.getHours(), date.getMinutes(), 0, 0);
  }

  private answer(written: Date, shown: number): void {
    if (shown === Number(written)) return;
    const value = this.device.realm.date(shown);
    this.write('value', value);
    this.emitSoon('change', { value });
  }

  /** Returns the change event. */
  private select(column: PickerColumn, row: Native): Table {
    column.selected = column.rows.indexOf(row);
    const titles = this.columns.map(({ rows, selected }) => rows[selected]?.stored.title);
    return {
      columnIndex: this.columns.indexOf(column),
      rowIndex: column.selected,
      column: column.proxy,
      row: row.proxy,
      selectedValue: this.device.realm.adopt(titles),
    };
  }
}
