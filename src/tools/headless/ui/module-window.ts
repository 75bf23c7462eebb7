import { nativeOf } from '../proxy/native';
import { StandIn } from '../proxy/stand-in';
import type { Table } from '../types';
import { SplitWindow, Window } from './window';

/** How native modules name what takes the place of a window. */
export const NAMED_LIKE_A_WINDOW = /(Window|Drawer|SideMenu)$/;

/**
 * A native module's window or drawer. It opens and closes, along with the windows that it was
 * given. For the rest it is a stand-in.
 */
export class ModuleWindow extends SplitWindow {
  private readonly standIn = new StandIn(this.device, this.apiName).proxy as Table;

  protected override openParts(): void {
    const isCentre = (name: string): number => Number(/^(center|content)/.test(name));
    // The last to open is in front.
    for (const name of Object.keys(this.stored).sort((a, b) => isCentre(a) - isCentre(b))) {
      const part = nativeOf(this.stored[name]);
      if (part instanceof Window) part.showIn(this);
    }
  }

  protected override unmodelled(name: string): unknown {
    return this.standIn[name];
  }
}
