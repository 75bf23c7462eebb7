import http from 'node:http';
import https from 'node:https';
import type { SentRequest } from '../journal';

export interface Response {
  readonly status: number;
  /** With names as the server spelled them. */
  readonly headers: Readonly<Record<string, string>>;
  readonly body: Buffer;
}

export interface Failure {
  readonly error: string;
  readonly timedOut?: boolean;
}

export type Outcome = Response | Failure;

export interface Request extends Omit<SentRequest, 'body'> {
  readonly body?: Buffer;
  /** How the app spelled each name of `headers`. */
  readonly spellings: Readonly<Record<string, string>>;
  /** In milliseconds. None if it is 0. */
  readonly timeout: number;
  readonly followsRedirects: boolean;
  readonly usesCache: boolean;
}

export const TIMED_OUT: Failure = { error: 'The request timed out.', timedOut: true };

/** `name` is in lower case. */
export function headerOf({ headers }: Response, name: string): string | undefined {
  return Object.entries(headers).find(([key]) => key.toLowerCase() === name)?.[1];
}

function headersOf({ rawHeaders }: http.IncomingMessage): Record<string, string> {
  const headers = new Map<string, string>();
  for (let index = 0; index < rawHeaders.length; index += 2) {
    const [name, value] = rawHeaders.slice(index);
    headers.set(name, headers.has(name) ? `${headers.get(name)}, ${value}` : value);
  }
  return Object.fromEntries(headers);
}

/**
 * Sends one real request. Not with `fetch`, which hides the spelling of headers and refuses a body
 * on GET.
 */
export function transmit(
  { method, url, headers, spellings, body, timeout }: Request,
  signal: AbortSignal,
): Promise<Outcome> {
  return new Promise<Outcome>((resolve, reject) => {
    const spelled = Object.entries(headers).map(([name, value]) => [
      spellings[name] ?? name,
      value,
    ]);
    const options = {
      method,
      headers: { ...Object.fromEntries(spelled), ...(body && { 'content-length': body.length }) },
      signal,
      timeout,
      agent: false,
    };
    const request = (url.startsWith('https:') ? https : http).request(url, options, (response) => {
      const chunks: Buffer[] = [];
      response.on('data', (chunk: Buffer) => chunks.push(chunk)).on('error', reject);
      response.on('end', () =>
        resolve({
          status: response.statusCode ?? 0,
          headers: headersOf(response),
          body: Buffer.concat(chunks),
        }),
      );
    });
    request
      .on('error', reject)
      .end(body)
      .on('timeout', () => {
        resolve(TIMED_OUT);
        request.destroy();
      });
  }).catch((error: Error) => ({ error: error.message }));
}
