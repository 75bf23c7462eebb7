/** How the kit's endpoints fail. */
export interface IOError extends Error {
  name:
    | 'AbortError'
    | 'HttpError'
    | 'NetworkError'
    | 'NotFoundError'
    | 'ReplyError'
    | 'StorageError'
    | 'TimeoutError';
  /** The HTTP method or, for local storage, the endpoint's method. */
  method: string;
  url: string;
  /** 0 where there was no reply. */
  status: number;
  /** The reply's JSON, or else its text. */
  body?: unknown;
  /** What the database threw. */
  cause?: unknown;
  headers?: { readonly [name: string]: string };
  /** @internal The status is that of a request for a token, or the like: see own-answer.ts. */
  _isAboutOtherRequest?: boolean;
}

type Details = Partial<Pick<IOError, 'status' | 'body' | 'headers' | 'cause'>>;

type Operation = Pick<IOError, 'method' | 'url'>;

/** Messages end up in logs, and the query and the user part of a URL may hold secrets. */
export const about = ({ method, url }: Operation, problem: string): string =>
  `${method} ${url.replace(/\?.*|(\/\/)[^/?]*@/gs, '$1')}: ${problem}`;

export const ioError = (
  name: IOError['name'],
  { method, url }: Operation,
  problem: string,
  details?: Details,
): IOError =>
  Object.assign(
    new Error(about({ method, url }, problem)),
    { name, method, url, status: 0 },
    details,
  );

/** Native code throws text and plain objects as well as errors. */
export const messageOf = (thrown: unknown): string =>
  String((thrown as Error | null)?.message ?? thrown);
