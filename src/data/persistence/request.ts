// The life of one request. A subclass says what to send and what to do with the reply.
//
//   waiting --start()--> sent --> succeeded | failed | aborted
//
// `run()` calls `begin`, and then `start`. A write of a record stays `waiting` while an earlier one
// is under way, and can be aborted there too. Each way of ending goes through `finish`, once.
import type { Collection } from '../collection/collection';
import { collectErrors, deferErrors, isRecord, log, notify } from '../internals';
import type { Node } from '../node';
import { abortable, type Link, markHandled, relay } from './abortable';
import { activityOf, endpointOf, refuse } from './activity';
import { now, Timeline } from './timeline';
import type { Endpoint, IOOptions, Outcome } from './types';

export type Ending = 'succeeded' | 'failed' | 'aborted';

/**
 * A handler that throws must not undo the bookkeeping, or turn a stored write into a failed one.
 */
export function loggingErrors(action: () => void): void {
  for (const error of collectErrors(action))
    log('error', 'handler-failed', `A request's handler threw: ${error}`, { error });
}

export abstract class Request<Target extends Node = Node> {
  state: 'waiting' | 'sent' | Ending = 'waiting';
  /** While it is true, the request does not start. A bulk write uses it to pace its members. */
  isHeld = false;
  /** Tells a bulk write that this member has ended. The outcome is the response or the error. */
  onEnd?: (outcome: unknown) => void;
  /** What the endpoint and the handlers receive. */
  readonly options: IOOptions;
  readonly promise: Outcome<Node>;
  readonly since = now();
  timeline!: Timeline;

  /** The target and its collections, which list the request and trigger its events. */
  protected readonly sources: Node[];
  private readonly link: Link = {};
  private reply?: unknown;
  private resolve!: (outcome: [Node, unknown]) => void;
  private reject!: (error: unknown) => void;

  constructor(
    readonly target: Target,
    private readonly kind: 'reads' | 'writes',
    protected readonly given: IOOptions = {},
    protected readonly collections: Collection[] = [],
  ) {
    // eslint-disable-next-line @typescript-eslint/no-unused-vars
    const { success, error, ...forEndpoint } = given ?? {};
    const collection = collections.find(endpointOf) ?? collections[0];
    this.options = { parse: true, ...forEndpoint, collection };
    this.sources = [target, ...collections];
    const promise = new Promise((resolve, reject) => {
      this.resolve = resolve;
      this.reject = reject;
    });
    this.promise = abortable(promise, this.link, kind === 'writes');
  }

  /** Runs at once, even if the request has to wait for its turn. */
  protected begin(): void {}

  /** Gives the endpoint's promise, or nothing if there is nothing to send. */
  protected abstract send(): unknown;

  /** Puts the response in place. If it throws, the request fails. */
  protected accept?(response: unknown): void;

  /** Runs when the request has ended in any way, before the app hears of it. */
  protected end(): void {}

  /** A request of the same collection has learnt that this record is being written. */
  noteOverlappingWrite?(record: Node): void;

  /** The target's own, or else that of a collection that it is in. */
  get endpoint(): Endpoint | undefined {
    return this.sources.map(endpointOf).find(Boolean);
  }

  run(): Outcome<Node> {
    this.timeline = Timeline.join();
    this.link.request = this;
    for (const source of this.sources) activityOf(source)[this.kind].add(this);
    if (this.kind === 'writes') {
      for (const collection of this.collections)
        for (const read of activityOf(collection).reads) read.noteOverlappingWrite?.(this.target);
    }
    loggingErrors(() => {
      deferErrors(() => this.begin());
      this.start();
    });
    return this.promise;
  }

  release(): void {
    this.isHeld = false;
    loggingErrors(() => this.start());
  }

  succeed(response: unknown): void {
    this.finish('succeeded', response);
  }

  fail(error: unknown): void {
    this.finish('failed', error);
  }

  abort(): void {
    const error = Object.assign(new Error('The request was aborted.'), { name: 'AbortError' });
    this.finish('aborted', error);
  }

  protected endpointWith<Method extends keyof Endpoint>(
    method: Method,
  ): Endpoint & Required<Pick<Endpoint, Method>> {
    const endpoint = this.endpoint ?? refuse(this.target, 'has no static endpoint.');
    if (!endpoint[method]) refuse(this.target, `has an endpoint with no ${method}() method.`);
    return endpoint as never;
  }

  protected announce(name: string, detail: unknown): void {
    for (const source of this.sources)
      if (source._hub) notify(source._hub, source, name, this.target, detail, this.options);
  }

  /** The write whose turn it is. Only the writes of a record take turns. */
  private firstInQueue(): Request | undefined {
    if (this.kind === 'reads' || !isRecord(this.target)) return undefined;
    return activityOf(this.target).writes.values().next().value;
  }

  private start(): void {
    const hasTurn = (this.firstInQueue() ?? this) === this;
    if (this.state !== 'waiting' || this.isHeld || !hasTurn) return;
    this.state = 'sent';
    try {
      this.reply = this.send();
      if (this.reply) this.announce('request', this.promise);
    } catch (error) {
      this.reply = Promise.reject(error);
    }
    relay(this.reply, this.link);
  }

  private finish(ending: Ending, given: unknown): void {
    if (!this.link.request) return;
    this.link.request = undefined;
    this.link.isAborted = ending === 'aborted';
    this.state = ending;
    let outcome = given;
    loggingErrors(() => {
      if (ending === 'aborted') deferErrors(() => (this.reply as { abort?(): void })?.abort?.());
      try {
        if (ending === 'succeeded') this.accept?.(outcome);
      } catch (error) {
        this.state = 'failed';
        outcome = error;
      }
      for (const source of this.sources) activityOf(source)[this.kind].delete(this);
      deferErrors(() => this.end());
      this.timeline.leave();
      this.tellApp(outcome);
      this.firstInQueue()?.start();
      this.onEnd?.(outcome);
    });
  }

  private tellApp(outcome: unknown): void {
    const { success, error, context } = this.given ?? {};
    const { target, options, state } = this;
    if (state === 'succeeded') {
      this.resolve([target, outcome]);
      deferErrors(() => success?.call(context, target, outcome, options));
      return this.announce('sync', outcome);
    }
    if (state === 'aborted' || error || this.onEnd) markHandled(this.promise);
    this.reject(outcome);
    if (state === 'aborted') return;
    deferErrors(() => error?.call(context, target, outcome as Error, options));
    this.announce('error', outcome);
  }
}
