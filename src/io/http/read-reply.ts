// From the status and text of a reply to its JSON, or to the error that says what is wrong with it.
import { describe, log } from '../../core';
import { about, ioError, messageOf } from '../errors';
import type { RawReply } from './transports';
import type { HttpRequest, HttpResponse, Signal } from './types';
import { parseExactly } from './wide-integers';

/** Some servers answer a write with a word such as "OK". */
const FEW_WORDS = /^[a-z ]{1,20}[.!]?$/i;

function problemWith(text: string, error: unknown, method: string): string | undefined {
  if (text.includes('\0')) return 'text that is not UTF-8, probably UTF-16';
  if (/^<.*?\b(html|head|body)\b/is.test(text))
    return 'an HTML page, not JSON. A Wi-Fi login page or a wrong URL can cause this';
  if (method !== 'GET' && FEW_WORDS.test(text)) return undefined;
  return `${describe(text)}, which is not JSON (${messageOf(error).replace(/\s+/g, ' ')})`;
}

export function refuseStatus(request: HttpRequest, response: HttpResponse): void {
  const { status, headers } = response;
  const isUnchanged = status === 304 && request.method === 'GET';
  if (isUnchanged || (status >= 200 && status <= 299)) return;
  const location = status < 400 && headers?.location?.replace(/\?.*/s, '');
  const advice = location
    ? ` It redirects to ${location}, and the write may not be stored. Check the URL, and its trailing slash.`
    : '';
  const problem = `the server answered with status ${status}.${advice}`;
  throw ioError('HttpError', request, problem, { status, headers, body: response.body });
}

/** Gives the JSON of a successful reply, and throws for any other. */
export function readReply(request: HttpRequest, reply: RawReply): HttpResponse {
  const { status, headers } = reply;
  // A byte-order mark counts as white space here.
  const text = status === 304 ? '' : reply.text.trim();
  let body: unknown;
  let problem: string | undefined;
  try {
    body = text ? parseExactly(text, (request.signal as Signal | undefined)?.wideKeys) : undefined;
  } catch (error) {
    body = text;
    problem = problemWith(text, error, request.method);
  }
  const response = { status, headers, body };
  refuseStatus(request, response);
  if (problem) {
    const answer = `the server answered with status ${status} and ${problem}.`;
    throw ioError('ReplyError', request, answer, response);
  }
  // One bad byte should not keep a screen from loading, and it may be in the server's own data.
  if (text.includes('\uFFFD')) {
    const warning = 'the reply has unreadable characters. Is the server sending UTF-8?';
    log('warn', 'garbled-reply', about(request, warning));
  }
  return response;
}
