// The modules that describe the phone.
import { SCREEN } from '../platforms';
import { Module } from '../proxy/module';
import { constantAt } from '../proxy/values';
import { isFunction, type Table } from '../types';
import type { AndroidModule } from './android';
import type { AppHost } from './app';

/** What every phone has an app for. */
const COMMON_SCHEMES = ['http', 'https', 'mailto', 'sms', 'tel'];

const schemeOf = (url: unknown): string => String(url).split(':')[0].toLowerCase();

export class Platform extends Module<AppHost> {
  protected override readonly stateForTests = ['availableMemory', 'batteryLevel', 'batteryState'];
  private readonly startedAt = this.device.clock.now;
  $osname = this.device.traits.osname;
  $name = this.device.traits.systemName;
  $version = this.device.traits.systemVersion;
  $versionMajor = parseInt(this.$version);
  $versionMinor = 0;
  $versionPatch = 0;
  $model = this.device.traits.model;
  $manufacturer = this.device.traits.manufacturer;
  $runtime = this.device.traits.engine;
  $id = '00000000-0000-4000-8000-000000000000';
  $locale = this.device.options.locale ?? 'en-US';
  $availableMemory = 2 ** 30;
  $batteryLevel = this.device.traits.fullBattery;

  get $displayCaps(): object {
    return this.device.module('Ti.Platform.DisplayCaps').proxy;
  }

  /** In seconds. The phone was switched on an hour before the app started. */
  get $uptime(): number {
    return 3600 + (this.device.clock.now - this.startedAt) / 1000;
  }

  /** Drawn from the app's own Math.random, so that a run which seeds that can be repeated. */
  $createUUID(): string {
    const { random } = this.device.realm.global.Math;
    const digit = (): string => Math.floor(random() * 16).toString(16);
    return 'xxxxxxxx-xxxx-4xxx-8xxx-xxxxxxxxxxxx'.replace(/x/g, digit);
  }

  $canOpenURL(url: unknown): boolean {
    return COMMON_SCHEMES.includes(schemeOf(url)) || this.isOwnUrl(url);
  }

  /** Nothing is opened, and the app stays in front. */
  $openURL(url: unknown, ...rest: unknown[]): boolean {
    const success = this.$canOpenURL(url);
    this.noteStandIn('openURL');
    if (this.isOwnUrl(url)) this.receive(String(url));
    if (isFunction(rest.at(-1))) this.answer(rest.at(-1), { success, code: success ? 0 : -1 });
    return success;
  }

  /** An app's scheme is its name, unless it declares another. */
  private isOwnUrl(url: unknown): boolean {
    const { name } = this.device.module('Ti.App').proxy as Table;
    return schemeOf(url) === String(name).toLowerCase().replace(/\W/g, '');
  }

  private receive(url: string): void {
    const { device } = this;
    if (device.traits.hasActivities) {
      const intent = device.create('Ti.Android.Intent', { data: url });
      (device.module('Ti.Android') as AndroidModule).root.receive(intent.proxy);
    } else {
      const launchOptions = device.realm.object({ url });
      device.module('Ti.App.iOS').emitSoon('handleurl', { launchOptions });
    }
  }
}

export class DisplayCaps extends Module {
  protected override readonly stateForTests = ['platformWidth', 'platformHeight'];
  $logicalDensityFactor = 2;
  $density = 'xhigh';
  $dpi = 320;
  $xdpi = 320;
  $ydpi = 320;
  $platformWidth = SCREEN.width * this.device.traits.screenUnitsPerPoint;
  $platformHeight = SCREEN.height * this.device.traits.screenUnitsPerPoint;
}

export class Gesture extends Module {
  protected override readonly stateForTests = ['portrait', 'landscape', 'orientation'];
  $portrait = true;
  $landscape = false;
  $orientation = constantAt(this.device, 'Ti.UI.PORTRAIT');

  protected override unmodelled(name: string): unknown {
    if (!this.listed(name)) return super.unmodelled(name);
    if (name === 'isPortrait') return this.method(name, () => this.$portrait);
    if (name === 'isLandscape') return this.method(name, () => this.$landscape);
    return super.unmodelled(name);
  }
}
