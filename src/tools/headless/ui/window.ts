import type { Frame } from '../../build/frames';
import type { Hold } from '../holds/ledger';
import type { NativeRuleId } from '../holds/rules';
import { SCREEN } from '../platforms';
import { type Native, nativeOf } from '../proxy/native';
import { constantAt } from '../proxy/values';
import { isFunction, listOf, type Table } from '../types';
import type { Activity } from './activity';
import type { Visit } from './display';
import { lengthOf, View } from './view';

interface Stranding {
  /** What showed the window. */
  readonly host?: WeakRef<Native>;
  readonly hold?: Hold;
}

/** Why iOS goes on holding a stranded window. */
export interface Cause {
  readonly rule: NativeRuleId;
  readonly frames?: readonly Frame[];
}

/**
 * A window is on the display from `open()` until it has closed: that is its visit. Opening and
 * closing each take one timer tick. A container shows other windows as its parts.
 *
 * A window is stranded when it has left the display without `close`. The platform still counts it
 * as open, and `close()` still closes it. The display does not hold it.
 */
export class Window extends View {
  visit?: Visit;
  /** The Android NavigationWindow that has it in its list, where it may stay after it has closed. */
  listedIn?: WeakRef<Window>;
  /** Only on Android. */
  readonly activity = this.device.traits.hasActivities
    ? this.device.create<Activity>('Ti.Android.Activity')
    : undefined;
  private safeAreaView?: View;
  private stranding?: Stranding;
  private readonly createdBy = this.device.holds?.stack();

  /** From its `open` event to its `close` event. */
  get isOpen(): boolean {
    return this.visit?.state === 'open';
  }

  get isStranded(): boolean {
    return this.stranding !== undefined;
  }

  /** The NavigationWindow, Tab or SplitWindow that shows it, or did until it was stranded. */
  get host(): Native | undefined {
    return this.visit?.host ?? this.stranding?.host?.deref();
  }

  /** Whether it is the first window of a NavigationWindow or Tab. */
  get isRoot(): boolean {
    const { host } = this;
    return !(host instanceof SplitWindow) && host?.stored.window === this.proxy;
  }

  get $activity(): object | undefined {
    return this.activity?.proxy;
  }

  set $activity(properties: unknown) {
    this.activity?.$applyProperties(properties);
  }

  get $closed(): boolean {
    return !this.visit && (!this.stranding || this.host instanceof SplitWindow);
  }

  get $focused(): boolean {
    const { display } = this.device;
    return this.frontPart() ? display.frontPath.includes(this) : display.focused === this;
  }

  get $orientation(): unknown {
    const portrait = constantAt(this.device, 'Ti.UI.PORTRAIT');
    const modes = listOf(this.stored.orientationModes);
    return modes.includes(portrait) ? portrait : (modes[0] ?? portrait);
  }

  get $navigationWindow(): object | undefined {
    if (this.device.traits.navigationIsAList) return this.listedIn?.deref()?.proxy;
    return this.host?.apiName.endsWith('.NavigationWindow') ? this.host.proxy : undefined;
  }

  get $safeAreaPadding(): Table {
    const none = { top: 0, right: 0, bottom: 0, left: 0 };
    if (!this.stored.extendSafeArea) return none;
    const { top, bottom } = this.device.traits.safeArea;
    // A container's own bar lies beneath the status bar.
    return { ...none, top: this.visit?.host ? 0 : top, bottom };
  }

  override get $size(): Table {
    const width = lengthOf(this.stored.width) || SCREEN.width;
    return { x: 0, y: 0, width, height: lengthOf(this.stored.height) || SCREEN.height };
  }

  /** Whether it lies on another window of its host. */
  get isPushed(): boolean {
    const host = this.visit?.host;
    return host !== undefined && !(host instanceof SplitWindow) && !this.isRoot;
  }

  /** Whether the app takes Android's Back button over. */
  get handlesBack(): boolean {
    return isFunction(this.stored.onBack) || this.listeners.of('androidback').length > 0;
  }

  override parts(): Native[] {
    const extras = [this.safeAreaView, this.activity].filter((part) => part !== undefined);
    return [...super.parts(), ...extras];
  }

  /** In a container, the window that is in front. */
  frontPart(): Window | undefined {
    return this.device.display.windowsIn(this).at(-1);
  }

  $open(properties?: unknown): Promise<unknown> {
    return this.openIn(undefined, properties);
  }

  openIn(host?: Native, properties?: unknown): Promise<unknown> {
    if (!this.$closed) return this.refuse('it is already open');
    this.unstrand();
    if ((properties as Table | undefined)?.modal) this.stored.modal = true;
    this.visit = this.device.display.hold(this, host);
    return this.soon(this.visit, () => this.appear());
  }

  $close(): Promise<unknown> {
    const { visit } = this;
    if (this.isRoot && this.device.traits.refusesToCloseRoots)
      return this.refuse(`the root window of a ${this.host?.apiName} cannot be closed by itself`);
    if (this.stranding) return this.closeStranded();
    if (!visit || visit.isClosing) return this.refuse('it is not open');
    visit.isClosing = true;
    visit.closedBy = this.callers();
    // A window that is still opening is cancelled, and fires neither event.
    if (visit.state === 'opening') {
      this.vanish();
      return this.device.realm.Promise.resolve();
    }
    return this.soon(visit, () => this.leave());
  }

  /** Opens at once, as a part of its host. One that still counts as open gets no `open`. */
  showIn(host: Native): void {
    if (this.visit) return;
    const wasClosed = this.$closed;
    this.comeBack(host);
    if (wasClosed) return this.appear();
    this.openParts();
  }

  /** Closes at once, after the windows in it. */
  leave(): void {
    if (!this.isOpen && !this.stranding) return this.vanish();
    if (this.visit) this.visit.isClosing = true;
    this.closeParts();
    this.device.display.blur(this);
    this.unstrand();
    this.noteWhetherHeldForGood();
    this.vanish();
    this.activity?.moveTo('absent');
    this.emit('close');
  }

  /** Leaves the display without `close`, and so do the windows in it. */
  strand(cause?: Cause, causeForParts = cause): void {
    if (!this.isOpen) return this.vanish();
    const { host, device } = this;
    this.strandParts(causeForParts);
    device.display.blur(this);
    this.vanish();
    const isHeld = cause && device.traits.holdsOpenWindows;
    const hold = isHeld ? device.holds?.note(cause.rule, this.apiName, cause) : undefined;
    this.stranding = { host: host && new WeakRef(host), hold };
  }

  /** The app's calls that are running or, if the user is acting, those that made the window. */
  callers(): readonly Frame[] | undefined {
    return this.device.holds?.stack(this.createdBy);
  }

  /** Goes without an event. */
  vanish(): void {
    const { visit } = this;
    if (!visit) return;
    this.device.display.release(visit);
    this.visit = undefined;
    if (visit.host instanceof Window) visit.host.partHasGone();
  }

  announce(): void {
    this.activity?.moveTo('created');
    this.emit('open');
    this.activity?.$invalidateOptionsMenu();
  }

  pressBack(): void {
    const { device, stored } = this;
    if (isFunction(stored.onBack)) return device.notify(stored.onBack, {}, this.proxy);
    if (this.handlesBack) return this.emit('androidback');
    const isLast = this.isLastActivity();
    if (isLast && stored.exitOnClose === false) return device.display.pause();
    this.$close();
    if (isLast) device.clock.schedule(() => device.stop());
  }

  protected override isModelled(name: string): boolean {
    return name === 'activity' ? this.activity !== undefined : super.isModelled(name);
  }

  protected override unmodelled(name: string): unknown {
    if (name === 'tab') return this.stackHost()?.proxy;
    if (name === 'tabGroup') return this.tabGroup()?.proxy;
    if (name !== 'safeAreaView' || !this.listed(name)) return super.unmodelled(name);
    this.safeAreaView ??= this.device.create<View>('Ti.UI.View');
    this.safeAreaView.parent = this;
    return this.safeAreaView.proxy;
  }

  protected openParts(): void {}

  protected closeParts(): void {
    closeWindowsIn(this);
  }

  protected strandParts(cause?: Cause): void {
    strandWindowsIn(this, cause);
  }

  /** A window that this container showed has left the display. */
  protected partHasGone(): void {}

  /** Goes onto the display without an event. */
  protected comeBack(host?: Native): void {
    this.unstrand();
    this.visit = this.device.display.hold(this, host);
    this.visit.state = 'open';
  }

  private noteWhetherHeldForGood(): void {
    if (!this.visit?.wasDestroyed || this.host || this.apiName !== 'Ti.UI.Window') return;
    this.device.holds?.note('android-restored-window', this.apiName, { frames: this.createdBy });
  }

  private unstrand(): void {
    if (this.stranding?.hold) this.stranding.hold.isActive = false;
    this.stranding = undefined;
  }

  private closeStranded(): Promise<unknown> {
    const { clock, realm } = this.device;
    return new realm.Promise((resolve) =>
      clock.schedule(() => resolve(this.stranding && this.leave())),
    );
  }

  /** What `tab` gives: its Tab or, on iOS, its NavigationWindow. */
  private stackHost(): Native | undefined {
    const { host } = this;
    if (host instanceof SplitWindow) return undefined;
    return host instanceof Window && this.device.traits.navigationIsAList ? undefined : host;
  }

  private tabGroup(): Native | undefined {
    return this.host instanceof Window ? undefined : this.host?.parent;
  }

  /** A NavigationWindow has no activity of its own: each of its windows has one. */
  private isLastActivity(): boolean {
    const { display } = this.device;
    const [outermost, ...others] = display.windowsIn();
    if (others.length > 0) return false;
    return (
      this === outermost || (this.host === outermost && display.windowsIn(outermost).length === 1)
    );
  }

  private appear(): void {
    (this.visit as Visit).state = 'open';
    this.announce();
    this.openParts();
    this.device.display.layOut(this);
  }

  // The promises are marked as handled: apps ignore them, and a device does not crash on a
  // rejected one.
  private soon(visit: Visit, action: () => void): Promise<unknown> {
    const { clock, display, realm } = this.device;
    const promise = new realm.Promise((resolve, reject) =>
      clock.schedule(() => {
        if (this.visit !== visit && visit.state === 'opening')
          return reject(realm.error('The window was closed before it had opened.'));
        if (this.visit === visit) action();
        display.refocus();
        return resolve(undefined);
      }),
    );
    promise.catch(() => {});
    return promise;
  }

  private refuse(reason: string): Promise<unknown> {
    const { realm } = this.device;
    this.warn(reason);
    const promise = realm.Promise.reject(realm.error(`${this.apiName}: ${reason}.`));
    promise.catch(() => {});
    return promise;
  }
}

const windowsHeldBy = (host: View): Window[] =>
  host.device.display.visits.filter((visit) => visit.host === host).map(({ window }) => window);

/** The windows that were stranded together with their host's place on the display. */
const strandedWith = new WeakMap<View, WeakRef<Window>[]>();

function strandedIn(host: View): Window[] {
  const windows = (strandedWith.get(host) ?? []).flatMap((window) => window.deref() ?? []);
  return windows.filter((window) => window.isStranded && window.host === host);
}

/** Closes the windows that a host shows, top first. */
export function closeWindowsIn(host: View): void {
  for (const window of [...strandedIn(host), ...windowsHeldBy(host)].reverse()) window.leave();
}

/** Strands them. They still close with the host. */
export function strandWindowsIn(host: View, cause?: Cause): void {
  const windows = windowsHeldBy(host);
  const refs = [...windows, ...strandedIn(host)].map((window) => new WeakRef(window));
  strandedWith.set(host, refs);
  for (const window of windows) window.strand(cause);
}

export class SplitWindow extends Window {
  override write(name: string, value: unknown): void {
    const previous = nativeOf(this.stored[name]);
    super.write(name, value);
    if (!this.visit || !this.isPane(name) || previous === nativeOf(value)) return;
    const frames = this.callers();
    this.device.clock.schedule(() => this.replace(previous, frames));
  }

  protected isPane(name: string): boolean {
    return name === 'masterView' || name === 'detailView';
  }

  protected panes(): Native[] {
    const names = Object.keys(this.stored).filter((name) => this.isPane(name));
    return names.flatMap((name) => nativeOf(this.stored[name]) ?? []);
  }

  /** What becomes of a window when another takes its place. */
  protected dropPane(window: Window, frames?: readonly Frame[]): void;
  protected dropPane(window: Window): void {
    window.leave();
  }

  protected override openParts(): void {
    for (const part of this.parts()) if (part instanceof Window) part.showIn(this);
  }

  private replace(previous: Native | undefined, frames?: readonly Frame[]): void {
    if (!this.isOpen) return;
    const isGone = previous instanceof Window && !this.panes().includes(previous);
    if (isGone && previous.visit?.host === this) this.dropPane(previous, frames);
    for (const pane of this.panes()) if (pane instanceof Window) pane.showIn(this);
    this.device.display.refocus();
  }
}
