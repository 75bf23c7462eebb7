// The endpoint of Resource and ResourceCollection. It finds the URL, and sends through the
// target's `sync`.
import {
  classNameOf,
  Collection,
  demand,
  type Endpoint,
  type IOOptions,
  log,
  type PlainData,
  Record,
} from '../../core';
import type { IOError } from '../errors';
import { isAbsolute, type Params, segmentOf, withId } from '../http/address';
import { type Call, httpEndpoint, type Route } from '../http/http-endpoint';
import { send } from '../http/send';
import type { HttpRequest, HttpResponse } from '../http/types';
import { settings } from '../io-core';
import { schemaFor } from '../model';
import type { RequestConfig } from './settings';

export type Measure = boolean | { bivariant(config: RequestConfig): unknown }['bivariant'];

type Addressed = (Record | Collection) & {
  url?: unknown;
  urlRoot?: unknown;
  sync(request: HttpRequest): PromiseLike<HttpResponse>;
};

export interface Address {
  readonly path?: Params;
  readonly params?: Params;
}

/** Kept apart from the instance, whose data may have keys called `path` and `params`. */
export const addresses = new WeakMap<object, Address>();

/** Path values are given under `path`, or as options of their own. */
export function pathIn({ path, ...options }: IOOptions): Params {
  const loose = Object.entries(options).filter(
    ([, value]) => typeof value === 'string' || typeof value === 'number',
  );
  return { ...Object.fromEntries(loose), ...(path as Params) };
}

export const sendConfigured = (request: HttpRequest): Promise<HttpResponse> =>
  Promise.resolve((settings.sync ?? send)(request, send));

/** A `url` that is part of a record's data is never its address. */
function declared(target: Addressed, key: 'url' | 'urlRoot'): unknown {
  const isData =
    target instanceof Record &&
    (Object.getOwnPropertyDescriptor(target, key)?.get ||
      schemaFor(target).attributes.some(({ name }) => name === key));
  return (isData ? undefined : target[key]) ?? (target.constructor as Partial<Addressed>)[key];
}

const templateOf = (target: Addressed): unknown =>
  declared(target, 'url') ?? declared(target, 'urlRoot');

function urlOf(target: Addressed, path: Params, isCreate: boolean): string {
  const template = templateOf(target);
  const url = typeof template === 'function' ? template.call(target, path) : template;
  demand(
    typeof url === 'string' && url,
    `${classNameOf(target)} needs a url: text such as "/todos/:id", or a method that gives it`,
    url,
  );
  if (/\/undefined([/?]|$)/.test(url) && !Object.values(path).includes('undefined')) {
    log(
      'warn',
      'undefined-in-url',
      `${classNameOf(target)}: url() put "undefined" in the path. Was a path value or the id missing?`,
    );
  }
  const fill = (_step: string, name: string): string =>
    isCreate && name === 'id' && path.id == null ? '' : `/${segmentOf(path[name], name)}`;
  const filled = typeof template === 'function' ? url : url.replace(/\/:([a-z_]\w*)/gi, fill);
  if (isAbsolute(filled) || !settings.baseUrl) return filled;
  return `${settings.baseUrl.replace(/\/$/, '')}/${filled.replace(/^\//, '')}`;
}

function measured(
  owner: Addressed,
  request: HttpRequest,
  address: Required<Address>,
): PromiseLike<HttpResponse> {
  const { measure } = owner.constructor as { measure?: Measure };
  const config = { method: request.method, url: request.url, ...address };
  const isMeasured = settings.track && (typeof measure === 'function' ? measure(config) : measure);
  const start = Date.now();
  const reply = owner.sync(request);
  const report = (outcome?: HttpResponse | IOError): void => {
    if (!request.signal.aborted)
      settings.track?.({ ...config, status: outcome?.status ?? 0, duration: Date.now() - start });
  };
  if (isMeasured)
    Promise.resolve(reply)
      .then(report, report)
      .catch((error) => log('error', 'handler-failed', `track() threw: ${error}`, { error }));
  return reply;
}

/** A member's own url is its whole address, so this would replace or delete the whole list. */
function refuseListUrl(member: Addressed, collection: Addressed, url: string): void {
  const template = templateOf(member);
  const need = 'needs a url that ends in "/:id", or none, since its collection has the same';
  const isSame = typeof template === 'string' && template === templateOf(collection);
  demand(!isSame, `${classNameOf(member)} ${need}`, url);
}

function createsIdsAt(template: unknown): Route['createsIds'] {
  if (typeof template !== 'string') return 'maybe';
  return /\/:id\b/.test(template) ? 'yes' : 'no';
}

function routeOf({ action, target, options, id }: Call): Route {
  const { collection } = options;
  const isMember = target instanceof Record && !!collection && addresses.has(collection);
  const isThroughList =
    isMember &&
    (typeof (target as Addressed).sync !== 'function' || templateOf(target as Addressed) == null);
  const owner = (isThroughList ? collection : target) as Addressed;
  const own = addresses.get(target);
  // A member keeps the path that it was created under.
  if (action === 'create')
    addresses.set(target, { ...own, path: { ...own?.path, ...pathIn(options) } });

  const path: PlainData = {
    ...(collection && addresses.get(collection)?.path),
    ...own?.path,
    ...pathIn(options),
  };
  if (!isThroughList && !(target instanceof Collection) && id != null) path.id = id;
  const url = urlOf(owner, path, action === 'create' && !isThroughList);
  // Such a URL is that of a list, and the record's id goes after it.
  const isListUrl = isThroughList || (target instanceof Record && declared(owner, 'url') == null);
  if (isMember && !isListUrl && (action === 'update' || action === 'destroy'))
    refuseListUrl(owner, collection as Addressed, url);
  const params = action === 'list' || action === 'read' ? own?.params : undefined;
  return {
    url: isListUrl && action !== 'create' ? withId(url, id) : url,
    params,
    createsIds: collection || isListUrl ? 'yes' : createsIdsAt(templateOf(owner)),
    headers: settings.headers,
    timeout: settings.timeout,
    sync: (request) =>
      measured(owner, request, { path, params: { ...params, ...(options.params as Params) } }),
  };
}

export const resourceEndpoint: Endpoint = httpEndpoint(routeOf);
