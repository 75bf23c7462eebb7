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
 * is ignored.
 */
export type Routes = Readonly<Record<string, Route>>;

function matches(pattern: string, { method, url }: SentRequest): boolean {
  const [, wanted = method, address] = /^(?:([A-Z]+) +)?(.*)$/s.exec(pattern) as string[];
  const compared = (address.includes('?') ? url : url.split('?')[0]).replace(
    address.startsWith('/') ? /^\w+:\/\/[^/?]*/ : /^/,
    '',
  );
  const expression = address
    .split('*')
    .map((text) => text.replace(/[^\w]/g, '\\$&'))
    .join('.*');
  return wanted === method && new RegExp(`^${expression}$`, 's').test(compared);
}

/** The first route that matches. */
export function routeFor(routes: Routes, request: SentRequest): Route | undefined {
  return Object.entries(routes).find(([pattern]) => matches(pattern, request))?.[1];
}
