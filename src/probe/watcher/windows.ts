// Which windows are open, and when a screen has closed.
import type { Table } from '../../alloy/alloy-runtime';
import { type Closable, watchWindow } from '../../core';
import { aliveAmong } from '../started';
import { treeOf } from '../views';
import { type Followed, type Ref, withParts } from './followed';

export interface WindowEvents {
  onClosed(screen: Followed): void;
  onReopened(screen: Followed): void;
  /** Any window has opened or closed. */
  onChange(): void;
}

interface Open {
  readonly screen: Followed;
  readonly window: Ref;
  /** The NavigationWindow or TabGroup that it is in. */
  readonly container: Ref | undefined;
}

/** The plain window that a container shows first. */
function contentOf(window: Table): Table {
  const kind = (window.apiName as string).split('.').pop();
  const tab = kind === 'TabGroup' && (window.activeTab as Table | number);
  const activeTab = typeof tab === 'number' ? (window.tabs as Table[])[tab] : tab;
  const inner = activeTab
    ? activeTab.window
    : kind !== 'Window' && (window.window ?? window.detailView);
  return inner ? contentOf(inner as Table) : window;
}

export class Windows {
  /** Oldest first. */
  private open: Open[] = [];
  private readonly closed = new WeakSet<Followed>();

  constructor(private readonly events: WindowEvents) {}

  /** The screen has closed when the first of its windows has, and no other is open. */
  follow(screen: Followed, windows: object[], onFirstOpen?: () => void): void {
    for (let index = 0; index < windows.length; index++) {
      const ref = index === 0 ? screen.window! : new WeakRef(windows[index]);
      this.listen(screen, ref, onFirstOpen);
    }
  }

  frontScreen(): Followed | undefined {
    for (let index = this.open.length - 1; index >= 0; index--)
      if (!this.open[index].screen.isPart) return this.open[index].screen;
    return undefined;
  }

  /** The window that the user is looking at. */
  frontWindow(): Titanium.UI.Window | undefined {
    const contents = this.openWindows().map(contentOf).reverse();
    const plain = contents.filter(({ apiName }) => apiName === 'Ti.UI.Window');
    return (plain.find(({ focused }) => focused) ?? plain[0]) as never;
  }

  viewsOnShow(): Set<object> {
    return treeOf(this.openWindows());
  }

  private openWindows(): Table[] {
    return aliveAmong(this.open.map(({ window }) => window)) as Table[];
  }

  // A method of its own, so that the listeners can reach nothing but these arguments.
  private listen(screen: Followed, window: Ref, onFirstOpen?: () => void): void {
    let hasOpened = false;
    const onOpen = (): void => {
      if (!hasOpened) onFirstOpen?.();
      hasOpened = true;
      this.onOpen(screen, window);
    };
    watchWindow(window.deref() as Closable, onOpen, () => this.onClose(screen, window));
  }

  private onOpen(screen: Followed, window: Ref): void {
    // Android fires `open` again for a window that it has restored.
    if (this.open.some((each) => each.window === window)) return;
    const { navigationWindow, tabGroup } = window.deref() as Table;
    const container = navigationWindow ?? tabGroup;
    this.open.push({ screen, window, container: container ? new WeakRef(container) : undefined });
    if (this.closed.delete(screen)) {
      // After `$.login.close()` and `$.main.open()`, one controller goes on in its second window.
      screen.isReopened ||= window === screen.window;
      this.events.onReopened(screen);
    }
    this.events.onChange();
  }

  private onClose(screen: Followed, window: Ref): void {
    this.open = this.open.filter((each) => each.window !== window);
    if (!this.open.some((each) => each.screen === screen)) this.end(screen);
    this.closeContents(screen, window);
    this.events.onChange();
  }

  /** iOS fires no `close` for the windows in a TabGroup, or in the middle of a NavigationWindow. */
  private closeContents(screen: Followed, window: Ref): void {
    for (const each of this.open) {
      const isInside = each.screen.isPart
        ? this.closed.has(screen) && withParts(screen).includes(each.screen)
        : each.container !== undefined && each.container.deref() === window.deref();
      if (isInside) this.onClose(each.screen, each.window);
    }
  }

  private end(screen: Followed): void {
    if (screen.isPart || this.closed.has(screen)) return;
    this.closed.add(screen);
    if (!screen.isReopened) this.events.onClosed(screen);
  }
}
