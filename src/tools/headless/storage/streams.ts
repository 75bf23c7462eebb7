// Streams over a file, a blob or a Ti.Buffer, and Ti.Stream, which reads and copies them.
import { Module } from '../proxy/module';
import { isStandIn, Native, nativeOf } from '../proxy/native';
import { isFunction, type Table } from '../types';
import { expectBuffer, TiBuffer } from './buffer';

const MODE_READ = 0;
const MODE_WRITE = 1;
const MODE_APPEND = 2;

const END = -1;

/** A File, Blob or TiBuffer. */
interface Source {
  bytes: Buffer | undefined;
}

/** Takes a callback off the end of the arguments, if there is one. */
const popCallback = (args: unknown[]): unknown =>
  isFunction(args.at(-1)) ? args.pop() : undefined;

/**
 * Without a callback, an operation returns its count of bytes. With one, the work is done at once
 * all the same, and the callback is told soon.
 */
function report(user: Native, callback: unknown, event: Table): unknown {
  const { device } = user;
  if (!callback) return event.bytesProcessed;
  device.clock.schedule(() => device.notify(callback, { success: true, code: 0, ...event }));
  return undefined;
}

export class Stream extends Native {
  private source?: Source;
  /** What a stream for reading had when it was opened. */
  private content?: Buffer;
  private position = 0;

  openOn(source: Source, mode: unknown): this {
    this.source = source;
    if (mode === MODE_READ) {
      this.content = source.bytes ?? this.fail('there is no such file');
    } else if (mode === MODE_APPEND) {
      source.bytes ??= Buffer.alloc(0);
      this.position = source.bytes.length;
    } else if (mode !== MODE_WRITE) {
      this.fail(`${mode} is not a mode`);
    } else if (!(source instanceof TiBuffer)) {
      source.bytes = Buffer.alloc(0);
    }
    return this;
  }

  /** The next bytes, or none at the end. */
  take(most = Infinity): Buffer {
    if (!this.content) this.fail('it is not open for reading');
    const bytes = this.content.subarray(this.position, this.position + most);
    this.position += bytes.length;
    return bytes;
  }

  put(bytes: Buffer): number {
    if (!this.source || this.content) this.fail('it is not open for writing');
    const before = this.source.bytes ?? Buffer.alloc(0);
    const end = this.position + bytes.length;
    const after = before.subarray(end);
    this.source.bytes = Buffer.concat([before.subarray(0, this.position), bytes, after]);
    this.position = end;
    return bytes.length;
  }

  $isReadable(): boolean {
    return this.content !== undefined;
  }

  $isWritable(): boolean {
    return this.source !== undefined && !this.content;
  }

  $read(buffer: unknown, ...args: unknown[]): unknown {
    const callback = popCallback(args);
    const range = expectBuffer(this, buffer).range(...args);
    // An empty buffer could never reach the end.
    const bytesProcessed = this.take(range.length).copy(range) || END;
    return report(this, callback, { source: this.proxy, bytesProcessed });
  }

  $write(buffer: unknown, ...args: unknown[]): unknown {
    const callback = popCallback(args);
    const bytesProcessed = this.put(expectBuffer(this, buffer).range(...args));
    return report(this, callback, { source: this.proxy, bytesProcessed });
  }

  $close(): void {
    this.source = undefined;
    this.content = undefined;
  }
}

/** Nothing connects, so it has nothing to read. */
export class Socket extends Native {
  $read(): number {
    this.noteStandIn('read');
    return END;
  }
}

export class StreamModule extends Module {
  $MODE_READ = MODE_READ;
  $MODE_WRITE = MODE_WRITE;
  $MODE_APPEND = MODE_APPEND;

  $createStream({ source, mode = MODE_READ }: Table): object {
    const native = nativeOf(source);
    const isBuffer = native instanceof TiBuffer;
    if (!isBuffer && mode !== MODE_READ) this.fail('only a Ti.Buffer can be written to');
    const bytes = (native as Partial<Source> | undefined)?.bytes;
    if (!bytes && !isStandIn(source)) this.fail('the source must be a Ti.Blob or a Ti.Buffer');
    const stream = this.device.create<Stream>(isBuffer ? 'Ti.BufferStream' : 'Ti.BlobStream');
    return stream.openOn(isBuffer ? native : { bytes: bytes ?? Buffer.alloc(0) }, mode).proxy;
  }

  $read(stream: unknown, buffer: unknown, ...args: unknown[]): void {
    this.streamOf(stream)?.$read(buffer, ...args);
  }

  $write(stream: unknown, buffer: unknown, ...args: unknown[]): void {
    this.streamOf(stream)?.$write(buffer, ...args);
  }

  $readAll(stream: unknown, buffer?: unknown, callback?: unknown): unknown {
    const bytes = this.streamOf(stream)?.take() ?? Buffer.alloc(0);
    const into = buffer ? expectBuffer(this, buffer) : this.device.create<TiBuffer>('Ti.Buffer');
    into.holding(bytes);
    if (!callback) return into.proxy;
    return report(this, callback, { source: stream, bytesProcessed: bytes.length });
  }

  $writeStream(fromStream: unknown, toStream: unknown, size: number, callback?: unknown): unknown {
    const bytes = this.streamOf(fromStream)?.take() ?? Buffer.alloc(0);
    this.streamOf(toStream)?.put(bytes);
    return report(this, callback, { fromStream, toStream, bytesProcessed: bytes.length });
  }

  $pump(stream: unknown, handler: unknown, chunkSize: number, isAsync = false): void {
    const { device } = this;
    const source = this.streamOf(stream);
    if (!source) return;
    const bytes = source.take();
    const size = chunkSize >= 1 ? Math.floor(chunkSize) : bytes.length;
    const deliver = (buffer: object | null, bytesProcessed: number, total: number): void => {
      const event = { source: stream, buffer, bytesProcessed, totalBytesProcessed: total };
      if (isAsync) report(this, handler, event);
      else device.notify(handler, { success: true, code: 0, ...event });
    };
    for (let start = 0; start < bytes.length; start += size) {
      const chunk = device
        .create<TiBuffer>('Ti.Buffer')
        .holding(bytes.subarray(start, start + size));
      deliver(chunk.proxy, chunk.$length, start + chunk.$length);
    }
    deliver(null, END, bytes.length);
  }

  /** Nothing for a socket or a stand-in, where no data ever comes. */
  private streamOf(value: unknown): Stream | undefined {
    const stream = nativeOf(value) ?? this.fail(`expected a stream, not ${value}`);
    return stream instanceof Stream ? stream : undefined;
  }
}
