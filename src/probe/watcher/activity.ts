// Whether the app is idle: in the foreground, with no touch and no change of window for a while.
import { isAndroid } from '../../alloy/alloy-runtime';
import type { Undo } from '../wrap';

const QUIET_TIME = 3000;

export class Activity {
  private lastAt = Date.now();
  private isInBackground = false;

  note(): void {
    this.lastAt = Date.now();
  }

  /** Not in the background, where the system ends an app that takes much memory. */
  isIdle(): boolean {
    return !this.isInBackground && Math.abs(Date.now() - this.lastAt) >= QUIET_TIME;
  }

  listen(): Undo {
    const listeners = Object.entries<() => void>({
      userinteraction: () => this.note(),
      paused: () => (this.isInBackground = true),
      resumed: () => {
        this.isInBackground = false;
        this.note();
      },
    });
    // Without this, iOS fires no `userinteraction`.
    if (!isAndroid()) Ti.App.trackUserInteraction = true;
    for (const [name, listener] of listeners) Ti.App.addEventListener(name, listener);
    return () =>
      listeners.forEach(([name, listener]) => Ti.App.removeEventListener(name, listener));
  }
}
