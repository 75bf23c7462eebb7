// Alloy's handler for a dataCollection creates its row controllers and keeps no trace of them, so they are caught in the act.
import { Scope } from '../core';
import { asWindow, type MarkupHandler, type RawController } from './alloy-runtime';

const rowsByHandler = new WeakMap<MarkupHandler, RenderedRows>();

/** The binding whose render began last, until the next timer tick. */
let rendering: RenderedRows | undefined;

export const isRendering = (): boolean => rendering !== undefined;

/** Owns the row controllers of one dataCollection. */
class RenderedRows extends Scope {
  /** The rows of the latest render. */
  declare private latest?: Scope;
  /** Rows that may be in the middle of handling a tap, which is often what causes a render. */
  declare private shown?: Scope;
  declare private settling?: boolean;
  declare private paused?: boolean;

  begin(): void {
    if (this.disposed) return;
    // eslint-disable-next-line @typescript-eslint/no-this-alias
    rendering = this;
    // A row that changes the collection starts a render inside this one. Both count as one: the outer is what shows.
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
    (this.latest ?? (this.latest = this.own(new Scope()))).own(row);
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

/** The owner of the rows that `handler` makes. Each render starts by reading `handler.opts`, also one called through `dataFunction`. */
export function rowsOf(handler: MarkupHandler): Scope {
  const known = rowsByHandler.get(handler);
  if (known) return known;
  const rows = new RenderedRows();
  let { opts } = handler;
  Object.defineProperty(handler, 'opts', {
    configurable: true,
    get() {
      rows.begin();
      return opts;
    },
    set(value) {
      opts = value;
    },
  });
  rowsByHandler.set(handler, rows);
  return rows;
}

// Generated code always passes `__parentSymbol`, except in an index view, where it gives itself away by calling getViewEx.
function whenProvedRow(controller: RawController, args: object, claim: () => void): void {
  if ('__parentSymbol' in args) return claim();
  const { getViewEx } = controller;
  controller.getViewEx = (options) => {
    controller.getViewEx = getViewEx;
    claim();
    return controller.getViewEx(options);
  };
}

/** Constructs a controller and, if it is a row of the render under way, hands it to that render. */
export function createPossibleRow(
  args: unknown,
  construct: () => RawController,
  scopeOf: (row: RawController) => Scope,
): RawController {
  const rows = rendering;
  if (!rows) return construct();
  const controller = rows.pauseFor(construct);
  // An app that passes a row's own arguments on to a detail window has not made a row.
  if (typeof args === 'object' && args !== null && '$model' in args && !asWindow(controller)) {
    whenProvedRow(controller, args, () => {
      if (rendering === rows) rows.add(scopeOf(controller));
    });
  }
  return controller;
}
