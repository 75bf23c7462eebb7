// The globals that a device adds to JavaScript's own.
import { format } from 'node:util';
import { STRING_FORMATS } from './engine/string-formats';
import { timersOf } from './engine/timers';
import type { Table } from './types';
import type { VirtualDevice } from './virtual-device';

/** Most apps never use it, so it is made when it is first read. */
function defineLazily(global: Table, name: string, make: () => unknown): void {
  const set = (value: unknown): void => {
    const settings = { writable: true, enumerable: true, configurable: true };
    Object.defineProperty(global, name, { value, ...settings });
  };
  const get = (): unknown => {
    set(make());
    return global[name];
  };
  Object.defineProperty(global, name, { get, set, enumerable: true, configurable: true });
}

/** Titanium gives errors a toJSON, with their message and stack. */
function errorToJson(this: Table): Table {
  return Object.fromEntries(Object.getOwnPropertyNames(this).map((name) => [name, this[name]]));
}

export function defineGlobals(device: VirtualDevice): void {
  const { realm, platform, deployType, nodeModules } = device;
  const { global } = realm;
  const Ti = device.module('Ti').proxy;
  const { versionMajor, versionMinor, versionPatch } = device.module('Ti.Platform').proxy as Table;
  Object.assign(global.String as object, STRING_FORMATS);
  Object.defineProperty(global.Error.prototype, 'toJSON', {
    value: errorToJson,
    writable: true,
    configurable: true,
  });
  Object.assign(global, timersOf(device), {
    global,
    Ti,
    Titanium: Ti,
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
  global.console = nodeModules.get('console');
  defineLazily(global, 'process', () => nodeModules.get('process'));
  defineLazily(global, 'Buffer', () => (nodeModules.get('buffer') as Table).Buffer);
  if (device.bundle.manifest.modules.has('hyperloop'))
    global.Hyperloop = device.standInModule('Hyperloop');
}
