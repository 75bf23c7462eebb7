import { Scope } from '../../core';
import { isController, rootViewOf } from '../alloy-runtime';
import type { NativeRow } from './list-targets';
import { isPlain, isSame, snapshot } from './plain-data';

export interface Row<Member extends object, Item> extends NativeRow {
  record: Member;
  index: number;
  /** The view or controller that `toItem` returned, unless it returned data. */
  readonly live: Item | undefined;
}

export function makeRow<Member extends object, Item extends object>(
  owner: Scope,
  record: Member,
  item: Item,
): Row<Member, Item> {
  if (isPlain(item) && !isController(item))
    return { record, index: -1, native: snapshot(item), live: undefined };
  // Owning a controller gives it the mixin, if it has none.
  if (isController(item)) owner.own(item as never);
  return { record, index: -1, native: rootViewOf(item) as object, live: item };
}

export const isSameRow = (a: Row<object, unknown>, b: Row<object, unknown>): boolean =>
  a.live === b.live && isSame(a.native, b.native);

/** Disposes the rows' controllers: all of them, even if some throw. */
export function releaseRows(rows: readonly Row<object, unknown>[]): void {
  if (rows.length === 0) return;
  const leaving = new Scope();
  for (const { live } of rows) if (isController(live)) leaving.own(live as never);
  leaving.dispose();
}
