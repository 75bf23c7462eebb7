// Titanium's Node-style modules. Each is made when the app first asks for it.
import assert from 'node:assert';
import buffer from 'node:buffer';
import EventEmitter from 'node:events';
import { posix, win32 } from 'node:path';
import stream from 'node:stream';
import stringDecoder from 'node:string_decoder';
import { binaryOf } from '../storage/blob';
import type { TiBuffer } from '../storage/buffer';
import type { StorageHost } from '../storage/storage';
import type { Table } from '../types';
import { consoleOf } from './console';
import { fsOf } from './fs';
import { Mirror } from './mirror';
import { osOf, processOf } from './process';
import { utilOf } from './util';

type Maker = (device: StorageHost, modules: NodeModules) => unknown;

const BUFFER_LIMITS = { MAX_LENGTH: 2 ** 31 - 1, MAX_STRING_LENGTH: 2 ** 30 - 25 };

function assertOf(device: StorageHost, { mirror }: NodeModules): unknown {
  // Node would not take one of the app's errors for an error.
  function fail(...args: unknown[]): void {
    if (args[0] instanceof device.realm.global.Error) throw args[0];
    assert.fail(args[0] as string);
  }
  // Without a message, Node would look for the failed line on this computer's disk.
  function ok(...args: unknown[]): void {
    const [value, message] = args;
    if (value) return;
    if (message instanceof device.realm.global.Error) throw message;
    if (args.length === 0) (assert.ok as () => void)();
    assert.equal(value, true, message as string);
  }
  mirror.substitute(assert.fail, fail);
  for (const original of [assert.ok, assert.strict]) mirror.substitute(original, ok);
  return mirror.twinOf(assert);
}

function bufferOf(device: StorageHost, { mirror }: NodeModules): unknown {
  const from = (value: unknown, ...rest: unknown[]): Buffer =>
    Reflect.apply(Buffer.from, Buffer, [binaryOf(value) ?? value, ...rest]) as Buffer;
  // Node would print a warning for `new Buffer()`, and show old memory through allocUnsafe.
  function construct(value: unknown, ...rest: unknown[]): Buffer {
    return typeof value === 'number' ? Buffer.alloc(value) : from(value, ...rest);
  }
  mirror.substitute(Buffer, construct);
  mirror.substitute(Buffer.from, from);
  for (const original of [Buffer.allocUnsafe, Buffer.allocUnsafeSlow])
    mirror.substitute(original, (size: number) => Buffer.alloc(size));
  mirror.substitute(
    Buffer.isBuffer,
    (value) => (value as unknown) instanceof mirror.twinOf(Buffer),
  );

  const twin = mirror.twinOf(Buffer);
  Object.defineProperty(twin.prototype, 'toTiBuffer', {
    value(this: Uint8Array): object {
      return device.create<TiBuffer>('Ti.Buffer').holding(this).proxy;
    },
  });
  return mirror.twinOf({
    Buffer,
    SlowBuffer: construct,
    transcode: buffer.transcode,
    INSPECT_MAX_BYTES: buffer.INSPECT_MAX_BYTES,
    kMaxLength: BUFFER_LIMITS.MAX_LENGTH,
    kStringMaxLength: BUFFER_LIMITS.MAX_STRING_LENGTH,
    constants: BUFFER_LIMITS,
  });
}

function pathOf(device: StorageHost, { mirror }: NodeModules): unknown {
  // Node would start from this process's folder.
  for (const { resolve, relative } of [posix, win32]) {
    mirror.substitute(resolve, (...parts: string[]) => resolve('/', ...parts));
    mirror.substitute(relative, (from: string, to: string) => {
      const absolute = (path: string): string =>
        typeof path === 'string' ? resolve('/', path) : path;
      return relative(absolute(from), absolute(to));
    });
  }
  return mirror.twinOf(posix);
}

function eventsOf(device: StorageHost, { mirror }: NodeModules): unknown {
  return mirror.twinOf(EventEmitter);
}

const MAKERS = new Map<string, Maker>([
  ['assert', assertOf],
  ['buffer', bufferOf],
  ['console', (device, modules) => consoleOf(device, () => modules.get('process') as Table)],
  ['events', eventsOf],
  ['fs', (device, modules) => fsOf(device, modules.mirrorWithBuffer)],
  ['os', (device, { mirror }) => mirror.twinOf(osOf(device))],
  ['path', pathOf],
  ['process', (device, modules) => processOf(device, modules.get('events'), modules.mirror)],
  // Streams tell their kinds apart with instanceof, so twins would not work.
  ['stream', () => stream],
  ['string_decoder', (device, modules) => modules.mirrorWithBuffer.twinOf(stringDecoder)],
  ['tty', (device, { mirror }) => mirror.twinOf({ isatty: () => false })],
  ['util', (device, modules) => utilOf(device, modules.mirrorWithBuffer)],
]);

export class NodeModules {
  private readonly made = new Map<string, unknown>();
  private madeMirror?: Mirror;

  constructor(private readonly device: StorageHost) {}

  get mirror(): Mirror {
    this.madeMirror ??= new Mirror(this.device.realm);
    return this.madeMirror;
  }

  /** For a module that gives buffers, which have to be Titanium's kind. */
  get mirrorWithBuffer(): Mirror {
    this.get('buffer');
    return this.mirror;
  }

  has(id: string): boolean {
    return MAKERS.has(id);
  }

  get(id: string): unknown {
    if (!this.made.has(id)) this.made.set(id, MAKERS.get(id)?.(this.device, this));
    return this.made.get(id);
  }
}
