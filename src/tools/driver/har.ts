// Turns a HAR file, as browsers and proxies such as Charles save it, into routes.
import fs from 'node:fs';
import path from 'node:path';
import { BuildError } from '../build/build-error';
import { append } from '../build/lists';
import { readJson, readText, warningAboutEncoding } from '../build/text-file';
import type { Reply, Route, Routes } from '../headless/network/routes';
import { isObject } from '../headless/types';

/** Routes, the path of a HAR file or of a JSON file of routes, or a list of these in which the first match wins. */
export type RouteSource = Routes | string | readonly (Routes | string)[];

interface Entry {
  request: { method?: string; url: string; postData?: { text?: string } };
  response?: {
    status?: number;
    headers?: { name?: string; value?: string }[];
    content?: { text?: string; encoding?: string; mimeType?: string };
  };
}

/** A HAR file has the body as the app got it, so these no longer describe it. */
const STALE_HEADER = /^(:.*|content-(encoding|length)|transfer-encoding)$/i;

function replyOf({ response = {} }: Entry): Reply {
  const { status, content } = response;
  if (!(Number(status) > 0)) return { error: 'The request failed when it was recorded.' };
  const kept = (response.headers ?? []).filter(({ name }) => name && !STALE_HEADER.test(name));
  const headers = Object.fromEntries(kept.map(({ name, value }) => [name, String(value ?? '')]));
  const hasType = kept.some(({ name }) => name?.toLowerCase() === 'content-type');
  if (!hasType && content?.mimeType) headers['Content-Type'] = content.mimeType;
  const body = Buffer.from(content?.text ?? '', content?.encoding === 'base64' ? 'base64' : 'utf8');
  return { status: Number(status), headers, body };
}

/** Of several recordings, the one with the same body answers, and a success before a failure. */
function routeOf(entries: Entry[]): Route {
  const isSuccess = ({ response }: Entry): boolean => /^2/.test(String(response?.status));
  return ({ body }) => {
    const same = entries.filter(({ request }) => request.postData?.text === body);
    const candidates = same.length > 0 ? same : entries;
    return replyOf(candidates.find(isSuccess) ?? candidates[0]);
  };
}

function routesInHar(har: unknown, name: string): Routes {
  const entries = isObject(har) && isObject(har.log) ? har.log.entries : undefined;
  if (!Array.isArray(entries))
    throw new BuildError(`${name} is not a HAR file: it has no log.entries.`);
  // A recording with the very query comes first. Failing that, one with any query will do.
  const exact = new Map<string, Entry[]>();
  const anyQuery = new Map<string, Entry[]>();

  for (const [index, entry] of (entries as Entry[]).entries()) {
    if (typeof entry?.request?.url !== 'string') {
      throw new BuildError(`${name}: entry ${index + 1} of log.entries has no request.url.`);
    }
    const { method = 'GET', url } = entry.request;
    // Charles writes the default port, and an app seldom does.
    const address = url
      .replace(/#.*/, '')
      .replace(/^(https:\/\/[^/]+):443(?=\/|$)|^(http:\/\/[^/]+):80(?=\/|$)/, '$1$2');
    const key = `${method.toUpperCase()} ${address}`;
    if (key.includes('?')) append(exact, key, entry);
    append(anyQuery, key.split('?')[0], entry);
  }
  const hasQuery = ({ request }: Entry): number => Number(request.url.includes('?'));
  for (const list of anyQuery.values()) list.sort((a, b) => hasQuery(a) - hasQuery(b));
  return Object.fromEntries([...exact, ...anyQuery].map(([key, list]) => [key, routeOf(list)]));
}

const known = new Map<string, { stamp: number; routes: Routes }>();

/** Whether JSON is a table of routes, as `anneal leaks --save-routes` writes one. */
export function isRouteTable(json: unknown): json is Routes {
  const isRoute = ([key, reply]: [string, unknown]): boolean => /[/*]/.test(key) && isObject(reply);
  return isObject(json) && !Array.isArray(json) && Object.entries(json).every(isRoute);
}

function routesInFile(file: string): Routes {
  const stats = fs.statSync(file, { throwIfNoEntry: false });
  if (!stats?.isFile()) throw new BuildError(`There is no HAR file ${file}.`);
  if (known.get(file)?.stamp !== stats.mtimeMs) {
    const json = readJson<unknown>(file);
    const routes = isRouteTable(json) && !file.endsWith('.har') ? json : routesInHar(json, file);
    known.set(file, { stamp: stats.mtimeMs, routes });
  }
  return known.get(file)?.routes as Routes;
}

/**
 * A path is taken from `dir`. Plain routes are given back as they are, so a test can change them.
 */
export function routesOf(source: RouteSource | undefined, dir: string): Routes | undefined {
  if (typeof source === 'string') return routesInFile(path.resolve(dir, source));
  if (Array.isArray(source)) {
    const tables = source.map((each: RouteSource) => routesOf(each, dir));
    return tables.reduce((earlier, later) => ({ ...earlier, ...later, ...earlier }), {});
  }
  const { log } = (source ?? {}) as { log?: unknown };
  return isObject(log) && 'entries' in log ? routesInHar(source, 'routes') : (source as Routes);
}

/** One for each HAR file among the routes that has text which is not UTF-8. */
export function warningsAboutRoutes(source: RouteSource | undefined, dir: string): string[] {
  const names = [source].flat().filter((each) => typeof each === 'string');
  return names.flatMap((name) => {
    const file = path.resolve(dir, name);
    return warningAboutEncoding(file, name, readText(file)) ?? [];
  });
}
