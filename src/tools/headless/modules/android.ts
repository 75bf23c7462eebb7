import { Module } from '../proxy/module';
import { Native } from '../proxy/native';
import { removeFrom, type Table } from '../types';
import { Activity } from '../ui/activity';
import type { UiHost } from '../ui/display';

export class AndroidModule extends Module<UiHost> {
  readonly root = new Activity(this.device, 'Ti.Android.Activity');
  private readonly registrations: { receiver: unknown }[] = [];

  get $rootActivity(): object {
    return this.root.proxy;
  }

  get $currentActivity(): object {
    return this.device.display.frontPath.at(-1)?.$activity ?? this.root.proxy;
  }

  $registerBroadcastReceiver(receiver: unknown): void {
    const registration = { receiver };
    const description = 'registered Ti.Android.BroadcastReceiver';
    this.registrations.push(registration);
    this.device.observer.hold?.(registration, 'receiver', description);
  }

  $unregisterBroadcastReceiver(receiver: unknown): void {
    for (const registration of this.registrations.filter((each) => each.receiver === receiver))
      removeFrom(this.registrations, registration);
  }
}

export class AndroidApp extends Module {
  private readonly app = this.device.module('Ti.App').proxy as Table;
  $appVersionName = this.app.version;
  $launchIntent = this.device.create('Ti.Android.Intent', {
    packageName: this.app.id,
    className: `${this.app.id}.MainActivity`,
  }).proxy;
}

export class Intent extends Native {
  readonly categories = new Set<unknown>();
  /** Only plain values cross to native code. */
  private readonly extras = new Map<unknown, unknown>();

  $addCategory(category: unknown): void {
    this.categories.add(String(category));
  }

  $putExtra(name: unknown, value: unknown): void {
    const isPlain = typeof value === 'number' || typeof value === 'boolean';
    this.extras.set(name, isPlain ? value : String(value));
  }

  $hasExtra(name: unknown): boolean {
    return this.extras.has(name);
  }

  $getStringExtra(name: unknown): unknown {
    return this.extras.get(name) ?? null;
  }

  $getBooleanExtra(name: unknown, fallback: unknown): unknown {
    return this.extras.get(name) ?? fallback;
  }

  $getIntExtra = this.$getBooleanExtra;
  $getLongExtra = this.$getBooleanExtra;
  $getDoubleExtra = this.$getBooleanExtra;
}
