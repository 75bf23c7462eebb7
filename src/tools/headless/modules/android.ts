import { Module } from '../proxy/module';
import { removeFrom } from '../types';
import { Activity } from '../ui/activity';

export class AndroidModule extends Module {
  $rootActivity = new Activity(this.device, 'Ti.Android.Activity').proxy;
  private readonly registrations: { receiver: unknown }[] = [];

  get $currentActivity(): object {
    return this.device.display.frontPath.at(-1)?.$activity ?? this.$rootActivity;
  }

  $registerBroadcastReceiver(receiver: unknown): void {
    const registration = { receiver };
    this.registrations.push(registration);
    this.device.observer.hold?.(
      registration,
      'receiver',
      'registered Ti.Android.BroadcastReceiver',
    );
  }

  $unregisterBroadcastReceiver(receiver: unknown): void {
    for (const registration of this.registrations.filter((each) => each.receiver === receiver))
      removeFrom(this.registrations, registration);
  }
}
