import {
  checkOptions,
  type Collection,
  demand,
  type Endpoint,
  type IOOptions,
  type Record,
} from '../../core';
import { withId, withTrailingSlash } from './address';
import { type Envelope, envelopeKeysOf } from './envelope';
import { type Call, httpEndpoint, type HttpOptions, type Route } from './http-endpoint';
import { syncForOwnAnswer } from './own-answer';
import { send } from './send';
import type { Send, ServerReply, Sync } from './types';

export interface RestOptions extends HttpOptions {
  readonly sync?: Sync;
  /** Is called on a 401, once for all the requests that wait. They are then sent again. */
  readonly renewToken?: () => unknown;
  /** End every path in a slash, as Django expects. */
  readonly trailingSlash?: boolean;
  /** The key that wraps replies and bodies, or one for each: `{ reply, list, body }`. */
  readonly envelope?: Envelope;
  /** Update with a PATCH of what has changed since the last fetch or save. */
  readonly patch?: boolean;
}

/** @internal What the offline endpoint needs to know of a restIO. */
export interface RestAccess {
  /** The URL, unless it depends on the record or collection. */
  fixedUrl(): string | undefined;
  /** If the URL depends on the record or collection. */
  readonly listUrlOf?: UrlOf;
  listReplyOf(options: IOOptions): ServerReply | undefined;
}

type UrlOf = { bivariant(target: Record | Collection): string }['bivariant'];

/** By the options of each fetch of a list. The offline endpoint looks there for signs of paging. */
const listReplies = new WeakMap<IOOptions, ServerReply>();

const sendAndNote =
  (options: IOOptions): Send =>
  (request) =>
    send(request).then((response) => {
      // A copy, since `sync` may put the bare list in the place of the body.
      listReplies.set(options, { url: request.url, response: { ...response } });
      return response;
    });

function checkUrl(url: unknown): void {
  if (typeof url === 'function') return;
  demand(url && typeof url === 'string', 'restIO needs a URL, or a function that gives one', url);
  const varies = 'and needs a function for a URL that varies';
  demand(!/\/:[a-z_]/i.test(url), `restIO fills in no /:names, ${varies}`, url);
  demand(!url.startsWith('./'), `restIO does not look for the URL of an owner, ${varies}`, url);
}

/** Stores records on a JSON server: the list is at `url`, and each record at `url/id`. */
export function restIO(url: string | UrlOf, options: RestOptions = {}): Endpoint {
  checkUrl(url);
  checkOptions('restIO', options, {
    headers: 'object|function',
    params: 'object',
    timeout: 'number',
    sync: 'function',
    renewToken: 'function',
    trailingSlash: 'boolean',
    envelope: 'string|object',
    patch: 'boolean',
  });
  const { sync, trailingSlash, patch } = options;
  const envelope = envelopeKeysOf(options.envelope);

  function routeOf({ action, target, id, options: given }: Call): Route {
    // The offline endpoint takes the URL when it queues a write, and passes it back as `_listUrl`.
    const listUrl = given._listUrl ?? (typeof url === 'string' ? url : url(target));
    demand(typeof listUrl === 'string', 'The function given to restIO must give a URL', listUrl);
    const address = action === 'list' || action === 'create' ? listUrl : withId(listUrl, id);
    const sendOne = action === 'list' ? sendAndNote(given) : send;
    return {
      ...options,
      envelope,
      createsIds: 'yes',
      url: trailingSlash ? withTrailingSlash(address) : address,
      sync: sync ? (request) => syncForOwnAnswer(sync, request, sendOne) : sendOne,
    };
  }

  const dependsOnTarget = typeof url === 'function' && url.length > 0;
  const rest: RestAccess = {
    fixedUrl() {
      try {
        return dependsOnTarget
          ? undefined
          : `${typeof url === 'string' ? url : (url as () => string)()}`;
      } catch {
        // The request will meet the same error, and report it.
        return undefined;
      }
    },
    listUrlOf: dependsOnTarget ? url : undefined,
    listReplyOf: (given) => listReplies.get(given),
  };
  return Object.assign(httpEndpoint(routeOf, patch), { _rest: rest });
}
