// The containers that stack windows: NavigationWindow, Tab and TabGroup.
import type { Hold } from '../holds/ledger';
import { isStandIn, type Native, nativeOf, proxiesOf } from '../proxy/native';
import { removeFrom, type Table } from '../types';
import type { Visit } from './display';
import { View, withoutStandIns } from './view';
import { type Cause, closeWindowsIn, strandWindowsIn, Window } from './window';

function expectWindow(host: Native, value: unknown): Window {
  const window = nativeOf(value);
  return window instanceof Window
    ? window
    : host.fail(`expected a window, not ${window?.apiName ?? String(value)}`);
}

/** The windows on top of a host's `window` property. */
class Stack {
  /** Pushed before the host was shown. */
  private readonly waiting: Window[] = [];

  constructor(private readonly host: View) {}

  get root(): Window | undefined {
    const root = nativeOf(this.host.stored.window);
    return root instanceof Window ? root : undefined;
  }

  show(): void {
    this.root?.showIn(this.host);
    for (const window of this.waiting.splice(0)) window.openIn(this.host);
  }

  push(value: unknown, isShown: boolean): Promise<unknown> {
    if (isStandIn(value)) return this.host.device.realm.Promise.resolve();
    const window = expectWindow(this.host, value);
    if (isShown) return window.openIn(this.host);
    this.waiting.push(window);
    return this.host.device.realm.Promise.resolve();
  }

  pop(value: unknown): Promise<unknown> {
    if (isStandIn(value)) return this.host.device.realm.Promise.resolve();
    const window = expectWindow(this.host, value);
    return removeFrom(this.waiting, window)
      ? this.host.device.realm.Promise.resolve()
      : window.$close();
  }

  /** The visits on top of the root, top first. */
  get pushed(): Visit[] {
    const { visits } = this.host.device.display;
    return visits.filter(({ host, window }) => host === this.host && window.isPushed).reverse();
  }

  /** With a cause, only the top window closes and the others are stranded. */
  popToRoot(cause?: Cause): void {
    const { clock, display } = this.host.device;
    const { pushed } = this;
    clock.schedule(() => {
      const stillOpen = pushed.filter((visit) => visit.window.visit === visit);
      for (const [index, { window }] of stillOpen.entries()) {
        if (index === 0 || !cause) window.leave();
        else window.strand(cause);
      }
      display.refocus();
    });
  }
}

/**
 * On Android it has no activity, and is only a list of windows. Back goes to the one in front, the
 * root too. When the last has gone, the NavigationWindow is stranded.
 */
export class NavigationWindow extends Window {
  private readonly stack = new Stack(this);
  private hasShownRoot = false;
  /** For the windows in Android's list. Each counts once its window has closed. */
  private readonly holds: Hold[] = [];

  override get handlesBack(): boolean {
    return this.frontPart()?.handlesBack ?? false;
  }

  override pressBack(): void {
    this.frontPart()?.pressBack();
  }

  $openWindow(window: unknown): Promise<unknown> {
    if (this.isStranded && this.device.traits.navigationIsAList) this.comeBack();
    const opening = this.stack.push(window, this.isOpen && this.hasShownRoot);
    this.list(nativeOf(window));
    return opening;
  }

  $closeWindow(value: unknown): Promise<unknown> {
    const window = nativeOf(value);
    const wasListed = window instanceof Window && this.unlist(window);
    const isWaiting = !this.hasShownRoot;
    if (wasListed && window.$closed && !isWaiting) return this.device.realm.Promise.resolve();
    return this.stack.pop(value);
  }

  $popToRootWindow(): void {
    for (const { window } of this.stack.pushed) this.unlist(window);
    this.endHolds();
    if (this.device.traits.popToRootClosesEveryWindow) this.stack.popToRoot();
    else this.stack.popToRoot({ rule: 'ios-popped-window-left-open', frames: this.callers() });
  }

  protected override openParts(): void {
    this.list(this.stack.root);
    this.hasShownRoot = true;
    this.stack.show();
  }

  protected override closeParts(): void {
    for (const window of this.device.display.windowsIn(this)) this.unlist(window);
    this.endHolds();
    this.hasShownRoot = false;
    super.closeParts();
  }

  protected override partHasGone(): void {
    const { display, traits } = this.device;
    if (!traits.navigationIsAList || this.host || this.visit?.isClosing !== false) return;
    if (!display.visits.some(({ host }) => host === this)) this.strand();
  }

  private list(window: Native | undefined): void {
    const { holds, traits } = this.device;
    if (!(window instanceof Window) || !traits.navigationIsAList) return;
    window.listedIn = new WeakRef(this);
    const parties = { holder: this, held: window, frames: window.callers() };
    if (holds)
      this.holds.push(holds.note('android-closed-window-in-stack', window.apiName, parties));
  }

  /** A pop to root calls `closeWindow` for all that is in the list, and so does `close`. */
  private endHolds(): void {
    for (const hold of this.holds.splice(0)) hold.isActive = false;
  }

  private unlist(window: Window): boolean {
    if (window.listedIn?.deref() !== this) return false;
    window.listedIn = undefined;
    const hold = this.holds.find(({ held }) => held?.deref() === window);
    if (hold && removeFrom(this.holds, hold)) hold.isActive = false;
    return true;
  }
}

export class Tab extends View {
  readonly stack = new Stack(this);
  /** Whether its window was opened since its group was. */
  visited = false;

  get $tabGroup(): object | undefined {
    return this.parent?.proxy;
  }

  get $active(): boolean {
    return this.parent instanceof TabGroup && this.parent.active === this;
  }

  set $active(active: unknown) {
    if (active && this.parent instanceof TabGroup) this.parent.$activeTab = this.proxy;
  }

  override get bubbleTarget(): undefined {
    return undefined;
  }

  $open(window: unknown): Promise<unknown> {
    const opensPlainly = !this.device.traits.tabsHaveStacks && !isStandIn(window);
    return opensPlainly
      ? expectWindow(this, window).$open()
      : this.stack.push(window, this.visited);
  }

  $close(window: unknown): Promise<unknown> {
    return this.stack.pop(this.device.traits.tabsHaveStacks ? window : this.stored.window);
  }

  $openWindow(window: unknown): Promise<unknown> {
    return this.$open(window);
  }

  $closeWindow(window: unknown): Promise<unknown> {
    return this.$close(window);
  }

  $popToRootWindow(): void {
    const { display, sdk, traits } = this.device;
    if (traits.tabsHaveStacks) return this.stack.popToRoot();
    // Android closes every window above the app's first, if that one is a TabGroup.
    const [first, ...above] = display.windowsIn();
    if (first instanceof TabGroup && !sdk.predates(12.7))
      for (const window of above.reverse()) window.$close();
  }

  override tap(): void {
    if (this.$active) this.stack.popToRoot();
    this.$active = true;
    this.emit('click');
  }

  show(): void {
    if (this.visited) return;
    this.visited = true;
    this.stack.show();
  }

  close(): void {
    this.visited = false;
    closeWindowsIn(this);
  }

  strandWindows(cause?: Cause): void {
    this.visited = false;
    strandWindowsIn(this, cause);
  }

  /** A tab that has a stack also has a NavigationWindow's methods, though no manual lists them. */
  protected override isModelled(name: string): boolean {
    const isOfAStack = name === 'openWindow' || name === 'closeWindow';
    return isOfAStack ? this.device.traits.tabsHaveStacks : super.isModelled(name);
  }
}

export class TabGroup extends Window {
  private tabs: Tab[] = [];
  private chosen?: Tab | number;
  private shown?: Tab;
  private isLocked = false;

  get active(): Tab | undefined {
    const { chosen, tabs } = this;
    const index = typeof chosen === 'number' ? chosen : tabs.indexOf(chosen as Tab);
    return tabs[index] ?? tabs[0];
  }

  get $tabs(): object[] {
    return proxiesOf(this.tabs);
  }

  set $tabs(tabs: unknown) {
    const next = withoutStandIns(tabs);
    for (const { proxy } of [...this.tabs]) if (!next.includes(proxy)) this.$removeTab(proxy);
    this.tabs = [];
    for (const tab of next) this.$addTab(tab);
  }

  get $activeTab(): object | undefined {
    return this.active?.proxy;
  }

  set $activeTab(tab: unknown) {
    if (this.isLocked) return;
    this.chosen = typeof tab === 'number' ? tab : (nativeOf(tab) as Tab | undefined);
    this.update();
  }

  $setActiveTab(tab: unknown): void {
    this.$activeTab = tab;
  }

  $disableTabNavigation(isDisabled: unknown): void {
    this.isLocked = isDisabled === true;
  }

  $addTab(value: unknown): void {
    if (isStandIn(value)) return;
    const tab = nativeOf(value);
    if (!(tab instanceof Tab))
      return this.fail(`expected a tab, not ${tab?.apiName ?? String(value)}`);
    tab.parent = this;
    this.tabs.push(tab);
    this.update();
  }

  $removeTab(value: unknown): void {
    const tab = typeof value === 'number' ? this.tabs[value] : (nativeOf(value) as Tab);
    if (!removeFrom(this.tabs, tab)) return;
    tab.parent = undefined;
    if (this.chosen === tab) this.chosen = undefined;
    if (this.isOpen || tab.stack.root?.isStranded) this.device.clock.schedule(() => tab.close());
    this.update();
  }

  override parts(): Native[] {
    return [...super.parts(), ...this.tabs];
  }

  override frontPart(): Window | undefined {
    return this.shown && this.device.display.windowsIn(this.shown).at(-1);
  }

  protected override openParts(): void {
    const { active, shown: previous } = this;
    if (!this.loadsLazily()) for (const tab of [...this.tabs]) tab.show();
    if (active === previous) return;
    this.shown = active;
    const event = this.changeEvent(active, previous);
    if (previous) this.emit('blur', event);
    previous?.emit('unselected', event);
    active?.show();
    active?.emit('selected', event);
    if (active) this.emit('focus', event);
  }

  protected override closeParts(): void {
    if (this.shown) this.emit('blur', this.changeEvent(this.shown, this.shown));
    if (!this.device.traits.closesTabsWithTheirGroup)
      return this.strandParts({ rule: 'ios-tab-left-open', frames: this.visit?.closedBy });
    for (const tab of [...this.tabs]) tab.close();
    this.shown = undefined;
  }

  protected override strandParts(cause?: Cause): void {
    for (const tab of [...this.tabs]) tab.strandWindows(cause);
    this.shown = undefined;
  }

  /** iOS has `lazyLoadingEnabled` from SDK 13.3, and turns it on by default from SDK 14. */
  private loadsLazily(): boolean {
    const { sdk, traits } = this.device;
    if (!traits.opensEveryTabAtOnce) return true;
    return !sdk.predates(13.3) && Boolean(this.stored.lazyLoadingEnabled ?? !sdk.mayPredate(14));
  }

  private changeEvent(tab?: Tab, previous?: Tab): Table {
    return {
      index: this.tabs.indexOf(tab as Tab),
      previousIndex: this.tabs.indexOf(previous as Tab),
      tab: tab?.proxy,
      previousTab: previous?.proxy,
    };
  }

  private update(): void {
    if (!this.isOpen) return;
    this.device.clock.schedule(() => {
      if (this.isOpen) this.openParts();
      this.device.display.refocus();
    });
  }
}
