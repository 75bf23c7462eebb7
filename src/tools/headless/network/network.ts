import type { Clock } from '../engine/clock';
import type { Journal, SentRequest } from '../journal';
import type { Observer } from '../observer';
import type { DeviceOptions } from '../options';
import { isObject } from '../types';
import { CookieJar } from './cookies';
import { ReplyCache } from './reply-cache';
import { type Reply, type Route, routeFor } from './routes';
import { headerOf, type Outcome, type Request, TIMED_OUT, transmit } from './transport';

interface Surroundings {
  readonly clock: Clock;
  readonly journal: Journal;
  readonly observer: Observer;
  readonly options: DeviceOptions;
  readonly hasCrashed: boolean;
}

/** The platform's hold on a client while its request is in flight. */
export interface Flight {
  readonly client: { finish(outcome: Outcome): void };
  readonly method: string;
  readonly url: string;
}

/**
 * What ends a flight early. It does not refer to the flight, so a reply that never comes holds
 * nothing after an abort.
 */
interface Pending {
  readonly id: number;
  readonly timers: number[];
  readonly connection: AbortController;
}

const REPLY_KEYS = ['status', 'headers', 'body', 'json', 'delay', 'error'];
const REDIRECTS = [301, 302, 303, 307, 308];
const MOST_REDIRECTS = 20;

function outcomeOf({ status = 200, headers, body = '', json, error }: Reply): Outcome {
  if (error !== undefined) return { error };
  if (json === undefined) return { status, headers: { ...headers }, body: Buffer.from(body) };
  return {
    status,
    headers: { 'Content-Type': 'application/json', ...headers },
    body: Buffer.from(JSON.stringify(json)),
  };
}

function redirected(request: Request, outcome: Outcome): Request | undefined {
  if (!request.followsRedirects || 'error' in outcome || !REDIRECTS.includes(outcome.status))
    return undefined;
  const location = headerOf(outcome, 'location');
  if (!location || !URL.canParse(location, request.url)) return undefined;
  return {
    ...request,
    url: new URL(location, request.url).href,
    ...(outcome.status < 307 && { method: 'GET', body: undefined }),
  };
}

/** Requests go to a route, or to an allowed host, or fail as on a phone that is offline. */
export class Network {
  readonly cookies = new CookieJar();
  private readonly cache = new ReplyCache();
  private readonly flights = new Map<number, { flight: Flight; pending: Pending }>();
  private readonly transmissions = new Set<Promise<unknown>>();
  private lastId = 0;

  constructor(private readonly device: Surroundings) {}

  /** Whether a real request is under way. */
  get isBusy(): boolean {
    return this.transmissions.size > 0;
  }

  nextReply(): Promise<unknown> {
    return Promise.race(this.transmissions);
  }

  /** Returns an id for `cancel`. */
  send(request: Request, client: Flight['client']): number {
    this.lastId++;
    const flight = { client, method: request.method, url: request.url };
    const pending = { id: this.lastId, timers: [], connection: new AbortController() };
    if (this.device.hasCrashed) return pending.id;
    this.flights.set(pending.id, { flight, pending });
    this.device.observer.hold?.(
      flight,
      'request',
      `request in flight (${request.method} ${request.url})`,
    );
    this.dispatch(request, pending, 0);
    return pending.id;
  }

  cancel(id: number): void {
    const pending = this.flights.get(id)?.pending;
    this.flights.delete(id);
    for (const timer of pending?.timers ?? []) this.device.clock.cancel(timer);
    // Without a reason of ours it would make an Error, whose stack holds the app's objects.
    pending?.connection.abort('cancelled');
  }

  stop(): void {
    for (const id of [...this.flights.keys()]) this.cancel(id);
  }

  private dispatch(request: Request, pending: Pending, redirects: number): void {
    const { clock, journal, options } = this.device;
    const { method, url, body } = request;
    const headers = this.withCookies(request);
    const sent: SentRequest = { method, url, headers, body: body?.toString() };
    const route = routeFor(options.routes ?? {}, sent);
    const arrive = (outcome: Outcome): void => this.arrive(request, pending, redirects, outcome);
    const cached = this.cache.find(request, clock.now);
    if (cached) return void pending.timers.push(clock.schedule(() => arrive(cached)).id);
    journal.request(sent);
    if (!route && this.isAllowed(url)) {
      const transmission = transmit({ ...request, headers }, pending.connection.signal)
        .then(arrive)
        .finally(() => this.transmissions.delete(transmission));
      this.transmissions.add(transmission);
      return;
    }
    const after = (delay: number, outcome: Outcome): void => {
      if (delay < Infinity && this.flights.has(pending.id))
        pending.timers.push(clock.schedule(() => arrive(outcome), delay).id);
    };
    after(request.timeout || Infinity, TIMED_OUT);
    const key = `${method} ${url.split('?')[0]}`;
    if (!route) journal.missingRoute(key);
    this.ask(
      route ?? { error: `There is no network: add '${key}' to routes, or its host to allowHosts.` },
      sent,
    )
      .then((reply) => after(reply.delay ?? 0, outcomeOf(reply)))
      .catch((error: unknown) => after(0, { error: journal.error(error).message }));
  }

  private async ask(route: Route, request: SentRequest): Promise<Reply> {
    const reply = typeof route === 'function' ? await route(request) : route;
    const isReply =
      isObject(reply) &&
      !Array.isArray(reply) &&
      Object.keys(reply).every((key) => REPLY_KEYS.includes(key));
    if (isReply) return reply;
    throw new Error(
      `The route for ${request.method} ${request.url} must give { ${REPLY_KEYS.join(', ')} }. Data goes in json.`,
    );
  }

  private arrive(request: Request, pending: Pending, redirects: number, outcome: Outcome): void {
    const flight = this.flights.get(pending.id)?.flight;
    if (!flight) return;
    if (!('error' in outcome)) {
      this.cookies.keepFrom(outcome, request.url, this.device.clock.now);
      this.cache.keep(request, outcome, this.device.clock.now);
    }
    const next = redirected(request, outcome);
    if (next && redirects < MOST_REDIRECTS) return this.dispatch(next, pending, redirects + 1);
    this.cancel(pending.id);
    flight.client.finish(next ? { error: 'Too many redirects.' } : outcome);
  }

  /** A Cookie header that the app set itself is left as it is. */
  private withCookies({ url, headers }: Request): Request['headers'] {
    const cookie = this.cookies.headerFor(url, this.device.clock.now);
    return cookie ? { cookie, ...headers } : headers;
  }

  private isAllowed(url: string): boolean {
    if (!/^https?:/.test(url) || !URL.canParse(url)) return false;
    const { host, hostname } = new URL(url);
    return (
      this.device.options.allowHosts?.some((allowed) => allowed === host || allowed === hostname) ??
      false
    );
  }
}
