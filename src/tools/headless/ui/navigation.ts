// The containers that stack windows: NavigationWindow, Tab and TabGroup.
import { type Native, nativeOf, proxiesOf } from '../proxy/native';
import { listOf, removeFrom } from '../types';
import { View } from './view';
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

  constructor(private readonly host: Native) {}

  get root(): Window | undefined {
    const root = nativeOf(this.host.stored.window);
    return root instanceof Window ? root : undefined;
  }

  show(): void {
    this.root?.showIn(this.host);
    for (const window of this.waiting.splice(0)) window.openIn(this.host);
  }

  push(value: unknown, isShown: boolean): Promise<unknown> {
    const window = expectWindow(this.host, value);
    if (isShown) return window.openIn(this.host);
    this.waiting.push(window);
    return this.host.device.realm.Promise.resolve();
  }

  pop(value: unknown): Promise<unknown> {
    const window = expectWindow(this.host, value);
    return removeFrom(this.waiting, window)
      ? this.host.device.realm.Promise.resolve()
      : window.$close();
  }

  popToRoot(): void {
    const { clock, display, isAndroid } = this.host.device;
    const pushed = display.visits
      .filter(({ host, window }) => host === this.host && window.isPushed)
      .reverse();
    clock.schedule(() => {
      // On iOS only the top window gets `close`.
      pushed
        .filter((visit) => visit.window.visit === visit)
        .forEach(({ window }, index) =>
          isAndroid || index === 0 ? window.leave() : window.vanish(),
        );
      display.refocus();
    });
  }
}

export class NavigationWindow extends Window {
  private readonly stack = new Stack(this);

  $openWindow(window: unknown): Promise<unknown> {
    return this.stack.push(
      window,
      this.visit?.state === 'open' && this.stack.root?.$closed !== true,
    );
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
    return this.device.isAndroid
      ? expectWindow(this, window).$open()
      : this.stack.push(window, this.visited);
  }

  // Android ignores the argument.
  $close(window: unknown): Promise<unknown> {
    return this.stack.pop(this.device.isAndroid ? this.stored.window : window);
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
    // On Android, the window of a tab that was never selected gets neither `open` nor `close`.
    if (!this.visited && !this.device.isAndroid) this.stack.root?.emit('close');
    this.visited = false;
    closeWindowsIn(this);
  }
}

export class TabGroup extends Window {
  private tabs: Tab[] = [];
  private chosen?: Tab | number;
  private shown?: Tab;

  get active(): Tab | undefined {
    return (
      (typeof this.chosen === 'number'
        ? this.tabs[this.chosen]
        : this.tabs.find((tab) => tab === this.chosen)) ?? this.tabs[0]
    );
  }

  get $tabs(): object[] {
    return proxiesOf(this.tabs);
  }

  set $tabs(tabs: unknown) {
    const next = listOf(tabs);
    for (const { proxy } of [...this.tabs]) if (!next.includes(proxy)) this.$removeTab(proxy);
    this.tabs = [];
    for (const tab of next) this.$addTab(tab);
  }

  get $activeTab(): object | undefined {
    return this.active?.proxy;
  }

  set $activeTab(tab: unknown) {
    this.chosen = typeof tab === 'number' ? tab : (nativeOf(tab) as Tab | undefined);
    this.update();
  }

  $setActiveTab(tab: unknown): void {
    this.$activeTab = tab;
  }

  $addTab(value: unknown): void {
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
    if (!this.$closed) this.device.clock.schedule(() => tab.close());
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
    const [index, previousIndex] = [active, previous].map((tab) => this.tabs.indexOf(tab as Tab));
    const event = { index, previousIndex, tab: active?.proxy, previousTab: previous?.proxy };
    previous?.emit('unselected', event);
    active?.show();
    active?.emit('selected', event);
    if (active) this.emit('focus', event);
  }

  protected override closeParts(): void {
    for (const tab of [...this.tabs]) tab.close();
    this.shown = undefined;
  }

  private update(): void {
    if (this.$closed) return;
    this.device.clock.schedule(() => {
      if (!this.$closed) this.openParts();
      this.device.display.refocus();
    });
  }
}
