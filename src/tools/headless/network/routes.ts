import type { SentRequest } from '../journal';

export interface Reply {
  /** 200 by default. */
  status?: number;
  headers?: Readonly<Record<string, string>>;
  body?: string | Uint8Array;
  /** Sent as the body, with its content type. */
  json?: unknown;
  /** Milliseconds on the virtual clock. With Infinity the reply never comes. */
  delay?: number;
  /** Fails the connection with this message. */
  error?: string;
}

export type Route = Reply | ((request: SentRequest) => Reply | PromiseLike<Reply>);

/**
 * Keys are `[METHOD ]url` or `[METHOD ]/path`, where `*` matches anything. Without a `?`, the query
 * is ignored. Words such as `action=login` may follow, for fields that the query or the body must
 * have.
 */
export type Routes = Readonly<Record<string, Route>>;

/** @internal Gets each request with the route that matches it, and gives the route to use. */
export type Interceptor = (request: SentRequest, route: Route | undefined) => Route | undefined;

/** @internal The key under which the leak finder adds its interceptor to the routes. */
export const INTERCEPTOR = Symbol('interceptor');

function fieldsOfBody(body: string): [string, string][] {
  try {
    const entries = Object.entries(JSON.parse(body) as object);
    return entries.flatMap(([name, value]) =>
      typeof value === 'object' ? [] : [[name, String(value)]],
    );
  } catch {
    return /^[\w%.[\]-]+=/.test(body) ? [...new URLSearchParams(body)] : [];
  }
}

/** @internal The fields of the query, and those of a form or a JSON object in the body. */
export function fieldsOf({ url, body = '' }: SentRequest): [name: string, value: string][] {
  const query = /\?([^#]*)/.exec(url)?.[1];
  return [...new URLSearchParams(query), ...fieldsOfBody(body)];
}

function fits(pattern: string, text: string): boolean {
  const pieces = pattern.split('*').map((piece) => piece.replace(/[^\w]/g, '\\$&'));
  return new RegExp(`^${pieces.join('.*')}$`, 's').test(text);
}

function hasFields(words: string, request: SentRequest): boolean {
  const fields = fieldsOf(request);
  return [...new URLSearchParams(words.trim().replace(/ +/g, '&'))].every(([wanted, pattern]) =>
    fields.some(([name, value]) => name === wanted && fits(pattern, value)),
  );
}

function matches(pattern: string, request: SentRequest): boolean {
  const { method, url } = request;
  const [, wanted = method, target] = /^(?:([A-Z]+) +)?(.*)$/s.exec(pattern) as string[];
  const hasAddress = (address: string): boolean => {
    const whole = address.includes('?') ? url : url.split('?')[0];
    if (address.startsWith('/')) return fits(address, whole.replace(/^\w+:\/\/[^/?]*/, ''));
    // A route need not repeat the user and password of an address.
    return fits(address, whole) || fits(address, whole.replace(/^(\w+:\/\/)[^/?]*@/, '$1'));
  };
  const [, address, words] = /^(\S+)((?: +[^\s=]+=\S*)+)$/.exec(target) ?? [];
  if (wanted !== method) return false;
  return (
    hasAddress(target) || (words !== undefined && hasAddress(address) && hasFields(words, request))
  );
}

/** The first route that matches. */
export function routeFor(routes: Routes, request: SentRequest): Route | undefined {
  const route = Object.entries(routes).find(([pattern]) => matches(pattern, request))?.[1];
  const intercept = (routes as { [INTERCEPTOR]?: Interceptor })[INTERCEPTOR];
  return intercept ? intercept(request, route) : route;
}
