import { STATUS_CODES } from 'node:http';
import { parseXml } from '../modules/xml';
import type { Host } from '../proxy/host';
import { isStandIn, Native } from '../proxy/native';
import { blobOf } from '../storage/blob';
import { fileAt } from '../storage/filesystem';
import type { StorageHost } from '../storage/storage';
import { isFunction, type Table } from '../types';
import type { Network } from './network';
import { payloadOf } from './request-body';
import { type Failure, headerOf, type Outcome, type Response } from './transport';

export interface NetworkHost extends Host {
  readonly network: Network;
}

const TIMED_OUT = -1001;

const UNSENT = 0;
const OPENED = 1;
const HEADERS_RECEIVED = 2;
const LOADING = 3;
const DONE = 4;

// Android decodes and encodes the query again, which turns an encoded & or = into a separator.
const reencoded = (url: string): string =>
  url
    .replace(/\?.*/s, (query) => query.replace(/%(26|3D)/gi, decodeURIComponent))
    .replaceAll(' ', '%20');

export class HttpClient extends Native<NetworkHost & StorageHost> {
  $UNSENT = UNSENT;
  $OPENED = OPENED;
  $HEADERS_RECEIVED = HEADERS_RECEIVED;
  $LOADING = LOADING;
  $DONE = DONE;
  $readyState = UNSENT;
  $location = '';
  $connectionType = '';
  private readonly headers = new Map<string, string>();
  private readonly spellings = new Map<string, string>();
  private response?: Response;
  private hasBody = false;
  private flightId = 0;

  get $status(): number {
    return this.response?.status ?? 0;
  }

  get $statusText(): string {
    return STATUS_CODES[this.$status] ?? '';
  }

  get $responseText(): string | null {
    return this.response?.body.toString() || this.device.traits.missingText;
  }

  get $responseData(): object | null {
    const { response } = this;
    if (!response) return null;
    const mimeType = headerOf(response, 'content-type')?.split(';')[0];
    return blobOf(this.device, response.body, mimeType);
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

  $getAllResponseHeaders(): string {
    return this.$allResponseHeaders;
  }

  $getResponseHeader(name: string): string | null {
    const { ignoresHeaderCase, missingText } = this.device.traits;
    if (!this.response) return missingText;
    const value = ignoresHeaderCase
      ? headerOf(this.response, String(name).toLowerCase())
      : new Map(Object.entries(this.response.headers)).get(name);
    return value ?? missingText;
  }

  $open(method: unknown, address: unknown): void {
    if (typeof address !== 'string' && !isStandIn(address))
      this.fail(`open() needs a URL, not ${String(address)}`);
    const url = String(address);
    const reencodes = this.device.traits.reencodesUrls && this.stored.autoEncodeUrl !== false;
    this.device.network.cancel(this.flightId);
    this.$connectionType = String(method).toUpperCase();
    this.$location = reencodes ? reencoded(url) : url;
    this.response = undefined;
    this.headers.clear();
    this.enter(OPENED);
  }

  $setRequestHeader(name: unknown, value: unknown): void {
    if (this.$readyState !== OPENED)
      return this.warn('setRequestHeader() has no effect before open()');
    const key = String(name).toLowerCase();
    const earlier = this.headers.get(key);
    this.spellings.set(key, String(name));
    if (value == null) this.headers.delete(key);
    else this.headers.set(key, earlier === undefined ? String(value) : `${earlier}, ${value}`);
  }

  /** After a reply or an abort it sends the request again, which is how apps retry. */
  $send(data?: unknown): void {
    if (!this.$connectionType) this.fail('send() needs open() first');
    const { network, traits } = this.device;
    const { $connectionType: method, $location: url, stored } = this;
    const { body, type, query } = payloadOf(data, method, traits);
    const separator = url.includes('?') ? '&' : '?';
    const request = {
      method,
      url: query ? `${url}${separator}${query}` : url,
      headers: { ...this.defaultHeaders(type), ...Object.fromEntries(this.headers) },
      spellings: Object.fromEntries(this.spellings),
      body,
      timeout: Number(stored.timeout) || traits.defaultTimeout,
      followsRedirects: stored.autoRedirect !== false,
      usesCache: traits.cachesReplies && stored.cache !== false,
    };
    this.hasBody = body !== undefined;
    this.flightId = network.send(request, this);
  }

  $abort(): void {
    const { network, options, traits } = this.device;
    if (!(traits.mayLoadAfterAbort && options.loadAfterAbort)) network.cancel(this.flightId);
    this.$readyState = UNSENT;
  }

  $clearCookies(host: unknown): void {
    this.device.network.cookies.clear(String(host));
  }

  finish(outcome: Outcome): void {
    if ('error' in outcome) this.failWith(outcome);
    else this.receive(outcome);
  }

  private defaultHeaders(type: string | undefined): Record<string, string> {
    const { username, password } = this.stored;
    const headers: Record<string, string> = {};
    if (type) headers['content-type'] = type;
    if (typeof username === 'string' && typeof password === 'string')
      headers.authorization = `Basic ${Buffer.from(`${username}:${password}`).toString('base64')}`;
    return headers;
  }

  private failWith({ error, timedOut }: Failure): void {
    const { alwaysHadTimeoutCode, noConnectionCode } = this.device.traits;
    const hasTimeoutCode = alwaysHadTimeoutCode || !this.device.sdk.mayPredate(13);
    this.response = undefined;
    this.enter(DONE);
    this.call('onerror', {
      success: false,
      code: timedOut && hasTimeoutCode ? TIMED_OUT : noConnectionCode,
      error,
    });
  }

  private receive(response: Response): void {
    const { status, body } = response;
    const { file, onerror } = this.stored;
    this.response = response;
    if (this.hasBody) this.call('onsendstream', { progress: 1 });
    this.enter(HEADERS_RECEIVED);
    this.enter(LOADING);
    if (body.length > 0) this.call('ondatastream', { progress: 1 });
    if (file && status < 400) fileAt(this.device, file).$write(this.$responseData);
    this.enter(DONE);
    if (status < 400) return this.call('onload', { success: true, code: 0 });
    const loads = this.device.traits.loadsErrorsWithoutHandler && !isFunction(onerror);
    const event = { success: false, code: status, error: `HTTP error ${status}` };
    this.call(loads ? 'onload' : 'onerror', event);
  }

  private enter(readyState: number): void {
    this.$readyState = readyState;
    this.call('onreadystatechange', { readyState });
  }

  private call(name: string, event: Table): void {
    const type = name.slice('on'.length);
    this.device.notify(this.stored[name], { ...event, type, source: this.proxy }, this.proxy);
  }
}
