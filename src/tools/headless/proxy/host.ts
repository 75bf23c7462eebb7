import type { Clock } from '../engine/clock';
import type { Realm } from '../engine/realm';
import type { Sdk } from '../engine/sdk';
import type { Ledger } from '../holds/ledger';
import type { Journal } from '../journal';
import type { Observer } from '../observer';
import type { DeviceOptions } from '../options';
import type { Traits } from '../platforms';
import type { Table } from '../types';
import type { Catalog } from './catalog';
import type { LoopGuard } from './loop-guard';
import type { Native } from './native';

/**
 * What every proxy may ask of the device that it lives on. An area that needs more says so in an
 * interface of its own: UiHost, StorageHost, NetworkHost and AppHost.
 */
export interface Host {
  readonly traits: Traits;
  /** For the tools that drive an app. The model itself reads `traits`. */
  readonly isAndroid: boolean;
  readonly sdk: Sdk;
  readonly catalog: Catalog;
  readonly realm: Realm;
  readonly clock: Clock;
  readonly journal: Journal;
  readonly observer: Observer;
  readonly options: DeviceOptions;
  /** Only if a test or a tool has asked for it. */
  readonly holds?: Ledger;
  readonly loopGuard: LoopGuard;
  create<Made extends Native = Native>(apiName: string, properties?: unknown): Made;
  module(apiName: string): Native;
  /** What takes the place of a native module, or of a Ti module that the catalog lacks. */
  standInModule(id: string): object;
  /** Runs the app's code from native code: what it throws is an uncaught error. */
  guard(action: () => unknown): void;
  /** Whether `guard` is running the app's code, as opposed to a test's. */
  readonly isInApp: boolean;
  /** Calls a callback of the app with an event, if there is one. */
  notify(callback: unknown, event: Table, receiver?: unknown): void;
}
