import type { Collection, Endpoint, Record } from '../../core';
import { checkOptions, demand } from '../io-core';
import { withId } from './address';
import { httpEndpoint, type HttpOptions } from './http-endpoint';
import { send } from './send';
import type { Sync } from './types';

export interface RestOptions extends HttpOptions {
  readonly sync?: Sync;
}

/** Stores records on a JSON server: the list is at `url`, and each record at `url/id`. */
export function restIO(
  url: string | { bivariant(target: Record | Collection): string }['bivariant'],
  options: RestOptions = {},
): Endpoint {
  demand(
    url && (typeof url === 'string' || typeof url === 'function'),
    'restIO needs a URL, or a function that gives one',
    url,
  );
  demand(
    typeof url !== 'string' || !/\/:[a-z_]/i.test(url),
    'restIO fills in no /:names, and needs a function for a URL that varies',
    url,
  );
  checkOptions('restIO', options, {
    headers: 'object|function',
    params: 'object',
    timeout: 'number',
    sync: 'function',
  });
  const { sync } = options;
  const endpoint = httpEndpoint(({ action, target, id, options: { _listUrl } }) => {
    const listUrl = _listUrl ?? (typeof url === 'string' ? url : url(target));
    demand(typeof listUrl === 'string', 'The function given to restIO must give a URL', listUrl);
    return {
      ...options,
      url: action === 'list' || action === 'create' ? listUrl : withId(listUrl, id),
      sync: sync ? (request) => sync(request, send) : send,
    };
  });
  const dependsOnTarget = typeof url === 'function' && url.length > 0;
  return Object.assign(endpoint, dependsOnTarget && { _listUrlOf: url });
}
