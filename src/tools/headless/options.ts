import type { Platform } from '../build/project';
import type { LogEntry } from './journal';
import type { Routes } from './network/routes';

export interface DeviceOptions {
  /** 'ios' by default. */
  platform?: Platform;
  /** Where the virtual clock starts. The real time by default. */
  now?: Date | number;
  /** Such as 'de' or 'en-GB'. 'en-US' by default. */
  locale?: string;
  /**
   * Answers to HTTP requests, by patterns such as 'GET https://example.com/books/*'. It is read for
   * each request.
   */
  routes?: Routes;
  /** Hosts, with or without a port, that the app may really reach. */
  allowHosts?: readonly string[];
  /** On Android, `onload` runs even after `abort()`, as it does on some devices. */
  loadAfterAbort?: boolean;
  /**
   * What `require` gives for these ids. Under a name such as 'Ti.Geolocation', members that replace
   * that module's own.
   */
  modules?: Readonly<Record<string, unknown>>;
  /** What Ti.App.Properties holds at first. */
  properties?: Readonly<Record<string, unknown>>;
  /**
   * Records what native code would hold, for `findNativeHolds`. With 'fail', such a hold also fails
   * `toBeCollected`.
   */
  nativeHolds?: 'report' | 'fail';
  /** @internal Modules that the project lacks, and that get a stand-in as native ones do. */
  standIns?: readonly string[];
  /** @internal A stand-in has `on` and `off`, as a socket of a native module does. */
  standInsEmit?: boolean;
  /** @internal `require` finds a file under any case, as in the iOS simulator. */
  ignoresCase?: boolean;
  /** Called for each line that the app logs. */
  onLog?: (entry: LogEntry) => void;
}
