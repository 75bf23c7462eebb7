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
 * given, and a window that is replaced closes. For the rest it is a stand-in.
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
    const main = this.panes(MAIN_PANE);
    return shown.find((window) => main.includes(window)) ?? shown.at(-1);
  }

  override write(name: string, value: unknown): void {
    const previous = nativeOf(this.stored[name]);
    super.write(name, value);
    if (!this.visit || !PANE.test(name) || previous === nativeOf(value)) return;
    this.device.clock.schedule(() => this.replace(previous));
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

  private panes(pattern = PANE): Native[] {
    const names = Object.keys(this.stored).filter((name) => pattern.test(name));
    return names.flatMap((name) => nativeOf(this.stored[name]) ?? []);
  }

  private replace(previous: Native | undefined): void {
    if (!this.isOpen) return;
    const isGone = previous instanceof Window && !this.panes().includes(previous);
    if (isGone && previous.visit?.host === this) previous.leave();
    for (const pane of this.panes()) if (pane instanceof Window) pane.showIn(this);
    this.device.display.refocus();
  }
}
