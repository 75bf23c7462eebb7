import { inspect } from 'node:util';
import { isObject, type Table } from './types';

export type LogLevel = 'trace' | 'debug' | 'info' | 'warn' | 'error' | 'alert';

export interface LogEntry {
  readonly level: LogLevel;
  readonly message: string;
}

/**
 * An uncaught error or unhandled rejection, as text: an Error would keep every `this` on its stack
 * alive.
 */
export interface AppError {
  readonly message: string;
  /** Its frames name files by their path in the app, such as /alloy/controllers/index.js. */
  readonly stack: string;
}

export interface SentRequest {
  readonly method: string;
  readonly url: string;
  /** With names in lower case. */
  readonly headers: Readonly<Record<string, string>>;
  readonly body: string | undefined;
}

/** What crossed the bridge to native code. */
export interface Traffic {
  /** Method calls and property writes on proxies. */
  calls: number;
  /** List items, table rows, pages and picker rows that those calls carried. */
  items: number;
  /**
   * The calls by name, such as 'Ti.UI.ListSection.setItems', or 'Ti.UI.Label.text=' for a write.
   */
  byName: Record<string, number>;
}

/** So that a long run does not grow. */
const KEPT_ENTRIES = 1000;

function append<Entry>(list: Entry[], entry: Entry): Entry {
  list.push(entry);
  if (list.length > KEPT_ENTRIES) list.shift();
  return entry;
}

export function describeError(error: unknown): AppError {
  const {
    message,
    stack,
    error: eventText,
  } = isObject(error) ? error : ({ message: error } as Table);
  // Apps often reject with a Titanium event, which has its text in `error`.
  const given = [message, eventText].find((each) => typeof each === 'string');
  const text = given ?? inspect(error, { breakLength: Infinity, depth: 1 });
  return { message: text, stack: typeof stack === 'string' ? stack : text };
}

/**
 * What an app did, kept across restarts. It holds only text and numbers, so nothing in the app
 * stays alive through it.
 */
export class Journal {
  readonly logs: LogEntry[] = [];
  readonly errors: AppError[] = [];
  readonly requests: SentRequest[] = [];
  readonly standIns = new Set<string>();
  /** The keys of routes that would have answered the requests that none did. */
  readonly missingRoutes = new Set<string>();
  traffic?: Traffic;

  constructor(private readonly onLog?: (entry: LogEntry) => void) {}

  log(level: LogLevel, message: string): void {
    const entry = append(this.logs, { level, message });
    this.onLog?.(entry);
  }

  error(error: unknown): AppError {
    return append(this.errors, describeError(error));
  }

  request(request: SentRequest): void {
    append(this.requests, request);
  }

  missingRoute(key: string): void {
    if (this.missingRoutes.size < KEPT_ENTRIES) this.missingRoutes.add(key);
  }

  countCall(apiName: string, member: string): void {
    if (!this.traffic) return;
    const name = `${apiName}.${member}`;
    this.traffic.calls++;
    this.traffic.byName[name] = (this.traffic.byName[name] ?? 0) + 1;
  }

  countItems(count: number): void {
    if (this.traffic) this.traffic.items += count;
  }
}
