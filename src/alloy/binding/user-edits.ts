// A swipe or a drag changes the native rows by itself, and an event reports it.
//
// The edit is noted when its event comes, and is applied to the binding's rows on the next tick. So
// every handler of that event sees the rows as the user did. The app may fire such an event too, so
// the native list is asked whether the edit has really happened.
import type { Scope } from '../../core';
import type { ListEvent, NativeRow } from './list-targets';

/** A row went from one place to another. -1 stands for a place outside this list. */
export interface UserEdit {
  readonly from: number;
  readonly to: number;
}

/** How a kind of native list tells of the user's edits. */
export interface EditableList {
  /** The view that fires `delete` and `move`, if it can be found. */
  findView(rows: readonly NativeRow[], event?: ListEvent): object | undefined;
  /** What a `delete` or `move` event says about these rows, if it is about them. */
  editIn(event: ListEvent, rows: readonly NativeRow[]): UserEdit | undefined;
  count(): number;
  showsAt(index: number, row: NativeRow): boolean;
  allowsDrag?(row: NativeRow): boolean;
}

/** Rows came or went in a way that no event explains. */
export const UNKNOWN_EDIT: UserEdit = { from: -1, to: -1 };

export function edited<Row>(rows: readonly Row[], { from, to }: UserEdit): Row[] {
  const result = rows.slice();
  const [row] = result.splice(from, 1);
  if (to >= 0) result.splice(to, 0, row);
  return result;
}

export class UserEdits<Row extends NativeRow> {
  pending: UserEdit | undefined = undefined;
  private isListening = false;

  constructor(
    private readonly scope: Scope,
    private readonly list: EditableList,
    private readonly rows: () => readonly Row[],
    private readonly onEdit: () => void,
  ) {}

  /** Starts to listen, if it has not yet and the view can be found. Says whether it listens. */
  listen(event?: ListEvent): boolean {
    const view = this.isListening ? undefined : this.list.findView(this.rows(), event);
    if (!view) return this.isListening;
    this.scope.listenTo(view, 'delete move', (heard: ListEvent) => this.note(heard));
    this.isListening = true;
    return true;
  }

  /** Takes any event of the list, and may be given the same one more than once. */
  note(event: ListEvent): void {
    this.listen(event);
    if (event.type !== 'delete' && event.type !== 'move') return;
    const edit = this.list.editIn(event, this.rows());
    if (!edit) return;
    const { from, to } = this.pending ?? edit;
    this.pending = from === edit.from && to === edit.to ? edit : UNKNOWN_EDIT;
    this.onEdit();
  }

  /** The rows that the native list has now, or `undefined` if there is no telling. */
  take(): readonly Row[] | undefined {
    const { list, pending } = this;
    const rows = this.rows();
    this.pending = undefined;
    if (!pending) return this.isListening || list.count() === rows.length ? rows : undefined;
    if (!rows[pending.from]) return undefined;
    const next = edited(rows, pending);
    const count = list.count();
    if (pending.to < 0 && count === rows.length) return rows;
    if (count !== next.length) return undefined;
    return pending.to < 0 || list.showsAt(pending.to, next[pending.to]) ? next : undefined;
  }

  /** Whether the user may have dragged a row without our hearing of it. */
  mayHaveMissedDrag(): boolean {
    return !this.isListening && this.rows().some((row) => this.list.allowsDrag?.(row));
  }
}
