// The containers that stack windows: NavigationWindow, Tab and TabGroup.
import { isStandIn, type Native, nativeOf, proxiesOf } from '../proxy/native';
import { removeFrom, type Table } from '../types';
import { View, withoutStandIns } from './view';
import { closeWindowsIn, Window } from './window';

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

  popToRoot(): void {
    const { clock, display, traits } = this.host.device;
    const pushed = display.visits
      .filter(({ host, window }) => host === this.host && window.isPushed)
      .reverse();
    clock.schedule(() => {
      const stillOpen = pushed.filter((visit) => visit.window.visit === visit);
      for (const [index, { window }] of stillOpen.entries()) {
        if (index === 0 || traits.popToRootClosesEveryWindow) window.leave();
        else window.vanish();
      }
      display.refocus();
    });
  }
}

export class NavigationWindow extends Window {
  private readonly stack = new Stack(this);

  $openWindow(window: unknown): Promise<unknown> {
    const isShown = this.isOpen && this.stack.root?.isOpen !== false;
    return this.stack.push(window, isShown);
  }

  $closeWindow(window: unknown): Promise<unknown> {
    return this.stack.pop(window);
  }

  $popToRootWindow(): void {
    this.stack.popToRoot();
  }

  protected override openParts(): void {
    this.stack.show();
  }
}

export class Tab extends View {
  readonly stack = new Stack(this);
  /** Whether it was selected since its group opened. */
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

  $popToRootWindow(): void {
    this.stack.popToRoot();
  }

  override tap(): void {
    this.$active = true;
    this.emit('click');
  }

  show(): void {
    if (this.visited) return;
    this.visited = true;
    this.stack.show();
  }

  close(): void {
    if (!this.visited && this.device.traits.closesTabsThatWereNeverSelected)
      this.stack.root?.emit('close');
    this.visited = false;
    closeWindowsIn(this);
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
    const tab = nativeOf(value) as Tab;
    if (!removeFrom(this.tabs, tab)) return;
    tab.parent = undefined;
    if (this.chosen === tab) this.chosen = undefined;
    if (this.isOpen) this.device.clock.schedule(() => tab.close());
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
    for (const tab of [...this.tabs]) tab.close();
    this.shown = undefined;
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
