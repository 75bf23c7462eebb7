// The endpoint behind restIO and the resources. Each gives it a function that routes a call.
import { demand, isPlainObject, log } from '../../core';
import type { Collection, Endpoint, Id, IOOptions, PlainData, Record } from '../../core';
import { refuseOptions } from '../arguments';
import { about } from '../errors';
import { refuseLostBinary, withBinaries } from '../files';
import { outgoing } from '../io-core';
import { hasOwnParse, type Model, modelOf } from '../model';
import { type Params, withParams } from './address';
import { idInLocation } from './created-id';
import { type EnvelopeKeys, unwrapped, wrapped } from './envelope';
import { changesIn, noteReply, noteWrite, spelledAsHeld } from './last-sync';
import { refuseStatus } from './read-reply';
import { checkForRefusal } from './refusals';
import { type RenewToken, sendRenewing } from './renewal';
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

const METHODS = { list: 'GET', read: 'GET', create: 'POST', update: 'PUT', destroy: 'DELETE' };

export interface Call {
  readonly action: keyof typeof METHODS;
  readonly target: Record | Collection;
  readonly options: IOOptions;
  readonly id?: Id;
  readonly json?: PlainData;
  readonly isPatch?: boolean;
}

/** Where one call goes, and what sends it. */
export interface Route extends HttpOptions {
  readonly url: string;
  readonly envelope?: EnvelopeKeys;
  /** Whether a create makes a record with an id. At an address such as /login it does not. */
  readonly createsIds: 'yes' | 'no' | 'maybe';
  readonly renewToken?: RenewToken;
  sync(request: HttpRequest): PromiseLike<HttpResponse>;
}

const USE_SYNC = 'change the request in "sync"';

const FOREIGN_OPTIONS = {
  'data where query order limit offset':
    'give the query string as "params", and path values as "path"',
  'url method attrs': USE_SYNC,
  'envelope trailingSlash': 'give it to restIO',
};

/** Options of jQuery, Backbone and resourcerer. The request makes sense without them. */
const IGNORED_OPTIONS = ['beforeSend', 'contentType', 'emulateHTTP', 'emulateJSON', 'minDuration'];

const wideKeys = new WeakMap<Model, Set<string>>();

/** What the reply to each create said of its id apart from the body, by the call's options. */
const createdIds = new WeakMap<IOOptions, { id?: Id; isOptional?: boolean }>();

function headersOf({ headers }: HttpOptions): HeaderValues | undefined {
  const values = typeof headers === 'function' ? headers() : headers;
  demand(
    values == null || isPlainObject(values),
    '"headers" must be a plain object, or give one at once (only "sync" can wait)',
    values,
  );
  return values;
}

function checkCallOptions(options: IOOptions): void {
  refuseOptions(options, FOREIGN_OPTIONS);
  // Backbone calls the method `type`, which is also a likely key of the app's own.
  if (/^(GET|POST|PUT|PATCH|DELETE)$/.test(String(options.type)))
    refuseOptions(options, { type: USE_SYNC });
  for (const name of IGNORED_OPTIONS) {
    const problem = `The option "${name}" has no effect. Use "headers" or "sync".`;
    if (options[name]) log('warn', 'ignored-option', problem, { name });
  }
  const { params, timeout } = options;
  demand(params == null || isPlainObject(params), '"params" must be an object', params);
  demand(timeout == null || Number(timeout) >= 0, '"timeout" must be milliseconds', timeout);
}

function requestFor(route: Route, call: Call, signal: Signal): HttpRequest {
  const own = call.options as HttpOptions;
  const defaults = {
    Accept: 'application/json',
    'Content-Type': call.json && 'application/json; charset=utf-8',
  };
  return outgoing.check({
    method: call.isPatch ? 'PATCH' : METHODS[call.action],
    url: withParams(route.url, { ...route.params, ...own.params }),
    headers: mergeHeaders(defaults, headersOf(route), headersOf(own)),
    body: wrapped(call.json, route.envelope?.body),
    timeout: own.timeout ?? route.timeout ?? DEFAULT_TIMEOUT,
    signal,
  });
}

/** Adds the id from the Location header. A class's own `parse` would not expect it there. */
function withCreatedId(data: unknown, response: HttpResponse, route: Route, call: Call): unknown {
  const record = call.target as Record;
  const { idAttribute } = modelOf(record);
  const values = isPlainObject(data) ? data : undefined;
  const isJustData = route.createsIds === 'no' && !!values;
  const id = isJustData ? undefined : idInLocation(response, route.url, record);
  createdIds.set(call.options, { id, isOptional: route.createsIds !== 'yes' && !!values });
  const canAdd = !Array.isArray(data) && !hasOwnParse(record);
  if (id === undefined || !canAdd || values?.[idAttribute] != null) return data;
  return { ...values, [idAttribute]: id };
}

/** The JSON that a response has for the record or collection. */
function dataIn(response: HttpResponse, request: HttpRequest, route: Route, call: Call): unknown {
  const { action } = call;
  const isRead = action === 'list' || action === 'read';
  // A `sync` may have answered by itself.
  if (!isRead) refuseStatus(request, response);
  if (isRead && response.status === 200 && response.body === undefined)
    log('warn', 'unexpected-reply', about(request, 'the reply is empty, and changes nothing.'));
  const mustBeStored = !isRead && (action !== 'create' || route.createsIds === 'yes');
  checkForRefusal(request, response, call, mustBeStored);
  if (action === 'destroy') return response.body;
  const key = action === 'list' ? route.envelope?.list : route.envelope?.reply;
  const data = unwrapped(request, response, key, isRead);
  return action === 'create' ? withCreatedId(data, response, route, call) : data;
}

function perform(route: Route, call: Call): Promise<unknown> {
  const { options, target, json } = call;
  checkCallOptions(options);
  refuseLostBinary(json);
  const Model = modelOf(target);
  if (!wideKeys.has(Model)) wideKeys.set(Model, new Set());
  const signal: Signal = { aborted: false, stops: new Set(), wideKeys: wideKeys.get(Model) };
  const request = requestFor(route, call, signal);
  const confirmWrite = json && noteWrite(target as Record, json);
  const { renewToken, sync } = route;
  const sent = renewToken
    ? sendRenewing(renewToken, request, sync, () => requestFor(route, call, signal))
    : sync(request);
  const reply = Promise.resolve(sent).then((response) => {
    const isResponse = typeof response?.status === 'number';
    demand(isResponse, 'sync must give { status, headers, body }', response);
    Object.assign(options, { response });
    const data = dataIn(response, request, route, call);
    if (!signal.aborted) confirmWrite?.();
    return data;
  });
  return Object.assign(reply, {
    abort() {
      signal.aborted = true;
      for (const stop of signal.stops) stop();
    },
  });
}

/** With `patchesChanges`, a save that does not say otherwise sends a PATCH of what has changed. */
export function httpEndpoint(routeOf: (call: Call) => Route, patchesChanges = false): Endpoint {
  const send = (call: Call): Promise<unknown> => perform(routeOf(call), call);
  return {
    list: (options, target) => send({ action: 'list', target, options }),
    read: (id, options, target) => send({ action: 'read', target, options, id }),
    create: (json, options, target) =>
      send({
        action: 'create',
        target,
        options,
        json: spelledAsHeld(target, withBinaries(json, target)),
      }),
    update(id, plain, options, target) {
      const given = withBinaries(plain, target);
      const isPatch = options.patch ?? patchesChanges;
      // The JSON of `save(values, { patch: true })` has been narrowed down already.
      const narrows = patchesChanges && options.patch === undefined;
      const json = spelledAsHeld(target, narrows ? changesIn(target, given) : given);
      if (narrows && Object.keys(json).length === 0) return Promise.resolve();
      return send({ action: 'update', target, options, id, json, isPatch });
    },
    destroy: (id, options, target) => send({ action: 'destroy', target, options, id }),
    _noteStored: noteReply,
    _createdId: (options) => createdIds.get(options) ?? {},
  };
}
