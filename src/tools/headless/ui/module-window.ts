import type { Frame } from '../../build/frames';
import { type Native, nativeOf } from '../proxy/native';
import { StandIn } from '../proxy/stand-in';
import { isObject, type Table } from '../types';
import { SplitWindow, Window } from './window';

/** How native modules name what takes the place of a window. */
export const NAMED_LIKE_A_WINDOW = /(Window|Drawer|SideMenu)$/;

/** The properties in which drawers take what they show, and the methods that set those. */
const PANE = /^(center|content|left|right|menu)\w*(Window|View)$/;
const SETTER = /^set([A-Z])(\w+)$/;
const MAIN_PANE = /^(center|content)/;

/**
 * A native module's window or drawer. It opens and closes, along with the windows that it was
 * given. A window that is replaced gets no `close`. For the rest it is a stand-in.
 */
export class ModuleWindow extends SplitWindow {
  private readonly standIn = new StandIn(this.device, this.apiName).proxy as Table;

  /** On Android, a drawer's "windows" are plain views. */
  override parts(): Native[] {
    const views = this.panes().filter((pane) => !(pane instanceof Window));
    return [...new Set([...super.parts(), ...views])];
  }

  override frontPart(): Window | undefined {
    const shown = this.device.display.windowsIn(this);
    const names = Object.keys(this.stored).filter((name) => MAIN_PANE.test(name));
    const main = names.map((name) => nativeOf(this.stored[name]));
    return shown.find((window) => main.includes(window)) ?? shown.at(-1);
  }

  protected override isPane(name: string): boolean {
    return PANE.test(name);
  }

  /** NappDrawer closes what it replaces only if that has the class which SDK 8 renamed. */
  protected override dropPane(window: Window, frames?: readonly Frame[]): void {
    const isOldStack =
      window.apiName === 'Ti.UI.iOS.NavigationWindow' && this.device.sdk.predates(8);
    // The app may have closed it in the same turn as it replaced it.
    if (isOldStack || window.visit?.isClosing) window.leave();
    // The drawer shows a pane without `open()`, so only the windows inside it are held.
    else window.strand(undefined, { rule: 'ios-replaced-stack-left-open', frames });
  }

  protected override openParts(): void {
    for (const part of Object.values(this.stored).map(nativeOf))
      if (part instanceof Window) part.showIn(this);
  }

  protected override unmodelled(name: string): unknown {
    const pane = name.replace(SETTER, (_, first: string, rest) => first.toLowerCase() + rest);
    if (pane === name || !PANE.test(pane)) return this.standIn[name];
    return this.method(name, (value) => {
      // A side menu also takes `{ window, animated }`.
      const isWrapped = !nativeOf(value) && isObject(value);
      this.write(pane, isWrapped ? value.window : value);
    });
  }
}
