// Which windows are open, and when a screen has closed. The kit's own `watchWindow` is of no use
// here, since it also closes what a phone leaves open, and the watcher must change nothing.
import { isAndroid, type Table } from '../../alloy/alloy-runtime';
import { type AnyWindow, onReal } from '../../core';
import { aliveAmong } from '../started';
import { treeOf } from '../views';
import type { Followed, Ref } from './followed';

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
  /** It is a NavigationWindow on Android, and its first window has closed. */
  hasLostRoot: boolean;
}

const isNavigationWindow = (window: AnyWindow): boolean =>
  window.apiName?.endsWith('.NavigationWindow') ?? false;

/** iOS logs an error if `navigationWindow` is read where there is none. There, `tab` gives it. */
function containerOf(window: AnyWindow, isOnAndroid: boolean): AnyWindow | undefined {
  const navigation = isOnAndroid ? window.navigationWindow : window.tab;
  return navigation && isNavigationWindow(navigation) ? navigation : window.tabGroup;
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
  private readonly open: Open[] = [];
  private readonly isOnAndroid = isAndroid();
  private readonly closed = new WeakSet<Followed>();

  constructor(private readonly events: WindowEvents) {}

  /** The screen has closed when the first of its windows has, and no other is open. */
  follow(screen: Followed, windows: object[], onFirstOpen?: () => void): void {
    for (let index = 0; index < windows.length; index++) {
      const ref = index === 0 ? screen.window! : new WeakRef(windows[index]);
      this.listen(screen, windows[index] as AnyWindow, ref, onFirstOpen);
    }
  }

  frontScreen(): Followed | undefined {
    for (let index = this.open.length - 1; index >= 0; index--)
      if (!this.open[index].screen.isPart) return this.open[index].screen;
    return undefined;
  }

  /** The window that the user is looking at. */
  frontWindow(): Titanium.UI.Window | undefined {
    const ofScreens = this.open.filter(({ screen }) => !screen.isPart).map(({ window }) => window);
    const plain = (aliveAmong(ofScreens) as Table[])
      .map(contentOf)
      .filter(({ apiName }) => apiName === 'Ti.UI.Window')
      .reverse();
    // The newest window is in front, unless the user has gone to another tab since.
    const focused = plain[0]?.tabGroup && plain.find((each) => each.tabGroup && each.focused);
    return (focused || plain[0]) as never;
  }

  viewsOnShow(): Set<object> {
    const refs = this.open.flatMap(({ window, container }) => [window, container ?? window]);
    return treeOf(aliveAmong(refs));
  }

  private listen(screen: Followed, window: AnyWindow, ref: Ref, onFirstOpen?: () => void): void {
    onReal(window, 'open', () => {
      onFirstOpen?.();
      onFirstOpen = undefined;
      this.onOpen(screen, ref);
    });
    onReal(window, 'close', () => this.onClose(screen, ref));
  }

  private onOpen(screen: Followed, ref: Ref): void {
    // Android fires `open` again for a window that it has restored.
    if (this.entryOf(ref)) return;
    const window = ref.deref() as AnyWindow;
    const container = containerOf(window, this.isOnAndroid);
    this.open.push({
      screen,
      window: ref,
      container: container && new WeakRef(container),
      hasLostRoot: false,
    });
    if (this.closed.delete(screen)) {
      // After `$.login.close()` and `$.main.open()`, one controller goes on in its second window.
      screen.isReopened ||= ref === screen.window;
      this.events.onReopened(screen);
    } else if (isNavigationWindow(window) && window.window) {
      this.listenToRoot(ref, new WeakRef(window.window));
    }
    this.events.onChange();
  }

  private listenToRoot(navigation: Ref, root: WeakRef<AnyWindow>): void {
    // Android's Back closes the first window, and tells the NavigationWindow nothing.
    const onRootClose = (): void => {
      const entry = this.entryOf(navigation);
      if (entry) entry.hasLostRoot = true;
      this.closeAbandoned();
    };
    // After a pop to root, iOS closes only the top window.
    const onRootFocus = (): void => {
      if (!root.deref()!.focused) return;
      for (const { screen, window } of this.contentsOf(navigation))
        if (window.deref() !== root.deref()) this.onClose(screen, window);
    };
    if (this.isOnAndroid) onReal(root.deref()!, 'close', onRootClose);
    else onReal(root.deref()!, 'focus', onRootFocus);
  }

  private onClose(screen: Followed, window: Ref): void {
    const entry = this.entryOf(window);
    if (entry) this.open.splice(this.open.indexOf(entry), 1);
    if (!this.open.some((each) => each.screen === screen)) this.end(screen);
    // iOS fires no `close` for the windows in a TabGroup, nor for all those in a NavigationWindow.
    for (const each of this.contentsOf(window)) this.onClose(each.screen, each.window);
    if (entry?.container) this.closeAbandoned();
    this.events.onChange();
  }

  private closeAbandoned(): void {
    for (const { screen, window, hasLostRoot } of [...this.open])
      if (hasLostRoot && this.contentsOf(window).length === 0) this.onClose(screen, window);
  }

  private entryOf(window: Ref): Open | undefined {
    return this.open.find((each) => each.window === window);
  }

  private contentsOf(window: Ref): Open[] {
    return this.open.filter(({ container }) => container && container.deref() === window.deref());
  }

  private end(screen: Followed): void {
    if (screen.isPart || this.closed.has(screen)) return;
    this.closed.add(screen);
    if (!screen.isReopened) this.events.onClosed(screen);
  }
}
