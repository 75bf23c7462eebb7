// The modules that describe the app: Ti itself, Ti.App and the log.
import { format } from 'node:util';
import type { DeployType } from '../../build/runtime';
import type { Bundle } from '../engine/bundle';
import { Sdk } from '../engine/sdk';
import type { LogLevel } from '../journal';
import type { Host } from '../proxy/host';
import { Module } from '../proxy/module';
import type { Native } from '../proxy/native';

export interface AppHost extends Host {
  readonly bundle: Bundle;
  readonly deployType: DeployType;
  readonly loader: { include(path: string): void };
}

export class Titanium extends Module<AppHost> {
  $version = Sdk.CURRENT;
  $userAgent = `Titanium/${Sdk.CURRENT} (headless)`;

  protected override unmodelled(name: string): unknown {
    if (name !== 'include') return super.unmodelled(name);
    if (!this.device.sdk.mayPredate(6)) return undefined;
    return this.method(name, (...paths) => {
      for (const path of paths.flat()) this.device.loader.include(String(path));
    });
  }
}

const LEVELS: LogLevel[] = ['trace', 'debug', 'info', 'warn', 'error'];

export class Api extends Module {
  $trace = this.writer('trace');
  $debug = this.writer('debug');
  $info = this.writer('info');
  $warn = this.writer('warn');
  $error = this.writer('error');

  $log(level: unknown, ...args: unknown[]): void {
    const named = LEVELS.find((name) => name === String(level).toLowerCase());
    if (named) this.writer(named)(...args);
    else this.$info(level, ...args);
  }

  private writer(level: LogLevel): (...args: unknown[]) => void {
    return (...args) => this.device.journal.log(level, format(...args));
  }
}

export class App extends Module<AppHost> {
  private readonly info = this.device.bundle.manifest.info;
  $id = this.info.get('id') ?? 'com.example.app';
  $name = this.info.get('name') ?? 'app';
  $version = this.info.get('version') ?? '1.0';
  $guid = this.info.get('guid') ?? '';
  $publisher = this.info.get('publisher') ?? '';
  $url = this.info.get('url') ?? '';
  $description = this.info.get('description') ?? '';
  $copyright = this.info.get('copyright') ?? '';
  $arguments = this.device.realm.object();
  $deployType = this.device.deployType;

  $getArguments(): object {
    return this.$arguments;
  }
}

export class IosApp extends Module {
  private scene?: Native;

  /** A phone has one scene, which lives as long as the app. */
  get $currentScene(): object {
    this.scene ??= this.device.create('Ti.App.iOS.SceneProxy');
    return this.scene.proxy;
  }

  get $focusedScene(): object {
    return this.$currentScene;
  }

  get $scenes(): object[] {
    return [this.$currentScene];
  }

  /** The user allows what was asked for. */
  $registerUserNotificationSettings(settings: unknown): void {
    const { types = [] } = this.device.realm.copy(Object(settings) as { types?: unknown });
    this.emitSoon('usernotificationsettings', { types, success: true, code: 0 });
  }
}
