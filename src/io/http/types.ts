export type Headers = { readonly [name: string]: string };

export interface HttpRequest {
  readonly method: string;
  /** With its query string. */
  readonly url: string;
  /** Names are not case-sensitive. Of two spellings, the later one is sent. */
  readonly headers: Headers;
  /** The data, not its text. It is sent as JSON, or as a form if it has a blob or file. */
  readonly body?: unknown;
  /** Milliseconds until the whole reply has to be there, or 0 for no limit. */
  readonly timeout: number;
  /** Carries an abort through wrappers: keep it when you copy the request. */
  readonly signal: { readonly aborted: boolean };
}

export interface HttpResponse {
  readonly status: number;
  /** With names in lower case. */
  readonly headers: Headers;
  /** The parsed JSON, or `undefined` if the reply was empty. */
  readonly body: unknown;
}

export type Send = (request: HttpRequest) => Promise<HttpResponse>;

/** Wraps every request. It may change it, repeat it or answer it. */
export type Sync = (request: HttpRequest, send: Send) => PromiseLike<HttpResponse>;

/** Headers as an app gives them. One that is `null` or `undefined` is left out. */
export type HeaderValues = { readonly [name: string]: string | number | null | undefined };

/** @internal A list as the server sent it, before `sync` could change it, and its address. */
export interface ServerReply {
  readonly url: string;
  readonly response: HttpResponse;
}

/** @internal */
export interface Signal {
  aborted: boolean;
  /** Stops what is in flight. */
  readonly stops: Set<() => void>;
  /** The class's keys with wide integers. They ride here, since wrappers keep the signal. */
  readonly wideKeys?: Set<string>;
}
