// The modules that describe the app and the phone.
import { createHash } from 'node:crypto';
import { format } from 'node:util';
import type { LogLevel } from '../journal';
import { Module } from '../proxy/module';
import { blobOf, bytesOf } from '../storage/blob';
import type { Table } from '../types';

export const SCREEN = { width: 390, height: 844 };

export class Titanium extends Module {
  $version = '13.4.1';
  $userAgent = 'Titanium/13.4.1 (headless)';
}

export class Api extends Module {
  private readonly writer =
    (level: LogLevel) =>
    (...args: unknown[]) =>
      this.device.journal.log(level, format(...args));
  $trace = this.writer('trace');
  $debug = this.writer('debug');
  $info = this.writer('info');
  $warn = this.writer('warn');
  $error = this.writer('error');

  $log(level: unknown, ...args: unknown[]): void {
    const named = ['trace', 'debug', 'info', 'warn', 'error'].find(
      (name) => name === String(level).toLowerCase(),
    );
    if (named) this.writer(named as LogLevel)(...args);
    else this.$info(level, ...args);
  }
}

export class App extends Module {
  private readonly info = this.device.bundle.manifest.info;
  $id = this.info.get('id') ?? 'com.example.app';
  $name = this.info.get('name') ?? 'app';
  $version = this.info.get('version') ?? '1.0';
  $guid = this.info.get('guid') ?? '';
  $arguments = this.device.realm.object();
  $deployType = this.device.deployType;
}

export class Platform extends Module {
  private readonly either = <Value>(ios: Value, android: Value): Value =>
    this.device.isAndroid ? android : ios;
  $osname = this.either('iphone', 'android');
  $name = this.either('iOS', 'android');
  $version = this.either('17.0', '14');
  $versionMajor = parseInt(this.$version);
  $versionMinor = 0;
  $versionPatch = 0;
  $model = 'Headless';
  $manufacturer = this.either('apple', 'Google');
  $id = '00000000-0000-4000-8000-000000000000';
  $locale = this.device.options.locale ?? 'en-US';
  $availableMemory = 2 ** 30;
  $batteryLevel = this.either(1, 100);
  $displayCaps = this.device.module('Ti.Platform.DisplayCaps').proxy;
  /** Drawn from the app's own Math.random, so that a run which seeds that can be repeated. */
  $createUUID(): string {
    const { random } = this.device.realm.global.Math as Math;
    const digit = (): string => Math.floor(random() * 16).toString(16);
    return 'xxxxxxxx-xxxx-4xxx-8xxx-xxxxxxxxxxxx'.replace(/x/g, digit);
  }
}

export class AndroidPlatform extends Module {
  $API_LEVEL = 34;
  $physicalSizeCategory = this.unmodelled('PHYSICAL_SIZE_CATEGORY_NORMAL');
}

export class DisplayCaps extends Module {
  $logicalDensityFactor = 2;
  $density = 'xhigh';
  $dpi = 320;
  $xdpi = 320;
  $ydpi = 320;
  // Android counts pixels and iOS points.
  $platformWidth = SCREEN.width * (this.device.isAndroid ? 2 : 1);
  $platformHeight = SCREEN.height * (this.device.isAndroid ? 2 : 1);
}

export class Locale extends Module {
  private strings?: Map<string, string>;
  $currentLocale = this.device.options.locale ?? 'en-US';

  get $currentLanguage(): string {
    return this.$currentLocale.split('-')[0];
  }

  get $currentCountry(): string {
    return this.$currentLocale.split('-')[1] ?? '';
  }

  $setLanguage(locale: string): void {
    this.$currentLocale = locale;
    this.strings = undefined;
  }

  $getString(key: string, hint?: string): string {
    const languages = ['en', this.$currentLanguage, this.$currentLocale];
    this.strings ??= new Map(
      languages.flatMap((language) => [...this.device.bundle.strings(language)]),
    );
    return this.strings.get(key) ?? hint ?? key;
  }
}

export class Ui extends Module {
  $hasSession = true;
  $FILL = 'FILL';
  $SIZE = 'SIZE';
  $convertUnits = (value: unknown): number => parseFloat(String(value)) || 0;
}

export class Gesture extends Module {
  $portrait = true;
  $landscape = false;
  $orientation = (this.device.module('Ti.UI').proxy as Table).PORTRAIT;
}

export class Geolocation extends Module {
  $locationServicesEnabled = true;
  $hasCompass = true;

  $getCurrentPosition(callback: unknown): Promise<unknown> {
    const coords = {
      latitude: 51.4779,
      longitude: -0.0015,
      altitude: 0,
      accuracy: 5,
      heading: 0,
      speed: 0,
      timestamp: this.device.clock.now,
    };
    return this.answer(callback, {
      success: true,
      code: 0,
      coords: this.device.realm.object(coords),
    });
  }
}

export class Utils extends Module {
  private readonly digest = (algorithm: string) => (data: unknown) =>
    createHash(algorithm).update(bytesOf(data)).digest('hex');
  $md5HexDigest = this.digest('md5');
  $sha1 = this.digest('sha1');
  $sha256 = this.digest('sha256');
  $base64encode = (data: unknown): object =>
    blobOf(this.device, Buffer.from(bytesOf(data).toString('base64')));
  $base64decode = (data: unknown): object =>
    blobOf(this.device, Buffer.from(bytesOf(data).toString(), 'base64'));
}

export class NetworkModule extends Module {
  $online = true;
  $networkType = this.unmodelled('NETWORK_WIFI');
  $networkTypeName = 'WIFI';
  $encodeURIComponent = encodeURIComponent;
  $decodeURIComponent = decodeURIComponent;
}
