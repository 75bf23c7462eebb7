// One transaction over the app's table and the queue's tables.
//
// The queue in memory changes only after the commit, through `afterCommit`. So whether a
// transaction fails or the app is killed in it, memory and storage never disagree.
import type { Id, IOOptions, PlainData } from '../../core';
import type { OpenDatabase, Rows } from '../../io/sqlite/access';
import type { MigratedCopy } from '../../io/sqlite/copies';
import { type Converter, standInFor } from '../converter';
import { isTemporary } from '../temporary-ids';
import { isEmpty } from '../values';
import { refuseUnreadableRow } from './row-size';
import { Tables } from './tables';

export class Transaction {
  readonly tables: Tables;
  readonly commitActions: (() => void)[] = [];
  private openRows?: Rows;

  /**
   * At launch there may be no `converter`, since nothing has used the record class yet. Rows
   * cannot be read then, and changes to them are postponed.
   */
  constructor(
    private readonly database: OpenDatabase,
    tableName: string,
    private readonly converter: Converter | undefined,
  ) {
    this.tables = new Tables(database, tableName);
  }

  afterCommit(action: () => void): void {
    this.commitActions.push(action);
  }

  selectRows(query: IOOptions): PlainData[] {
    return this.rows.select(query);
  }

  getRow(id: Id): PlainData | undefined {
    return this.rows.get(id);
  }

  rowIds(): Id[] {
    const { idAttribute, Bare } = this.converter!;
    // The record class goes first, so that it is the one to create a missing table.
    this.openRows ??= this.database.rows(Bare);
    const rows = this.idColumn(idAttribute).select({});
    return rows.map((row) => row[idAttribute] as Id);
  }

  /** Stores these values and keeps the row's others. A new row gets defaults for those. */
  putRow(id: Id, values: PlainData): void {
    if (isEmpty(values)) return;
    refuseUnreadableRow(id, values);
    if (!this.converter) return this.tables.postpone(id, values);
    // A write from an older version of the app may have attributes that are gone.
    const declared = this.converter.declaredPart(values);
    if (this.rows.update(id, declared)) return;
    this.rows.insert(id, { ...this.converter.allValues({}), ...declared });
  }

  removeRow(id: Id): void {
    if (this.converter) this.rows.remove(id);
    else this.tables.postpone(id, null);
  }

  /** A fetch may have stored the record under its new id already. Our own row replaces that one. */
  changeRowId(idAttribute: string, temporaryId: Id, id: Id): void {
    const rows = this.converter ? this.rows : this.idColumn(idAttribute);
    rows.remove(id);
    rows.changeId(temporaryId, id);
    if (isTemporary(temporaryId)) this.tables.noteServerId(temporaryId, id);
  }

  areCopiesDue(): boolean {
    return this.database.areCopiesDue();
  }

  takeCopies(): Map<string, MigratedCopy> {
    return this.database.takeCopies(this.converter!.Bare);
  }

  private get rows(): Rows {
    this.openRows ??= this.database.rows(this.converter!.Bare);
    return this.openRows;
  }

  private idColumn(idAttribute: string): Rows {
    return this.database.rows(standInFor(idAttribute, 'id only'));
  }
}
