// Answers, in one launch, the requests for which the user has no route. Nothing leaves the machine.
import type { Frame } from '../../build/frames';
import type { SentRequest } from '../../headless/journal';
import type { Interceptor, Reply, Route } from '../../headless/network/routes';
import { type Call, type CallNames, keyOfCall, nearestTo } from './calls';
import { onTheDayOf } from './dates';
import { plainReply } from './plain-reply';
import { type Json, type JsonObject, plainJson, type Replies, type Visitor } from './replies';

/** What stands in place of an HTTP method in the key of a native module's answer. */
export const NATIVE = 'NATIVE';

const FIRST_REPLY: JsonObject = { json: {} };
const FIRST_NATIVE_ANSWER: JsonObject = { json: { success: true, code: 0 } };

/**
 * A reply takes no time here, so an app that asks again as soon as it has one would never let the
 * clock move. After this many such requests in a second, each reply takes the second.
 */
const MOST_IN_A_ROW = 12;
const SECOND = 1000;

export interface Surroundings {
  names: CallNames;
  isAllowed(url: string): boolean;
  /** Where the app's clock starts, and where it is. */
  startTime: number;
  now(): number;
  stack(): Frame[];
}

export class Server {
  /** Every learnt reply fails, as on a phone without a connection. */
  isOffline = false;
  /** A call that is not known gets a first reply, which is added to `replies`. */
  isLearning = false;
  /** Sees each value of each reply as it is given. */
  visitor?: Visitor;
  /** The keys of the calls that have no route of the user's, in the order of the requests. */
  readonly asked: string[] = [];
  /** Those that had no learnt reply either. */
  readonly unknown = new Set<string>();
  /** The keys of routes that would have answered them. */
  readonly missingRoutes = new Set<string>();
  /** The calls that were made again at once and without end. */
  readonly floods = new Set<string>();
  /** The stacks of those floods for which a learnt reply is not to blame. */
  readonly appsFloods = new Map<string, Frame[]>();
  /** For each call, the different requests that made it, such as those for one page after another. */
  private readonly requests = new Map<string, Set<string>>();
  private readonly rows = new Map<string, { since: number; count: number; turn: number }>();
  /** Counts the turns of the event loop in which a request was made. */
  private turn = 0;

  constructor(
    public replies: Replies,
    private readonly around: Surroundings,
  ) {}

  readonly intercept: Interceptor = (request, route) => {
    if (!route && this.around.isAllowed(request.url)) return undefined;
    const call = this.around.names.callOf(request);
    const key = call ? keyOfCall(call) : `${request.method} ${request.url}`;
    const answer = route ?? (call && this.replyTo(call, request));
    if (!this.isFlooding(key)) return answer;
    // The real server may well hold its answer back, as for long polling.
    const isLearnt = answer && !route;
    if (!isLearnt && !this.appsFloods.has(key)) this.appsFloods.set(key, this.around.stack());
    return slowed(answer ?? { error: 'There is no network.' });
  };

  /** The most different requests that have been made for one call. */
  get mostVariants(): number {
    return Math.max(0, ...[...this.requests.values()].map(({ size }) => size));
  }

  /** A learnt reply as the app gets it. */
  plainReplyTo(key: string, visitor?: Visitor): Reply {
    return plainReply(key, onTheDayOf(this.around.startTime, this.replies[key]), visitor);
  }

  /** What a native module gives to the callback of a method, or with an event. */
  nativeAnswer(name: string): Json {
    const key = `${NATIVE} ${name.replaceAll(' ', '')}`;
    this.asked.push(key);
    if (!this.replies[key]) this.noteUnknown(key, FIRST_NATIVE_ANSWER);
    const { json } = this.replies[key] ?? FIRST_NATIVE_ANSWER;
    return plainJson(json, [key, 'json'], this.visitor);
  }

  /** The key of the reply that answers a call: its own, or that of the most similar call. */
  keyFor(call: Call): string | undefined {
    return this.replies[keyOfCall(call)]
      ? keyOfCall(call)
      : nearestTo(call, Object.keys(this.replies));
  }

  private replyTo(call: Call, { method, url, body }: SentRequest): Reply | undefined {
    const key = keyOfCall(call);
    const variants = this.requests.get(key) ?? new Set<string>();
    if (this.isLearning) this.requests.set(key, variants.add(JSON.stringify([url, body])));
    this.asked.push(key);
    this.missingRoutes.add(`${method} ${url.split('?')[0]}`);
    if (this.isOffline) return undefined;
    if (!this.replies[key]) this.noteUnknown(key, FIRST_REPLY);
    const known = this.keyFor(call);
    return known === undefined ? undefined : this.plainReplyTo(known, this.visitor);
  }

  private noteUnknown(key: string, first: JsonObject): void {
    this.unknown.add(key);
    if (this.isLearning) this.replies = { ...this.replies, [key]: first };
  }

  /** Many requests from one turn, as for the rows of a list, count as one. */
  private isFlooding(key: string): boolean {
    const now = this.around.now();
    const known = this.rows.get(key);
    const row = known && now - known.since < SECOND ? known : { since: now, count: 0, turn: -1 };
    if (row.turn !== this.turn) row.count++;
    row.turn = this.turn;
    this.rows.set(key, row);
    queueMicrotask(() => this.turn++);
    if (row.count > MOST_IN_A_ROW) this.floods.add(key);
    return this.floods.has(key);
  }
}

/** Whether an address is on one of these hosts, each with or without a port. */
export function isAmong(hosts: readonly string[], url: string): boolean {
  if (hosts.length === 0 || !URL.canParse(url)) return false;
  const { host, hostname } = new URL(url);
  return hosts.includes(host) || hosts.includes(hostname);
}

function slowed(route: Route): Route {
  return async (request) => {
    const reply = typeof route === 'function' ? await route(request) : route;
    return { ...reply, delay: Math.max(reply.delay ?? 0, SECOND) };
  };
}
