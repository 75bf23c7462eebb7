// Some servers answer 200 to a write that they did not do, and say so only in the body.
import { describe, isPlainObject, log, type PlainData } from '../../core';
import { about, ioError } from '../errors';
import { schemaFor } from '../model';
import type { Call } from './http-endpoint';
import type { HttpRequest, HttpResponse } from './types';

const CONFIRMATIONS = [
  /^(ok|okay|true|done|accepted|no content)\W*$/i,
  /\b(success(ful(ly)?)?|created|updated|deleted|removed|saved|stored)\b/i,
];
const REFUSAL = /\b(denied|forbidden|unauthori[sz]ed|fail(ed|ure)?|error|invalid|not|cannot)\b/i;

/** Whether the value of a key such as `error` names a problem. */
function isProblem(value: unknown): boolean {
  if (typeof value === 'object' && value !== null) return Object.keys(value).length > 0;
  return !!value && !/^(0|false|none|ok)$/i.test(String(value));
}

const FAILURE_KEYS: { readonly [key: string]: (value: unknown) => boolean } = {
  error: isProblem,
  errors: isProblem,
  ok: (value) => value === false,
  success: (value) => value === false || value === 'false' || value === 0,
  status: (value) => /^(error|fail|failed|failure)$/i.test(String(value)),
};

/** The part of an object that reports a failure. In a record, such keys are data. */
function failureIn(body: PlainData, { target, json }: Call): string | undefined {
  const { attributes, idAttribute } = schemaFor(target);
  if (body[idAttribute] != null) return undefined;
  const isData = (key: string): boolean =>
    attributes.some(({ name }) => name === key) || (!!json && key in json);
  const key = Object.keys(FAILURE_KEYS).find(
    (each) => FAILURE_KEYS[each](body[each]) && !isData(each),
  );
  return key && `"${key}": ${describe(body[key])}`;
}

function refusalIn(body: unknown, call: Call): string | undefined {
  if (isPlainObject(body)) return failureIn(body, call);
  const isRefusal = body === false || (typeof body === 'string' && REFUSAL.test(body));
  return isRefusal ? describe(body) : undefined;
}

/** Throws for a reply that reports a failure, and warns of one that may. */
export function checkForRefusal(
  request: HttpRequest,
  response: HttpResponse,
  call: Call,
  mustBeStored: boolean,
): void {
  const { status, body } = response;
  const refusal = refusalIn(body, call);
  const answer = `the server answered with status ${status} and ${refusal ?? describe(body)}`;
  if (refusal && mustBeStored) throw ioError('ReplyError', request, `${answer}.`, response);
  const isOtherText = typeof body === 'string' && !CONFIRMATIONS.some((each) => each.test(body));
  const isUnclear = body === 0 || isOtherText;
  if (refusal || (isUnclear && request.method !== 'GET'))
    log('warn', 'unexpected-reply', about(request, `${answer}, which may report a failure.`), {
      response,
    });
}
