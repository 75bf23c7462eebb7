import { describe, log } from '../../core';
import { about, ioError, messageOf } from '../errors';
import type { RawReply } from './transports';
import type { HttpRequest, HttpResponse } from './types';

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

// A 64-bit id that was rounded would address another record.
const quoteInexact = (token: string): string =>
  /^-?\d{16,}$/.test(token) && String(Number(token)) !== token ? `"${token}"` : token;

function parseJSON(text: string): unknown {
  const json = JSON.parse(text);
  return /[:,[]\s*-?\d{16}/.test(text)
    ? JSON.parse(text.replace(STRING_OR_NUMBER, quoteInexact))
    : json;
}

/** Gives the JSON of a successful reply, and throws for any other. */
export function readReply(
  request: HttpRequest,
  { status, headers, text: received }: RawReply,
): HttpResponse {
  // A byte-order mark counts as white space here.
  const text = received.trim();
  let body: unknown;
  let problem: string | undefined;
  try {
    body = text ? parseJSON(text) : undefined;
  } catch (error) {
    const reason = messageOf(error).replace(/\s+/g, ' ');
    body = text;
    if (text.includes('\0')) problem = 'text that is not UTF-8, probably UTF-16';
    else if (/^<.*?\b(html|head|body)\b/is.test(text))
      problem = 'an HTML page, not JSON. A Wi-Fi login page or a wrong URL can cause this';
    // Some servers confirm a write with a word such as "OK".
    else if (request.method === 'GET' || !/^[a-z ]{1,20}[.!]?$/i.test(text))
      problem = `${describe(text)}, which is not JSON (${reason})`;
  }
  const response = { status, headers, body };
  if (status < 200 || status > 299)
    throw ioError('HttpError', request, `the server answered with status ${status}.`, response);
  if (problem)
    throw ioError(
      'ReplyError',
      request,
      `the server answered with status ${status} and ${problem}.`,
      response,
    );
  // One bad byte should not keep a whole screen from loading, and the character may have been in the server's data already.
  if (text.includes('\uFFFD'))
    log(
      'warn',
      'garbled-reply',
      about(request, 'the reply has unreadable characters. Is the server sending UTF-8?'),
    );
  return response;
}
