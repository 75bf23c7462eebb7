import { SCREEN } from '../platforms';
import type { Native } from '../proxy/native';
import { constantAt } from '../proxy/values';
import { isFunction, listOf, type Table } from '../types';
import type { Activity } from './activity';
import type { Visit } from './display';
import { lengthOf, View } from './view';

/**
 * A window is on the display from `open()` until it has closed: that is its visit. Opening and
 * closing each take one timer tick. A container shows other windows as its parts.
 */
export class Window extends View {
  visit?: Visit;
  /** Only on Android. */
  readonly activity = this.device.traits.hasActivities
    ? this.device.create<Activity>('Ti.Android.Activity')
    : undefined;
  private safeAreaView?: View;

  /** From its `open` event to its `close` event. */
  get isOpen(): boolean {
    return this.visit?.state === 'open';
  }

  get $activity(): object | undefined {
    return this.activity?.proxy;
  }

  set $activity(properties: unknown) {
    this.activity?.$applyProperties(properties);
  }

  get $closed(): boolean {
    return !this.visit;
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
    return this.visit?.host?.apiName.endsWith('.NavigationWindow')
      ? this.visit.host.proxy
      : undefined;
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
    return (
      host !== undefined && !(host instanceof SplitWindow) && host.stored.window !== this.proxy
    );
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
    if (this.visit) return this.refuse('it is already open');
    if ((properties as Table | undefined)?.modal) this.stored.modal = true;
    this.visit = this.device.display.hold(this, host);
    return this.soon(this.visit, () => this.appear());
  }

  $close(): Promise<unknown> {
    const { visit } = this;
    if (!visit || visit.isClosing) return this.refuse('it is not open');
    visit.isClosing = true;
    // A window that is still opening is cancelled, and fires neither event.
    if (visit.state === 'opening') {
      this.vanish();
      return this.device.realm.Promise.resolve();
    }
    return this.soon(visit, () => this.leave());
  }

  /** Opens at once, as a part of its host. */
  showIn(host: Native): void {
    if (this.visit) return;
    this.visit = this.device.display.hold(this, host);
    this.appear();
  }

  /** Closes at once, after the windows in it. */
  leave(): void {
    if (this.visit?.state !== 'open') return this.vanish();
    this.visit.isClosing = true;
    this.closeParts();
    this.device.display.blur(this);
    this.vanish();
    this.activity?.moveTo('absent');
    this.emit('close');
  }

  /** Goes without an event. */
  vanish(): void {
    if (this.visit) this.device.display.release(this.visit);
    this.visit = undefined;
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
    const isLast = !this.visit?.host && device.display.windowsIn().length === 1;
    this.$close();
    if (isLast && stored.exitOnClose !== false) device.clock.schedule(() => device.stop());
  }

  protected override isModelled(name: string): boolean {
    return name === 'activity' ? this.activity !== undefined : super.isModelled(name);
  }

  protected override unmodelled(name: string): unknown {
    if (name !== 'safeAreaView' || !this.listed(name)) return super.unmodelled(name);
    this.safeAreaView ??= this.device.create<View>('Ti.UI.View');
    this.safeAreaView.parent = this;
    return this.safeAreaView.proxy;
  }

  protected openParts(): void {}

  protected closeParts(): void {
    closeWindowsIn(this);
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

/** Closes the windows that a host shows, top first. */
export function closeWindowsIn(host: View): void {
  const visits = host.device.display.visits.filter((visit) => visit.host === host);
  for (const { window } of visits.reverse()) window.leave();
}

export class SplitWindow extends Window {
  protected override openParts(): void {
    for (const part of this.parts()) if (part instanceof Window) part.showIn(this);
  }
}
