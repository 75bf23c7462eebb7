import type { Native } from '../proxy/native';
import { removeFrom } from '../types';
import type { VirtualDevice } from '../virtual-device';
import type { Dialog } from './dialog';
import type { Window } from './window';

/** The platform's hold on a window, from `open()` until it has closed. */
export interface Visit {
  readonly window: Window;
  /** The NavigationWindow, Tab or SplitWindow that shows it. */
  readonly host?: Native;
  state: 'opening' | 'open';
  isClosing: boolean;
  /** What a test opened the window for. */
  controller?: object;
}

/** What is on the screen, oldest first. */
export class Display {
  readonly visits: Visit[] = [];
  readonly dialogs: { dialog: Dialog }[] = [];
  private focused?: Window;

  constructor(private readonly device: VirtualDevice) {}

  /** The windows that a host shows or, without a host, those that were opened by themselves. */
  windowsIn(host?: Native): Window[] {
    return this.visits
      .filter((visit) => visit.host === host && visit.state === 'open')
      .map(({ window }) => window);
  }

  /** The window that the user is looking at, after the containers around it. */
  get frontPath(): Window[] {
    const path: Window[] = [];
    for (let window = this.windowsIn().at(-1); window; window = window.frontPart())
      path.push(window);
    return path;
  }

  hold(window: Window, host?: Native): Visit {
    const visit: Visit = { window, host, state: 'opening', isClosing: false };
    this.visits.push(visit);
    this.device.observer.hold?.(visit, 'window', `open ${window.apiName}`);
    return visit;
  }

  release(visit: Visit): void {
    removeFrom(this.visits, visit);
    if (this.focused === visit.window) this.focused = undefined;
  }

  blur(window: Window): void {
    if (this.focused !== window) return;
    this.focused = undefined;
    window.emit('blur');
  }

  refocus(): void {
    const path = this.frontPath;
    const front = path.at(-1);
    for (const { window } of [...this.visits])
      if (!path.includes(window)) window.activity?.moveTo('covered');
    for (const { activity } of path) activity?.moveTo('front');
    if (front === this.focused) return;
    if (this.focused) this.blur(this.focused);
    this.focused = front;
    front?.emit('focus');
  }

  /** The user's Back button on Android, or back swipe on iOS. Returns whether there was anything to go back from. */
  back(): boolean {
    const dialog = this.dialogs.at(-1)?.dialog;
    if (dialog && this.device.isAndroid) return dialog.cancel();
    const path = this.frontPath;
    const [outermost] = path;
    const pushed = path.reverse().find((window) => window.isPushed);
    if (this.device.isAndroid) (pushed ?? outermost)?.pressBack();
    else if (pushed || outermost?.stored.modal) (pushed ?? outermost).$close();
    else return false;
    return outermost !== undefined;
  }

  /** Android destroys every activity, with `close` events, and later restores them, as it does on a switch to dark mode. */
  destroyActivities(): void {
    for (const { window, state } of [...this.visits].reverse()) {
      window.activity?.moveTo('absent');
      if (state === 'open') window.emit('close', { _closeFromActivityForcedToDestroy: true });
    }
  }

  restoreActivities(): void {
    for (const { window, state } of [...this.visits])
      if (state === 'open' && window.visit) window.announce();
    this.refocus();
  }
}
