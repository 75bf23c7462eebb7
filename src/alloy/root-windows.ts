// Follows the top-level windows of one controller. They are done with once the first has closed
// and no other is open, and that has lasted long enough for the app's own handlers to run.
import {
  type Cancel,
  type Closable,
  closingTime,
  reportCleanupError,
  TRANSITION_TIME,
  watchWindow,
} from '../core';
import { warnOnReopen } from './use-after-dispose';

export interface WindowOwner {
  onFirstWindowOpen(): void;
  onWindowsDone(): void;
}

interface Watched {
  readonly window: Closable;
  readonly stopWatching: Cancel;
  isOpen: boolean;
}

const isOpen = (watched: Watched): boolean => watched.isOpen;

export class RootWindows {
  /** From the last `close` until `onWindowsDone`. */
  isClosing = false;
  private readonly all: Watched[] = [];
  private hasFirstClosed = false;
  private timer: ReturnType<typeof setTimeout> | undefined = undefined;

  constructor(private readonly owner: WindowOwner) {}

  add(window: Closable): void {
    const stopWatching = watchWindow(
      window,
      () => this.onOpen(watched),
      () => this.onClose(watched),
    );
    const watched = { window, stopWatching, isOpen: false };
    this.all.push(watched);
  }

  /** Takes our listeners off, and leaves one that warns if a window is opened again. */
  release(controllerName: string): void {
    this.isClosing = false;
    this.stopWaiting();
    for (let index = 0; index < this.all.length; index++) {
      const watched = this.all[index];
      try {
        watched.stopWatching();
        warnOnReopen(watched.window, controllerName);
      } catch (error) {
        reportCleanupError(error);
      }
    }
  }

  private onOpen(watched: Watched): void {
    watched.isOpen = true;
    this.isClosing = false;
    if (watched !== this.all[0]) return;
    this.hasFirstClosed = false;
    this.owner.onFirstWindowOpen();
  }

  private onClose(watched: Watched): void {
    watched.isOpen = false;
    if (watched === this.all[0]) this.hasFirstClosed = true;
    this.isClosing = this.hasFirstClosed && !this.all.some(isOpen);
    // After `login.close(); main.open()`, the `close` of one can come well before the next `open`.
    const timeToOpenAnother = this.all.length > 1 ? TRANSITION_TIME : 0;
    this.stopWaiting();
    this.timer = setTimeout(() => this.finish(), closingTime(watched.window) + timeToOpenAnother);
  }

  private stopWaiting(): void {
    if (this.timer !== undefined) clearTimeout(this.timer);
    this.timer = undefined;
  }

  private finish(): void {
    this.timer = undefined;
    if (!this.isClosing) return;
    this.owner.onWindowsDone();
    this.isClosing = false;
  }
}
