import {
  type Collection,
  type Endpoint,
  type Id,
  type IOOptions,
  isPlainObject,
  log,
  type PlainData,
  type Record,
} from '../../core';
import { about } from '../errors';
import { demand, refuseOptions } from '../io-core';
import { hasOwnParse, modelOf } from '../model';
import { type Params, withParams } from './address';
import { mergeHeaders } from './send';
import type { HeaderValues, HttpRequest, HttpResponse, Signal } from './types';

const DEFAULT_TIMEOUT = 30000;

/** What an endpoint, or a single call, can say about its requests. */
export interface HttpOptions {
  /** A function is asked for each request. */
  readonly headers?: HeaderValues | (() => HeaderValues);
  readonly params?: Params;
  /** In milliseconds: 30,000 by default, and 0 for no limit. */
  readonly timeout?: number;
}

export interface Call {
  readonly action: Exclude<keyof Endpoint, 'saveAll'>;
  readonly target: Record | Collection;
  readonly options: IOOptions;
  readonly id?: Id;
}

/** Where one call goes, and what sends it. */
export interface Route extends HttpOptions {
  readonly url: string;
  sync(request: HttpRequest): PromiseLike<HttpResponse>;
}

const METHODS = { list: 'GET', read: 'GET', create: 'POST', update: 'PUT', destroy: 'DELETE' };

const USE_SYNC = 'change the request in "sync"';

const FOREIGN_OPTIONS = {
  'data where query order limit offset':
    'give the query string as "params", and path values as "path"',
  'url method attrs': USE_SYNC,
};

function headersOf({ headers }: HttpOptions): HeaderValues | undefined {
  const values = typeof headers === 'function' ? headers() : headers;
  demand(
    values == null || isPlainObject(values),
    '"headers" must be a plain object, or give one at once (only "sync" can wait)',
    values,
  );
  return values;
}

/** A create that is answered without an id may name the new record in its Location header. */
function createdBy(
  request: HttpRequest,
  { headers, body }: HttpResponse,
  { target: record, options }: Call,
): unknown {
  const { idAttribute } = modelOf(record);
  // A lone resource, such as /login, needs no id.
  const lacksId =
    isPlainObject(body) &&
    body[idAttribute] == null &&
    !hasOwnParse(record) &&
    !!(options.collection || options._needsId);
  if (typeof body === 'object' && body && !lacksId) return body;
  const id = /([^/?#]+)\/?(?:[?#]|$)/.exec(headers?.location ?? '')?.[1];
  if (id) return { ...(lacksId && body), [idAttribute]: decodeURIComponent(id) };
  log(
    'warn',
    'no-id-in-reply',
    about(request, 'the reply names no id, so another save would create the record again.'),
    { record },
  );
  return body;
}

function perform(route: Route, call: Call, body?: PlainData): Promise<unknown> {
  const { action, options } = call;
  refuseOptions(options, FOREIGN_OPTIONS);
  // Backbone calls the method `type`, which is also a likely key of the app's own.
  if (/^(GET|POST|PUT|PATCH|DELETE)$/.test(String(options.type)))
    refuseOptions(options, { type: USE_SYNC });
  const own = options as HttpOptions;
  demand(own.params == null || isPlainObject(own.params), '"params" must be an object', own.params);
  const signal: Signal = { aborted: false, stops: new Set() };
  const defaults = {
    Accept: 'application/json',
    'Content-Type': body && 'application/json; charset=utf-8',
  };
  const request: HttpRequest = {
    method: action === 'update' && options.patch ? 'PATCH' : METHODS[action],
    url: withParams(route.url, { ...route.params, ...own.params }),
    headers: mergeHeaders(defaults, headersOf(route), headersOf(own)),
    body,
    timeout: own.timeout ?? route.timeout ?? DEFAULT_TIMEOUT,
    signal,
  };
  const reply = Promise.resolve(route.sync(request)).then((response) => {
    demand(
      typeof response?.status === 'number',
      'sync must give { status, headers, body }',
      response,
    );
    Object.assign(options, { response });
    return action === 'create' ? createdBy(request, response, call) : response.body;
  });
  return Object.assign(reply, {
    abort() {
      signal.aborted = true;
      for (const stop of signal.stops) stop();
    },
  });
}

export function httpEndpoint(routeOf: (call: Call) => Route): Endpoint {
  const call = (details: Call, body?: PlainData): Promise<unknown> =>
    perform(routeOf(details), details, body);
  return {
    list: (options, target) => call({ action: 'list', target, options }),
    read: (id, options, target) => call({ action: 'read', target, options, id }),
    create: (json, options, target) => call({ action: 'create', target, options }, json),
    update: (id, json, options, target) => call({ action: 'update', target, options, id }, json),
    destroy: (id, options, target) => call({ action: 'destroy', target, options, id }),
  };
}
