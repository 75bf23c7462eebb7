// The console global, and its Console class, which writes to streams or to a kind of Ti.API.
import { format, inspect } from 'node:util';
import type { LogLevel } from '../journal';
import type { Host } from '../proxy/host';
import { type Callback, isFunction, type Table } from '../types';

type Write = (level: LogLevel, text: string) => void;

function methodsOf(device: Host, write: Write, warn: (message: string) => void): Table {
  const counts = new Map<string, number>();
  const startTimes = new Map<string, number>();
  let indent = '';

  const writer =
    (level: LogLevel) =>
    (...args: unknown[]): void =>
      write(level, indent + format(...args));
  // Apps replace console.log, and expect the rest to follow.
  const log = (...args: unknown[]): unknown => (console.log as Callback)(...args);

  function group(...args: unknown[]): void {
    if (args.length > 0) log(...args);
    indent += '  ';
  }

  function count(label = 'default'): void {
    counts.set(label, (counts.get(label) ?? 0) + 1);
    log(`${label}: ${counts.get(label)}`);
  }

  function timeLog(label = 'default', ...args: unknown[]): void {
    const start = startTimes.get(label);
    if (start === undefined) warn(`Label "${label}" does not exist`);
    else log(`${label}: ${device.clock.now - start}ms`, ...args);
  }

  const console: Table = device.realm.object({
    log: writer('info'),
    info: writer('info'),
    debug: writer('debug'),
    trace: writer('trace'),
    warn: writer('warn'),
    error: writer('error'),
    dirxml: log,
    table: log,
    dir: (value: unknown) => log(inspect(value)),
    assert(condition: unknown, ...args: unknown[]): void {
      if (!condition) writer('warn')('Assertion failed:', ...args);
    },
    clear: () => {},
    count,
    countReset: (label = 'default') => void counts.delete(label),
    group,
    groupCollapsed: group,
    groupEnd(): void {
      indent = indent.slice(2);
    },
    time: (label = 'default') => void startTimes.set(label, device.clock.now),
    timeLog,
    timeEnd(label = 'default'): void {
      timeLog(label);
      startTimes.delete(label);
    },
  });
  return console;
}

/** Takes what `new Console()` takes. */
function writerTo(target: Table, errorStream?: Table, ignoresErrors?: boolean): Write {
  if (target.apiName === 'Ti.API') return (level, text) => (target[level] as Callback)(text);
  const options = isFunction(target.write)
    ? { stdout: target, stderr: errorStream, ignoreErrors: ignoresErrors }
    : target;
  const { stdout, stderr = stdout, ignoreErrors = true } = options;
  return (level, text) => {
    const stream = level === 'info' || level === 'debug' ? stdout : stderr;
    try {
      (stream as NodeJS.WritableStream).write(text);
    } catch (error) {
      if (!ignoreErrors) throw error;
    }
  };
}

export function consoleOf(device: Host, getProcess: () => Table): Table {
  const warn = (message: string): void => void (getProcess().emitWarning as Callback)(message);
  function Console(...args: Parameters<typeof writerTo>): Table {
    return methodsOf(device, writerTo(...args), warn);
  }
  const console = methodsOf(device, (level, text) => device.journal.log(level, text), warn);
  // V8's own console supplies the rest, such as profile(), and prints nothing.
  return Object.setPrototypeOf(
    Object.assign(console, { Console }),
    device.realm.global.console as Table,
  );
}
