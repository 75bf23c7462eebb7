// The life of one request: its place in the queue, its events, and a promise that settles once.
import { log } from '../../events/logger';
import type { Collection } from '../collection/collection';
import { classNameOf } from '../input-error';
import { type Node, stateOf } from '../node';
import { attempt, failures, notify } from '../notify';
import type { PlainData } from '../plain-data';
import type { Record } from '../record/record';
import { abortable, type Link, markHandled, relay } from './abortable';
import { countRequest, type Key, now } from './stamps';
import type { Endpoint, IOOptions, Outcome } from './types';

/** What persistence keeps on a record or collection, from its first request on. */
export interface Activity {
  /** A collection's sets include the requests of its members. */
  readonly reads: Set<Request>;
  /** In order. Only the first of a record's is under way. */
  readonly writes: Set<Request>;
  /** What was given to `save` and is not known to be stored. Reads leave it alone. */
  unsaved: Key[];
  /** The destroy that is running or has succeeded. */
  destroyed?: Outcome<Node>;
}

export interface Request {
  readonly target: Node;
  readonly since: number;
  readonly options: IOOptions;
  readonly promise: Outcome<Node>;
  start(): void;
  /** Of a collection's read: the records with a write that overlaps it. */
  written?: Set<Node>;
  /** Of a create: the data that was sent, and what waits to learn the new id. */
  sent?: PlainData;
  readonly waiting: (() => void)[];
}

interface Steps {
  /** The collections that the target is in, or is about to be. */
  homes?: Collection[];
  /** Runs at once, even if the request has to wait for its turn. */
  begin?(request: Request): void;
  /** `endpoint` gives the target's, and makes sure that it has the named method. */
  send(
    endpoint: (method?: keyof Endpoint) => Endpoint,
    options: IOOptions,
    request: Request,
  ): unknown;
  /** If it throws, the request fails. */
  accept?(request: Request, response: unknown): void;
  end?(hasFailed: boolean, request: Request): void;
}

export const activityIfAny = (node: Node): Activity | undefined =>
  node._state?.io as Activity | undefined;

export const activityOf = (node: Node): Activity =>
  (stateOf(node).io ??= { reads: new Set(), writes: new Set(), unsaved: [] }) as Activity;

export function refuse(node: Node, problem: string, details?: object): never {
  throw Object.assign(new Error(`${classNameOf(node)} ${problem}`), details);
}

const endpointOf = (node: Node): Endpoint | undefined =>
  (node.constructor as typeof Record).endpoint ??
  ((node as Collection).model as typeof Record | undefined)?.endpoint;

function endpointWith(method: keyof Endpoint | undefined, parties: Node[]): Endpoint {
  const endpoint =
    parties.map(endpointOf).find(Boolean) ?? refuse(parties[0], 'has no static endpoint.');
  return !method || endpoint[method]
    ? endpoint
    : refuse(parties[0], `has an endpoint with no ${method}() method.`);
}

/** A handler that throws must not undo the bookkeeping, or turn a stored write into a failed one. */
export function reporting(action: () => void): void {
  const mark = failures.length;
  attempt(action);
  for (const error of failures.splice(mark))
    log('error', 'handler-failed', `A request's handler threw: ${error}`, { error });
}

export function announce(
  sources: Node[],
  name: string,
  target: Node,
  detail: unknown,
  options: IOOptions,
): void {
  for (const source of sources)
    if (source._hub) notify(source._hub, source, name, target, detail, options);
}

export function perform(
  target: Node,
  isWrite: boolean,
  given: IOOptions | undefined,
  steps: Steps,
): Outcome<Node> {
  const { homes = [] } = steps;
  const { success, error, ...rest } = given ?? {};
  const options = { parse: true, ...rest, collection: homes.find(endpointOf) ?? homes[0] };
  const parties = [target, ...homes];
  const lists = parties.map((node) => activityOf(node)[isWrite ? 'writes' : 'reads']);
  // Only a record's writes take turns.
  const queue = isWrite && '_schema' in target ? lists[0] : [];
  const link: Link = {};
  let isSent = false;
  let reply: unknown;

  const promise = abortable<Node>(
    new Promise((resolve, reject) => {
      link.settle = (hasFailed, outcome) =>
        reporting(() => {
          const { isAborted } = link;
          link.settle = undefined;
          if (isAborted) attempt(() => (reply as { abort?(): void })?.abort?.());
          try {
            if (!hasFailed) steps.accept?.(request, outcome);
          } catch (problem) {
            [hasFailed, outcome] = [true, problem];
          }
          for (const list of lists) list.delete(request);
          attempt(() => steps.end?.(hasFailed, request));
          request.waiting.forEach(attempt);
          countRequest(-1);

          if (isAborted || error) markHandled(promise);
          if (hasFailed) reject(outcome);
          else resolve([target, outcome]);
          if (!isAborted) {
            attempt(() =>
              (hasFailed ? error : success)?.call(given!.context, target, outcome, options),
            );
            announce(parties, hasFailed ? 'error' : 'sync', target, outcome, options);
          }
          const [next] = queue;
          next?.start();
        });
    }),
    link,
    isWrite,
  );

  const request: Request = {
    target,
    options,
    promise,
    since: now(),
    waiting: [],
    start() {
      if (isSent || !link.settle) return;
      isSent = true;
      try {
        reply = steps.send((method) => endpointWith(method, parties), options, request);
        if (reply) announce(parties, 'request', target, promise, options);
      } catch (problem) {
        reply = Promise.reject(problem);
      }
      relay(reply, link);
    },
  };

  countRequest(1);
  for (const list of lists) list.add(request);
  if (isWrite)
    for (const home of homes) for (const read of activityOf(home).reads) read.written?.add(target);
  reporting(() => {
    attempt(() => steps.begin?.(request));
    const [next = request] = queue;
    next.start();
  });
  return promise;
}
