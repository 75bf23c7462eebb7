import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Platform } from '../build/project';
import type { DeployType } from '../build/runtime';
import type { Bundle } from './engine/bundle';
import { Clock } from './engine/clock';
import { Loader } from './engine/loader';
import { Realm } from './engine/realm';
import { divertRejections, watchRejections } from './engine/rejections';
import type { Sdk } from './engine/sdk';
import { defineGlobals } from './globals';
import { Ledger } from './holds/ledger';
import type { AppError, Journal } from './journal';
import type { Locale } from './modules/locale';
import { Network } from './network/network';
import { NodeModules } from './node/node-modules';
import type { Observer } from './observer';
import type { DeviceOptions } from './options';
import { TRAITS, type Traits } from './platforms';
import { Catalog } from './proxy/catalog';
import { LoopGuard } from './proxy/loop-guard';
import type { Native } from './proxy/native';
import { StandIn } from './proxy/stand-in';
import { moduleClassOf, proxyClassOf, type WholeHost } from './registry';
import type { Storage } from './storage/storage';
import { isFunction, isObject, removeFrom, type Table } from './types';
import { Display } from './ui/display';

/** What stays the same when an app is restarted. */
export interface Installation {
  readonly platform: Platform;
  readonly bundle: Bundle;
  readonly options: DeviceOptions;
  readonly observer: Observer;
  readonly journal: Journal;
  readonly storage: Storage;
}

/**
 * One run of an app. Its modules, clock, display and network are the only roots, as they are on a
 * phone. This class wires the parts together; each part knows it only as a narrow host.
 */
export class VirtualDevice implements Installation, WholeHost {
  declare readonly platform: Platform;
  declare readonly bundle: Bundle;
  declare readonly options: DeviceOptions;
  declare readonly observer: Observer;
  declare readonly journal: Journal;
  declare readonly storage: Storage;
  readonly traits: Traits;
  readonly sdk: Sdk;
  readonly catalog: Catalog;
  readonly clock: Clock;
  readonly realm = new Realm(() => this.clock.read());
  readonly loopGuard = new LoopGuard((message) => this.realm.error(message));
  readonly nodeModules = new NodeModules(this);
  readonly loader = new Loader(this);
  readonly display: Display = new Display(this);
  readonly network = new Network(this);
  readonly holds?: Ledger;
  running = true;
  /** Native code has ended the app. */
  hasCrashed = false;
  isInApp = false;
  private readonly modules = new Map<string, Native>();
  private isReporting = false;

  constructor(installation: Installation, now: number) {
    Object.assign(this, installation);
    this.traits = TRAITS[this.platform];
    this.sdk = this.bundle.manifest.sdk;
    this.catalog = Catalog.of(this.platform, this.sdk);
    this.clock = new Clock(now);
    if (this.options.nativeHolds || this.observer.ledger) this.holds = new Ledger(this);
    if (this.holds) this.observer.ledger?.(this.holds);
    defineGlobals(this);
    const reported = new WeakMap<object, AppError>();
    watchRejections(this.realm, {
      unhandled: (reason, promise) => {
        if (!this.hasCrashed) reported.set(promise, this.journal.error(reason));
      },
      handled: (promise) => removeFrom(this.journal.errors, reported.get(promise)),
    });
    this.observer.context?.(this.realm.global);
  }

  get isAndroid(): boolean {
    return this.platform === 'android';
  }

  get deployType(): DeployType {
    return this.bundle.compiled?.deployType ?? 'development';
  }

  start(): void {
    this.guard(() => this.runFirstOf(this.bundle.startScripts));
  }

  stop(): void {
    this.halt();
    this.storage.closeConnections();
  }

  /**
   * Ends the app, as an exception in native code does. JavaScript cannot be stopped half-way, so
   * this throws to unwind it. What a `catch` block does then stores nothing and starts nothing.
   */
  crash(reason: string): never {
    const error = this.realm.error(`The app crashed in native code: ${reason}`);
    if (!this.hasCrashed) this.journal.error(error);
    this.hasCrashed = true;
    this.halt();
    throw error;
  }

  module(apiName: string): Native {
    const known = this.modules.get(apiName);
    if (known) return known;
    const module = new (moduleClassOf(apiName))(this, apiName);
    const replacements = this.options.modules?.[apiName];
    if (isObject(replacements)) Object.assign(module.stored, replacements);
    this.modules.set(apiName, module);
    return module;
  }

  create<Made extends Native = Native>(apiName: string, properties?: unknown): Made {
    const native = new (proxyClassOf(apiName, this.catalog))(this, apiName);
    this.observer.proxy?.(native.proxy, apiName);
    native.initialize(properties);
    return native as Made;
  }

  standInModule(id: string): object {
    return StandIn.module(this, id);
  }

  translate(key: string): string | undefined {
    return (this.module('Ti.Locale') as Locale).find(key);
  }

  guard(action: () => unknown): void {
    const wasInApp = this.isInApp;
    this.isInApp = true;
    try {
      action();
    } catch (error) {
      this.report(error);
    } finally {
      this.isInApp = wasInApp;
    }
  }

  notify(callback: unknown, event: Table, receiver?: unknown): void {
    if (isFunction(callback)) this.guard(() => callback.call(receiver, this.realm.object(event)));
  }

  /** Runs timers and delivers replies for `duration`. Real requests take no virtual time. */
  async advance(duration: number, isDone = (): boolean => false): Promise<void> {
    const end = this.clock.now + duration;
    this.holds?.functions.protectAgain();
    await this.drain();
    while (this.running && this.clock.nextAt <= Math.max(end, this.clock.now)) {
      if (this.clock.nextAt > this.clock.now && isDone()) return;
      this.guard(() => this.clock.runNext());
      await this.drain();
    }
    this.clock.restUntil(isDone() ? this.clock.now : end);
  }

  private halt(): void {
    this.running = false;
    this.clock.clear();
    this.network.stop();
  }

  // A bootstrap script that exports `execute` holds up the start until it calls back.
  private runFirstOf([file, ...rest]: readonly string[]): void {
    const exported = file && this.loader.requireFrom('/')(file);
    if (rest.length === 0) return;
    if (isObject(exported) && isFunction(exported.execute))
      exported.execute(() => void this.clock.schedule(() => this.runFirstOf(rest)));
    else this.runFirstOf(rest);
  }

  // A turn of Node's loop runs every promise reaction, and reports unhandled rejections.
  private async drain(): Promise<void> {
    divertRejections();
    await nextTurn();
    while (this.clock.nextAt > this.clock.now && this.network.isBusy) {
      await this.network.nextReply();
      await nextTurn();
    }
    this.loopGuard.startTurn();
    this.clock.startTurn();
  }

  private report(error: unknown): void {
    if (this.hasCrashed) return;
    const { message, stack } = this.journal.error(error);
    if (this.isReporting) return;
    this.isReporting = true;
    this.module('Ti.App').emit('uncaughtException', { message, stack });
    this.isReporting = false;
  }
}
