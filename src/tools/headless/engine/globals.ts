import { format } from 'node:util';
import type { LogLevel } from '../journal';
import { StandIn } from '../proxy/stand-in';
import { isFunction, type Table } from '../types';
import type { VirtualDevice } from '../virtual-device';

const CONSOLE_LEVELS: Record<string, LogLevel> = {
  log: 'info',
  info: 'info',
  debug: 'debug',
  trace: 'trace',
  warn: 'warn',
  error: 'error',
};

function timers(device: VirtualDevice): Table {
  const starter =
    (name: string, repeats: boolean) =>
    (callback: unknown, delay?: unknown, ...args: unknown[]): number => {
      if (!isFunction(callback))
        throw device.realm.error(`${name}() needs a function, not ${typeof callback}.`);
      const timer = device.clock.schedule(
        callback,
        Math.max(Math.floor(Number(delay)) || 0, 0),
        args,
        repeats,
      );
      device.observer.hold?.(
        timer,
        repeats ? 'interval' : 'timeout',
        `${name} of ${timer.at - device.clock.now} ms`,
      );
      return timer.id;
    };
  const clear = (id: unknown): void => device.clock.cancel(id);
  const setTimeout = starter('setTimeout', false);
  const setImmediate = (callback: unknown, ...args: unknown[]): number =>
    setTimeout(callback, 0, ...args);
  const setInterval = starter('setInterval', true);
  return {
    setTimeout,
    setInterval,
    setImmediate,
    clearTimeout: clear,
    clearInterval: clear,
    clearImmediate: clear,
  };
}

function consoleOf(device: VirtualDevice): Table {
  const writers = Object.entries(CONSOLE_LEVELS).map(([name, level]) => [
    name,
    (...args: unknown[]) => device.journal.log(level, format(...args)),
  ]);
  // V8's own console supplies the rest, such as time() and group(), and prints nothing.
  return Object.assign(device.realm.global.console as Table, Object.fromEntries(writers));
}

function printf(template: unknown, ...values: unknown[]): string {
  let next = 0;
  return String(template).replace(
    /%%|%(?:(\d+)\$)?(0?)(\d*)(?:\.(\d+))?([sdifx@])/g,
    (match, position, zero, width, digits, type) => {
      if (match === '%%') return '%';
      const value = values[position ? position - 1 : next++];
      const whole = Math.trunc(Number(value)).toString(type === 'x' ? 16 : 10);
      const text =
        type === 'f'
          ? Number(value).toFixed(digits ?? 6)
          : 'dix'.includes(type)
            ? whole
            : String(value);
      return text.padStart(Number(width), zero || ' ');
    },
  );
}

const STRING_FORMATS = {
  format: printf,
  formatCurrency: (value: number) =>
    value.toLocaleString('en-US', { style: 'currency', currency: 'USD' }),
  formatDecimal: (value: number) => value.toLocaleString('en-US'),
  formatDate: (date: Date, dateStyle: 'short' = 'short') =>
    date.toLocaleDateString('en-US', { dateStyle }),
  formatTime: (date: Date, timeStyle: 'short' = 'short') =>
    date.toLocaleTimeString('en-US', { timeStyle }),
};

/** Its listeners are accepted and never called: what the app throws goes to the journal. */
function processOf({ realm, platform }: VirtualDevice, nextTick: unknown): Table {
  const process = realm.object({
    platform,
    nextTick,
    env: realm.object(),
    versions: realm.object(),
    version: '',
    cwd: () => '/',
  });
  for (const name of ['on', 'once', 'off', 'addListener', 'removeListener', 'emitWarning'])
    process[name] = () => process;
  return process;
}

/** Gives the app the globals that a device adds to JavaScript's own. */
export function defineGlobals(device: VirtualDevice): void {
  const { realm, platform, deployType } = device;
  const Ti = device.module('Ti').proxy;
  const timing = timers(device);
  const { versionMajor, versionMinor, versionPatch } = device.module('Ti.Platform').proxy as Table;
  Object.assign(realm.global.String as object, STRING_FORMATS);
  Object.assign(realm.global, timing, {
    global: realm.global,
    Ti,
    Titanium: Ti,
    Buffer,
    console: consoleOf(device),
    process: processOf(device, timing.setImmediate),
    require: device.loader.requireFrom('/'),
    alert: (message: unknown) => device.journal.log('alert', format(message)),
    L: (device.module('Ti.Locale').proxy as Table).getString,
    OS_IOS: platform === 'ios',
    OS_ANDROID: platform === 'android',
    OS_VERSION_MAJOR: versionMajor,
    OS_VERSION_MINOR: versionMinor,
    OS_VERSION_PATCH: versionPatch,
    ENV_DEV: deployType === 'development',
    ENV_DEVELOPMENT: deployType === 'development',
    ENV_TEST: deployType === 'test',
    ENV_PROD: deployType === 'production',
    ENV_PRODUCTION: deployType === 'production',
  });
  if (device.bundle.manifest.modules.has('hyperloop'))
    realm.global.Hyperloop = StandIn.module(device, 'Hyperloop');
}
