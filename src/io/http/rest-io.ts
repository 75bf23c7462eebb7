import { checkOptions, type Collection, demand, type Endpoint, type Record } from '../../core';
import { withId, withTrailingSlash } from './address';
import { type Envelope, envelopeKeysOf } from './envelope';
import { type Call, httpEndpoint, type HttpOptions, type Route } from './http-endpoint';
import { send } from './send';
import type { Sync } from './types';

export interface RestOptions extends HttpOptions {
  readonly sync?: Sync;
  /** End every path in a slash, as Django expects. */
  readonly trailingSlash?: boolean;
  /** The key that wraps replies and bodies, or one for each: `{ reply, list, body }`. */
  readonly envelope?: Envelope;
  /** Update with a PATCH of what has changed since the last fetch or save. */
  readonly patch?: boolean;
}

type UrlOf = { bivariant(target: Record | Collection): string }['bivariant'];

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
    trailingSlash: 'boolean',
    envelope: 'string|object',
    patch: 'boolean',
  });
  const { sync, trailingSlash, patch } = options;
  const envelope = envelopeKeysOf(options.envelope);

  function routeOf({ action, target, id, options: { _listUrl } }: Call): Route {
    // The offline endpoint takes the URL when it queues a write, and passes it back as `_listUrl`.
    const listUrl = _listUrl ?? (typeof url === 'string' ? url : url(target));
    demand(typeof listUrl === 'string', 'The function given to restIO must give a URL', listUrl);
    const address = action === 'list' || action === 'create' ? listUrl : withId(listUrl, id);
    return {
      ...options,
      envelope,
      createsIds: 'yes',
      url: trailingSlash ? withTrailingSlash(address) : address,
      sync: sync ? (request) => sync(request, send) : send,
    };
  }

  const dependsOnTarget = typeof url === 'function' && url.length > 0;
  return Object.assign(httpEndpoint(routeOf, patch), dependsOnTarget && { _listUrlOf: url });
}
