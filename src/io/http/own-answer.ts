// An app's `sync` may make other requests than the one that it wraps, such as one for a new token.
// Their answers say nothing about the record: a 404 from /token must not pass for "it is deleted".
// So `sync` gets a `send` that notes which outcome belongs to the wrapped request.
import type { IOError } from '../errors';
import { isContainer } from '../files';
import { partsOf } from './address';
import { refuseStatus } from './read-reply';
import type { HttpRequest, HttpResponse, Send, Sync } from './types';

/** The offline endpoint draws no conclusion from the status of such an error. */
export function aboutOtherRequest<Failure>(error: Failure): Failure {
  if (Object.isExtensible(error)) Object.assign(error as object, { _isAboutOtherRequest: true });
  return error;
}

const stepsOf = (url: string): string[] =>
  partsOf(url)
    .path.replace(/\.json$/, '')
    .split('/')
    .filter(Boolean);

const leavesOf = (value: unknown): unknown[] =>
  isContainer(value) ? Object.values(value).flatMap(leavesOf) : [value];

/** Whether a body has all the text of another, in whatever shape. */
function carries(body: unknown, original: unknown): boolean {
  if (original === undefined) return false;
  const texts = leavesOf(original).filter((leaf) => leaf && typeof leaf === 'string');
  const leaves = leavesOf(body);
  return body === original || (texts.length > 0 && texts.every((text) => leaves.includes(text)));
}

/** `sync` may change the host, the method or the body. The path's end or the values remain. */
function isSameRequest(
  sent: Pick<HttpRequest, 'method' | 'url' | 'body'>,
  own: HttpRequest,
): boolean {
  if (sent.method === 'GET' && own.method !== 'GET') return false;
  const steps = stepsOf(sent.url);
  const ownSteps = stepsOf(own.url);
  const endsAlike = steps[steps.length - 1] === ownSteps[ownSteps.length - 1];
  // As /notes/7/delete has /notes/7.
  const goesOn = `/${steps.join('/')}/`.includes(`/${ownSteps.slice(-2).join('/')}/`);
  return endsAlike || goesOn || carries(sent.body, own.body);
}

/** Runs `sync`. It rejects if that gives another request's answer for the answer to a write. */
export function syncForOwnAnswer(
  sync: Sync,
  request: HttpRequest,
  send: Send,
): Promise<HttpResponse> {
  /** The response or error of each time that the request itself was sent. */
  const outcomes: (HttpResponse | IOError)[] = [];

  function noting(sent: HttpRequest): Promise<HttpResponse> {
    const reply = send(sent);
    const note = (outcome: HttpResponse | IOError): number => outcomes.push(outcome);
    if (isSameRequest(sent, request)) reply.then(note, note);
    return reply;
  }

  const unauthorized = (): unknown => outcomes.slice(-1).find(({ status }) => status === 401);

  function isOwnFailure(error: Partial<IOError>): boolean {
    if (outcomes.includes(error as IOError)) return true;
    const { method, url } = error;
    if (method && url && !isSameRequest({ method, url }, request)) return false;
    // The app has made this error. A function that takes no `send` has a client of its own.
    if (outcomes.length === 0) return sync.length < 2;
    return !unauthorized() || error.status === 401;
  }

  function fail(error: unknown): never {
    const hasStatus = Object(error).status > 0;
    throw hasStatus && !isOwnFailure(error as IOError) ? aboutOtherRequest(error) : error;
  }

  function check(response: HttpResponse): HttpResponse {
    if (request.method === 'GET' || typeof response?.status !== 'number') return response;
    try {
      refuseStatus(request, response);
    } catch (error) {
      fail(error);
    }
    // The write was turned away and not sent again, so this success is that of the sign-in.
    if (unauthorized()) throw unauthorized();
    return response;
  }

  return Promise.resolve(sync(request, noting)).then(check, fail);
}
