import type { Table } from '../headless/types';
import type { Visit } from '../headless/ui/display';
import type { Window } from '../headless/ui/window';
import { closeFromOutside } from './gestures';
import type { View } from './targets';

/**
 * A controller that a test opened. It holds the controller only while the window is open, so it
 * never hides or causes a leak.
 */
export class Screen {
  private readonly visitRef: WeakRef<Visit>;

  /** @internal Opens the window, unless the app has done so. */
  constructor(
    readonly name: string,
    controller: object,
    window: Window,
    private readonly settle: () => Promise<void>,
  ) {
    if (!window.visit) window.$open();
    const visit = Object.assign(window.visit as Visit, { controller });
    this.visitRef = new WeakRef(visit);
  }

  get isOpen(): boolean {
    return this.visit !== undefined;
  }

  /** The `$` of the screen, while it is open. */
  get controller(): Record<string, unknown> {
    return this.expectOpen().controller as Table;
  }

  /** Its window, while it is open. */
  get window(): View {
    return this.expectOpen().window.proxy as View;
  }

  /** Closes the window, if it is still open, and settles. */
  close(): Promise<void> {
    if (this.visit?.isClosing === false) closeFromOutside(this.visit.window);
    return this.settle();
  }

  /** @internal */
  get visit(): Visit | undefined {
    const visit = this.visitRef.deref();
    return visit && visit.window.visit === visit ? visit : undefined;
  }

  private expectOpen(): Visit {
    const { visit } = this;
    if (!visit)
      throw new Error(
        `The screen "${this.name}" has closed and holds nothing. Take what you need from it while it is open.`,
      );
    return visit;
  }
}
