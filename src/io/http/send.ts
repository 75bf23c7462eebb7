// Sends one request: it waits for a slot, keeps the time limit, and can be aborted.
import type { PlainData } from '../../core';
import { type IOError, ioError, messageOf } from '../errors';
import { hasBinary, isBinary } from '../files';
import { outgoing } from '../io-core';
import { escaped, isAbsolute, originOf } from './address';
import { formOf } from './form';
import { readReply } from './read-reply';
import { followingRedirects } from './redirects';
import { type Finish, type RawReply, transmit } from './transports';
import type { Headers, HeaderValues, HttpRequest, HttpResponse, Signal } from './types';
import { stringifyExactly } from './wide-integers';
import { leaveSlot, takeSlot } from './write-slots';

/** Timers and the native clients count in 32 bits. */
export const LONGEST_TIMEOUT = 0x7fffffff;

/** Later values replace earlier ones, whatever their case: the native clients would join them. */
export function mergeHeaders(...sources: (HeaderValues | undefined)[]): Headers {
  const merged = new Map(
    sources
      .flatMap((source) => Object.entries(source ?? {}))
      .map((header) => [header[0].toLowerCase(), header]),
  );
  return Object.fromEntries(
    [...merged.values()].flatMap(([name, value]) => (value == null ? [] : [[name, String(value)]])),
  );
}

// Android may keep an aborted client and still call it back. Through this, it holds only the link.
const through =
  (link: { finish?: Finish }): Finish =>
  (outcome) =>
    link.finish?.(outcome);

/** The client writes a form's type itself, with the boundary. */
const FORM_HEADERS = { 'Content-Type': null };

const binaryOf = (body: unknown): object => (isBinary(body) ? body : formOf(body as PlainData));

const transmitAndFollow = followingRedirects(transmit);

function exchange(request: HttpRequest): Promise<RawReply> {
  const { method } = request;
  const signal = request.signal as Signal | undefined;
  const timeout = Math.min(request.timeout, LONGEST_TIMEOUT);
  const link: { finish?: Finish } = {};
  let cancel: (() => void) | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;

  return new Promise((resolve, reject) => {
    const { url, body, headers: given } = outgoing.check(request);
    const binary = hasBinary(body) ? binaryOf(body) : undefined;
    const text = binary ? undefined : stringifyExactly(body, signal?.wideKeys);

    function start(): void {
      link.finish = finish;
      // The clients' own limit is on silence, not on the whole exchange.
      if (timeout > 0) timer = setTimeout(timeOut, timeout);
      try {
        const headers = mergeHeaders(given, binary && binary !== body ? FORM_HEADERS : undefined);
        cancel = transmitAndFollow(
          { method, url: escaped(url), headers, text, binary, timeout },
          through(link),
        );
      } catch (error) {
        finish({ failure: messageOf(error) });
      }
    }

    function end(): void {
      link.finish = undefined;
      signal?.stops.delete(abort);
      if (timer !== undefined) clearTimeout(timer);
      if (method !== 'GET') leaveSlot(originOf(url), start);
    }

    function fail(name: IOError['name'], problem: string): void {
      end();
      cancel?.();
      reject(ioError(name, request, problem));
    }

    const abort = (): void => fail('AbortError', 'the request was aborted.');
    const timeOut = (): void => fail('TimeoutError', `there was no reply within ${timeout} ms.`);

    const finish: Finish = (outcome) => {
      cancel = undefined;
      if (!('failure' in outcome)) {
        end();
        return resolve(outcome);
      }
      if (timeout > 0 && /timed? ?out/i.test(outcome.failure)) return timeOut();
      const hint = isAbsolute(url)
        ? ''
        : ' The URL has no host: give a full URL or, for resources, configure a baseUrl.';
      fail('NetworkError', `the connection failed (${outcome.failure}).${hint}`);
    };

    if (signal?.aborted) return abort();
    signal?.stops.add(abort);
    if (method === 'GET') start();
    else takeSlot(originOf(url), start);
  });
}

export const send = (request: HttpRequest): Promise<HttpResponse> =>
  exchange(request).then((reply) => readReply(request, reply));
