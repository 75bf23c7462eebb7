import { Native } from '../proxy/native';
import { blobOf } from './blob';
import type { Rows } from './sqlite';
import type { OpenResultSet, StorageHost } from './storage';

/** The values of Ti.Database.FIELD_TYPE_STRING, _INT, _FLOAT and _DOUBLE. */
const FIELD_TYPES = [String, (value: unknown) => Math.trunc(Number(value)), Number, Number];

export class ResultSet extends Native<StorageHost> {
  private result?: Rows;
  private readonly ticket: OpenResultSet = { sql: '' };
  private position = 0;

  fill(sql: string, result: Rows, source: OpenResultSet['readLock']): this {
    this.result = result;
    this.ticket.sql = sql;
    if (this.device.traits.readsRowsOnDemand && this.$validRow) this.ticket.readLock = source;
    this.device.storage.openResultSets.add(this.ticket);
    return this;
  }

  get $rowCount(): number {
    return this.result?.rows.length ?? 0;
  }

  get $fieldCount(): number {
    return this.result?.columns.length ?? 0;
  }

  get $validRow(): boolean {
    return this.position < this.$rowCount;
  }

  $isValidRow(): boolean {
    return this.$validRow;
  }

  $next(): boolean {
    this.position++;
    if (!this.$validRow) this.ticket.readLock = undefined;
    return this.$validRow;
  }

  $fieldName(index: number): string {
    return this.open().columns[index] ?? this.fail(`there is no column ${index}`);
  }

  $getFieldName = this.$fieldName;

  $field(index: number, type?: number): unknown {
    if (this.givesNull) return null;
    this.$fieldName(index);
    const value = (this.open().rows[this.position] ?? this.fail('there is no current row'))[index];
    if (value === null) return null;
    if (typeof value === 'object') return blobOf(this.device, value);
    return FIELD_TYPES[type ?? -1]?.(value) ?? (typeof value === 'bigint' ? Number(value) : value);
  }

  $fieldByName(name: string, type?: number): unknown {
    if (this.givesNull) return null;
    const index = this.open().columns.findIndex(
      (column) => column.toLowerCase() === String(name).toLowerCase(),
    );
    return index < 0 ? this.fail(`there is no column '${name}'`) : this.$field(index, type);
  }

  $close(): void {
    this.result = undefined;
    this.device.storage.openResultSets.delete(this.ticket);
  }

  private get givesNull(): boolean {
    return !this.$validRow && this.device.traits.givesNullWithoutCurrentRow;
  }

  private open(): Rows {
    return this.result ?? this.fail('it is closed');
  }
}
