// One HTTP exchange, on Titanium's client or on a runtime's own fetch. Only a GET follows
// redirects here: redirects.ts has those of writes.
import { messageOf } from '../errors';
import type { Headers } from './types';

export interface Exchange {
  readonly method: string;
  readonly url: string;
  readonly headers: Headers;
  readonly text?: string;
  /**
   * Goes to Titanium's client untouched, in place of `text`: a Ti.Blob, a file, or an object with
   * such values, which the client sends as a multipart form.
   */
  readonly binary?: object;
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

/** Has a `current` from the start of an exchange to its end. */
interface Link {
  current?: { readonly client: Titanium.Network.HTTPClient; readonly finish: Finish };
}

// iOS holds a client's callbacks until the client is freed, so a callback that reaches its client
// keeps both for good. These reach it only through the link, which is cut when the exchange ends.
function callbacksFor(link: Link): Pick<Titanium.Network.HTTPClient, 'onload' | 'onerror'> {
  function end(failure?: string): void {
    if (!link.current) return;
    const { client, finish } = link.current;
    link.current = undefined;
    const { status } = client;
    // A reply that breaks off has a status, but is no reply.
    if (failure === undefined || status >= 400)
      finish({ status, headers: headersOf(client), text: client.responseText ?? '' });
    else finish({ failure });
  }
  return { onload: () => end(), onerror: ({ error }) => end(error ?? 'no connection') };
}

const overTitanium: Transport = ({ method, url, headers, text, binary, timeout }, finish) => {
  const link: Link = {};
  const client = Ti.Network.createHTTPClient({
    // Android would decode the query and encode it again, turning an encoded & into a separator.
    autoEncodeUrl: false,
    autoRedirect: method === 'GET',
    // iOS would answer from its cache without asking the server.
    cache: false,
    ...(timeout > 0 && { timeout }),
    ...callbacksFor(link),
  });
  link.current = { client, finish };
  try {
    client.open(method, url);
    for (const [name, value] of Object.entries(headers)) client.setRequestHeader(name, value);
    const body = binary ?? text;
    if (body === undefined) client.send();
    else client.send(body);
  } catch (error) {
    link.current = undefined;
    throw error;
  }
  return () => {
    link.current = undefined;
    client.abort();
  };
};

const overFetch: Transport = ({ method, url, headers, text, binary }, finish) => {
  if (binary) throw new Error('a file can only be sent with Ti.Network');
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
