// What a failed request means for the queue.
import { isPlainObject } from '../../core';
import type { IOError } from '../../io/errors';
import type { WriteFailure } from '../types';
import { jsonCopy } from '../values';

export type Verdict =
  /** Nothing can be sent until the app has signed in again. */
  | 'unauthorized'
  | 'conflict'
  /** Trying again cannot cure it. */
  | 'refused'
  /** No other write would get through now either. */
  | 'unreachable'
  /** Probably no other write would, but the fault may lie with this one. */
  | 'unavailable'
  /** This write failed, and may succeed later. Others can go on. */
  | 'failed';

const HOUR = 3600000;

const detailsOf = (error: unknown): Partial<IOError> => Object(error);

const VERDICTS: { readonly [status: number]: Verdict | undefined } = {
  401: 'unauthorized',
  407: 'unreachable', // A proxy wants a login.
  408: 'unavailable',
  409: 'conflict',
  412: 'conflict',
  423: 'failed', // Locked.
  425: 'failed', // Too early.
  429: 'unreachable', // Too many requests.
  502: 'unavailable',
  503: 'unavailable',
  504: 'unavailable',
  511: 'unreachable', // The network wants a login.
};

/** Some servers refuse with status 200, and a body such as { "success": false } or a few words. */
function saysNo(body: unknown): boolean {
  if (typeof body !== 'string') return body === false || isPlainObject(body);
  return /^[\w ]*\b(denied|forbidden|invalid)\b/i.test(body);
}

export function verdictOn(error: unknown): Verdict {
  const { name, status, body } = detailsOf(error);
  if (status !== 401 && detailsOf(error)._isAboutOtherRequest) return 'unavailable';
  if (status !== 401 && retryAfterOf(error) !== undefined) return 'unreachable';
  if (name === 'NetworkError') return 'unreachable';
  if (name === 'ReplyError' && saysNo(body)) return 'refused';
  if (name === 'TimeoutError' || name === 'ReplyError' || status === 0) return 'unavailable';
  if (status === undefined) return 'failed';
  return VERDICTS[status] ?? (status >= 400 && status < 500 ? 'refused' : 'failed');
}

/** Whether the server was not reached. A Wi-Fi login page in place of its reply counts too. */
export function isConnectionFailure(error: unknown): boolean {
  const { name, status, body } = detailsOf(error);
  if (name === 'NetworkError' || name === 'TimeoutError') return true;
  if (name === 'ReplyError') return typeof body === 'string' && body.startsWith('<');
  return status === 511 || (status === 0 && name !== 'AbortError' && name !== 'StorageError');
}

/** Whether the server says that it has no such record. */
export function isGone(error: unknown): boolean {
  const { status, _isAboutOtherRequest } = detailsOf(error);
  return (status === 404 || status === 410) && !_isAboutOtherRequest;
}

/** Whether the reply is an HTML page, which may come from the network and not from the server. */
export function isPage(error: unknown): boolean {
  const { body } = detailsOf(error);
  return typeof body === 'string' && /^<.*?\b(html|head|body|meta|script)\b/is.test(body);
}

/** How iOS, Android and Node say that no connection came about. One that broke off is not here. */
const NO_CONNECTION =
  /offline|no (internet|network|connection|route)|not connected|unreachable|is down|resolve host|refused|(failed to|could not|unable to) connect|could not be found|ENOTFOUND|EAI_AGAIN/i;

/** Whether the request did not leave the phone, to judge by the error's words. */
export function neverLeft(error: unknown): boolean {
  const { name, message = '' } = detailsOf(error);
  // The message starts with the URL, which may have any words.
  return name === 'NetworkError' && NO_CONNECTION.test(message.replace(/^\w+ \S+: /, ''));
}

/** Whether the server is known not to have begun with the request. */
export const wasTurnedAway = (error: unknown): boolean =>
  neverLeft(error) || [401, 429, 503].includes(detailsOf(error).status!);

/** Whether the server may have carried out the request, although it has failed. */
export function leavesDoubt(error: unknown): boolean {
  const { status = 0, _isAboutOtherRequest } = detailsOf(error);
  return status < 400 || [408, 502, 504].includes(status) || !!_isAboutOtherRequest;
}

/** The milliseconds that a Retry-After header asks for, up to an hour. */
export function retryAfterOf(error: unknown): number | undefined {
  const header = detailsOf(error).headers?.['retry-after'];
  if (!header) return undefined;
  const wait = /^\d+$/.test(header) ? Number(header) * 1000 : Date.parse(header) - Date.now();
  return Number.isNaN(wait) ? undefined : Math.min(Math.max(wait, 0), HOUR);
}

export function asFailure(error: unknown): WriteFailure {
  const { name = 'Error', message = String(error), status = 0, body } = detailsOf(error);
  return jsonCopy({ name, message, status, body });
}
