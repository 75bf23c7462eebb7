// Owns the row controllers of each dataCollection. Alloy's handler creates them and keeps no list,
// so we note when a render begins, and give it the rows that are created before the next tick.
// The rows of the render before are disposed on that tick, and not at once: a tap on one of them
// is often what caused the render, and its handler is still running.
import { Scope } from '../core';
import { beforeEachRender, type MarkupHandler, type RawController, whenRow } from './alloy-runtime';

const rowsByHandler = new WeakMap<MarkupHandler, RenderedRows>();

/** The binding whose render began last, until the next timer tick. */
let rendering: RenderedRows | undefined;

export const isRendering = (): boolean => rendering !== undefined;

/** Owns the row controllers of one dataCollection. */
class RenderedRows extends Scope {
  /** The rows of the latest render. */
  declare private latest?: Scope;
  /** The rows that were on screen at the last tick. */
  declare private shown?: Scope;
  /** The timer for `settle` is running. */
  declare private settling?: boolean;
  /** One of our rows is being constructed. */
  declare private paused?: boolean;

  begin(): void {
    if (this.disposed) return;
    // eslint-disable-next-line @typescript-eslint/no-this-alias
    rendering = this;
    // A row that changes the collection starts a render inside this one. Both count as one,
    // because the outer one is what shows in the end.
    if (this.paused) return;
    if (this.latest !== this.shown) this.latest?.dispose();
    this.latest = undefined;
    if (!this.settling) this.setTimeout(() => this.settle());
    this.settling = true;
  }

  /** Keeps what a controller creates for itself from being taken for rows of this render. */
  pauseFor(construct: () => RawController): RawController {
    const { paused } = this;
    this.paused = true;
    rendering = undefined;
    try {
      return construct();
    } finally {
      this.paused = paused;
      rendering = this.disposed ? undefined : this;
    }
  }

  add(row: Scope): void {
    this.latest ??= this.own(new Scope());
    this.latest.own(row);
  }

  override dispose(): void {
    if (rendering === this) rendering = undefined;
    super.dispose();
  }

  private settle(): void {
    const replaced = this.shown;
    this.shown = this.latest;
    this.settling = false;
    if (rendering === this) rendering = undefined;
    if (replaced !== this.latest) replaced?.dispose();
  }
}

/** The owner of the rows that `handler` makes. */
export function rowsOf(handler: MarkupHandler): Scope {
  const known = rowsByHandler.get(handler);
  if (known) return known;
  const rows = new RenderedRows();
  beforeEachRender(handler, () => rows.begin());
  rowsByHandler.set(handler, rows);
  return rows;
}

/** Constructs a controller during a render and, if it is a row, hands it to that render. */
export function createPossibleRow(
  args: unknown,
  construct: () => RawController,
  scopeOf: (row: RawController) => Scope,
): RawController {
  const rows = rendering!;
  const controller = rows.pauseFor(construct);
  whenRow(controller, args, () => {
    if (rendering === rows) rows.add(scopeOf(controller));
  });
  return controller;
}
