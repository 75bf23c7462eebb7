import { STATUS_CODES } from 'node:http';
import { parseXml } from '../modules/xml';
import { Native } from '../proxy/native';
import { blobOf } from '../storage/blob';
import { isFunction, type Table } from '../types';
import { payloadOf } from './request-body';
import type { Outcome, Response } from './transport';

const [UNSENT, OPENED, HEADERS_RECEIVED, LOADING, DONE] = [0, 1, 2, 3, 4];

const IOS_DEFAULT_TIMEOUT = 60000;
const ANDROID_ERROR = -1;
const [IOS_TIMED_OUT, IOS_NOT_CONNECTED] = [-1001, -1009];

// Android decodes and encodes the query again, which turns an encoded & or = into a separator.
const reencoded = (url: string): string =>
  url
    .replace(/\?.*/s, (query) => query.replace(/%(26|3D)/gi, decodeURIComponent))
    .replaceAll(' ', '%20');

export class HttpClient extends Native {
  $UNSENT = UNSENT;
  $OPENED = OPENED;
  $HEADERS_RECEIVED = HEADERS_RECEIVED;
  $LOADING = LOADING;
  $DONE = DONE;
  $readyState = UNSENT;
  $location = '';
  $connectionType = '';
  private readonly headers = new Map<string, string>();
  private response?: Response;
  private flightId = 0;

  get $status(): number {
    return this.response?.status ?? 0;
  }

  get $statusText(): string {
    return STATUS_CODES[this.$status] ?? '';
  }

  get $responseText(): string | null {
    return this.response?.body.toString() || this.nothing;
  }

  get $responseData(): object | null {
    return this.response ? blobOf(this.device, this.response.body) : null;
  }

  get $responseXML(): object | null {
    return parseXml(this.$responseText ?? '');
  }

  get $responseHeaders(): Table {
    return { ...this.response?.headers };
  }

  get $allResponseHeaders(): string {
    return Object.entries(this.$responseHeaders)
      .map(([name, value]) => `${name}:${value}\n`)
      .join('');
  }

  private get nothing(): string | null {
    return this.device.isAndroid ? '' : null;
  }

  $getAllResponseHeaders(): string {
    return this.$allResponseHeaders;
  }

  $getResponseHeader(name: string): string | null {
    const fold = (text: string): string => (this.device.isAndroid ? text.toLowerCase() : text);
    return (
      Object.entries(this.response?.headers ?? {}).find(([key]) => fold(key) === fold(name))?.[1] ??
      this.nothing
    );
  }

  $open(method: unknown, url: unknown): void {
    if (typeof url !== 'string') this.fail(`open() needs a URL, not ${String(url)}`);
    this.device.network.cancel(this.flightId);
    this.$connectionType = String(method).toUpperCase();
    this.$location =
      this.device.isAndroid && this.stored.autoEncodeUrl !== false ? reencoded(url) : url;
    this.response = undefined;
    this.headers.clear();
    this.enter(OPENED);
  }

  $setRequestHeader(name: unknown, value: unknown): void {
    if (this.$readyState !== OPENED)
      return this.warn('setRequestHeader() has no effect before open()');
    const key = String(name).toLowerCase();
    if (value == null) this.headers.delete(key);
    else
      this.headers.set(
        key,
        this.headers.has(key) ? `${this.headers.get(key)}, ${value}` : String(value),
      );
  }

  $send(data?: unknown): void {
    if (this.$readyState !== OPENED) this.fail('send() needs open() first');
    const { isAndroid, network } = this.device;
    const { $connectionType: method, $location: url, stored } = this;
    const { body, type, query } = payloadOf(data, method, isAndroid);
    this.flightId = network.send(
      {
        method,
        url: query ? `${url}${url.includes('?') ? '&' : '?'}${query}` : url,
        headers: { ...(type && { 'content-type': type }), ...Object.fromEntries(this.headers) },
        body,
        timeout: Number(stored.timeout) || (isAndroid ? 0 : IOS_DEFAULT_TIMEOUT),
        followsRedirects: stored.autoRedirect !== false,
      },
      this,
    );
  }

  $abort(): void {
    const { isAndroid, network, options } = this.device;
    if (!(isAndroid && options.loadAfterAbort)) network.cancel(this.flightId);
    this.$readyState = UNSENT;
  }

  finish(outcome: Outcome): void {
    const { isAndroid } = this.device;
    if ('error' in outcome) {
      this.enter(DONE);
      const code = isAndroid ? ANDROID_ERROR : outcome.timedOut ? IOS_TIMED_OUT : IOS_NOT_CONNECTED;
      return this.call('onerror', { success: false, code, error: outcome.error });
    }
    this.response = outcome;
    for (const state of [HEADERS_RECEIVED, LOADING, DONE]) this.enter(state);
    if (outcome.status < 400) return this.call('onload', { success: true, code: 0 });
    const callback = isAndroid || isFunction(this.stored.onerror) ? 'onerror' : 'onload';
    this.call(callback, {
      success: false,
      code: outcome.status,
      error: `HTTP error ${outcome.status}`,
    });
  }

  private enter(readyState: number): void {
    this.$readyState = readyState;
    this.call('onreadystatechange', { readyState });
  }

  private call(name: string, event: Table): void {
    this.device.notify(
      this.stored[name],
      { ...event, type: name.slice('on'.length), source: this.proxy },
      this.proxy,
    );
  }
}
