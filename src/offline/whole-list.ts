// Whether a reply is the server's whole list. Only then does a row's absence mean that it is gone.
//
// A list is whole if the reply is nothing but the list, or says that there is no more. A reply with
// anything else that we cannot read is "unclear", and removes nothing: a row that stays too long
// does less harm than one that vanishes.
import { type IOOptions, isPlainObject, log } from '../core';
import type { HttpResponse } from '../io/http/types';
import type { Replica } from './replica';

/** What one key of a reply says. The first in this list that any key says goes for the reply. */
const SIGNS = ['more', 'no more', 'unclear', 'nothing'] as const;
type Sign = (typeof SIGNS)[number];

/** The options of a fetch that have no bearing on which rows the server sends. */
const NEUTRAL_OPTIONS = new Set(
  (
    'add at collection context headers local merge parse ' +
    'reset revert silent sort timeout validate wait order response'
  ).split(' '),
);

const isSet = (value: unknown): boolean =>
  typeof value === 'object' && value ? Object.keys(value).length > 0 : !!value && value !== 'false';

const moreIf = (isMore: boolean, otherwise: Sign): Sign => (isMore ? 'more' : otherwise);

/** For a number of records or pages. Anything but a number cannot be read. */
const byNumber =
  (isMore: (number: number, count: number) => boolean, otherwise: Sign) =>
  (value: unknown, count: number): Sign =>
    /^\d+$/.test(`${value}`) ? moreIf(isMore(Number(value), count), otherwise) : 'unclear';

/** What servers commonly put beside a list. Keys are compared in lower case, with letters only. */
const READINGS: [key: RegExp, read: (value: unknown, count: number) => Sign][] = [
  [
    /^(odata|has)?next(page|cursor|link)?(url|token)?$|^(has)?more(pages|results)?$|^(is)?truncated$/,
    (value) => moreIf(isSet(value), 'no more'),
  ],
  [
    /^(has)?prev(ious)?(page|cursor|link)?(url|token)?$/,
    (value) => moreIf(isSet(value), 'nothing'),
  ],
  [/^(errors?|partial|incomplete(results)?)$/, (value) => moreIf(isSet(value), 'nothing')],
  [/^(ok|success)$/, (value) => moreIf(!isSet(value), 'nothing')],
  [/^status$/, (value) => (/^(ok|success|200|true)$/i.test(`${value}`) ? 'nothing' : 'unclear')],
  [
    /^(odatacount|total(count|elements|entries|items|records|results|rows)?)$/,
    byNumber((total, count) => total > count, 'no more'),
  ],
  [/^(totalpages|pagecount|pages|lastpage)$/, byNumber((pages) => pages > 1, 'no more')],
  // This may count the page or the whole list.
  [/^count$/, byNumber((total, count) => total > count, 'nothing')],
  [/^(offset|skip)$/, byNumber((offset) => offset > 0, 'unclear')],
  [/^(current)?page(number)?$/, byNumber((page) => page > 1, 'unclear')],
  [
    /^(message|code|statuscode|timestamp|requestid|object|kind|etag|(api)?version)$/,
    () => 'nothing',
  ],
];

/** A header with one of these words may be about paging, unless it is about a rate limit. */
const PAGING_HEADER = /pag(e|in)|cursor|next|more|total|continu|offset|truncat|limit/;
const RATE_HEADER = /rate-?limit/;
const PAGING_PARAMETER = /[?&][^=&]*(page|limit|offset|skip|cursor|since|after|top)[^=&]*=/i;

function signOf(key: string, value: unknown, count: number): Sign | undefined {
  const name = key.toLowerCase().replace(/[^a-z]/g, '');
  return READINGS.find(([pattern]) => pattern.test(name))?.[1](value, count);
}

type Finding = [key: string, sign: Sign];

function findingsInBody(body: unknown, count: number): Finding[] {
  let hasMetList = false;
  function visit(key: string, value: unknown): Finding[] {
    const isList = Array.isArray(value) && value.length >= count && !/^errors?$/i.test(key);
    if (isList && !hasMetList) {
      hasMetList = true;
      return [];
    }
    const sign = signOf(key, value, count);
    if (sign === 'more') return [[key, sign]];
    if (isPlainObject(value)) return Object.entries(value).flatMap((entry) => visit(...entry));
    return [[key, sign ?? (Array.isArray(value) && value.length === 0 ? 'nothing' : 'unclear')]];
  }
  return visit('the body', body);
}

function findingsInHeaders({ status, headers = {} }: HttpResponse, count: number): Finding[] {
  const findings = Object.entries(headers).flatMap(([name, value]): Finding[] => {
    if (name === 'link') return [[name, moreIf(/rel="?(next|prev)/i.test(value), 'nothing')]];
    if (name === 'content-range') return [[name, signOf('total', value.split('/')[1], count)!]];
    if (!PAGING_HEADER.test(name) || RATE_HEADER.test(name)) return [];
    return [[name, signOf(name.replace(/^x-(wp-|pagination-)?/, ''), value, count) ?? 'unclear']];
  });
  return status === 200 ? findings : [...findings, ['the status', 'more']];
}

function isNarrowing(name: string, value: unknown): boolean {
  if (name === 'headers') return Object.keys(Object(value)).some((each) => /range$/i.test(each));
  if (value == null || name.startsWith('_') || NEUTRAL_OPTIONS.has(name)) return false;
  if (name === 'remove') return value === false;
  if (isPlainObject(value) && name === 'params')
    return Object.values(value).some((each) => each != null);
  return true;
}

const warned = new WeakSet<Replica>();

function warnOnce(replica: Replica, findings: Finding[]): void {
  if (warned.has(replica)) return;
  warned.add(replica);
  const keys = findings.filter(([, sign]) => sign === 'unclear').map(([key]) => key);
  const message =
    `A list for "${replica.storage.access.table}" may be one page of several, to judge by: ` +
    `${keys.slice(0, 5).join(', ')}. So no stored row was removed. Say so with ` +
    'fetch({ complete: true }) or fetch({ complete: false }), or get all pages with endpoint.pull().';
  log('warn', 'list-not-understood', message, { keys });
}

/** `sent` is the options as the remote endpoint got them. `count` is the number of items. */
export function isWholeList(
  replica: Replica,
  options: IOOptions,
  { sent, reply, count }: { sent: IOOptions; reply: unknown; count: number },
): boolean {
  if (typeof options.complete === 'boolean') return options.complete;
  // With a URL such as /lists/7/notes, each collection sees a part of the table.
  if (replica.rest?.listUrlOf) return false;
  if (Object.entries(options).some(([name, value]) => isNarrowing(name, value))) return false;

  const { url = '', response: original } = replica.rest?.listReplyOf(sent) ?? {};
  const responses = [original, options.response as HttpResponse | undefined];
  const findings = findingsInBody(reply, count);
  for (const response of responses) {
    if (!response) continue;
    findings.push(...findingsInHeaders(response, count), ...findingsInBody(response.body, count));
  }
  if (PAGING_PARAMETER.test(url)) findings.push(["the URL's query", 'unclear']);

  const verdict = SIGNS.find((sign) => findings.some(([, each]) => each === sign));
  if (verdict === 'unclear') warnOnce(replica, [...new Map(findings)]);
  return verdict !== 'more' && verdict !== 'unclear';
}
