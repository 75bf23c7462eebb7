// Redirects of writes. The platforms' clients follow most of them with a GET, whose 200 would pass
// for a stored write, so the kit follows them itself, and only where it can tell what they mean.
// Any other is the reply, and fails the request.
import { originOf, partsOf, resolved } from './address';
import type { Exchange, Finish, RawReply, Transport } from './transports';
import type { Headers } from './types';

const MOST_REDIRECTS = 10;

const without = (headers: Headers, names: RegExp): Headers =>
  Object.fromEntries(Object.entries(headers).filter(([name]) => !names.test(name)));

const pathOf = (url: string): string => partsOf(url).path.replace(/\/$/, '');

const parentOf = (url: string): string => pathOf(url).replace(/\/[^/]*$/, '');

/** Whether two URLs differ, but only by "https" or a final slash. */
function isRespelling(url: string, target: string): boolean {
  const bare = (each: string): string => each.replace(/^https?:|\/(?=\?|$)/gi, '');
  return url !== target && bare(url) === bare(target);
}

/** Whether the server has done the write, and points to its result. */
function pointsToResult({ method, url }: Exchange, status: number, target: string): boolean {
  if (originOf(url) !== originOf(target)) return false;
  if (method === 'POST') return [302, 303].includes(status) && parentOf(target) === pathOf(url);
  if (status !== 303) return false;
  return method === 'DELETE' ? pathOf(target) === parentOf(url) : target === url;
}

/** 301 and 302 also lead to login pages, and 302 may follow a POST that has been stored. */
function asksForRepeat({ method, url }: Exchange, status: number, target: string): boolean {
  if (status === 307 || status === 308) return true;
  return isRespelling(url, target) && (status === 301 || (status === 302 && method !== 'POST'));
}

function nextExchange(exchange: Exchange, { status, headers }: RawReply): Exchange | undefined {
  if (!headers.location) return undefined;
  const url = resolved(headers.location, exchange.url);
  const isDowngrade = /^https:/i.test(exchange.url) && !/^https:/i.test(url);
  if (isDowngrade || !/^https?:/i.test(url)) return undefined;
  if (pointsToResult(exchange, status, url)) {
    const forGet = without(exchange.headers, /^content-type$/i);
    return { ...exchange, url, method: 'GET', text: undefined, binary: undefined, headers: forGet };
  }
  if (!asksForRepeat(exchange, status, url)) return undefined;
  const isSameServer = isRespelling(exchange.url, url) || originOf(url) === originOf(exchange.url);
  const secrets = /^(authorization|cookie)$/i;
  return {
    ...exchange,
    url,
    headers: isSameServer ? exchange.headers : without(exchange.headers, secrets),
  };
}

/** The write is stored whatever becomes of the read after it, so a failed read is left out. */
function resultOf({ url }: Exchange, outcome: Parameters<Finish>[0]): RawReply {
  const isRead = 'status' in outcome && outcome.status < 300 && !/^\s*</.test(outcome.text);
  return isRead ? outcome : { status: 204, headers: { location: url }, text: '' };
}

export const followingRedirects =
  (transport: Transport): Transport =>
  (first, finish) => {
    let cancel: () => void;
    let isCancelled = false;
    const send = (exchange: Exchange, count: number): void => {
      cancel = transport(exchange, (outcome) => {
        const mayFollow =
          'status' in outcome && exchange.method !== 'GET' && count < MOST_REDIRECTS;
        const next = mayFollow && !isCancelled && nextExchange(exchange, outcome);
        // What a delete points to is not about the record, so it is not fetched.
        if (next && next.method === 'GET' && exchange.method === 'DELETE')
          finish({ status: 204, headers: {}, text: '' });
        else if (next) send(next, count + 1);
        else finish(exchange.method === first.method ? outcome : resultOf(exchange, outcome));
      });
    };
    send(first, 0);
    return () => {
      isCancelled = true;
      cancel();
    };
  };
