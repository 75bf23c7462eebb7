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

type Listener = Parameters<AnyWindow['addEventListener']>[1];

/** One window of a screen. */
interface Entry {
  readonly screen: Followed;
  readonly window: Ref;
  onFirstOpen: (() => void) | undefined;
  isOpen: boolean;
  /** The NavigationWindow or TabGroup that it is open in. */
  container: Ref | undefined;
  /** It is a NavigationWindow on Android, and its first window has closed. */
  hasLostRoot: boolean;
}

/** An event that has bubbled up counts for its source, which has heard of it already. */
function listenerOf(entries: WeakMap<object, Entry>, callback: (entry: Entry) => void): Listener {
  return function (this: object, event) {
    // Android fires `close` for a window that it is going to restore.
    if (event?._closeFromActivityForcedToDestroy) return;
    const entry = entries.get(event?.source ?? this);
    if (entry) callback(entry);
  };
}

const isNavigationWindow = (window: AnyWindow): boolean =>
  window.apiName === 'Ti.UI.NavigationWindow' || window.apiName === 'Ti.UI.iOS.NavigationWindow';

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
  private readonly open: Entry[] = [];
  private readonly isOnAndroid = isAndroid();

  private readonly followed = new WeakMap<object, Entry>();
  /** All windows share these two, which spares each window its closures. */
  private readonly openListener = listenerOf(this.followed, (entry) => this.onOpen(entry));
  private readonly closeListener = listenerOf(this.followed, (entry) => this.onClose(entry));

  constructor(private readonly events: WindowEvents) {}

  /**
   * A screen may have several windows, and has closed when the last open one has. A window that is
   * a top-level `<Require>` is followed twice, and the outer controller, which ends later, gets it.
   */
  follow(screen: Followed, window: AnyWindow, ref: Ref, onFirstOpen?: () => void): void {
    const isNew = !this.followed.has(window);
    const entry = {
      screen,
      window: ref,
      onFirstOpen,
      isOpen: false,
      container: undefined,
      hasLostRoot: false,
    };
    this.followed.set(window, entry);
    if (!isNew) return;
    window.addEventListener('open', this.openListener);
    window.addEventListener('close', this.closeListener);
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

  private onOpen(entry: Entry): void {
    // Android fires `open` again for a window that it has restored.
    if (entry.isOpen) return;
    const { screen } = entry;
    const window = entry.window.deref() as AnyWindow;
    const container = containerOf(window, this.isOnAndroid);
    entry.isOpen = true;
    entry.container = container ? new WeakRef(container) : undefined;
    entry.onFirstOpen?.();
    entry.onFirstOpen = undefined;
    this.open.push(entry);
    if (screen.isClosed) {
      screen.isClosed = false;
      // After `$.login.close()` and `$.main.open()`, one controller goes on in its second window.
      screen.isReopened ||= entry.window === screen.window;
      this.events.onReopened(screen);
    } else if (isNavigationWindow(window) && window.window) {
      this.listenToRoot(entry, window.window);
    }
    this.events.onChange();
  }

  private listenToRoot(navigation: Entry, root: AnyWindow): void {
    // Android's Back closes the first window, and tells the NavigationWindow nothing.
    const onRootClose = (): void => {
      navigation.hasLostRoot = true;
      this.closeAbandoned();
    };
    // After a pop to root, iOS closes only the top window.
    const onRootFocus = (): void => {
      if (!root.focused) return;
      for (const entry of this.contentsOf(navigation))
        if (entry.window.deref() !== root) this.onClose(entry);
    };
    if (this.isOnAndroid) onReal(root, 'close', onRootClose);
    else onReal(root, 'focus', onRootFocus);
  }

  private onClose(entry: Entry): void {
    const { open } = this;
    const { screen } = entry;
    if (open[open.length - 1] === entry) open.pop();
    else if (entry.isOpen) open.splice(open.indexOf(entry), 1);
    entry.isOpen = false;
    entry.hasLostRoot = false;
    let hasAnotherOpen = false;
    let isAnyInContainer = false;
    for (let index = 0; index < open.length; index++) {
      hasAnotherOpen ||= open[index].screen === screen;
      isAnyInContainer ||= open[index].container !== undefined;
    }
    if (!hasAnotherOpen && !screen.isPart && !screen.isClosed) {
      screen.isClosed = true;
      if (!screen.isReopened) this.events.onClosed(screen);
    }
    // iOS fires no `close` for the windows in a TabGroup, nor for all those in a NavigationWindow.
    if (isAnyInContainer) for (const inner of this.contentsOf(entry)) this.onClose(inner);
    if (entry.container) this.closeAbandoned();
    this.events.onChange();
  }

  private closeAbandoned(): void {
    for (const entry of [...this.open])
      if (entry.hasLostRoot && this.contentsOf(entry).length === 0) this.onClose(entry);
  }

  private contentsOf({ window }: Entry): Entry[] {
    return this.open.filter(({ container }) => container && container.deref() === window.deref());
  }
}
