// Whether a reply is the server's whole list. Only then does a row's absence mean that it is gone.
// In doubt the answer is no: a row that stays too long does less harm than one that vanishes.
import { type Endpoint, type IOOptions, isPlainObject, type PlainData } from '../core';
import type { HttpResponse } from '../io/http/types';

/** The options of a fetch that have no bearing on which rows the server sends. */
const NEUTRAL_OPTIONS = new Set(
  (
    'add at collection context headers local merge parse ' +
    'reset revert silent sort timeout validate wait order response'
  ).split(' '),
);

// The keys with which servers commonly say that a list has more pages.
const OTHER_PAGE =
  /^(next|prev|previous)_?(page|cursor|link)?_?(url|token)?$|^has_?more$|nextLink$/i;
const TOTAL = /^(count|total|total_?(count|elements|entries|items|results))$/i;
const PAGING_PARTS = ['meta', 'links', '_links', 'page', 'pagination', 'paging'];

function isNarrowing(name: string, value: unknown): boolean {
  if (value == null || name.startsWith('_') || NEUTRAL_OPTIONS.has(name)) return false;
  if (name === 'remove') return value === false;
  if (isPlainObject(value) && name === 'params')
    return Object.values(value).some((each) => each != null);
  return true;
}

function headersShowMore({ status, headers = {} }: HttpResponse, count: number): boolean {
  const total = headers['x-total-count'] ?? headers['content-range']?.split('/')[1];
  return status === 206 || /rel="?(next|prev)/i.test(headers.link ?? '') || Number(total) > count;
}

function bodyShowsMore(body: unknown, count: number): boolean {
  if (!isPlainObject(body)) return false;
  const parts = [body, ...PAGING_PARTS.map((name) => body[name])].filter(isPlainObject);
  return parts.some((part: PlainData) =>
    Object.entries(part).some(([name, value]) => {
      if (OTHER_PAGE.test(name)) return Boolean(value);
      return TOTAL.test(name) && Number(value) > count;
    }),
  );
}

/** `count` is the number of items in `reply`. */
export function isWholeList(
  remote: Endpoint,
  options: IOOptions,
  reply: unknown,
  count: number,
): boolean {
  if (typeof options.complete === 'boolean') return options.complete;
  // With a URL such as /lists/7/notes, each collection sees a part of the table.
  if ('_listUrlOf' in remote && remote._listUrlOf) return false;
  if (Object.entries(options).some(([name, value]) => isNarrowing(name, value))) return false;
  const response = options.response as HttpResponse | undefined;
  if (response && headersShowMore(response, count)) return false;
  return !bodyShowsMore(reply, count) && !bodyShowsMore(response?.body, count);
}
