// Follows the top-level windows of one controller. They are done with once the first has closed
// and no other is open, and that has lasted long enough for the app's own handlers to run.
import {
  type AnyWindow,
  type Cancel,
  closingTime,
  isTabGroup,
  reportCleanupError,
  TRANSITION_TIME,
  watchWindow,
} from '../core';
import { clearAndWait, clearOnceClosed, followGroupOf, type Watcher, watchers } from './tab-groups';
import { warnOnReopen } from './use-after-dispose';

export interface WindowOwner {
  outlivesWindow(): boolean;
  onFirstWindowOpen(): void;
  onWindowsDone(): void;
}

interface Watched {
  readonly window: AnyWindow;
  readonly stopWatching: Cancel;
  isOpen: boolean;
}

const isOpen = (watched: Watched): boolean => watched.isOpen;

export class RootWindows implements Watcher {
  /** From the last `close` until `onWindowsDone`. */
  isClosing = false;
  private readonly all: Watched[] = [];
  private hasFirstClosed = false;
  private timer: ReturnType<typeof setTimeout> | undefined = undefined;
  /** Those of the windows that are TabGroups. */
  private groups: AnyWindow[] | undefined = undefined;
  private stopWaitingForTabs: Cancel | undefined = undefined;

  constructor(private readonly owner: WindowOwner) {}

  add(window: AnyWindow): void {
    const stopWatching = watchWindow(
      window,
      () => this.onOpen(watched),
      () => this.onClose(watched),
    );
    const watched = { window, stopWatching, isOpen: false };
    this.all.push(watched);
    watchers.set(window, this);
    if (isTabGroup(window)) this.groups = [...(this.groups ?? []), window];
  }

  outlivesWindow(): boolean {
    return this.owner.outlivesWindow();
  }

  assumeClosed(window: AnyWindow): void {
    for (const watched of this.all) if (watched.window === window) this.onClose(watched);
  }

  /** Takes our listeners off, and leaves one that warns if a window is opened again. */
  release(controllerName: string): void {
    this.isClosing = false;
    this.stopWaiting();
    for (let index = 0; index < this.all.length; index++) {
      const watched = this.all[index];
      try {
        watchers.delete(watched.window);
        watched.stopWatching();
        if (this.groups?.includes(watched.window)) clearOnceClosed(watched.window);
        warnOnReopen(watched.window, controllerName);
      } catch (error) {
        reportCleanupError(error);
      }
    }
  }

  private onOpen(watched: Watched): void {
    followGroupOf(watched.window);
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
    this.timer = setTimeout(
      () => this.closeTabs(),
      closingTime(watched.window) + timeToOpenAnother,
    );
  }

  private stopWaiting(): void {
    if (this.timer !== undefined) clearTimeout(this.timer);
    this.timer = undefined;
    this.stopWaitingForTabs?.();
    this.stopWaitingForTabs = undefined;
  }

  /** The windows in a TabGroup close first, while their handlers are still attached. */
  private closeTabs(): void {
    this.timer = undefined;
    if (this.groups && this.isClosing && !this.outlivesWindow())
      this.stopWaitingForTabs = clearAndWait(this.groups, () => this.finish());
    if (!this.stopWaitingForTabs) this.finish();
  }

  private finish(): void {
    this.stopWaiting();
    if (!this.isClosing) return;
    this.owner.onWindowsDone();
    this.isClosing = false;
  }
}
