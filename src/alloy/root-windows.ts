import {
  afterClose,
  type Cancel,
  type Closable,
  onWindow,
  type Scope,
  TRANSITION_TIME,
} from '../core';

/** Follows the top-level windows of one controller. They are done with when the first has closed and no other is open. */
export class RootWindows {
  readonly all: Closable[] = [];
  /** From the last `close` until `onDone`. */
  isClosing = false;
  private readonly open = new Set<Closable>();
  private hasFirstClosed = false;
  private cancelWait?: Cancel;

  constructor(
    private readonly scope: Scope,
    private readonly onDone: () => void,
  ) {}

  add(window: Closable): void {
    const { scope } = this;
    const isFirst = this.all.push(window) === 1;
    onWindow(scope, window, 'open', () => {
      this.open.add(window);
      this.isClosing = false;
      // A `dispose` that the app triggered by hand belonged to the visit before.
      if (isFirst) this.hasFirstClosed = scope._announced = false;
    });
    onWindow(scope, window, 'close', () => {
      this.open.delete(window);
      this.hasFirstClosed ||= isFirst;
      this.isClosing = this.hasFirstClosed && this.open.size === 0;
    });
    afterClose(scope, window, () => {
      if (this.all.length === 1) return this.finish();
      // After `login.close(); main.open()`, the one's `close` can come well before the other's `open`.
      this.cancelWait?.();
      this.cancelWait = scope.setTimeout(() => this.finish(), TRANSITION_TIME);
    });
  }

  private finish(): void {
    if (!this.isClosing) return;
    this.onDone();
    this.isClosing = false;
  }
}
