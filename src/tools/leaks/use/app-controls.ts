// What a user does to the phone and not to a view: leaving the app, going back, waiting.
import { type Native, nativeOf } from '../../headless/proxy/native';
import { isFunction, type Table } from '../../headless/types';
import type { Window } from '../../headless/ui/window';
import type { VirtualDevice } from '../../headless/virtual-device';
import { type Control, listensTo } from './control';
import { BACK, CLOSE } from './steps';

/** Long enough for a splash screen or a delayed start. */
export const LONG_WAIT = 10000;
export const WAIT_KEY = 'wait';

const PAUSE_EVENTS = ['pause', 'paused', 'resume', 'resumed'];

function control(key: string, label: string, use: () => void, listeners?: number): Control {
  return { key, group: key, describe: () => label, use, listeners };
}

function countListeners({ listeners }: Native, types: string[]): number {
  return types.reduce((count, type) => count + listeners.of(type).length, 0);
}

/** The window that Back or the back swipe would close. */
export function windowLeftByBack({ display, isAndroid }: VirtualDevice): Window | undefined {
  const path = display.frontPath;
  const [outermost] = path;
  const pushed = path.reverse().find((window) => window.isPushed);
  if (pushed || !outermost) return pushed;
  if (!isAndroid) return outermost.stored.modal ? outermost : undefined;
  const endsTheApp = display.windowsIn().length === 1 || outermost.stored.exitOnClose === true;
  const handlesBack = path.some((window) => window.handlesBack);
  return handlesBack || !endsTheApp ? outermost : undefined;
}

/** iOS shows no Back button here. A swipe may still work, depending on settings not modelled. */
export function isBackDoubtful(device: VirtualDevice): boolean {
  const window = windowLeftByBack(device);
  if (!window || device.isAndroid) return false;
  const { navBarHidden, leftNavButton, leftNavButtons, hidesBackButton } = window.stored;
  return (
    !window.isPushed || Boolean(navBarHidden || leftNavButton || leftNavButtons || hidesBackButton)
  );
}

function pauseAndResume(device: VirtualDevice, front: Window): void {
  if (device.isAndroid) device.display.blur(front);
  device.display.pause();
  device.display.resume();
}

/** As when the screen opens another, or the system shows a window of its own. */
function coverAndUncover(device: VirtualDevice, front: Window): void {
  device.display.blur(front);
  device.display.refocus();
}

function homeButtonOf({ activity }: Window): Control[] {
  const actionBar = nativeOf((activity?.proxy as Table | undefined)?.actionBar) as
    Native | undefined;
  const handler = actionBar?.stored.onHomeIconItemSelected;
  if (!actionBar || !isFunction(handler)) return [];
  return [control('home', 'tap the Up button', () => actionBar.device.notify(handler, {}))];
}

export function appControls(device: VirtualDevice): Control[] {
  const { clock, display } = device;
  const path = display.frontPath;
  const front = path.at(-1);
  if (!front) return [];
  const controls = path.flatMap(homeButtonOf).slice(-1);

  const { onPause, onResume } = front.activity?.stored ?? {};
  const hasCallbacks = Boolean(onPause ?? onResume);
  const pauseListeners = countListeners(device.module('Ti.App'), PAUSE_EVENTS);
  if (hasCallbacks || pauseListeners > 0) {
    const use = (): void => pauseAndResume(device, front);
    controls.push(
      control('pause', 'leave the app and return', use, hasCallbacks ? undefined : pauseListeners),
    );
  }
  if (listensTo(front, 'focus', 'blur')) {
    controls.push(
      control('cover', 'cover the window and return', () => coverAndUncover(device, front)),
    );
  }
  if (clock.nextAt <= clock.now + LONG_WAIT) controls.push(control(WAIT_KEY, 'wait', () => {}));
  if (windowLeftByBack(device)) controls.push(control(BACK.key, BACK.label, () => display.back()));

  const closable =
    path.reverse().find((window) => window.isPushed) ?? display.windowsIn().slice(1).at(-1);
  if (closable) controls.push(control(CLOSE.key, CLOSE.label, () => closable.$close()));
  return controls;
}
