// The process global and the os module. Both describe the phone, never this computer.
import type EventEmitter from 'node:events';
import type { LogLevel } from '../journal';
import type { Host } from '../proxy/host';
import { isFunction, type Table } from '../types';
import type { Mirror } from './mirror';

const moduleOf = (device: Host, apiName: string): Table => device.module(apiName).proxy as Table;

export function osOf(device: Host): Table {
  const platform = moduleOf(device, 'Ti.Platform');
  const { applicationDataDirectory, tempDirectory } = moduleOf(device, 'Ti.Filesystem');
  const times = { user: 0, nice: 0, sys: 0, idle: 0, irq: 0 };
  const cpu = { model: platform.architecture, speed: 0, times };
  return {
    EOL: '\n',
    constants: { signals: {}, errno: {}, priority: {} },
    arch: () => platform.architecture,
    cpus: () => Array.from({ length: Number(platform.processorCount) }, () => cpu),
    endianness: () => 'LE',
    freemem: () => platform.availableMemory,
    totalmem: () => platform.totalMemory,
    getPriority: () => 0,
    setPriority: () => {},
    homedir: () => applicationDataDirectory,
    tmpdir: () => tempDirectory,
    hostname: () => platform.address,
    loadavg: () => [0, 0, 0],
    networkInterfaces: () => ({}),
    platform: () => platform.osname,
    release: () => platform.version,
    type: () => platform.name,
    uptime: () => platform.uptime,
    userInfo: () => ({
      uid: -1,
      guid: -1,
      username: platform.username,
      homedir: applicationDataDirectory,
      shell: null,
    }),
  };
}

/** It never emits `uncaughtException`: what the app throws goes to the journal. */
export function processOf(device: Host, Emitter: unknown, mirror: Mirror): unknown {
  const { clock, journal, realm, traits } = device;
  const process = new (Emitter as typeof EventEmitter)();
  const startedAt = clock.now;
  const streamFor = (level: LogLevel): Table => ({
    isTTY: false,
    writable: true,
    write(text: unknown): boolean {
      journal.log(level, String(text));
      return true;
    },
  });

  function nextTick(callback: unknown, ...args: unknown[]): void {
    if (!isFunction(callback))
      throw realm.typeError(`nextTick() needs a function, not ${typeof callback}.`);
    clock.schedule(callback, 0, args, false, 'tick');
  }

  function emitWarning(warning: unknown, name: unknown): void {
    const error = typeof warning === 'string' ? realm.error(warning) : (warning as Error);
    if (typeof warning === 'string') error.name = typeof name === 'string' ? name : 'Warning';
    journal.log('warn', `${error.name}: ${error.message}`);
    process.emit('warning', error);
  }

  const members = mirror.twinOf({
    platform: traits.osname,
    arch: moduleOf(device, 'Ti.Platform').architecture,
    title: moduleOf(device, 'Ti.App').name,
    version: moduleOf(device, 'Ti').version,
    debugPort: traits.debugPort,
    versions: {},
    env: {},
    config: {},
    argv: [],
    argv0: '',
    execArgv: [],
    execPath: '',
    pid: 0,
    ppid: 0,
    connected: false,
    noDeprecation: false,
    throwDeprecation: false,
    traceDeprecation: false,
    stdout: streamFor('info'),
    stderr: streamFor('error'),
    cwd: () => '/',
    uptime: () => (clock.now - startedAt) / 1000,
    abort: () => {},
    nextTick,
    emitWarning,
  });
  return Object.assign(process, members);
}
