// One HTTP exchange, on Titanium's client or on a runtime's own fetch. Only a GET follows
// redirects here: redirects.ts has those of writes.
import { messageOf } from '../errors';
import type { Headers } from './types';

export interface Exchange {
  readonly method: string;
  readonly url: string;
  readonly headers: Headers;
  readonly text?: string;
  readonly timeout: number;
}

export interface RawReply {
  readonly status: number;
  readonly headers: Headers;
  readonly text: string;
}

/** The reply, or why there was none. */
export type Finish = (outcome: RawReply | { readonly failure: string }) => void;

/** Returns a function that stops the exchange. */
export type Transport = (exchange: Exchange, finish: Finish) => () => void;

function headersOf(client: Titanium.Network.HTTPClient): Headers {
  const pairs =
    Ti.Platform.osname === 'android'
      ? (client.allResponseHeaders ?? '')
          .split('\n')
          .flatMap((line) => (line.includes(':') ? [line.split(/:(.*)/)] : []))
      : Object.entries(client.responseHeaders ?? {});
  return Object.fromEntries(
    pairs.map(([name, value]) => [name.toLowerCase(), String(value).trim()]),
  );
}

const overTitanium: Transport = ({ method, url, headers, text, timeout }, finish) => {
  const received = (): void =>
    finish({ status: client.status, headers: headersOf(client), text: client.responseText ?? '' });
  const client = Ti.Network.createHTTPClient({
    // Android would decode the query and encode it again, turning an encoded & into a separator.
    autoEncodeUrl: false,
    autoRedirect: method === 'GET',
    ...(timeout > 0 && { timeout }),
    onload: received,
    // A reply that breaks off has a status, but is no reply.
    onerror: ({ error }) =>
      client.status >= 400 ? received() : finish({ failure: error ?? 'no connection' }),
  });
  client.open(method, url);
  for (const [name, value] of Object.entries(headers)) client.setRequestHeader(name, value);
  if (text === undefined) client.send();
  else client.send(text);
  return () => client.abort();
};

const overFetch: Transport = ({ method, url, headers, text }, finish) => {
  if (!globalThis.fetch) throw new Error('this runtime has neither Ti.Network nor fetch');
  const controller = globalThis.AbortController && new globalThis.AbortController();
  const redirect = method === 'GET' ? 'follow' : 'manual';
  globalThis
    .fetch(url, { method, headers, body: text, redirect, signal: controller?.signal })
    .then(async (reply) => ({
      status: reply.status,
      headers: Object.fromEntries(reply.headers),
      text: await reply.text(),
    }))
    .then(finish, (error: Error) => finish({ failure: messageOf(error?.cause ?? error) }));
  return () => controller?.abort();
};

export const transmit: Transport = (exchange, finish) =>
  (typeof Ti === 'undefined' ? overFetch : overTitanium)(exchange, finish);
