// What lists, tables, pickers and pagers are built on.
import { type Native, nativeOf, proxiesOf } from '../proxy/native';
import { checkRange, replaceRange } from './ranges';
import { View, withoutStandIns } from './view';

/** A view whose rows or pages are proxies. */
export class RowHolder extends View {
  readonly rows: Native[] = [];

  override parts(): Native[] {
    return [...super.parts(), ...this.rows];
  }

  spliceRows(index: number, count: number, rows: readonly Native[]): void {
    this.device.journal.countItems(rows.length);
    for (const row of replaceRange(this.rows, index, count, rows))
      if (row.parent === this) row.parent = undefined;
    for (const row of rows) {
      row.parent = this;
      this.device.display.layOutSoon(row);
    }
  }

  protected dropRow(row: unknown): void {
    const index = this.rows.indexOf(nativeOf(row) as Native);
    if (index >= 0) this.spliceRows(index, 1, []);
  }
}

/** What ListView and TableView have in common. */
export abstract class SectionedView<Section extends Native> extends View {
  readonly sections: Section[] = [];

  get $sections(): object[] {
    return proxiesOf(this.sections);
  }

  set $sections(sections: unknown) {
    this.spliceSections(0, this.sections.length, sections);
  }

  get $sectionCount(): number {
    return this.sections.length;
  }

  $appendSection(sections: unknown): void {
    this.spliceSections(this.sections.length, 0, sections);
  }

  override parts(): Native[] {
    return [...super.parts(), ...this.sections];
  }

  protected abstract toSection(value: unknown): Section;

  protected spliceSections(index: number, count: number, values: unknown): void {
    const added = withoutStandIns(values).map((value) => this.toSection(value));
    if (!checkRange(this, index, count, this.sections.length)) return;
    for (const section of replaceRange(this.sections, index, count, added))
      section.parent = undefined;
    for (const section of added) {
      section.parent = this;
      this.device.display.layOutSoon(section);
    }
  }
}
