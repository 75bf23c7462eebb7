import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Platform } from '../build/project';
import type { DeployType } from '../build/runtime';
import type { Bundle } from './engine/bundle';
import { Clock } from './engine/clock';
import { defineGlobals } from './engine/globals';
import { Loader } from './engine/loader';
import { Realm } from './engine/realm';
import { divertRejections, watchRejections } from './engine/rejections';
import type { AppError, Journal } from './journal';
import { Network } from './network/network';
import type { Observer } from './observer';
import type { DeviceOptions } from './options';
import type { Native } from './proxy/native';
import { moduleClassOf, proxyClassOf } from './registry';
import type { Storage } from './storage/storage';
import { type Callback, isFunction, isObject, removeFrom, type Table } from './types';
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

/** One run of an app. Its modules, clock, display and network are the only roots, as they are on a phone. */
export class VirtualDevice implements Installation {
  declare readonly platform: Platform;
  declare readonly bundle: Bundle;
  declare readonly options: DeviceOptions;
  declare readonly observer: Observer;
  declare readonly journal: Journal;
  declare readonly storage: Storage;
  readonly clock: Clock;
  readonly realm = new Realm(() => this.clock.now);
  readonly loader = new Loader(this);
  readonly display = new Display(this);
  readonly network = new Network(this);
  running = true;
  /** Native code has ended the app. */
  hasCrashed = false;
  private readonly modules = new Map<string, Native>();
  private reporting = false;

  constructor(installation: Installation, now: number) {
    Object.assign(this, installation);
    this.clock = new Clock(now);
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
    this.running = false;
    this.clock.clear();
    this.network.stop();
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
    this.running = false;
    this.clock.clear();
    this.network.stop();
    throw error;
  }

  module(apiName: string): Native {
    const module = this.modules.get(apiName) ?? new (moduleClassOf(apiName))(this, apiName);
    this.modules.set(apiName, module);
    return module;
  }

  create<Made extends Native = Native>(apiName: string, properties?: unknown): Made {
    const native = new (proxyClassOf(apiName))(this, apiName);
    this.observer.proxy?.(native.proxy, apiName);
    native.$applyProperties(properties);
    return native as Made;
  }

  /** Runs the app's code from native code: what it throws is an uncaught error. */
  guard(action: () => unknown): void {
    try {
      action();
    } catch (error) {
      this.report(error);
    }
  }

  /** Calls a callback of the app with an event, if there is one. */
  notify(callback: unknown, event: Table, receiver?: unknown): void {
    if (isFunction(callback))
      this.guard(() => (callback as Callback).call(receiver, this.realm.object(event)));
  }

  /** Runs timers and delivers replies until `duration` has passed. Real requests take no virtual time. */
  async advance(duration: number, isDone = (): boolean => false): Promise<void> {
    const end = this.clock.now + duration;
    for (await this.drain(); this.running && this.clock.nextAt <= end; await this.drain()) {
      if (this.clock.nextAt > this.clock.now && isDone()) return;
      this.guard(() => this.clock.runNext());
    }
    this.clock.restUntil(isDone() ? this.clock.now : end);
  }

  // A bootstrap script that exports `execute` holds up the start until it calls back.
  private runFirstOf([file, ...rest]: readonly string[]): void {
    const exported = file && this.loader.requireFrom('/')(file);
    if (rest.length === 0) return;
    if (isObject(exported) && isFunction(exported.execute))
      exported.execute(() => void this.clock.schedule(() => this.runFirstOf(rest)));
    else this.runFirstOf(rest);
  }

  // A turn of Node's loop runs every promise reaction and reports the rejections that nobody handled.
  private async drain(): Promise<void> {
    divertRejections();
    await nextTurn();
    while (this.clock.nextAt > this.clock.now && this.network.isBusy) {
      await this.network.nextReply();
      await nextTurn();
    }
  }

  private report(error: unknown): void {
    if (this.hasCrashed) return;
    const { message, stack } = this.journal.error(error);
    if (this.reporting) return;
    this.reporting = true;
    this.module('Ti.App').emit('uncaughtException', { message, stack });
    this.reporting = false;
  }
}
