import { SCREEN } from '../modules/system';
import type { Native } from '../proxy/native';
import { isFunction, type Table } from '../types';
import type { Activity } from './activity';
import type { Visit } from './display';
import { descendantsOf, View } from './view';

export class Window extends View {
  visit?: Visit;
  /** Only on Android. */
  readonly activity = this.device.isAndroid
    ? this.device.create<Activity>('Ti.Android.Activity')
    : undefined;

  get $activity(): object | undefined {
    return this.activity?.proxy;
  }

  set $activity(properties: unknown) {
    this.activity?.$applyProperties(properties);
  }

  get $closed(): boolean {
    return this.visit?.state !== 'open';
  }

  get $navigationWindow(): object | undefined {
    return this.visit?.host?.apiName.endsWith('.NavigationWindow')
      ? this.visit.host.proxy
      : undefined;
  }

  get $safeAreaPadding(): Table {
    return { top: 0, right: 0, bottom: 0, left: 0 };
  }

  override get $size(): Table {
    return { x: 0, y: 0, ...SCREEN };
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
    return this.activity ? [...super.parts(), this.activity] : super.parts();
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
    const visit = (this.visit = this.device.display.hold(this, host));
    return this.soon(visit, () => this.appear());
  }

  $close(): Promise<unknown> {
    const { visit } = this;
    if (!visit || visit.isClosing) return this.refuse('it is not open');
    visit.isClosing = true;
    // iOS cancels a window that is still opening, and fires neither event.
    if (visit.state === 'opening' && !this.device.isAndroid) {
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

  protected openParts(): void {}

  protected closeParts(): void {
    closeWindowsIn(this);
  }

  private appear(): void {
    (this.visit as Visit).state = 'open';
    this.announce();
    this.openParts();
    for (const view of descendantsOf(this)) view.emit('postlayout');
  }

  // The promises are marked as handled: apps ignore them, and a device does not crash on a rejected one.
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
export function closeWindowsIn(host: Native): void {
  for (const { window } of host.device.display.visits
    .filter((visit) => visit.host === host)
    .reverse())
    window.leave();
}

export class SplitWindow extends Window {
  protected override openParts(): void {
    for (const part of this.parts()) if (part instanceof Window) part.showIn(this);
  }
}
