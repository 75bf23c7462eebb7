// Which window shows a controller.
import { isAlloyController } from '../build/alloy/generated-code';
import { type Native, nativeOf } from '../headless/proxy/native';
import type { Table } from '../headless/types';
import { Dialog } from '../headless/ui/dialog';
import { Tab } from '../headless/ui/navigation';
import { Window } from '../headless/ui/window';
import type { VirtualDevice } from '../headless/virtual-device';

interface Controller extends Table {
  getTopLevelViews(): unknown[];
}

/** The container that a view needs around it, and the property that takes the view. */
const WRAPPERS = new Map([
  ['Ti.UI.TableViewRow', ['Ti.UI.TableView', 'data']],
  ['Ti.UI.TableViewSection', ['Ti.UI.TableView', 'data']],
  ['Ti.UI.ListSection', ['Ti.UI.ListView', 'sections']],
]);

export function rootsOf(view: unknown): Native[] {
  if (isAlloyController(view)) return (view as Controller).getTopLevelViews().flatMap(rootsOf);
  const native = nativeOf(view);
  return native ? [native] : [];
}

/**
 * The window in a controller's markup or, if it has no markup, one that it made in code and put on
 * `$`.
 */
export function ownWindowOf(controller: object): Window | undefined {
  const roots = rootsOf(controller);
  if (roots.length > 0) return roots.find((root) => root instanceof Window);
  // One that is open already is another screen's.
  return Object.values(controller)
    .map(nativeOf)
    .find((native): native is Window => native instanceof Window && native.visit?.state !== 'open');
}

function showAbove(window: Window, dialog: Dialog): void {
  dialog.$show();
  window.$addEventListener('close', () => dialog.isShown && dialog.dismiss());
}

function containerFor(device: VirtualDevice, roots: Native[]): Window {
  if (roots[0] instanceof Tab)
    return device.create<Window>('Ti.UI.TabGroup', { tabs: [roots[0].proxy] });
  const window = device.create<Window>('Ti.UI.Window');
  if (roots[0] instanceof Dialog) showAbove(window, roots[0]);
  for (const root of roots.filter((each) => !(each instanceof Dialog))) {
    const [wrapper, property] = WRAPPERS.get(root.apiName) ?? [];
    window.$add(wrapper ? device.create(wrapper, { [property]: [root.proxy] }).proxy : root.proxy);
  }
  return window;
}

/** A new window for a controller that has none. */
export function windowAround(device: VirtualDevice, controller: object): Window {
  const window = containerFor(device, rootsOf(controller));
  // In the app, the kit disposes a controller without a window together with its parent. Here the
  // window plays the parent.
  ((controller as Table).__scope as { disposeWith(window: object): void } | undefined)?.disposeWith(
    window.proxy,
  );
  return window;
}
